title: One break in the mean, with the lags chosen by MAIC
test: perron
trend: c
k: maic
kmax: 6
T: [40, 60, 100, 200]
form: [innovational, additive]
probabilities: [0.01, 0.05, 0.1]
replications: 20000

# yaml-language-server: $schema=../spec.schema.json
test: zivot-andrews
T: 30  # too short for twelve lags in Model 2
model: [1, 2, 3]
k: [t-sig, aic, bic]
kmax: 1..11
probabilities: [0.01, 0.05, 0.1]
seed: 2026

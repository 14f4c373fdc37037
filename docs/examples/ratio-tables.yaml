title: The variance ratio of a random walk
test: my_tests:variance_ratio
tail: two-sided
q: [2, 4, 8]
T: [50, 100, 200, 400, 800]
probabilities: [0.025, 0.975]
replications: 50000

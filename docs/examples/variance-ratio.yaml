test: my_tests:variance_ratio
q: [2, 8]                  # the function's own parameter, as an axis
tail: two-sided
T: [50, 200]
dgp: my_tests:laplace_walk
probabilities: [0.025, 0.975]

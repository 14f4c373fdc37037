# yaml-language-server: $schema=spec.schema.json
title: Bounds of the F test, with an unrestricted constant
test: ardl-bounds
T: [30, 50, 80]
regressors: [1, 2, 3]
bound: [lower, upper]
k: [0, 1, aic]
kmax: 2
probabilities: [0.9, 0.95, 0.99]

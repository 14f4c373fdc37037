# yaml-language-server: $schema=spec.schema.json
title: The Engle-Granger test, with a constant
test: engle-granger
T: [50, 100]
regressors: [1, 2]
k: [0, 2, aic]
kmax: 4
probabilities: [0.01, 0.05, 0.1]

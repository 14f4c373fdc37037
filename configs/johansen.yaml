# yaml-language-server: $schema=spec.schema.json
title: Johansen's trace and max-eigen tests of rank 0, with a restricted constant
test: johansen
T: [30, 50, 100]
variables: [2, 3, 4]
case: 2
statistic: [trace, max-eigen]
k: [0, 1, aic]
kmax: 2
probabilities: [0.9, 0.95, 0.99]

# yaml-language-server: $schema=spec.schema.json
title: One break in the mean, with no trend
test: perron
T: [50, 100, 200]
trend: c
form: [innovational, additive]
k: [0, bic]
probabilities: [0.01, 0.05, 0.1]

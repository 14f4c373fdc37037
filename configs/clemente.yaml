# yaml-language-server: $schema=spec.schema.json
title: Two breaks in the mean, with no trend
test: clemente
T: [50, 100]
form: [innovational, additive]
k: 0
probabilities: [0.01, 0.05, 0.1]
replications: 50000

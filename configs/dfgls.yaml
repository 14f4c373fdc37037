# yaml-language-server: $schema=spec.schema.json
name: dfgls
title: Critical values of the Dickey-Fuller GLS test
test: dfgls
T: [25, 100, 500]
trend: [c, ct]
k: [0, maic]
probabilities: [0.01, 0.05, 0.1]
seed: 1979

# yaml-language-server: $schema=spec.schema.json
name: adf
title: Critical values of the augmented Dickey-Fuller test
test: adf
T: [25, 100, 500]
trend: [n, c, ct]
k: [0, t-sig, aic]
probabilities: [0.01, 0.05, 0.1]
seed: 1979

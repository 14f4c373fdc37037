# yaml-language-server: $schema=spec.schema.json
name: max-outlier
title: The largest outlier t-ratio of a clean ARIMA
test: max-outlier
T: [50, 100, 200]
order: [[0, 1, 0], [1, 1, 0], [0, 1, 1]]
probabilities: [0.9, 0.95, 0.99]
replications: 20000
seed: 1993

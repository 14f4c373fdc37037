# yaml-language-server: $schema=spec.schema.json
title: Bai and Perron's sup-F, for breaks in a mean
test: bai-perron
T: [50, 100]
breaks: 1..5
covariance: [classical, hac]
probabilities: [0.9, 0.95, 0.99]

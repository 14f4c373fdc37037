# yaml-language-server: $schema=spec.schema.json
name: phillips-perron
title: Critical values of the Phillips-Perron test
test: phillips-perron
T: [25, 100, 500]
trend: [n, c, ct]
k: [short, long]
probabilities: [0.01, 0.05, 0.1]
seed: 1979

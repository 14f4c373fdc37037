# yaml-language-server: $schema=spec.schema.json
title: Critical values of the minimum DF-GLS tests
test: mdf
T: [100, 200]
breaks: [1, 2]
k: 0
probabilities: [0.01, 0.05, 0.1]
replications: 50000

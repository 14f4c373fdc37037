# yaml-language-server: $schema=spec.schema.json
name: lee-strazicich
title: Critical values of the minimum LM test
test: lee-strazicich
T: 100
model: [1, 2]
breaks: [1, 2]
k: 0
probabilities: [0.01, 0.05, 0.1]
replications: 50000
seed: 2003

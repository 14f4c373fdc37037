# yaml-language-server: $schema=spec.schema.json
name: lumsdaine-papell
title: Critical values of the Lumsdaine-Papell test
test: lumsdaine-papell
T: 125
model: [1, 2]
k: [0, 2]
probabilities: [0.01, 0.05, 0.1]
replications: 20000
seed: 1997

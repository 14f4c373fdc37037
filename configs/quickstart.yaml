# yaml-language-server: $schema=spec.schema.json
name: quickstart
title: Perron's test with a break in the level
test: perron
model: 1
T: [75, 120]
k: [0, t-sig]
kmax: 8
probabilities: [0.01, 0.025, 0.05, 0.1]
replications: 100000
seed: 1

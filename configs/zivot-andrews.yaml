# yaml-language-server: $schema=spec.schema.json
name: zivot-andrews
title: Critical values of the Zivot-Andrews test
test: zivot-andrews
T: [50, 100, 250]
model: [1, 2, 3]
k: [0, t-sig, aic]
kmax: 8
probabilities: [0.01, 0.05, 0.1]
seed: 1992

# yaml-language-server: $schema=spec.schema.json
name: robust-adf
title: The robust QML Dickey-Fuller test
test: robust-adf
T: [80, 130]
k: [0, t-sig]
probabilities: [0.01, 0.05, 0.1]
replications: 20000
seed: 2009

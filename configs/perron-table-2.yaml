# yaml-language-server: $schema=spec.schema.json
name: perron-table-2
title: "Perron (1990), Table II: Model 2, date by the smallest t on alpha"
test: perron
model: 2
T: [70, 100]
k: [0, 2, 5, 8, 11, min, f-sig, t-sig]
kmax: 5
break_rule: min-t
replications: 100000
seed: 1990

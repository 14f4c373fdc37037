# yaml-language-server: $schema=spec.schema.json
name: perron-table-1
title: "Perron (1990), Table I: Model 1, date by the smallest t on alpha"
test: perron
model: 1
T: [60, 80, 100]
k: [0, 2, 5, 8, 11, min, f-sig, t-sig]
kmax: 5
break_rule: min-t
replications: 100000
seed: 1990

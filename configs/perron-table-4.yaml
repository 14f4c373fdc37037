# yaml-language-server: $schema=spec.schema.json
name: perron-table-4
title: "Perron (1990), Table IV: Model 1, date by the smallest t on the level change"
test: perron
model: 1
T: [60, 80, 100]
k: [0, 2, 5, 8, 11, min, f-sig, t-sig]
kmax: 5
break_rule: min-break-t
replications: 100000
seed: 1990

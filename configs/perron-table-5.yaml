# yaml-language-server: $schema=spec.schema.json
name: perron-table-5
title: "Perron (1990), Table V: Model 3, date by the smallest t on the slope change"
test: perron
model: 3
T: [100, 150]
k: [0, 2, 5, 8, min, f-sig, t-sig]
kmax: 5
break_rule: min-break-t
replications: 100000
seed: 1990

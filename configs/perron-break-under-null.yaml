# yaml-language-server: $schema=spec.schema.json
name: perron-break-under-null
# Every series has a unit root, so each rate should be 5%:   cvsim power perron-break-under-null
title: Size of Perron's test when a random walk has a break
test: perron
T: 100
model: [1, 2]
k: 0
dgp:
  name: random-walk
  level_break: [0, 2, 4, 6, 8, 10]  # in standard deviations of the shocks
  break_date: 0.5
replications: 50000
seed: 1990

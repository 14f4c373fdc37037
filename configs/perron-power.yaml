# yaml-language-server: $schema=spec.schema.json
name: perron-power
# cvsim power perron-power --plot power.png
title: Power of Perron's test against an AR(1) around a broken trend
test: perron
T: [100, 200]
k: [0, t-sig]
dgp:
  name: trend-stationary
  ar: 0.5..0.95 by 0.05
  level_break: 2
replications: 20000
seed: 1990

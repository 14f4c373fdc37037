# yaml-language-server: $schema=spec.schema.json
title: Power against one relation, by the speed of adjustment
test: engle-granger
T: [50, 100]
k: 1
replications: 20000
dgp:
  name: vecm
  alpha: [0 0, -0.1 0, -0.2 0, -0.3 0]
  beta: 1 -1
  gamma: 0.3

# yaml-language-server: $schema=spec.schema.json
name: kpss-table-1
title: "Kwiatkowski, Phillips and Schmidt (1991), Table 1: upper-tail critical values"
test: kpss
T: 2000
trend: [c, ct]
k: 0
probabilities: [0.9, 0.95, 0.975, 0.99]
replications: 200000
seed: 1991

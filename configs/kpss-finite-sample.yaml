# yaml-language-server: $schema=spec.schema.json
name: kpss-finite-sample
title: KPSS critical values in finite samples
test: kpss
T: [30, 50, 100, 200, 500]
trend: [c, ct]
k: [0, short, long, auto]
probabilities: [0.9, 0.95, 0.975, 0.99]
seed: 1991

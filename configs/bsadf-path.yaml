# yaml-language-server: $schema=spec.schema.json
title: Critical values of BSADF, from its first date to its last
test: gsadf
T: 200
statistic: bsadf
knot: 0..32
probabilities: [0.9, 0.95, 0.99]

# yaml-language-server: $schema=spec.schema.json
name: robinson-finite-sample
title: Robinson's r in finite samples, with a level break at a known date
test: robinson
T: [62, 111]
d: [0, 0.5, 1]
ar_order: [0, 1, 2]
break_terms: level
break_date: 0.5
probabilities: [0.025, 0.05, 0.5, 0.95, 0.975]
seed: 2000

# yaml-language-server: $schema=spec.schema.json
name: robinson-unknown-date
title: Robinson's r with a break at the best-fitting date
test: robinson
T: [62, 111]
d: [0, 0.5, 1]
break_terms: [level, both]
probabilities: [0.025, 0.05, 0.5, 0.95, 0.975]
seed: 2000

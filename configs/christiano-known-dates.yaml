# yaml-language-server: $schema=spec.schema.json
name: christiano-known-dates
title: "Christiano (1988), Table 2: F at a known date"
test: christiano
T: 160
null_model: [ds, ts]
statistic: f
break_date: [4, 17, 33, 48, 64, 80, 96, 112, 127, 143, 156]  # the paper's dates, plus one
probabilities: [0.8, 0.9, 0.95, 0.99]
seed: 1988

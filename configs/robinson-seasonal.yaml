# yaml-language-server: $schema=spec.schema.json
name: robinson-seasonal
title: Robinson's R for the quarterly unit roots of 1 - L^4
test: robinson
T: [80, 160]
frequencies: 0 1/4 1/2      # one value with three roots; a list would be an axis
statistic: R
theta: [common, separate]
probabilities: [0.9, 0.95, 0.99]
seed: 2000

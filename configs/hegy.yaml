# yaml-language-server: $schema=spec.schema.json
title: Critical values of the HEGY tests, for quarterly and monthly data
test: hegy
T: [120, 240]
period: [4, 12]
k: 0
statistic: [t-zero, t-nyquist, f-pair, f-seasonal, f-all]
probabilities: [0.01, 0.05, 0.1, 0.9, 0.95, 0.99]

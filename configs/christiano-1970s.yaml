# yaml-language-server: $schema=spec.schema.json
name: christiano-1970s
title: "Christiano (1988), Tables 3, 4, 6 and 7: a search over the 1970s"
test: christiano
T: 160
null_model: [ds, ts]
statistic: [max-f, min-sig, sig-at-max-f, min-t, t-at-max-f, lr-at-max-f, lr-at-min-t]
first_date: 88   # the paper's dates 87 to 126
last_date: 127
probabilities: [0.01, 0.05, 0.1, 0.2, 0.8, 0.9, 0.95, 0.99]
seed: 1988

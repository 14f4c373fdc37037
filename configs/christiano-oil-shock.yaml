# yaml-language-server: $schema=spec.schema.json
name: christiano-oil-shock
title: "Christiano (1988), Tables 3, 4, 6 and 7: a search over 1973 to 1978"
test: christiano
T: 160
null_model: [ds, ts]
statistic: [max-f, min-sig, sig-at-max-f, min-t, t-at-max-f, lr-at-max-f, lr-at-min-t, t, lr]
first_date: 100  # the paper's dates 99 to 122
last_date: 123
break_date: 101  # for t and lr: 1973Q2 is the first quarter after the break
probabilities: [0.01, 0.05, 0.1, 0.2, 0.8, 0.9, 0.95, 0.99]
seed: 1988

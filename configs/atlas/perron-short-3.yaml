# yaml-language-server: $schema=../spec.schema.json
test: perron
T: [30, 31]
model: 3
break_rule: [min-t, min-break-t]
k: [12, min, t-sig, f-sig, aic, bic]
kmax: 12
probabilities: [0.01, 0.05, 0.1]
seed: 2026

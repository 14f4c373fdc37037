# yaml-language-server: $schema=../spec.schema.json
test: perron
T: [32..42, 47, 53, 62, 75, 93, 120, 160, 230, 350, 570, 1000]
model: [1, 3]
break_rule: [min-t, min-break-t]
k: [min, t-sig, f-sig, aic, bic]
kmax: 1..12
probabilities: [0.01, 0.05, 0.1]
seed: 2026

# yaml-language-server: $schema=../spec.schema.json
test: perron
T: [30, 31]  # too short for twelve lags in every model
model: [1, 2, 3]
break_rule: [min-t, min-break-t]
k: [min, t-sig, f-sig, aic, bic]
kmax: 1..11
probabilities: [0.01, 0.05, 0.1]
seed: 2026

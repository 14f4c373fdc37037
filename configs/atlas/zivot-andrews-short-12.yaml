# yaml-language-server: $schema=../spec.schema.json
test: zivot-andrews
T: 30
model: [1, 3]
k: [12, t-sig, aic, bic]
kmax: 12
probabilities: [0.01, 0.05, 0.1]
seed: 2026

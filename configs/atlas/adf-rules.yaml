# yaml-language-server: $schema=../spec.schema.json
test: adf
T: [30..42, 47, 53, 62, 75, 93, 120, 160, 230, 350, 570, 1000]
trend: [n, c, ct]
k: [t-sig, aic, bic]
kmax: 1..12
replications: 400000
probabilities: [0.01, 0.05, 0.1]
seed: 2026

# yaml-language-server: $schema=spec.schema.json
title: The Gregory-Hansen ADF test
test: gregory-hansen
T: [50, 100]
regressors: [1, 2]
model: [level, level-trend, regime, regime-trend]
k: [0, t-sig]
kmax: 6
probabilities: [0.01, 0.05, 0.1]

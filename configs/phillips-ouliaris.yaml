# yaml-language-server: $schema=spec.schema.json
title: The Phillips-Ouliaris tests, with a constant
test: phillips-ouliaris
T: [50, 100]
regressors: [1, 2]
statistic: [z-t, z-alpha]
k: [0, short]
probabilities: [0.01, 0.05, 0.1]

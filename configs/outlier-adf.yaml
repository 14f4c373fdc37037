# yaml-language-server: $schema=spec.schema.json
name: outlier-adf
title: "Outlier-corrected ADF for nominal GNP's outliers (Charles and Darné 2012)"
test: outlier-adf
T: 80
k: [0, t-sig]
calibration: [balke-fomby, bradley-jansen]
outliers: LS 13; IO 22; IO 23   # 1921, 1930 and 1931. Add a size to each to put it in the null
order: [0, 1, 1]
threshold: 3
probabilities: [0.01, 0.05, 0.1]
replications: 20000
seed: 2012

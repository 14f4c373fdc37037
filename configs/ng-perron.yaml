# yaml-language-server: $schema=spec.schema.json
title: Critical values of the Ng-Perron and point-optimal tests
test: ng-perron
T: [50, 100, 500]
trend: [c, ct]
statistic: [mz-alpha, mz-t, msb, mp-t, p-t]
probabilities: [0.01, 0.05, 0.1]

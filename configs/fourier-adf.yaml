# yaml-language-server: $schema=spec.schema.json
title: Critical values of the Fourier ADF test, with the frequency chosen
test: fourier-adf
T: [100, 200, 500]
trend: [c, ct]
k: [0, t-sig]
probabilities: [0.01, 0.05, 0.1]

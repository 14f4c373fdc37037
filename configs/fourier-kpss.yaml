# yaml-language-server: $schema=spec.schema.json
title: Critical values of the Fourier KPSS test, with the frequency chosen
test: fourier-kpss
T: [100, 200, 500]
trend: [c, ct]
k: [0, short]
probabilities: [0.9, 0.95, 0.99]

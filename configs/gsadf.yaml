# yaml-language-server: $schema=spec.schema.json
title: The tests for bubbles, with the default window
test: gsadf
T: [100, 200, 400]
statistic: [sadf, gsadf]
k: [0, 1]
probabilities: [0.9, 0.95, 0.99]

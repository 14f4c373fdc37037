# yaml-language-server: $schema=../spec.schema.json
test: kpss
# Dense, as a long truncation follows no smooth surface. The automatic one jumps at 141 and 512.
T: [30..54, 56..70 by 2, 75..90 by 5, 93, 100..140 by 10, 141, 160, 180, 205, 230, 280, 350, 430,
    511, 512, 600, 700, 1000]
trend: [c, ct]
k: [0..21, auto]  # short and long come to one of these
replications: 400000
probabilities: [0.01, 0.05, 0.1]
seed: 2026

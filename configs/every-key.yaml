# yaml-language-server: $schema=spec.schema.json
# Every key of a spec for Perron's test. Only `test` and `T` are required.
# A list makes a key an axis of the grid, and each combination of the axes is a cell.

name: every-key             # the store is results/NAME.zarr; default: this file's name
title: Searched and known break dates   # the table's caption; default: the name
test: perron
T: [80, 160]                # sample sizes

# The test's options. Each may be a list.
model: 2                    # what breaks: 1 the level (default), 2 level and slope, 3 the slope
trend: ct                   # the default; c, with no trend, suits Model 1 alone
form: innovational          # or additive; by default Model 3 alone is additive
k: [2, t-sig, bic]          # a number of lags, or a rule: t-sig (default), aic, maic and others
kmin: 1                     # the rules choose from kmin (default 0)...
kmax: 6                     # ...to kmax (default 5); neither bounds a fixed k
lag_level: 0.05             # the level of t-sig and f-sig; default 0.10
break_rule: [min-t, fixed]  # or min-break-t, max-break-t, abs-break-t, max-f; default min-t
break_date: 0.5             # for `fixed`: the last observation before the break, or a share of T
trim: 0.15                  # for the others: the share not searched at each end; default 0
first_date: 15              # and a window of dates; default: every date that the lags allow
last_date: 130

dgp:                        # default: the test's null. `dgp: random-walk` is short for the name alone
  name: random-walk
  drift: 0                  # parameters may be lists too
  initial: 0

probabilities: [0.01, 0.05, 0.1]  # default: the nine of Perron's tables
precision: 0.02             # run each cell until these percentiles' standard errors are this small
replications: 200000        # draws a cell, default 100,000; with precision, the cap, default 10^8
seed: 2024                  # default 0
# code_path: ../code        # where the module is, if test or dgp is module:function; default: here
keep_draws: false           # true also stores every draw, at 8 bytes each

# Many short, small jobs, which fit the gaps in a busy queue.
# The number of jobs follows the work that is left: one for each two minutes of it.

walltime: 00:30:00
cores: 4
jobs:
  minimum: 1
  maximum: 50

driver:
  walltime: 12:00:00

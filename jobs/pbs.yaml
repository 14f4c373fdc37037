# A scheduler other than SLURM, for `cvsim run SPEC --cluster jobs/pbs.yaml`.
# dask-jobqueue writes its job scripts. Only SLURM is tested.

scheduler: pbs
partition: workq          # the queue
walltime: 01:00:00
cores: 8
jobs: 4

# Every key of a cluster profile. All are optional.
#
#     cvsim submit SPEC --cluster jobs/slurm.yaml     # the driver is a job too: log out
#     cvsim run SPEC --cluster jobs/slurm.yaml        # the driver stays in your terminal

scheduler: slurm          # or pbs, sge, lsf, oar, moab, htcondor; only SLURM is tested
# partition: normal       # default: the cluster's
# account: my-project
walltime: 02:00:00        # of one worker job: any form that sbatch takes, or 90m, 2h; default 1h
# lifetime: 1h            # when workers retire and are replaced; default: shortly before walltime
cores: 8                  # of one job, which runs a worker on each; default 1
# memory: 8GB             # of one job; default: what the spec needs
jobs: 4                   # kept queued or running until the work is done; default 1
# interface: ib0          # the network between the nodes and the driver; default: Dask's guess

# Shell lines that run first in every job. They and the directives are written as they stand.
prologue:
  # - module load python/3.12
directives:
  # - --qos=long

# python: /shared/venv/bin/python   # default: the one that runs cvsim now
# log_directory: /scratch/me/logs   # every node must see it; default: NAME.jobs beside the store
tls: true                 # temporary credentials; without them, anyone who reaches the port runs code
# dashboard: 127.0.0.1:8787         # Dask's dashboard, off by default; needs bokeh

driver:                   # the job that `cvsim submit` sends
  walltime: 1-00:00:00    # default: the workers'
  restarts: 5             # times that it queues itself again when its walltime runs out
  cores: 1
  memory: 4GB
  # partition: long       # these three default to the workers'
  # interface: ib0
  # directives: [--mail-type=END]

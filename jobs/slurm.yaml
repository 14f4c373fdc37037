# Every key of a cluster profile. All are optional.
#
#     cvsim submit SPEC --cluster jobs/slurm.yaml     # the driver is a job too: log out
#     cvsim run SPEC --cluster jobs/slurm.yaml        # the driver stays in your terminal

scheduler: slurm          # or pbs, sge, lsf, oar, moab, htcondor; only SLURM is tested
mode: workers             # or allocation, or array; docs/slurm.md compares them
# partition: normal       # default: the cluster's
# account: my-project
walltime: 02:00:00        # of one worker job: any form that sbatch takes, or 90m, 2h; default 1h
# lifetime: 1h            # when workers retire and are replaced; default: shortly before walltime
cores: 8                  # of one job, which runs a worker on each; default 1
# memory: 8GB             # of one job or node; default: what the spec needs
memory_flag: auto         # how to ask for it: mem, mem-per-cpu or none; auto is mem unless refused
jobs: 4                   # kept queued or running until the work is done; default 1
# nodes: 4                # of an allocation; default: jobs
# shards: 100             # of an array; default: jobs
# interface: ib0          # the network between the nodes and the driver; default: any that works

# Shell lines that run first in every job. They and the directives are written as they stand.
prologue:
  # - module load python/3.12
directives:
  # - --qos=long

# python: /shared/venv/bin/python   # default: the one that runs cvsim now
# log_directory: /scratch/me/logs   # every node must see it; default: NAME.jobs beside the store
tls: true                 # temporary credentials; without them, anyone who reaches the port runs code
# dashboard: 127.0.0.1:8787         # Dask's dashboard, off by default; needs bokeh

driver:                   # the job that `cvsim submit` sends to drive the workers, or to merge
  walltime: 1-00:00:00    # default: the workers'
  restarts: 5             # times that it, an allocation or a shard goes on after its walltime
  cores: 1
  memory: 4GB
  # partition: long       # these three default to the workers'
  # interface: ib0
  # directives: [--mail-type=END]

# One job of several nodes, for a site whose compute nodes may not call sbatch.

mode: allocation
nodes: 4
cores: 32                 # on each node
walltime: 04:00:00

# A job array, whose tasks need no network. Each runs one shard, and a last job merges them.

mode: array
shards: 100
jobs: 20                  # at most this many shards at once; default: all
cores: 8                  # of each shard
walltime: 01:00:00

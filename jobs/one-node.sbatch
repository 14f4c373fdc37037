#!/usr/bin/env bash
# A whole run on one node, with no profile and no network:
#
#     sbatch jobs/one-node.sbatch configs/perron-table-1.yaml --replications 1e8
#
# At the walltime, SLURM's SIGTERM makes cvsim save its work. Submit it again to resume.
#SBATCH --job-name=cvsim
#SBATCH --time=04:00:00
#SBATCH --ntasks=1
#SBATCH --cpus-per-task=16
#SBATCH --mem-per-cpu=1G

exec "${CVSIM:-.venv/bin/cvsim}" run "$@" --workers "$SLURM_CPUS_PER_TASK"

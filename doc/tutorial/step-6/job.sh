#!/usr/bin/env bash
# sbatch job.sh CASE.prm [OPTION]...
# A Slurm job with two ranks on each of four machines. Submit it again to carry on.
#SBATCH --job-name=mdgice
#SBATCH --nodes=4
#SBATCH --ntasks-per-node=2
#SBATCH --cpus-per-task=16
#SBATCH --mem=0
#SBATCH --time=04:00:00
# Ten minutes before the end, the ranks are asked to write a checkpoint and their results.
#SBATCH --signal=TERM@600
set -euo pipefail

threads=${SLURM_CPUS_PER_TASK:-1}
srun --mpi=pmix --cpus-per-task="$threads" mdgice "$@" --restart --threads "$threads"

#!/usr/bin/env bash
#SBATCH --job-name infomap-distributed
#SBATCH --ntasks-per-node 1
#SBATCH --exclusive
#SBATCH --mem 0
# One network over several machines, with one process on each that uses all its cores and memory.
#
# usage: sbatch --nodes 16 distributed.sbatch NETWORK... OUT_DIR [OPTIONS]
set -euo pipefail
# Open MPI would bind each process to one core or one socket.
exec mpirun --bind-to none "${INFOMAP:-infomap}" --distributed "$@"

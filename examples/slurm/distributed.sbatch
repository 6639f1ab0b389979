#!/usr/bin/env bash
#SBATCH --job-name infomap-distributed
#SBATCH --ntasks-per-node 1
#SBATCH --exclusive
#SBATCH --mem 0
# One network over several machines, with one process on each that uses all its cores and memory.
#
# usage: sbatch --nodes 16 distributed.sbatch NETWORK... OUT_DIR [OPTIONS]
set -euo pipefail
# Many clusters set this to 1 for every user, which would leave all cores but one idle.
unset OMP_NUM_THREADS
# With these, mpirun ends the job 40 seconds after a host has stopped answering, instead of 8 minutes after.
export OMPI_MCA_oob_tcp_keepalive_time=20 OMPI_MCA_oob_tcp_keepalive_intvl=5 OMPI_MCA_oob_tcp_keepalive_probes=4
# Open MPI would bind each process to one core or one socket.
exec mpirun --bind-to none "${INFOMAP:-infomap}" --distributed "$@"

#!/usr/bin/env bash
#SBATCH --job-name infomap-share
#SBATCH --cpus-per-task 1
#SBATCH --requeue
# One task of the array. infomap takes its thread count from SLURM_CPUS_PER_TASK.
set -euo pipefail
trials=$1 out=$2
shift 2
share=$out/shares/$SLURM_ARRAY_TASK_ID.json
"${INFOMAP:-infomap}" "$@" --no-file-output --num-trials "$trials" \
    --trial-offset $((SLURM_ARRAY_TASK_ID * trials)) --trial-results "$share.unfinished"
# A task that hits its time limit still writes the trials that it finished, and must count as missing.
mv "$share.unfinished" "$share"

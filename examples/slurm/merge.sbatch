#!/usr/bin/env bash
#SBATCH --job-name infomap-merge
# Names each share rather than globbing, so that a missing one is an error and a stale extra one is not read.
set -euo pipefail
tasks=$1 trials=$2 out=$3
shares=()
for ((task = 0; task < tasks; task++)); do
    shares+=("$out/shares/$task.json")
done
exec "${INFOMAP:-infomap}" merge --num-trials $((tasks * trials)) "${shares[@]}" "$out"

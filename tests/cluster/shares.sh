#!/usr/bin/env bash
# Runs the job array of examples/slurm, kills a task, runs it again, and compares the merged result with that of shares
# that are run by hand.
#
# usage: tests/cluster/shares.sh BINARY
set -euo pipefail
# shellcheck source=tests/cluster/setup.sh
source "$(dirname "$0")/setup.sh"

options=("$examples/journeys.net" --markov-order 3 --output "tree,clu")
submit() { "$examples/slurm/submit.sh" 4 200 out "${options[@]}"; }
merge=$(submit)
within 60 pkill -KILL --full -- "--trial-offset 200 "
within 60 has_state "$merge" FAILED
grep "a share is missing: run --trial-offset 200 -N 200" out/shares/merge.log
finished=$(stat --format %y out/shares/0.json)
merge=$(submit)
within 60 has_state "$merge" COMPLETED
[[ $(stat --format %y out/shares/0.json) == "$finished" ]]
cat out/shares/merge.log

for offset in 0 200 400 600; do
    "$INFOMAP" "${options[@]}" --no-file-output --num-trials 200 --trial-offset $offset --trial-results $offset.json --silent
done
"$INFOMAP" merge {0,200,400,600}.json whole --silent
for file in whole/*; do
    same_rows "$file" "out/${file#whole/}"
done
echo "the merged shares equal those run by hand"

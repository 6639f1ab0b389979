#!/usr/bin/env bash
# Spreads trials over a Slurm job array, and merges them when all tasks have ended.
#
# usage: submit.sh TASKS TRIALS_PER_TASK OUT_DIR NETWORK... [INFOMAP_OPTION...]
#
# Prints the id of the merge job. If a task was killed, the merge fails and names its share; the same
# command then runs only the tasks that are missing. Set memory, time and partition in the .sbatch files
# or with sbatch's SBATCH_* variables. INFOMAP names the binary if it is not on the PATH.
set -euo pipefail

if (($# < 4)); then
    sed -n '2,/^set/s/^# \?//p' "$0" >&2
    exit 1
fi
tasks=$1 trials=$2 out=$3
shift 3
here=$(dirname "$0")
mkdir -p "$out/shares"

# This lists everything that the shares depend on. A file can be named by a whole argument, after an = or after -c.
describe_run() {
    "${INFOMAP:-infomap}" --version
    printf '%q ' "$trials" "${INFOMAP_DIALECT:-}" "$@"
    for argument in "$@"; do
        for file in "$argument" "${argument#*=}" "${argument#-*c}"; do
            if [[ -f $file ]]; then
                cksum <"$file"
                break
            fi
        done
    done
}
run=$(describe_run "$@")
if [[ $(ls "$out/shares") && $(cat "$out/shares/command" 2>/dev/null) != "$run" ]]; then
    echo "$out/shares is from other files, other options or another version; remove it, or choose another folder" >&2
    exit 1
fi
echo "$run" >"$out/shares/command"

missing=
for ((task = 0; task < tasks; task++)); do
    [[ -e $out/shares/$task.json ]] || missing+=${missing:+,}$task
done
merge=(sbatch --parsable --output "$out/shares/merge.log")
if [[ $missing ]]; then
    array=$(sbatch --parsable --array "$missing" --output "$out/shares/%a.log" "$here/share.sbatch" "$trials" "$out" "$@")
    # After a failed task, afterok would leave the merge pending for good, even if the task were requeued.
    merge+=(--dependency "afterany:${array%%;*}")
fi
"${merge[@]}" "$here/merge.sbatch" "$tasks" "$trials" "$out"

#!/usr/bin/env bash
# Runs examples/slurm on a private one-node Slurm, kills a task, runs it again, and compares the merged
# result with that of shares run by hand. With a binary that has MPI, it also runs the distributed job.
# Needs root, and Debian's slurm-wlm, munge and iproute2.
#
# usage: tests/slurm.sh BINARY
set -euo pipefail

# In a network namespace of its own the cluster has only loopback, and it ends with its PID namespace.
if [[ ${1:-} != --inside ]]; then
    exec unshare --net --pid --fork --mount-proc "$0" --inside "$(realpath "$1")"
fi
export INFOMAP=$2
examples=$(realpath "$(dirname "$0")/../examples")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
chmod 755 "$work"
cd "$work"
ip link set lo up
# Slurm's address look-ups fail on a host whose only IPv4 address is 127.0.0.1.
ip address add 127.0.0.2/8 dev lo

mungekey --create --keyfile "$work/munge.key"
munged --force --key-file "$work/munge.key" --socket "$work/munge.socket" --pid-file "$work/munge.pid" \
    --log-file "$work/munge.log" --seed-file "$work/munge.seed"
export SLURM_CONF=$work/slurm.conf
cat >"$SLURM_CONF" <<EOF
ClusterName=test
SlurmctldHost=$(hostname -s)(127.0.0.1)
AuthInfo=socket=$work/munge.socket,cred_expire=5
SlurmUser=root
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
SlurmctldLogFile=$work/slurmctld.log
SlurmdLogFile=$work/slurmd.log
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
JobAcctGatherType=jobacct_gather/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=sched_interval=1,batch_sched_delay=0
SlurmdParameters=config_overrides
NodeName=node NodeHostname=$(hostname -s) NodeAddr=127.0.0.1 CPUs=2
PartitionName=all Nodes=node Default=YES State=UP
EOF
mkdir state spool
slurmctld
slurmd -N node

wait_for() {
    for _ in $(seq 600); do
        "$@" && return
        sleep 0.1
    done
    echo "timed out: $*" >&2
    squeue >&2
    tail ./*.log out/shares/*.log >&2
    exit 1
}
has_state() { squeue --noheader --array --states all --format "%i %T" | grep -x "$1 $2" >/dev/null; }

options=("$examples/journeys.net" --markov-order 3 --output "tree,clu")
submit() { "$examples/slurm/submit.sh" 4 200 out "${options[@]}"; }
merge=$(submit)
wait_for pkill -KILL --full -- "--trial-offset 200 "
wait_for has_state "$merge" FAILED
grep "a share is missing: run --trial-offset 200 -N 200" out/shares/merge.log
finished=$(stat --format %y out/shares/0.json)
merge=$(submit)
wait_for has_state "$merge" COMPLETED
[[ $(stat --format %y out/shares/0.json) == "$finished" ]]
cat out/shares/merge.log

for offset in 0 200 400 600; do
    "$INFOMAP" "${options[@]}" --no-file-output --num-trials 200 --trial-offset $offset --trial-results $offset.json --silent
done
"$INFOMAP" merge {0,200,400,600}.json whole --silent
for file in whole/*; do
    diff <(grep -v '^#' "$file") <(grep -v '^#' "out/${file#whole/}")
done
echo "the merged shares equal those run by hand"

printf '1 2\n2 3\n3 1\n3 4\n4 5\n5 6\n6 4\n' >triangles.txt
if [[ $("$INFOMAP" --distributed triangles.txt alone 2>&1) == *"needs a build with MPI"* ]]; then
    exit
fi
export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_btl=self,vader OMPI_MCA_oob_tcp_if_include=lo
sbatch --wait --nodes 1 --ntasks-per-node 2 --output distributed.log "$examples/slurm/distributed.sbatch" triangles.txt spread
grep '^Processes   2,' distributed.log
"$INFOMAP" triangles.txt ordinary --silent
diff <(grep -v '^#' ordinary/triangles.tree) <(grep -v '^#' spread/triangles.tree)
echo "the distributed job equals an ordinary run"

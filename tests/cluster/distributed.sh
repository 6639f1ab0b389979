#!/usr/bin/env bash
# Runs --distributed over TCP on three hosts, under mpirun, sbatch and srun. The rows must be those of three processes
# on one machine. A job that loses a process or a host must end in time, and leave earlier results as they were.
#
# usage: tests/cluster/distributed.sh BINARY_WITH_MPI [NETWORK DELAY_MS...]
#
# With a network, it instead times one run for each delay of the hosts' cables. That needs the network's full path,
# and Debian's vde-switch, vde-wirefilter and iputils-ping.
set -euo pipefail
# shellcheck source=tests/cluster/setup.sh
source "$(dirname "$0")/setup.sh"

export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,tcp
# The three processes may have to share fewer cores.
export OMPI_MCA_mpi_yield_when_idle=1

on_one_machine() { mpirun --oversubscribe --bind-to none --mca btl self,vader -n 3 "$INFOMAP" --distributed "$@"; }
by_mpirun() {
    mpirun --mca plm_rsh_agent "$work/on-host" --mca plm_rsh_no_tree_spawn 1 --host host1,host2,host3 --bind-to none \
        --mca oob_tcp_keepalive_time 20 --mca oob_tcp_keepalive_intvl 5 --mca oob_tcp_keepalive_probes 4 \
        "$INFOMAP" --distributed "$@"
}
by_srun() {
    salloc --quiet --nodes 3 --exclusive srun --ntasks-per-node 1 --mpi pmix --kill-on-bad-exit "$INFOMAP" --distributed "$@"
}
by_sbatch() {
    local job
    job=$(OMP_NUM_THREADS=1 sbatch --parsable --no-requeue --nodes 3 "$examples/slurm/distributed.sbatch" "$@")
    within 600 is_over "$job"
    has_state "$job" COMPLETED
}
# Slurm kills a job when it gives up on a host, but lists it as completing until that host is back.
is_over() { has_state "$1" "COMPLETED|FAILED" || [[ $(sinfo --noheader --states down --format %N) ]]; }

# Some kernels cannot delay packets, so each host's cable is led through wirefilter.
delay_cables() {
    pkill -x wirefilter || true
    for host in "${hosts[@]}"; do
        if [[ ! -e $host.hub ]]; then
            ip link add "$host-side" up type bridge
            for end in near far; do ip tuntap add "$host-$end" mode tap; done
            ip link set "$host" master "$host-side"
            ip link set "$host-near" master "$host-side" up
            ip link set "$host-far" master switch up
            vde_switch --daemon --hub --tap "$host-near" --sock "$work/$host.hub" </dev/null >"$host-hub.log" 2>&1
        fi
        setsid -f sh -c "sleep infinity | wirefilter -v $work/$host.hub:tap://$host-far -d $1" \
            </dev/null >"$host-delay.log" 2>&1
    done
    within 20 ./on-host host1 ping -c 1 -W 1 host2 '>/dev/null'
}

if (($# > 2)); then
    TIMEFORMAT="one machine: %R s"
    time on_one_machine "$2" wanted --out-name net --silent
    for delay in "${@:3}"; do
        if [[ $delay != 0 ]]; then delay_cables "$delay"; fi
        round_trip=$(./on-host host1 ping -q -c 20 -i 0.05 host2 | awk -F/ '/^rtt/ { print $5 }')
        TIMEFORMAT="three hosts, with a round trip of $round_trip ms: %R s"
        time by_mpirun "$2" out --out-name net --silent
        same_rows wanted/net.tree out/net.tree
    done
    exit
fi

# Groups of 20 nodes, with one link in five leading anywhere.
seq 20000 | awk '{ a = int(rand() * 4000); b = int(rand() * 4000); print a, $1 % 5 ? a - a % 20 + b % 20 : b }' >net.txt
on_one_machine net.txt wanted --silent

process_on() { ip netns pids "$1" | xargs --no-run-if-empty ps -o pid=,comm= -p | awk '$2 == "infomap" { print $1 }'; }
is_connected() { (($(./on-host "$1" ss --tcp --processes dst 10.0.0.0/30 | grep -c '"infomap"') >= 2)); }
is_gone() { [[ -z $(process_on "$1") ]]; }
has_ended() { ! kill -0 "$1" 2>/dev/null; }
is_idle() { [[ $(sinfo --noheader --format '%D %t') == "3 idle" ]]; }

kill_process() { kill -KILL "$(process_on host3)"; }
cut_off_host() { ip link set host3 nomaster; }

# Starts an endless job, lets `fault` happen, and allows the job this many seconds to end.
ends_in_time() {
    local launcher=$1 fault=$2 limit=$3 job start
    cp -r out earlier
    "$launcher" net.txt out --num-trials 1000000 >"$launcher.log" 2>&1 &
    job=$!
    within 60 is_connected host3
    if grep -qz '^OMP_NUM_THREADS=1$' "/proc/$(process_on host3)/environ"; then fail "the job has only one thread"; fi
    "$fault"
    start=$SECONDS
    within "$limit" has_ended $job
    for host in host1 host2; do within $((start + limit - SECONDS)) is_gone $host; done
    echo "$launcher, $fault: the job ended after $((SECONDS - start)) seconds"
    if wait $job; then fail "the job ended as if it had succeeded"; fi
    ip link set host3 master switch
    within 120 is_gone host3
    within 120 is_idle
    diff --recursive earlier out
    rm -r earlier
}

for launcher in by_mpirun by_sbatch by_srun; do
    rm -rf out
    "$launcher" net.txt out --silent
    same_rows wanted/net.tree out/net.tree
    echo "$launcher: the rows are those of one machine"
    ends_in_time $launcher kill_process 10
    ends_in_time $launcher cut_off_host 60
done

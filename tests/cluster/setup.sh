# shellcheck shell=bash
# Makes three test hosts and a Slurm that runs them. The scripts beside this file source it, with the binary as their
# first argument, and then go on in an empty folder on the head node. It needs root, and Debian's slurm-wlm, munge and
# iproute2.

# In namespaces of its own, the cluster can reach nothing else, and all of it ends with the script.
if [[ ${1:-} != --inside ]]; then
    exec unshare --net --uts --pid --fork --kill-child --mount-proc "$0" --inside "$(realpath "$1")" "${@:2}"
fi
shift
export INFOMAP=$1
# shellcheck disable=SC2034 # The scripts use it.
examples=$(realpath "$(dirname "$0")/../../examples")
hosts=(host1 host2 host3)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
chmod 755 "$work"
cd "$work" || exit
export TMPDIR=$work

# Runs a shell command on a host, as ssh would.
cat >on-host <<'EOF'
#!/bin/sh
host=$1
shift
exec nsenter --net="/run/netns/$host" unshare --uts sh -c "hostname $host; $*"
EOF
chmod +x on-host

connect_hosts() {
    mkdir -p /run/netns
    mount -t tmpfs none /run/netns
    hostname head
    printf '127.0.0.1 localhost\n10.0.0.254 head\n' >addresses
    ip link set lo up
    ip link add switch up type bridge
    ip address add 10.0.0.254/24 dev switch
    for host in "${hosts[@]}"; do
        echo "10.0.0.${host#host} $host" >>addresses
        ip netns add "$host"
        ip link add "$host" master switch up type veth peer name eth0 netns "$host"
        ip -netns "$host" address add "10.0.0.${host#host}/24" dev eth0
        ip -netns "$host" link set eth0 up
        ip -netns "$host" link set lo up
    done
    mount --bind addresses /etc/hosts
}

start_slurm() {
    mungekey --create --keyfile "$work/munge.key"
    munged --force --key-file "$work/munge.key" --socket "$work/munge.socket" --pid-file "$work/munge.pid" \
        --log-file "$work/munge.log" --seed-file "$work/munge.seed"
    export SLURM_CONF=$work/slurm.conf
    cat >"$SLURM_CONF" <<EOF
ClusterName=test
SlurmctldHost=head
AuthInfo=socket=$work/munge.socket,cred_expire=5
SlurmUser=root
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool-%n
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd-%n.pid
SlurmctldLogFile=$work/slurmctld.log
SlurmdLogFile=$work/slurmd-%n.log
TmpFS=$work/spool-%n
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
JobAcctGatherType=jobacct_gather/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=sched_interval=1,batch_sched_delay=0
SlurmdParameters=config_overrides
SlurmdTimeout=20
ReturnToService=2
NodeName=host[1-3] CPUs=2
PartitionName=all Nodes=ALL Default=YES State=UP
EOF
    mkdir state "${hosts[@]/#/spool-}"
    slurmctld
    for host in "${hosts[@]}"; do ./on-host "$host" slurmd; done
}

fail() {
    find . -name '*.log' -exec tail {} + >&2
    echo "$1" >&2
    exit 1
}

# Repeats a command until it succeeds, for at most the given number of seconds.
within() {
    local deadline=$((SECONDS + $1))
    until "${@:2}"; do
        if ((SECONDS > deadline)); then fail "timed out after $1 seconds: ${*:2}"; fi
        sleep 0.1
    done
}

has_state() { squeue --noheader --array --states all --format "%i %T" | grep -x -E "$1 ($2)" >/dev/null; }
same_rows() { cmp <(grep -v '^#' "$1") <(grep -v '^#' "$2") || fail "$1 and $2 have different rows"; }

connect_hosts
start_slurm

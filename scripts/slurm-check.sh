#!/usr/bin/env bash
# Runs a small plan through `bench --slurm` on a private one-node Slurm, and compares
# it with a local run. It needs Linux with Debian's slurm-wlm and munge. The daemons
# listen on loopback, keep all their files in a temporary folder, and stop at the end.
set -euo pipefail
PATH=$PATH:/usr/sbin
unset "${!SBATCH_@}" "${!SLURM_@}"

fail() {
	echo "slurm-check: $*" >&2
	exit 1
}

# Slurm binds to the address of the host's name, so that must be a loopback one.
host=$(hostname -s)
address=$(getent ahostsv4 "$(hostname)" | awk 'NR == 1 { print $1 }') || true
if [[ $address != 127.* ]]; then
	if [ "$host" = localhost ] || ! unshare --uts true; then
		fail "the host's name is not a loopback address; run this as root, which can give it a private name"
	fi
	exec unshare --uts sh -c 'hostname localhost && exec bash "$0"' "$0"
fi
cd "$(dirname "$0")/.."

work=$(mktemp -d)
export SLURM_CONF=$work/slurm.conf
daemons=()

# within SECONDS COMMAND... tries the command until it succeeds.
within() {
	local end=$((SECONDS + $1))
	until "${@:2}"; do
		[ $SECONDS -lt $end ] || return 1
		sleep 0.2
	done
}
gone() { ! kill -0 "$1" 2>/dev/null; }
idle() { [ "$(timeout 5 sinfo -h -o %T 2>/dev/null)" = idle ]; }
no_steps() { ! compgen -G "$work/spool/${host}_*" >/dev/null; }
drained() { local jobs; jobs=$(timeout 5 squeue -h) && [ -z "$jobs" ]; }

finish() {
	local status=$? pid
	set +e
	if [ $status -ne 0 ]; then
		tail -n 15 "$work"/*.log "$work"/*/slurm/*.log >&2 2>/dev/null
		[ ${#daemons[@]} -lt 3 ] || { timeout 5 scancel --user="$(id -un)" && within 5 drained; }
	fi
	# A job's slurmstepd outlives the job for a moment, and needs the daemons to leave.
	within 5 no_steps
	for pid in "${daemons[@]}"; do
		kill "$pid" 2>/dev/null
		within 5 gone "$pid" || kill -KILL "$pid"
	done
	wait
	rm -rf "$work"
	exit $status
}
trap finish EXIT
trap 'exit 130' INT TERM

# start COMMAND... runs a daemon, which finish stops before those that began earlier.
start() {
	"$@" >"$work/$1.log" 2>&1 &
	daemons=($! "${daemons[@]}")
}

# listeners PORT prints the addresses that listen on it, as the kernel spells them.
listeners() {
	cat /proc/net/tcp /proc/net/tcp6 2>/dev/null |
		awk -v port="$(printf ':%04X$' "$1")" '$4 == "0A" && $2 ~ port { print $2 }' || true
}

program=${GREENFRONT:-$work/greenfront}
[ -n "${GREENFRONT:-}" ] || go build -o "$program" ./cmd/greenfront

port=$((20000 + RANDOM % 10000))
while [ -n "$(listeners $port)$(listeners $((port + 1)))" ]; do port=$((port + 2)); done
mkdir "$work/state" "$work/spool"
cat >"$SLURM_CONF" <<EOF
ClusterName=check
SlurmctldHost=$host($address)
SlurmctldPort=$port
SlurmdPort=$((port + 1))
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=$(id -un)
SlurmdUser=$(id -un)
AuthType=auth/munge
AuthInfo=socket=$work/munge.socket
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
JobAcctGatherType=jobacct_gather/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
ReturnToService=2
NodeName=$host NodeAddr=$address CPUs=2 RealMemory=16000
PartitionName=check Nodes=$host Default=YES State=UP
EOF
# Newer Slurm loads a cgroup plugin unless told not to; older Slurm lacks the word for that.
version=$(slurmd -V | tr -dc '0-9.')
[ "${version%%.*}" -lt 24 ] || echo CgroupPlugin=disabled >"$work/cgroup.conf"

(umask 077 && head -c 128 /dev/urandom >"$work/munge.key")
# --force accepts a socket in a folder that other users cannot enter.
start munged --foreground --force --key-file="$work/munge.key" --socket="$work/munge.socket" \
	--pid-file="$work/munged.pid" --seed-file="$work/munged.seed"
within 10 test -S "$work/munge.socket" || fail "munged did not start"
start slurmctld -D -i
start slurmd -D -N "$host"
within 20 idle || fail "the node did not come up"
for p in $port $((port + 1)); do
	[[ $(listeners $p) =~ ^[0-9A-F]{6}7F:[0-9A-F]{4}$ ]] || fail "port $p is not on loopback alone: $(listeners $p)"
done

# The names test the quoting of the job scripts.
plan="$work/it's a \$plan 5%j.toml"
out="$work/Peça \"3\"; \$(x)"
cat >"$plan" <<'EOF'
version = 1
seeds = [1, 2]
time = "30s"

[instances]
set = "small"
jobs = [6]
setups = [9]

[[methods]]
label = "exact"
command = "front"
flags = ["--method=exact"]

[[methods]]
label = "search"
command = "front"
flags = ["--method=search", "--iterations=200", "--lp-bound=false"]
EOF

# submit FOLDER OPTION... submits the plan on hold, and sets array and summary to the jobs' numbers.
submit() {
	local said
	said=$("$program" bench "$plan" -o "$1" --slurm --shards 3 --sbatch=--hold "${@:2}")
	[[ $said =~ array\ ([0-9]+)\ and\ summary\ job\ ([0-9]+) ]] || fail "no job numbers in: $said"
	array=${BASH_REMATCH[1]}
	summary=${BASH_REMATCH[2]}
}

# expect JOB PATTERN... fails unless each pattern matches a whole field of the job.
expect() {
	local fields pattern
	fields=$(scontrol -o show job "$1")
	for pattern in "${@:2}"; do
		grep -Eq "(^| )$pattern( |\$)" <<<"$fields" || fail "job $1 lacks $pattern: $fields"
	done
}
no_array() { [[ $(scontrol -o show job "$1") != *ArrayTaskId* ]] || fail "the summary job is an array"; }

# The plan decides time and memory, and a throttle joins the list of shards.
submit "$out" --sbatch=--array=1-100%1
expect "$array" 'ArrayTaskId=1-3%1' 'TimeLimit=00:09:00' 'MinMemoryNode=[0-9]{3}M'
expect "$summary" "Dependency=afterany:${array}_\*\(unfulfilled\)" 'TimeLimit=00:11:00' 'MinMemoryNode=[0-9]{3}M'
no_array "$summary"
scontrol release "$array,$summary"
within 60 drained || fail "the jobs did not end"

[ "$(scontrol -o show jobs | grep -c JobState=COMPLETED)" = 4 ] || fail "three shards and a summary should have completed: $(squeue -t all -o '%i %T %r')"
grep -q '^12 runs on 4 instances' "$out/summary/summary.md" || fail "the summary does not have all 12 runs"
"$program" bench "$plan" -o "$work/local" --quiet >/dev/null
diff <(grep -v ^seconds "$out/summary/summary.csv") <(grep -v ^seconds "$work/local/summary/summary.csv") ||
	fail "the cluster's figures differ from those of a local run"

# The user's own options win, from the command line or the environment.
submit "$work/own" --sbatch=--time=7 --sbatch=--mem=123 --sbatch=-a --sbatch=%2
expect "$array" 'ArrayTaskId=1-3%2' 'TimeLimit=00:07:00' 'MinMemoryNode=123M'
expect "$summary" 'TimeLimit=00:07:00' 'MinMemoryNode=123M'
no_array "$summary"
submit "$work/own" --sbatch=--mem-per-cpu=77 --sbatch=--arr=0-9%2
expect "$array" 'ArrayTaskId=1-3%2' 'MinMemoryCPU=77M'
no_array "$summary"
SBATCH_ARRAY_INX=0-9%2 SBATCH_MEM_PER_CPU=88 SBATCH_TIMELIMIT=6 submit "$work/own"
expect "$array" 'ArrayTaskId=1-3%2' 'MinMemoryCPU=88M' 'TimeLimit=00:06:00'
no_array "$summary"
scancel --user="$(id -un)"
within 10 drained || fail "the held jobs were not cancelled"

echo "Slurm $version ran the plan with the right requests, and its summary equals that of a local run."

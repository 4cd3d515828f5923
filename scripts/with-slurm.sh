#!/usr/bin/env bash
# Runs a command beside a private Slurm of one node, on loopback, as the current user, and takes it down again:
#   scripts/with-slurm.sh npx vitest run test/src/batch/slurm.test.ts
# Needs Debian's slurmctld, slurmd, slurm-client and munge. BJERRUM_TEST_SLURM tells the tests that it is theirs to use.
set -eu
PATH="$PATH:/usr/sbin"
for program in munged slurmctld slurmd sbatch; do
  command -v "$program" > /dev/null || { echo "with-slurm: $program is not installed" >&2; exit 2; }
done

home=$(mktemp -d /tmp/bjerrum-slurm.XXXXXX)
daemons=()
export SLURM_CONF="$home/slurm.conf"

take_down() {
  set +e
  if [ "${#daemons[@]}" -eq 3 ]; then
    timeout 10 scancel --full --signal=KILL --partition=main
    timeout 10 scancel --partition=main
    for _ in $(seq 50); do [ -z "$(timeout 5 squeue --noheader)" ] && break; sleep 0.2; done
  fi 2> /dev/null
  for ((at = ${#daemons[@]} - 1; at >= 0; at--)); do
    kill "${daemons[at]}" && wait "${daemons[at]}"
  done 2> /dev/null
  rm -rf "$home"
}
trap take_down EXIT
trap 'exit 130' INT TERM HUP

# wait_until WHAT COMMAND…
wait_until() {
  for _ in $(seq 150); do "${@:2}" > /dev/null 2>&1 && return; sleep 0.2; done
  echo "with-slurm: $1 did not come up" >&2
  tail -n 20 "$home"/*.log >&2
  exit 2
}

read -r controller_port node_port < <(node -e '
  const servers = [0, 1].map(() => require("net").createServer().listen(0, "127.0.0.1"));
  Promise.all(servers.map((server) => require("events").once(server, "listening"))).then(() => {
    console.log(servers.map((server) => server.address().port).join(" "));
    process.exit();
  });')
host=$(hostname -s)
mkdir "$home/state" "$home/spool"

# The array is kept small, so that a batch of a few dozen tasks already has to share its elements.
cat > "$SLURM_CONF" << END
ClusterName=bjerrum
SlurmctldHost=$host(127.0.0.1)
SlurmctldPort=$controller_port
SlurmdPort=$node_port
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
SlurmUser=$(id -un)
SlurmdUser=$(id -un)
AuthType=auth/munge
AuthInfo=socket=$home/munge.socket
StateSaveLocation=$home/state
SlurmdSpoolDir=$home/spool
SlurmctldPidFile=$home/slurmctld.pid
SlurmdPidFile=$home/slurmd.pid
SlurmctldLogFile=$home/slurmctld.log
SlurmdLogFile=$home/slurmd.log
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
JobAcctGatherType=jobacct_gather/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
MaxArraySize=4
KillWait=2
ReturnToService=2
NodeName=$host NodeAddr=127.0.0.1 CPUs=2 RealMemory=4096 State=UNKNOWN
PartitionName=main Nodes=$host Default=YES State=UP
END

(umask 077 && head -c 128 /dev/urandom > "$home/munge.key")
# munged wants every user to be able to reach its socket.
chmod 711 "$home"
munged --foreground --key-file="$home/munge.key" --socket="$home/munge.socket" --pid-file="$home/munge.pid" \
  --seed-file="$home/munge.seed" > "$home/munge.log" 2>&1 &
daemons+=($!)
wait_until munged test -S "$home/munge.socket"
slurmctld -D > /dev/null 2>&1 &
daemons+=($!)
slurmd -D > /dev/null 2>&1 &
daemons+=($!)
node_is_idle() { [ "$(timeout 5 sinfo --noheader --format=%t)" = idle ]; }
wait_until Slurm node_is_idle

BJERRUM_TEST_SLURM=1 "$@"

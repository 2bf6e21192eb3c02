# shellcheck shell=bash
# Starts a private Slurm site in the folder $home: two clusters of one node each, "near" and "far", with accounting.
# The caller has a network namespace of its own, so the ports are free and nothing else can reach them.
home=${home:?}
node=$(hostname -s)
daemons=()

await() {
  for _ in {1..300}; do "$@" >/dev/null 2>&1 && return; sleep 0.2; done
  echo "test-slurm: gave up waiting for: $*" >&2
  return 1
}

start() {
  "${@:2}" >"$home/$1.log" 2>&1 &
  daemons+=($!)
}

is_idle() { [[ $(sinfo --noheader --format=%t) == idle ]]; }

# start_cluster NAME PORT MOST_ARRAY_TASKS
start_cluster() {
  mkdir -p "$home/$1"/{state,spool}
  export SLURM_CONF=$home/$1/slurm.conf
  cat >"$SLURM_CONF" <<END
ClusterName=$1
SlurmctldHost=$node(127.0.0.1)
SlurmctldPort=$2
SlurmdPort=$(($2 + 1))
SlurmUser=root
AuthInfo=socket=$home/munge.socket
AccountingStorageType=accounting_storage/slurmdbd
AccountingStorageHost=127.0.0.1
AccountingStoragePass=$home/munge.socket
AccountingStorageEnforce=limits
StateSaveLocation=$home/$1/state
SlurmdSpoolDir=$home/$1/spool
SlurmctldPidFile=$home/$1/slurmctld.pid
SlurmdPidFile=$home/$1/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
SchedulerParameters=batch_sched_delay=0,sched_interval=1,max_array_tasks=$3
SlurmdParameters=config_overrides
ReturnToService=2
MaxArraySize=4
DefMemPerCPU=1000
NodeName=$node NodeAddr=127.0.0.1 CPUs=2 RealMemory=16000
PartitionName=all Nodes=$node Default=YES State=UP
END
  echo CgroupPlugin=cgroup/v1 >"$home/$1/cgroup.conf"
  await sacctmgr --immediate add cluster "$1"
  start "$1-slurmctld" slurmctld -D
  start "$1-slurmd" slurmd -D -N "$node"
  await is_idle
}

# The resolver and MPI need more than the loopback, so they get a link that leads nowhere.
ip link add inner type veth peer name outer
ip address add 192.0.2.1/24 dev inner
for link in lo inner outer; do ip link set "$link" up; done

(umask 077 && head -c 128 /dev/urandom >"$home/munge.key")
start munged munged --foreground --key-file "$home/munge.key" --socket "$home/munge.socket" \
  --pid-file "$home/munge.pid" --seed-file "$home/munge.seed"
await test -S "$home/munge.socket"

mkdir -p "$home"/{database,near,far}
mariadb-install-db --no-defaults --datadir="$home/database" --skip-test-db --force >"$home/install-db.log" 2>&1
start mariadb mariadbd --no-defaults --user=root --datadir="$home/database" --socket="$home/mariadb.socket" \
  --bind-address=127.0.0.1 --skip-grant-tables --innodb-flush-log-at-trx-commit=0
await test -S "$home/mariadb.socket"
(umask 077 && cat >"$home/far/slurmdbd.conf") <<END
AuthInfo=socket=$home/munge.socket
DbdHost=$node
DbdAddr=127.0.0.1
SlurmUser=root
PidFile=$home/slurmdbd.pid
StorageType=accounting_storage/mysql
StorageHost=127.0.0.1
StorageUser=root
END
start slurmdbd env SLURM_CONF="$home/far/slurm.conf" slurmdbd -D

start_cluster far 7000 3
start_cluster near 7010 4

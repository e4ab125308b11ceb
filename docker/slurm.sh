#!/usr/bin/env bash
# Redis, a worker on each node and one run, in one Slurm allocation:
#   sbatch --nodes 8 docker/slurm.sh sum particles.npy -o field.npy
# farfield and redis-server must be on the PATH, and the working directory shared by all nodes. If the job is cut
# short, submit it again with `resume RUN` as its arguments and FARFIELD_STATE set to the folder that it printed.
#SBATCH --job-name=farfield
#SBATCH --ntasks-per-node=1
#SBATCH --exclusive
set -euo pipefail

state=${FARFIELD_STATE:-$PWD/farfield-$SLURM_JOB_ID}
host=${FARFIELD_HOST:-$(hostname)}
port=${FARFIELD_PORT:-$((20000 + SLURM_JOB_ID % 10000))}
password=$(od -An -N16 -tx1 /dev/urandom | tr -d ' \n')
(umask 077 && mkdir -p "$state")
echo "The state of this job is in $state" >&2

# The password travels by a pipe and the environment, since any user can list a process's arguments.
export FARFIELD_REDIS="redis://:$password@$host:$port" FARFIELD_STORE="$state/store"
redis-server - >&2 <<CONFIG &
bind $host
port $port
requirepass $password
dir "$state"
logfile "$state/redis.log"
appendonly yes
save ""
maxmemory-policy noeviction
CONFIG
redis=$!

srun --export=ALL --ntasks="$SLURM_JOB_NUM_NODES" --ntasks-per-node=1 --cpu-bind=none \
  --cpus-per-task="$SLURM_CPUS_ON_NODE" farfield worker 2>>"$state/workers.log" &
workers=$!

# In the background, so that a signal to this script alone reaches it too, while Redis is still there.
farfield "$@" --min-workers "$SLURM_JOB_NUM_NODES" --timeout 120 &
run=$!

stop() {
  for pid in "$@"; do
    kill "$pid" 2>/dev/null || true
    wait "$pid" || true
  done
}
trap 'stop "$run" "$workers" "$redis"' EXIT
wait "$run"

# The run has removed its own data. Only the logs are kept.
trap - EXIT
stop "$workers" "$redis"
rm -rf "$state/appendonlydir" "$state/appendonly.aof"
rmdir "$state/store" 2>/dev/null || true

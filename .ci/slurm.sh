#!/usr/bin/env bash
# Tests the Slurm examples on a cluster of one node, which it starts and stops:
#   .ci/slurm.sh [TEST...]
# It installs nothing, and needs Debian's slurm-wlm and iproute2. The daemons have a network, a key
# and a folder of their own, so nothing else can reach them, nor they any other cluster.
set -euo pipefail
self=$(realpath "$0")
root=$(dirname "$(dirname "$self")")
export ONLYDENSE=${ONLYDENSE:-$root/onlydense} PATH=$PATH:/usr/sbin
examples=$root/examples
run=$examples/impact/run.pvd

if [[ ${1:-} != --inside ]]; then
  for program in munged mungekey slurmctld slurmd sbatch ip unshare; do
    command -v $program >/dev/null ||
      { echo "$program is missing: apt install slurm-wlm iproute2" >&2 && exit 2; }
  done
  # A build may need the network.
  "$ONLYDENSE" --version
  user=()
  ((EUID == 0)) || user=(--map-root-user)
  exec unshare "${user[@]}" --net "$self" --inside "$@"
fi
shift

work=$(mktemp -d)
daemons=()
stop() {
  local status=$?
  if ((${#daemons[@]} == 3)); then
    timeout 10 scancel --me || true
    timeout 20 bash -c 'while squeue --noheader | grep -q .; do sleep 1; done' || true
  fi
  ((${#daemons[@]} == 0)) || kill "${daemons[@]}" 2>/dev/null || true
  wait
  if ((status == 0)); then rm -rf "$work"; else echo "FAILED; the logs are in $work" >&2; fi
}
trap stop EXIT

start() {
  ip link set lo up
  # Slurm resolves no name on a machine whose only address is 127.0.0.1.
  ip address add 127.0.0.2/8 dev lo
  unset "${!SLURM_@}" "${!SBATCH_@}"
  export SLURM_CONF=$work/slurm.conf
  mkdir "$work/state" "$work/spool"
  cat >"$SLURM_CONF" <<END
ClusterName=test
SlurmctldHost=$(hostname -s)(127.0.0.1)
SlurmUser=root
AuthInfo=socket=$work/munge.socket
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
MailProg=/bin/true
MpiDefault=none
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
SchedulerParameters=batch_sched_delay=0,sched_interval=1
DefMemPerCPU=1000
SlurmdParameters=config_overrides
NodeName=node NodeHostname=$(hostname -s) NodeAddr=127.0.0.1 CPUs=4 RealMemory=20000
PartitionName=all Nodes=node Default=YES
END
  mungekey --create --keyfile="$work/munge.key"
  munged --foreground --force --key-file="$work/munge.key" --socket="$work/munge.socket" \
    --pid-file="$work/munge.pid" --seed-file="$work/munge.seed" &>"$work/munged.log" &
  daemons+=($!)
  await test -S "$work/munge.socket"
  slurmctld -D &>"$work/slurmctld.log" &
  daemons+=($!)
  slurmd -D -N node &>"$work/slurmd.log" &
  daemons+=($!)
  await is_idle
}

await() {
  for _ in {1..600}; do
    ! "$@" || return 0
    sleep 0.5
  done
  echo "gave up waiting for: $*" >&2
  return 1
}

is_idle() { [[ $(sinfo --noheader --format=%t) == idle && -z $(squeue --noheader) ]]; }

# Checks that doctor's output shows so many threads, and a heap of about 60% of so many megabytes.
has_limits() {
  local threads heap
  read -r _ threads _ heap _ < <(grep '^Limits' "$1")
  ((threads == $2 && heap > $3 * 55 / 100 && heap <= $3 * 60 / 100)) ||
    { echo "$1: $threads threads and $heap MB in a job of $2 CPUs and $3 MB" >&2 && return 1; }
}

# Writes solver.py OUT SPEED [FRAMES]: a ball punches a plug out of a plate above a speed of 7.
write_solver() {
  cat >solver.py <<'END'
import sys
from pathlib import Path

out, speed, frames = Path(sys.argv[1]), float(sys.argv[2]), int([*sys.argv, 9][3])
out.mkdir(exist_ok=True)
for frame in range(frames):
    rows = [f"# time = {4 * frame}", "x,y,z,vx,vy,vz,material"]
    for x, y in ((x, y) for x in range(-6, 3) for y in range(-15, 16)):
        ball = (x + 4) ** 2 + y**2 < 6
        after = 0.7 * (speed**2 - 49) ** 0.5 * (abs(y) < 3) if speed > 7 else -ball
        if ball or x >= 0:
            now = after if frame else speed * ball
            rows.append(f"{x + 4 * frame * after},{y},0,{now},0,0,{1 + ball}")
    (out / f"frame_{4 * frame}.csv").write_text("\n".join(rows) + "\n")
END
}

# Runs a command in a small job, whose limits its own jobs must not inherit.
inside_a_job() { sbatch --wait --mem=1000M --cpus-per-task=1 --wrap="$(printf '%q ' "$@")"; }

test_limits() {
  local doctor="--wrap=${ONLYDENSE@Q} doctor"
  sbatch --wait --output=plain --mem=2000M --cpus-per-task=2 "$doctor"
  has_limits plain 2 2000
  inside_a_job sbatch --wait --output=per-cpu --mem-per-cpu=4000M --mincpus=2 "$doctor"
  has_limits per-cpu 2 8000
  sbatch --wait --mem-per-cpu=500M --wrap="sbatch --wait --output=per-node --mem=3000M ${doctor@Q}"
  has_limits per-node 1 3000
  sbatch --wait --output=step --mem-per-cpu=1000M --ntasks=2 --cpus-per-task=2 \
    --wrap="srun --ntasks=1 --cpus-per-task=2 ${ONLYDENSE@Q} doctor"
  has_limits step 2 2000
}

test_batch_array() {
  sed -e "s|../impact/run.pvd|$run|" -e 's|../../out|out|' "$examples/slurm/jobs.json" >jobs.json
  sbatch --wait --array=1-2 "$examples/slurm/batch-array.sh" jobs.json
  [[ -f out/zlib/run.pvd && -d out/hdf && -f out/preview/run.pvd ]]
  sbatch --wait --array=2 --output=again "$examples/slurm/batch-array.sh" jobs.json 2
  grep -q 'Skipping job 2' again
}

test_solve_then_reduce() {
  write_solver
  sbatch --wait "$examples/slurm/solve-then-reduce.sh" frames python3 solver.py frames 10
  compgen -G 'reduced-*/model.odm'
}

test_solve_and_follow() {
  write_solver
  # The solver stalls halfway, so only follow can end the job in time.
  sbatch --wait --time=5 "$examples/slurm/solve-and-follow.sh" frames 320 5 \
    sh -c 'python3 solver.py frames 10 41 && sleep 600'
  grep -q 'Stopping the solver' impact-*.log
  [[ -f frames-model/model.odm ]]
}

test_study() {
  write_solver
  echo input,speed >study.csv
  for speed in 8 10 12; do
    python3 solver.py "run$speed" $speed
    echo "run$speed,$speed" >>study.csv
  done
  inside_a_job "$examples/slurm/study.sh" study.csv out --mem-per-cpu=2G
  await is_idle
  rm out/study.odm
  for memory in --mem=3G ""; do
    "$examples/slurm/study.sh" study.csv out $memory
    await is_idle
    rm out/study.odm
  done
}

test_search() {
  write_solver
  inside_a_job python3 -B "$examples/limit/search.py" out --range speed=3:12 --input . \
    --first 4 --batch 2 --runs 6 --solver 'srun python3 solver.py {out} {speed}' \
    --reduce '--basis pod --modes 2 --holdout none --dynamics linear' \
    --onlydense "$ONLYDENSE" --slurm=--mem-per-cpu=2G
  "$ONLYDENSE" limit out/study.odm --fails body1.failed --find speed --json |
    python3 -c 'import json, sys; assert abs(json.load(sys.stdin)["points"][0]["value"] - 7) < 0.5'
}

start
(($#)) || set -- limits batch_array solve_then_reduce solve_and_follow study search
for name; do
  mkdir "$work/$name"
  cd "$work/$name"
  "test_$name" >output
  echo "passed: $name"
done

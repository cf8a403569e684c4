#!/usr/bin/env bash
#SBATCH --job-name=impact
#SBATCH --ntasks=1
#SBATCH --cpus-per-task=2
#SBATCH --mem=4G
#SBATCH --time=04:00:00
#SBATCH --output=impact-%j.log
#
# Runs a solver, and stops it once the rest of its run is known. Start it with sbatch, or with bash:
#   solve-and-follow.sh RESULTS UNTIL SPACINGS SOLVER [ARGUMENT...]
# RESULTS is the folder of the solver's frames, and UNTIL the time of its last. The model goes to
# RESULTS-model. ONLYDENSE names the launcher if it is not on the PATH.
set -uo pipefail
: "${4:?usage: solve-and-follow.sh RESULTS UNTIL SPACINGS SOLVER [ARGUMENT...]}"
results=${1%/}
follow=("${ONLYDENSE:-onlydense}" follow "$results" --until "$2" --within "$3" --out "$results-model")
mkdir -p "$results"
shift 3
# Frames that an earlier job left must not stop this one. Once follow has seen them, it knows them
# for void when the solver writes over the first.
[[ -z $(ls "$results") ]] || "${follow[@]}" --once >/dev/null 2>&1
started=$(date +%s.%N)

# Succeeds if it has stopped the solver.
watch() {
  until [[ $(find "$results" -type f -newermt "@$started" -print -quit) ]]; do sleep 1; done
  "${follow[@]}" || return
  # A solver at its end may still be writing its last files.
  ! grep -q 'reached the end' "$results-model/follow.json" || return
  trap '' TERM
  echo "Stopping the solver."
  kill -- -"$solver"
}

# Each gets a process group, so that its children stop with it.
set -m
${SLURM_JOB_ID:+srun} "$@" </dev/null &
solver=$!
watch </dev/null &
follower=$!
set +m
trap 'kill -- -$solver -$follower 2>/dev/null' EXIT

wait $solver
status=$?
kill -- -$follower 2>/dev/null
wait $follower && exit
((status == 0)) || exit $status
while kill -0 -- -$follower 2>/dev/null; do sleep 1; done
# The solver has finished by itself, so "not yet" is no failure.
"${follow[@]}" --once || (($? == 1))

#!/usr/bin/env bash
#SBATCH --job-name=impact
#SBATCH --ntasks=1
#SBATCH --cpus-per-task=2
#SBATCH --mem=4G
#SBATCH --time=04:00:00
#SBATCH --output=impact-%j.log
#
# Runs a solver and then reduces what it wrote, in the same job:
#   sbatch solve-then-reduce.sh RESULTS SOLVER [ARGUMENT...]
#   sbatch --ntasks=16 solve-then-reduce.sh dump lmp -in impact.in
# RESULTS is the folder, index or quoted glob of the solver's frames. If the solver fails, the job
# stops there. ONLYDENSE names the launcher if it is not on the PATH.
set -euo pipefail
results=${1:?usage: sbatch solve-then-reduce.sh RESULTS SOLVER [ARGUMENT...]}
shift
srun "$@"
exec "${ONLYDENSE:-onlydense}" run "$results" --out "reduced-$SLURM_JOB_ID"

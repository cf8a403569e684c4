#!/usr/bin/env bash
#SBATCH --job-name=onlydense-run
#SBATCH --cpus-per-task=2
#SBATCH --time=01:00:00
#
# One task of the array that study.sh submits: reduces the run on its line of OUT/inputs.txt.
set -euo pipefail
out=${1:?study.sh submits this script}
model=$out/run-$SLURM_ARRAY_TASK_ID.odm
[[ ! -e $model ]] || exit 0
read -ra options <<<"${REDUCE:---basis pod --holdout none}"
input=$(sed -n "${SLURM_ARRAY_TASK_ID}p" "$out/inputs.txt")
exec "${ONLYDENSE:-onlydense}" fit "$input" --out "$model" "${options[@]}"

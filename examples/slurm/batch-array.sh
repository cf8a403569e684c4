#!/usr/bin/env bash
#SBATCH --job-name=onlydense
#SBATCH --array=1-4
#SBATCH --cpus-per-task=2
#SBATCH --mem=4G
#SBATCH --time=01:00:00
#SBATCH --output=onlydense-%A_%a.log
#
# Shares a job list among the tasks of an array:
#   sbatch --array=1-8 batch-array.sh jobs.json
# Submitting it again runs only the jobs that failed or were cut short. To resubmit just some tasks,
# give the original number of shards as well:
#   sbatch --array=3,5 batch-array.sh jobs.json 8
# ONLYDENSE names the launcher if it is not on the PATH.
set -euo pipefail
jobs=${1:?usage: sbatch batch-array.sh JOBS.json [SHARDS]}
shards=${2:-$SLURM_ARRAY_TASK_COUNT}
exec "${ONLYDENSE:-onlydense}" batch "$jobs" --shard "$SLURM_ARRAY_TASK_ID/$shards"

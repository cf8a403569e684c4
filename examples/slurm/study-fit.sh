#!/usr/bin/env bash
#SBATCH --job-name=onlydense-study
#SBATCH --cpus-per-task=2
#SBATCH --time=01:00:00
#
# The job that study.sh runs after its array: fits the study from the runs' models alone.
set -euo pipefail
exec "${ONLYDENSE:-onlydense}" fit study.csv --out study.odm

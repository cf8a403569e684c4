#!/usr/bin/env bash
# Reduces every run of a study in a job array, then fits the study in a job that waits for them all:
#   ./study.sh STUDY.csv OUT [SBATCH OPTION...]
# STUDY.csv lists the runs' frames in its first column, "input", without commas or quotes. OUT gets a
# model of each run, study.csv, which lists those models, and study.odm. Runs that already have a
# model are not fitted again. REDUCE holds the options of each run's fit, and ONLYDENSE names the
# launcher if it is not on the PATH.
set -euo pipefail
usage="usage: study.sh STUDY.csv OUT [SBATCH OPTION...]"
table=$(realpath -e "${1:?$usage}")
out=$(realpath -m "${2:?$usage}")
shift 2
here=$(dirname "$(realpath "$0")")
mkdir -p "$out"

# Spreadsheets add a byte order mark, carriage returns and empty rows.
rows=$(sed -e '1s/^\xef\xbb\xbf//' -e 's/\r$//' -e '/^[, ]*$/d' "$table")
if [[ ${rows,,} != input,* ]]; then
  echo "$table: the first column must be 'input', and the columns parted by commas" >&2
  exit 2
fi
inputs=$(tail -n +2 <<<"$rows" | cut -d, -f1)
if [[ -e $out/inputs.txt && $inputs != "$(<"$out/inputs.txt")"* ]]; then
  echo "$out holds the models of other runs; add new runs at the end of $table, or choose another folder" >&2
  exit 2
fi
echo "$inputs" >"$out/inputs.txt"
awk -F, -v OFS=, 'NR > 1 { $1 = "run-" NR - 1 ".odm" } 1' <<<"$rows" >"$out/study.csv"

# Slurm refuses two kinds of limit on memory, so the usual one gives way to any of yours.
[[ " $*" =~ \ --mem(=|\ |-per-) || -n ${!SBATCH_MEM_PER_*} ]] || set -- --mem=4G "$@"
# Inside a job, the new jobs would inherit its limits.
for name in ${SLURM_JOB_ID:+"${!SLURM_@}"}; do
  [[ $name =~ ^SLURM_(CONF|CONF_SERVER|CLUSTERS|JWT|MPI_TYPE)$ ]] || unset "$name"
done

array=$(sbatch --parsable --array="1-$(wc -l <"$out/inputs.txt")" --chdir="$(dirname "$table")" \
  --output="$out/run-%a.log" "$@" "$here/study-run.sh" "$out")
sbatch --dependency="afterok:${array%%;*}" --kill-on-invalid-dep=yes --chdir="$out" \
  --output="$out/study.log" "$@" "$here/study-fit.sh"

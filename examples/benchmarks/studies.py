"""The figures of studies: designs that were never simulated."""
import csv
import json
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import series
from bench import ROOT, Bench, table

DECKS = ROOT / "examples" / "decks"
SHIPPED = ROOT / "examples" / "shield"
REDUCE = ["--basis", "pod", "--modes", "12", "--holdout", "none", "--dynamics", "linear"]
DISC = 2
Runs = dict[Path, dict[str, float]]


def simulated(bench: Bench, name: str) -> Runs:
    """The runs of a table of designs, each simulated first if it is not there."""
    runs = {}
    with (DECKS / f"{name}-designs.tsv").open() as file:
        for row in csv.DictReader(file, delimiter="\t"):
            folder = bench.data / name / row.pop("name")
            if not (folder / "run.pvd").exists():
                lammps = ["make_run.py", "projectile", "--coarsen=4", "--every=16"]
                deck, *words = lammps if name == "projectile" else ["make_shield.py"]
                words += [str(folder), *(f"--{key}={value}" for key, value in row.items())]
                command = [sys.executable, "-B", str(DECKS / deck), *words]
                subprocess.run(command, check=True, stdout=sys.stderr)
            runs[folder / "run.pvd"] = {key: float(value) for key, value in row.items()}
    return runs


def listed(bench: Bench, runs: Runs) -> Path:
    entries = [{"input": str(path), "params": params} for path, params in runs.items()]
    (bench.work / "study.json").write_text(json.dumps({"runs": entries}))
    return bench.work / "study.json"


def batch(bench: Bench, jobs: list[list[object]]) -> None:
    """Runs many commands in one process."""
    folder = bench.work / "batch"
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()
    (folder / "jobs.json").write_text(json.dumps([[str(word) for word in job] for job in jobs]))
    bench.call("batch", folder / "jobs.json")


def reduced(bench: Bench, runs: Runs) -> Runs:
    models = {path: bench.work / f"{path.parent.name}.odm" for path in runs}
    batch(bench, [["fit", path, "--out", model, *REDUCE] for path, model in models.items()])
    return {models[path]: params for path, params in runs.items()}


def unseen(bench: Bench, model: Path, runs: Runs) -> list[str]:
    """Predicts each run at its own particles, and reads both back with VTK."""
    jobs: list[list[object]] = []
    for path, params in runs.items():
        words = [f"--param={key}={value}" for key, value in params.items()]
        out = bench.work / path.parent.name
        first = series.index(path)[0][1][0]
        jobs.append(["forecast", model, *words, "--at", first, "--out", out])
    batch(bench, jobs)
    rows = []
    for path in runs:
        truth = [series.frame(file) for _, file in series.index(path)]
        made = [series.frame(f) for _, f in series.index(bench.work / path.parent.name / "run.pvd")]
        x, guess = (np.array([f["points"] for f in frames], float) for frames in (truth, made))
        miss = np.linalg.norm(guess - x, axis=2)
        disc = truth[0]["material"] == DISC
        true, predicted = (np.linalg.norm(f[-1]["velocity"][disc].mean(0)) for f in (truth, made))
        covered = (miss <= np.array([f["uncertainty"] for f in made]))[1:].mean()
        error = np.linalg.norm(miss) / np.linalg.norm(x - x[0])
        rows.append([error, abs(predicted / true - 1), covered])
    error, speed, covered = np.mean(rows, 0)
    return [f"{error:.4f}", f"{speed:.2%}", f"{covered:.0%}"]


def scored(bench: Bench, name: str, how: str) -> list[str]:
    """Fits a study from its `frames`, from `reduced` runs, or with a named basis."""
    runs = simulated(bench, name)
    options = [] if how in ("frames", "reduced") else ["--basis", how]
    fit = bench.fit(listed(bench, reduced(bench, runs) if how == "reduced" else runs), *options)
    left_out = [f"{fit.report['study'][key]:.4f}" for key in ("error", "nearestRunError")]
    scores = unseen(bench, fit.model, simulated(bench, f"{name}-unseen"))
    return [name, how, *scores, *left_out, f"{fit.seconds:.0f} s"]


def shapes(bench: Bench) -> None:
    """Fits 20 shields of different shapes and predicts 10 others."""
    columns = "study | fitted from | error | disc's final speed | covered | left out | nearest run"
    ways = ("frames", "reduced", "siren")
    rows = (scored(bench, name, how) for name in ("shield", "whipple") for how in ways)
    table("Designs never simulated", columns + " | fit", rows)


def solids(bench: Bench) -> None:
    """Fits 12 LAMMPS projectiles in 3-D, and leaves each out."""
    fit = bench.fit(listed(bench, simulated(bench, "projectile")))
    errors = (f"{fit.report['study'][key]:.3f}" for key in ("error", "nearestRunError"))
    row = [fit.report["particles"], *errors, f"{fit.seconds:.0f} s"]
    table("A study in 3-D", "common particles | left out | nearest run | fit", [row])

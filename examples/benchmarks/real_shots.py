"""Scores limit on pyBLOSSUM's real shots at Whipple shields, beside NASA's equation."""
import csv
import json
import sys
from pathlib import Path

import numpy as np
from bench import ROOT, Bench, table

sys.path.append(str(ROOT / "examples" / "limit"))
from whipple_equation import KSI, Whipple  # noqa: E402

NAME = "database_whipple_pyBLOSSUM.csv"
OUTCOME = "perforated_class"
HELD = ("angle", "bumper_thick", "standoff", "wall_thick", "wall_yield")
DENSITIES = ("proj_density", "bumper_density", "wall_density")
Row = dict[str, str]


def critical_diameter(shot: Row) -> float:
    """NASA's equation, in the table's cm, g/cm³, ksi and km/s."""
    shield = Whipple(
        bumper=float(shot["bumper_thick"]) / 100,
        wall=float(shot["wall_thick"]) / 100,
        standoff=float(shot["standoff"]) / 100,
        projectile_density=1000 * float(shot["proj_density"]),
        bumper_density=1000 * float(shot["bumper_density"]),
        wall_yield=KSI * float(shot["wall_yield"]),
    )
    return 100 * shield.diameter(1000 * float(shot["velocity"]), float(shot["angle"]))


def save(file: Path, shots: list[Row]) -> Path:
    with file.open("w", newline="") as sink:
        writer = csv.DictWriter(sink, list(shots[0]))
        writer.writeheader()
        writer.writerows(shots)
    return file


def chances(bench: Bench, shots: list[Row], folds: np.ndarray) -> np.ndarray:
    """Each shot's chance of perforation, from a table that lacks its whole fold."""
    found = np.empty(len(shots))
    held = [word for name in HELD + DENSITIES for word in ("--param", f"{name}={shots[0][name]}")]
    for fold in np.unique(folds):
        known, tests = (
            save(bench.work / name, [shot for shot, kept in zip(shots, keep) if kept])
            for name, keep in (("known.csv", folds != fold), ("tests.csv", folds == fold))
        )
        ask = ["--fails", OUTCOME, "--find", "proj_diam", "--over", "velocity", "--json"]
        answer = json.loads(bench.call("limit", known, *ask, *held, "--tests", tests))
        found[folds == fold] = [shot["probability"] for shot in answer["tests"]["shots"]]
    return found


def real_shots(bench: Bench) -> None:
    """Needs the table in the data folder."""
    if not (bench.data / NAME).exists():
        print(f"Skipped: put pyBLOSSUM's data/{NAME} in {bench.data}", file=sys.stderr)
        return
    with (bench.data / NAME).open(encoding="utf-8-sig") as file:
        shots = list(csv.DictReader(file))[1:]
    failed = np.array([shot[OUTCOME] == "1" for shot in shots])
    shuffled = np.random.default_rng(bench.seed).permutation(len(shots))
    splits = {
        "10 folds": shuffled % 10,
        "a source left out": np.array([s["source"] for s in shots]),
    }
    found = {name: chances(bench, shots, folds) for name, folds in splits.items()}
    equation = np.array([float(shot["proj_diam"]) > critical_diameter(shot) for shot in shots])

    def score(name: str, chance: np.ndarray) -> list[object]:
        fails = chance >= 0.5
        brier = np.mean((chance.astype(float) - failed) ** 2)
        return [name, f"{np.mean(fails == failed):.1%}", np.sum(failed & ~fails), f"{brier:.3f}"]

    columns = "predictor | right | missed perforations | Brier score"
    table("Real shots", columns, [score(*each) for each in {**found, "equation": equation}.items()])

    def band(low: float, high: float) -> list[str]:
        cells = []
        for chance in found.values():
            inside = (low <= chance) & (chance < high)
            cells.append(
                f"{chance[inside].mean():.0%}, {failed[inside].mean():.0%} of {sum(inside)}"
            )
        return [f"{low:.0%} to {min(1, high):.0%}", *cells]

    edges = (0, 0.1, 0.3, 0.5, 0.7, 0.9, 1.01)
    columns = "stated chance | " + " | ".join(f"{name}: stated, perforated" for name in found)
    table("Calibration", columns, map(band, edges, edges[1:]))

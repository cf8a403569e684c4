"""Benchmarks of forecasts, scored on frames that the fit was never given."""
import json
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import series
from bench import ROOT, Bench, table

PYSPH = {
    "taylor": "solid_mech.taylor_bar --timestep 5e-9 --pfreq 50",
    "dam": "dam_break_2d --dx 0.05 --pfreq 100",
    "dam-fine": "dam_break_2d --dx 0.035 --pfreq 140",
    "beam": "solid_mech.oscillating_plate --tf 0.6 --timestep 2e-5 --pfreq 150",
    "drop": "elliptical_drop --pfreq 10",
    "rings": "solid_mech.rings --pfreq 50",
    "sedov": "gas_dynamics.sedov --pfreq 10",
    "cube": "rigid_body.bouncing_cube --pfreq 10",
    "cavity": "cavity --tf 2 --pfreq 50",
    "dam3d": "dam_break_3d --dx 0.08 --tf 1.5 --pfreq 25",
}
TUNED = ["mott-ring", "exploding-plate", "coarse", "taylor", "dam", "beam", "sph-impact"]
TUNED += ["dam-fine", "cube"]
# No constant of the method was chosen with these in view. Keep it so.
UNTUNED = ["drop", "rings", "sedov", "cavity", "dam3d"]
PAPER = ["ring-sph", "plate-sph", "coarse-sph"]
SCORED_FRAMES = 24


@dataclass(frozen=True)
class Score:
    ratio: float
    spacings: float
    coverage: float
    momentum: float
    energy: float

    def __str__(self) -> str:
        return f"{self.ratio:.3f} ({self.coverage:.0%}, {self.spacings:.2g})"


def locate(bench: Bench, name: str) -> Path:
    """The index of a run. PySPH's examples are simulated first if they are not there."""
    if name not in PYSPH:
        return bench.run(name)
    index = bench.data / name / "run.pvd"
    if not index.exists():
        example, *options = PYSPH[name].split()
        deck = ROOT / "examples" / "decks" / "make_example.py"
        words = [sys.executable, str(deck), example, str(index.parent), *options]
        subprocess.run(words, check=True, stdout=sys.stderr)
    return index


def stop_early(bench: Bench, name: str, quarters: int, *options: object) -> Score:
    """Fits the first quarters of a run, and scores the written forecast of the rest."""
    entries = series.index(locate(bench, name))
    cut = len(entries) * quarters // 4
    known = series.write_index(bench.work / "known.pvd", entries[:cut])
    fit = bench.fit(known, "--basis", "pod", *options)
    picks = np.linspace(cut - 1, len(entries) - 1, SCORED_FRAMES + 1)[1:]
    later = [entries[j] for j in np.unique(np.ceil(picks).astype(int))]
    written = bench.export("forecast", fit.model, later, "--extrapolate")
    made = [series.frame(files) for _, files in written]
    start, last = entries[cut - 1][0], series.frame(entries[cut - 1][1])
    t, x, _ = series.load(later)
    miss = np.linalg.norm(np.array([frame["points"] for frame in made]) - x, axis=2)
    ballistic = last["points"] + (t - start)[:, None, None] * last["velocity"]
    mass = last.get("mass", last.get("m", np.ones(len(x[0])))).astype(float).ravel()
    before, after = last["velocity"].astype(float), made[-1]["velocity"].astype(float)
    return Score(
        float(np.linalg.norm(miss) / np.linalg.norm(ballistic - x)),
        float(np.sqrt((miss**2).mean(1)).max() / fit.report["forecast"]["backtest"]["spacing"]),
        float(np.mean(miss <= np.array([frame["uncertainty"] for frame in made]))),
        float(np.linalg.norm(mass @ (after - before)) / (mass @ np.linalg.norm(before, axis=1))),
        float((mass @ after**2).sum() / (mass @ before**2).sum() - 1),
    )


def early_stops(bench: Bench, title: str, runs: list[str]) -> None:
    scores: list[Score] = []

    def row(name: str) -> list[object]:
        cells = [stop_early(bench, name, quarters) for quarters in (1, 2, 3)]
        scores.extend(cells)
        drifts = max(cell.momentum for cell in cells), max(cell.energy for cell in cells)
        return [name, *cells, f"{drifts[0]:.0e}", f"{drifts[1]:+.1%}"]

    title += ": error over ballistic (coverage, largest RMS error in spacings)"
    columns = "run | after 1/4 | after 1/2 | after 3/4 | momentum change | kinetic energy change"
    table(title, columns, map(row, runs))
    ratios = np.percentile([score.ratio for score in scores], [50, 0, 100])
    covered = np.percentile([100 * score.coverage for score in scores], [50, 0, 100])
    print("\nError: median %.3f, from %.3f to %.3f." % tuple(ratios))
    print("Coverage: median %.0f%%, from %.0f%% to %.0f%%." % tuple(covered))


def networks(bench: Bench) -> None:
    """One training step shows what the anchor and the mean rate give without the network."""

    def row(kind: str) -> list[str]:
        cells = [
            stop_early(bench, name, 3, "--dynamics", kind, "--steps", steps).ratio
            for name in ("sph-impact", "beam")
            for steps in (1, 600)
        ]
        return [kind, *(f"{ratio:.3f}" for ratio in cells)]

    columns = "--dynamics | sph-impact, 1 step | 600 steps | beam, 1 step | 600 steps"
    table("Networks on the last quarter", columns, map(row, ["discrete", "ode", "hamiltonian"]))


def paper_forecasts(bench: Bench) -> None:
    early_stops(bench, "The paper's cases, which it was not tuned on", PAPER)


def forecast(bench: Bench) -> None:
    early_stops(bench, "Runs that the method was not tuned on", UNTUNED)
    early_stops(bench, "Runs that it was tuned on", TUNED)


def study(bench: Bench) -> None:
    """Fits four impact speeds and predicts a fifth."""
    speeds = (5500, 6100, 6700, 7300)
    runs = [{"input": str(bench.run(f"speed-{s}")), "params": {"speed": s}} for s in speeds]
    (bench.work / "study.json").write_text(json.dumps({"runs": runs}))
    fit = bench.fit(bench.work / "study.json", "--budget", "120s")
    truth = series.index(bench.run("speed-6400"))
    made = bench.export("forecast", fit.model, truth, "--param", "speed=6400")
    x = series.load(truth)[1].astype(float)
    near = [series.load(series.index(bench.run(f"speed-{s}")))[1] for s in (6100, 6700)]
    guesses = [series.load(made)[1], *near, np.mean(near, 0)]
    model, low, high, mean = (np.linalg.norm(g - x) / np.linalg.norm(x - x[0]) for g in guesses)
    cells = [f"{e:.3f}" for e in (model, min(low, high), mean, model / min(low, high))]
    row = [*cells, f"{fit.seconds:.0f} s"]
    columns = "relative error | nearest run | mean of both neighbours | over nearest | time"
    table("A run never simulated", columns, [row])

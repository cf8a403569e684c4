"""Benchmarks of limit and suggest --fails. Every simulated shot is kept and used again."""
import csv
import json
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
import series
from bench import Bench, table
from design import DECKS, Design, batch, params
from scipy.stats import qmc

BALL = 2
COMMON = " --dx=3.5e-4 --duration=20e-6 --frames=21"

# A stopped ball rings with its plate at up to 25 m/s.
STOPPED = 40


@dataclass(frozen=True)
class Shield:
    name: str
    options: str
    wall: str
    ranges: dict[str, tuple[float, float]]

    def simulate(self, bench: Bench, designs: list[Design]) -> list[Path]:
        def one(design: Design) -> Path:
            folder = bench.data / self.name / "_".join(f"{design[n]:.9g}" for n in self.ranges)
            if not (folder / "run.pvd").exists():
                deck = [sys.executable, "-B", str(DECKS / "make_cloud.py"), str(folder)]
                given = [f"--{name}={value}" for name, value in design.items()]
                words = [*deck, *self.options.split(), *given]
                subprocess.run(words, check=True, stdout=sys.stderr)
            return folder / "run.pvd"

        with ThreadPoolExecutor(os.cpu_count()) as pool:
            return list(pool.map(one, designs))

    def listed(self, table: str) -> list[Design]:
        with (DECKS / table).open() as file:
            rows = list(csv.DictReader(file, delimiter="\t"))
        return [{name: float(row[name]) for name in self.ranges} for row in rows]

    def spread(self, count: int, seed: int, even: bool = True) -> list[Design]:
        """A Latin hypercube by SciPy, rounded to three digits or so."""
        how = "random-cd" if even else None
        unit = qmc.LatinHypercube(len(self.ranges), seed=seed, optimization=how).random(count)
        rows = qmc.scale(unit, *np.transpose(list(self.ranges.values())))
        return [
            {name: round(v, 0 if name == "speed" else 5) for name, v in zip(self.ranges, row)}
            for row in rows
        ]

    def fit(self, bench: Bench, designs: list[Design]) -> Path:
        runs = self.simulate(bench, designs)
        study, model = bench.work / "study.json", bench.work / "study.odm"
        listed = [{"input": str(run), "params": design} for run, design in zip(runs, designs)]
        study.write_text(json.dumps({"runs": listed}))
        bench.call("fit", study, "--out", model, "--dynamics", "linear")
        return model

    def read(self, bench: Bench, runs: list[Path]) -> list[dict[str, float]]:
        found = batch(bench, [["measure", run, "--times", "last", "--json"] for run in runs])
        return [self.outcome(measured) for measured in found]

    def outcome(self, measured: dict[str, Any]) -> dict[str, float]:
        names = ("perforated", "settled", "residualSpeed")
        return {name: measured["quantities"][f"{self.wall}.{name}"][-1] for name in names}

    def ask(self, model: Path, command: str, *more: object) -> list[object]:
        spans = [
            w for n, (low, high) in self.ranges.items() for w in ("--range", f"{n}={low}:{high}")
        ]
        fails = ["--fails", f"{self.wall}.perforated", "--json"]
        return [command, model, *fails, *(spans if command == "suggest" else []), *more]

    def suggested(self, bench: Bench, designs: list[Design], counts: list[int]) -> list[Design]:
        """Some designs and those that suggest adds, in a round for each count."""
        for count in counts:
            words = self.ask(self.fit(bench, designs), "suggest", "--count", count)
            designs = designs + [run["params"] for run in json.loads(bench.call(*words))["runs"]]
        return designs

    def limits(self, bench: Bench, model: Path, find: str, at: list[Design]) -> list[dict]:
        span = "{}={}:{}".format(find, *self.ranges[find])
        jobs = [self.ask(model, "limit", "--find", find, "--range", span, *params(d)) for d in at]
        return [answer["points"][0] for answer in batch(bench, jobs)]


PLATE = Shield(
    "plate",
    "--projectile=steel --width=13e-3" + COMMON,
    "body1",
    {"speed": (420, 1360), "diameter": (2.54e-3, 3.49e-3), "thickness": (2.08e-3, 4.44e-3)},
)
WHIPPLE = Shield(
    "whipple",
    "--wall=2e-3 --standoff=20e-3 --wall-width=24e-3 --width=10e-3 --thickness=0.7e-3" + COMMON,
    "body3",
    {"speed": (2000, 8000), "diameter": (2e-3, 5e-3)},
)
PLATES = [
    {"diameter": diameter / 1e3, "thickness": thickness / 1e3}
    for diameter, thickness in ((3, 3), (2.7, 2.4), (2.7, 3.7), (3.3, 2.4), (3.3, 3.9))
]


def study() -> list[Design]:
    return PLATE.listed("limit-designs.tsv")


def ball_speed(run: Path) -> float:
    """The whole ball's speed relative to the plate at the end, by VTK and NumPy."""
    last = series.frame(series.index(run)[-1][1])
    ball, along = last["material"] == BALL, last["velocity"][:, 0].astype(float)
    ours, theirs = (np.average(along[part], weights=last["mass"][part]) for part in (ball, ~ball))
    return float(ours - theirs)


def plate(bench: Bench) -> None:
    """The 24 runs of the plate study, against shots that it does not have."""
    model = PLATE.fit(bench, study())

    def row(seed: int) -> list[object]:
        designs = PLATE.spread(12, seed, even=False)
        runs = PLATE.simulate(bench, designs)
        truth = np.array([ball_speed(run) > STOPPED for run in runs])
        read = PLATE.read(bench, runs)
        asked = [["measure", model, *params(d), "--times", "last", "--json"] for d in designs]
        predicted = [PLATE.outcome(found) for found in batch(bench, asked)]
        outs = [bench.work / f"predicted-{number}" for number in range(len(designs))]
        batch(bench, [["forecast", model, *params(d), "--out", o] for d, o in zip(designs, outs)])
        speeds = [ball_speed(out / "run.pvd") for out in outs]
        shown = [{"perforated": v > STOPPED, "residualSpeed": v * (v > STOPPED)} for v in speeds]
        right = [sum(truth == [o["perforated"] for o in each]) for each in (read, predicted, shown)]
        found = np.array(
            [[o["residualSpeed"] for o in each] for each in (read, predicted, shown)], float
        )
        errors = (found[1:] - found[0])[:, np.isfinite(found[0])]
        sizes = [f"{np.sqrt(np.mean(e**2)):.1f} ({e.min():+.0f} to {e.max():+.0f})" for e in errors]
        return [seed, truth.sum(), *right, *sizes]

    columns = (
        "seed | perforated, of 12 | read right | predicted right | right in the frames"
        " | residual speed, RMS error | the same in the frames"
    )
    table("Unseen shots", columns, map(row, (12, 13, 14)))
    brackets(bench, PLATE, model, "speed", PLATES, 0.05)


def brackets(
    bench: Bench, shield: Shield, model: Path, find: str, at: list[Design], step: float
) -> None:
    """Simulates a share below and above each limit."""

    options = shield.options + " --duration=44e-6 --frames=45"
    longer = replace(shield, name=shield.name + "-longer", options=options)

    def verdict(shot: Design, found: dict[str, float]) -> str:
        when = ""
        if not found["settled"]:
            found, when = longer.read(bench, longer.simulate(bench, [shot]))[0], ", when run longer"
        word = "perforated" if found["perforated"] else "holds" if found["settled"] else "unsettled"
        return word + when

    def row(design: Design, point: dict) -> list[object]:
        shots = [{**design, find: float(f"{point['value'] * (1 + s):.3g}")} for s in (-step, step)]
        words = map(verdict, shots, shield.read(bench, shield.simulate(bench, shots)))
        interval = " to ".join("open" if end is None else f"{end:.4g}" for end in point["interval"])
        return [design, f"{point['value']:.4g}", interval, *words]

    rows = map(row, at, shield.limits(bench, model, find, at))
    table("Limits, by simulation", f"at | {find} | 90% interval | {step:.0%} below | above", rows)


def true_limits(bench: Bench) -> np.ndarray:
    """Each plate's limit speed to 0.5%, by bisection on the ball's own speed."""
    low, high = np.full(len(PLATES), 600.0), np.full(len(PLATES), 1400.0)
    for _ in range(7):
        middle = np.sqrt(low * high).round()
        runs = PLATE.simulate(bench, [{"speed": v, **at} for v, at in zip(middle, PLATES)])
        through = np.array([ball_speed(run) > STOPPED for run in runs])
        low, high = np.where(through, low, middle), np.where(through, middle, high)
    return np.sqrt(low * high)


def narrowing(bench: Bench) -> None:
    """Eight runs and eight suggested ones, beside sixteen that fill the ranges."""
    truth = true_limits(bench)

    def score(designs: list[Design]) -> list[str]:
        points = PLATE.limits(bench, PLATE.fit(bench, designs), "speed", PLATES)
        errors = np.array([point["value"] for point in points], float) / truth - 1
        low, high = np.array([point["interval"] or [None] * 2 for point in points], float).T
        inside = np.sum((low <= truth) & (truth <= high))
        return [f"{np.sqrt(np.mean(errors**2)):.2%} (mean {errors.mean():+.2%}), {inside} of 5"]

    def row(start: int) -> list[object]:
        first, filling = (PLATE.spread(count, 100 + 7 * start + count) for count in (8, 16))
        return [start, *score(filling), *score(PLATE.suggested(bench, first, [4, 4]))]

    print("\nTrue limits:", *truth.round(), "and the study's error:", *score(study()))
    columns = "start | 16 space-filling: RMS error, and truths in the interval | 8 and 8 suggested"
    table("Error of the limit speed", columns, map(row, (4, 5, 6)))


def whipple(bench: Bench) -> None:
    """A curve from ten first runs and twenty suggested ones."""
    model = WHIPPLE.fit(bench, WHIPPLE.suggested(bench, WHIPPLE.spread(10, 1), [4] * 5))
    brackets(bench, WHIPPLE, model, "diameter", [{"speed": v} for v in (3000, 5000, 7000)], 0.1)

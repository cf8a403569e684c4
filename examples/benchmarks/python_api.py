"""Benchmarks of the Python package, on the shipped plate study."""
import sys
import time
from pathlib import Path

import numpy as np
from bench import ROOT, Bench, table
from design import batch
from limits import PLATE

sys.path += [str(ROOT / "bridge-python"), str(ROOT / "examples/python")]
import onlydense  # noqa: E402


def fitted(bench: Bench) -> Path:
    model = bench.data / "plate.odm"
    if not model.exists():
        bench.call("fit", ROOT / "examples/plate/study.csv", "--out", model)
    return model


def arrays(bench: Bench) -> None:
    """Each question has a new process, so its first call also fits the regression."""

    def row(method: str, quantity: str) -> list[object]:
        with onlydense.Model(fitted(bench), home=str(ROOT)) as study:
            random, seconds = np.random.default_rng(0), []
            for _ in range(6):
                designs = {n: random.uniform(*ends, 10_000) for n, ends in study.ranges.items()}
                start = time.monotonic()
                getattr(study, method)(quantity, designs)
                seconds.append(time.monotonic() - start)
        return [method, quantity, f"{seconds[0]:.2f}", f"{np.median(seconds[1:]):.2f}"]

    asked = [
        ("chance", "body1.perforated"),
        ("predict", "body1.residualSpeed"),
        ("predict", "body2.speed"),
        ("interval", "body2.speed"),
    ]
    table("10,000 designs", "call | of | first, s | later, s", (row(*each) for each in asked))


def coverage(bench: Bench) -> None:
    """Shots that neither the study nor the example's tests have."""
    import calibration  # only this section needs emcee and Matplotlib

    designs = PLATE.spread(30, 21, even=False)
    runs = PLATE.simulate(bench, designs)
    read = batch(bench, [["measure", run, "--times", "last", "--json"] for run in runs])

    def row(study: onlydense.Model, seen: str) -> list[object]:
        shots = [{**d, seen: found["quantities"][seen][-1]} for d, found in zip(designs, read)]
        shots = [shot for shot in shots if shot[seen] is not None]
        low, high = np.transpose([calibration.interval(study, shot, seen) for shot in shots])
        truth = np.array([shot["speed"] for shot in shots])
        held = np.sum((low <= truth) & (truth <= high))
        return [seen, f"{held} of {len(shots)}", *np.percentile(high - low, [0, 50, 100]).round()]

    with onlydense.Model(fitted(bench), home=str(ROOT)) as study:
        rows = (row(study, seen) for seen in calibration.GAUGES)
        table("Calibration", "reading | intervals that hold | least width | median | most", rows)

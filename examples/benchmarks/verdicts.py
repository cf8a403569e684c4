"""Scores verdicts on shots that are cut short, against the same shots run to their end."""
import os
import subprocess
import sys
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np
from bench import Bench, table
from design import DECKS, batch

FRAMES, DURATION = 61, 60e-6
KINDS = ("square", "oblique", "off centre", "Whipple", "Whipple, oblique or off centre")


def shot(kind: str, random: np.random.Generator) -> dict[str, Any]:
    """A random design, whose speed or wall is drawn from round its limit."""
    draw = random.uniform
    design: dict[str, Any] = {"dx": 5e-4, "diameter": draw(2.6e-3, 3.6e-3)}
    if kind.startswith("Whipple"):
        design |= {"speed": draw(2000, 7000), "thickness": draw(0.8e-3, 1.3e-3), "width": 10e-3}
        design |= {
            "wall": draw(1.5e-3, 3.5e-3),
            "wall-width": 20e-3,
            "standoff": draw(10e-3, 18e-3),
        }
        if kind != "Whipple":
            aslant = random.random() < 0.5
            design |= {"angle": draw(20, 45)} if aslant else {"offset": draw(3e-3, 5.5e-3)}
        return design
    design |= {"projectile": "steel", "thickness": draw(2e-3, 4e-3), "width": 15e-3}
    design["speed"] = draw(0.7, 1.25) * 1040 * (design["thickness"] / design["diameter"]) ** 0.7
    if kind == "oblique":
        design["angle"] = draw(20, 65)
        design["speed"] /= np.cos(np.radians(design["angle"]))
    if kind == "off centre":
        design["offset"] = draw(2e-3, 7e-3)
    return design


def simulate(data: Path, seed: int, number: int) -> Path:
    folder = data / "verdicts" / f"{seed}-{number:02d}"
    if not (folder / "run.pvd").exists():
        design = shot(KINDS[number % len(KINDS)], np.random.default_rng([seed, number]))
        design |= {"frames": FRAMES, "duration": DURATION, "seed": 100 * seed + number}
        deck = [sys.executable, "-B", str(DECKS / "make_cloud.py"), str(folder)]
        options = [f"--{name}={value}" for name, value in design.items()]
        subprocess.run([*deck, *options], check=True, stdout=sys.stderr)
    return folder / "run.pvd"


def verdicts(bench: Bench) -> None:
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        runs = list(pool.map(lambda number: simulate(bench.data, bench.seed, number), range(20)))
    answers = batch(bench, [["measure", run, "--fields", "none", "--json"] for run in runs])
    rows = []
    for k, kind in enumerate(KINDS):
        wall = "body3" if kind.startswith("Whipple") else "body1"
        ends: Counter[float | None] = Counter()
        unknown = false_passes = false_alarms = 0
        waits = []
        for answer in answers[k :: len(KINDS)]:
            # No value depends on a later frame, so each time stands for a run that ends there.
            both = [answer["quantities"][f"{wall}.{name}"] for name in ("failed", "perforated")]
            ends[both[0][-1]] += 1
            for cut in zip(*both):
                changes = [(now, whole[-1]) for now, whole in zip(cut, both)]
                false_passes += (0, 1) in changes
                false_alarms += (1, 0) in changes
                unknown += cut[0] is None
            known = [t for t, value in zip(answer["times"], both[0]) if value is not None]
            waits += [f"{1e6 * known[0]:.0f}"] if known else []
        counts = ends[1], ends[0], ends[None], false_passes, false_alarms
        rows.append([kind, *counts, f"{unknown / (FRAMES * ends.total()):.0%}", ", ".join(waits)])
    table(
        "Verdicts on shots that are cut short",
        "shots | fail | hold | unknown at the end | false passes | false alarms"
        " | cuts left unknown | first verdict, µs",
        rows,
    )

"""Shots with outcomes in closed form: a ball pushes a plug out of a wall, or stops on it."""
import csv
from pathlib import Path
from typing import Callable

import numpy as np
import series
from design import Design

FRAMES = 11
GRID = np.indices((4, 14, 14)).reshape(3, -1).T + [0.5, -6.5, -6.5]
WALL = GRID[GRID[:, 0] < 2]
BALL = GRID[np.linalg.norm(GRID - [2, 0, 0], axis=1) <= 2] - [5, 0, 0]
PLUG = np.hypot(WALL[:, 1], WALL[:, 2]) < 2.5


def write(folder: Path, speed: float, residual: float) -> Path:
    """The ball meets the wall after one spacing, and goes on at the residual speed."""
    folder.mkdir(parents=True, exist_ok=True)
    contact, entries = 1 / speed, []
    for number, time in enumerate(np.linspace(0, 0.03, FRAMES)):
        after = max(0.0, time - contact)
        moves = np.r_[1.1 * residual * after * PLUG, np.full(len(BALL), 0.0)]
        moves[len(WALL) :] = speed * min(time, contact) + residual * after
        rates = np.r_[1.1 * residual * PLUG * (after > 0), np.zeros(len(BALL))]
        rates[len(WALL) :] = residual if after else speed
        material = np.repeat(np.array([1, 2], np.int32), [len(WALL), len(BALL)])
        arrays = {
            "points": np.r_[WALL, BALL] + np.outer(moves, [1, 0, 0]),
            "velocity": np.outer(rates, [1, 0, 0]),
            "id": np.arange(len(material), dtype=np.int32),
            "material": material,
            "mass": 2.0 * material - 1,
        }
        entries.append((time, [series.write_frame(folder / f"{number}.vtp", arrays)]))
    return series.write_index(folder / "run.pvd", entries)


def study(file: Path, designs: list[Design], needed: Callable[[Design], float]) -> Path:
    """Writes the runs of a wall that holds from the `needed` thickness, and their table."""
    rows: list[dict[str, object]] = []
    for number, design in enumerate(designs):
        share = min(1.0, design["thickness"] / needed(design))
        residual = 0.6 * design["speed"] * np.sqrt(1 - share**2)
        run = write(file.with_suffix("") / str(number), design["speed"], residual)
        rows.append(dict([("input", run), *design.items()]))
    with file.open("w", newline="") as sink:
        writer = csv.DictWriter(sink, list(rows[0]))
        writer.writeheader()
        writer.writerows(rows)
    return file

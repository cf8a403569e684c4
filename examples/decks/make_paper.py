#!/usr/bin/python3
"""Simulate the paper's ring, plate or projectile in 3-D SPH, and write a VTK time series.

Sizes, speeds, spacings and frame times are the paper's. It gives no material constants and no
angle, so those are ours, and the solver is hydro.c. The projectile has 1.2 million particles and
takes 15 GB; `--coarsen 3` has 45,000. `material` is 1 for the ring or plate, and 2 for the sphere.
"""
import argparse
import math
from dataclasses import dataclass
from pathlib import Path
from typing import Callable

import numpy as np
from make_cloud import COLUMNS, KIND, MASS, MATERIALS, RHO, V, X, lattice, solver, sphere
from rigid import Flight
from vtp import write_frame, write_index

# What a wave of this speed cannot have reached is at rest, and is not stepped.
FASTEST_WAVE = 7500
BALL = 0.003


def solid(x: np.ndarray, volume: float, name: str) -> np.ndarray:
    state, density = np.zeros((len(x), COLUMNS), np.float32), MATERIALS[name][0]
    state[:, X], state[:, RHO], state[:, MASS] = x, density, density * volume
    state[:, KIND] = list(MATERIALS).index(name)
    return state


def layers(length: float, dx: float) -> np.ndarray:
    return (np.arange(round(length / dx)) + 0.5) * dx


def box(axes: list[np.ndarray], dx: float, rng: np.random.Generator) -> np.ndarray:
    x = np.stack(np.meshgrid(*axes, indexing="ij"), -1).reshape(-1, 3)
    return x + rng.uniform(-0.02, 0.02, x.shape) * dx


def ring(dx: float, rng: np.random.Generator) -> list[np.ndarray]:
    side = lattice(0.0675, dx)
    x = box([side, side, layers(0.0075, dx)], dx, rng)
    radius = np.hypot(x[:, 0], x[:, 1])
    inside = (radius >= 0.06) & (radius <= 0.0675)
    state = solid(x[inside], dx**3, "steel")
    state[:, 3:5] = 600 * x[inside, :2] / radius[inside, None]
    return [state]


def plate(dx: float, rng: np.random.Generator) -> list[np.ndarray]:
    side = layers(1e-3, dx) - 5e-4
    x = box([side, side, layers(2e-4, dx)], dx, rng)
    state = solid(x, dx**3, "steel")
    state[:, 3:5] = 600 * np.sin(2000 * math.pi * x[:, :2])
    return [state]


def projectile(dx: float, rng: np.random.Generator) -> list[np.ndarray]:
    side = layers(0.02, dx) - 0.01
    target = solid(box([layers(0.003, dx), side, side], dx, rng), dx**3, "steel")
    x, volume = sphere(BALL, dx, rng)
    ball = solid(x - [BALL / 2 + 2 * dx, 0, 0], volume, "aluminium")
    ball[:, V] = 7300 * np.array([math.cos(math.radians(10)), math.sin(math.radians(10)), 0])
    return [target, ball]


@dataclass(frozen=True)
class Case:
    build: Callable[[float, np.random.Generator], list[np.ndarray]]
    dx: float
    interval: float
    frames: int
    #: After this frame the fragments fly as rigid bodies.
    solved: float = math.inf


CASES = {
    "ring": Case(ring, 1.875e-3, 1.4e-7, 1281),
    "plate": Case(plate, 2e-5, 7e-7, 500, solved=12),
    "projectile": Case(projectile, 1e-4, 2.5e-9, 400),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("case", choices=CASES)
    parser.add_argument("out", type=Path)
    parser.add_argument("--coarsen", type=float, default=1, help="multiplies the spacing")
    parser.add_argument("--seed", type=int, default=1)
    given = parser.parse_args()
    given.out.mkdir(parents=True, exist_ok=True)
    case = CASES[given.case]
    dx = case.dx * given.coarsen
    bodies = case.build(dx, np.random.default_rng(given.seed))
    material = np.repeat(np.arange(1, len(bodies) + 1, dtype="<i4"), [len(b) for b in bodies])
    state, h = np.concatenate(bodies), 1.2 * dx
    table, hydro = np.array([*MATERIALS.values()], np.float32), solver()
    away = np.where(state[:, V].any(1), 0, np.linalg.norm(state[:, X], axis=1) - BALL / 2 - 8 * h)
    dt, flight, entries = 0.3 * h / 14000, None, []
    for frame in range(case.frames):
        time = frame * case.interval
        if frame > case.solved:
            flight = flight or Flight(state[:, X], state[:, V], link=2 * h, spacing=dx)
            state[:, X], state[:, V] = flight.advance(case.interval)
        elif frame:
            rows = np.flatnonzero(away <= FASTEST_WAVE * time)
            moved = state[rows]
            dt = hydro.advance(
                len(rows), moved.ctypes.data, table.ctypes.data, h, case.interval, dt
            )
            state[rows] = moved
        ids = np.arange(len(state), dtype="<i4")
        arrays = {"id": ids, "material": material, "velocity": state[:, V]}
        entries.append((time, f"{given.case}_{frame:04d}.vtp"))
        write_frame(given.out / entries[-1][1], time, state[:, X], arrays)
    write_index(given.out / "run.pvd", entries)
    print(f"{len(state)} particles, {case.frames} frames: {given.out / 'run.pvd'}")


if __name__ == "__main__":
    main()

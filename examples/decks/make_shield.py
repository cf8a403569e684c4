#!/usr/bin/python3
"""Simulate a steel disc striking an aluminium bumper with PySPH (2-D) and write a VTK time series.

Needs Debian's python3-pysph, cython3, g++ and python3-dev. The equations are those of PySPH's
impact example; the geometry, the speed and the strengths are set here. Every shape has its own
particles, so ids mean nothing from one run to the next. `material` is 1 for the bumper,
2 for the disc and 3 for the rear wall. A run takes about 12 s, and the first also compiles.
"""
import argparse
import math
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
from pysph.examples.solid_mech import impact
from vtp import write_frame, write_index

FRAMES, DURATION = 41, 8e-6  # s
HALF_HEIGHT, WALL = 0.015, 2e-3  # of the bumper; thickness of the rear wall, m
BUMPER = {"density": 2785.0, "sound": 5328.0, "shear": 27.6e9}
DISC = {"density": 7900.0, "sound": 4600.0, "shear": 85.3e9}
impact.Yo1, impact.Yo2 = 0.3e9, 0.979e9  # yield stresses, Pa


def bumper_points(thickness: float, dx: float) -> np.ndarray:
    layers, rows = round(thickness / dx), round(2 * HALF_HEIGHT / dx)
    x = (np.arange(layers) + 0.5) * thickness / layers
    y = (np.arange(rows) + 0.5) * 2 * HALF_HEIGHT / rows - HALF_HEIGHT
    return np.stack(np.meshgrid(x, y), -1).reshape(-1, 2)


def wall_points(design: argparse.Namespace) -> np.ndarray:
    if not design.standoff:
        return np.zeros((0, 2))
    return bumper_points(WALL, design.dx) + [design.thickness + design.standoff, 0]


def disc_points(radius: float, nose: float, dx: float) -> np.ndarray:
    rings, points = round(radius / dx), []
    for ring in np.arange(rings) + 0.5:
        count = round(2 * math.pi * ring)
        turn = 2 * math.pi * np.arange(count) / count
        points.append(ring * radius / rings * np.stack([np.cos(turn), np.sin(turn)], -1))
    x, y = np.concatenate(points).T
    x = x - nose * y * y / radius  # a shear, which keeps every particle's area
    return np.stack([x - (x + 0.5 * radius / rings).max() - 3e-4, y], -1)


class Shield(impact.Impact):
    def __init__(self, design: argparse.Namespace) -> None:
        self.design = design
        self.entries: list[tuple[float, str]] = []
        super().__init__()

    def create_particles(self) -> list:
        d, bodies = self.design, []
        tilt = math.radians(d.angle)
        bumper, wall, disc = (
            bumper_points(d.thickness, d.dx),
            wall_points(d),
            disc_points(d.radius, d.nose, d.dx),
        )
        counts = [len(bumper), len(wall), len(disc)]
        self.materials = np.repeat([1, 3, 2], counts).astype("<i4")
        totals = [2 * HALF_HEIGHT * d.thickness, 2 * HALF_HEIGHT * WALL, math.pi * d.radius**2]
        areas = np.repeat(np.array(totals) / np.maximum(counts, 1), counts)
        for template, points, area, kind, speed in zip(
            super().create_particles(),
            (np.concatenate([bumper, wall]), disc),
            np.split(areas, [-len(disc)]),
            (BUMPER, DISC),
            (0, d.speed),
        ):
            one = np.ones(len(points))
            body = template.empty_clone()
            body.add_particles(
                x=points[:, 0], y=points[:, 1], h=impact.h * one, rho=kind["density"] * one,
                m=kind["density"] * area, cs=kind["sound"] * one,
                u=speed * math.cos(tilt) * one, v=speed * math.sin(tilt) * one,
            )  # fmt: skip
            body.G[:] = kind["shear"]
            bodies.append(body)
        return bodies

    def create_solver(self) -> Any:
        solver = super().create_solver()
        self.stride = math.ceil(DURATION / (FRAMES - 1) / (0.25 * impact.h / 8000))
        solver.set_time_step(DURATION / (FRAMES - 1) / self.stride)
        solver.set_final_time(DURATION * 1.001)
        return solver

    def pre_step(self, solver: Any) -> None:
        frame, rest = divmod(solver.count, self.stride)
        if rest:
            return

        def join(*names: str) -> np.ndarray:
            columns = [np.concatenate([b.get(n) for b in self.particles]) for n in names]
            return np.stack(columns, -1).astype("<f4")

        arrays = {
            "id": np.arange(len(self.materials), dtype="<i4"),
            "material": self.materials,
            "mass": join("m"), "velocity": join("u", "v", "w"), "density": join("rho"),
        }  # fmt: skip
        time, name = frame * DURATION / (FRAMES - 1), f"shield_{frame:04d}.vtp"
        write_frame(self.design.out / name, time, join("x", "y", "z"), arrays)
        self.entries.append((time, name))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("out", type=Path)
    parser.add_argument("--speed", type=float, default=3000, help="m/s")
    parser.add_argument("--thickness", type=float, default=2e-3, help="of the bumper, m")
    parser.add_argument("--radius", type=float, default=2.5e-3, help="of the disc, m")
    parser.add_argument("--angle", type=float, default=0, help="from the normal, degrees")
    parser.add_argument("--nose", type=float, default=0, help="from -0.8, blunt, to 0.8, pointed")
    parser.add_argument(
        "--standoff", type=float, default=0, help="gap to a rear wall, m; 0 for none"
    )
    parser.add_argument("--dx", type=float, default=2.5e-4, help="particle spacing, m")
    design = parser.parse_args()
    design.out.mkdir(parents=True, exist_ok=True)
    impact.dx = impact.dy = design.dx
    impact.h = impact.hdx * design.dx
    shield = Shield(design)
    with tempfile.TemporaryDirectory() as logs:
        shield.run(["--disable-output", "--quiet", "--no-openmp", "--directory", logs])
    write_index(design.out / "run.pvd", shield.entries)
    print(f"{len(shield.entries)} frames: {design.out / 'run.pvd'}")


if __name__ == "__main__":
    main()

#!/usr/bin/python3
"""Run one of PySPH's own examples and write it as a VTK time series.

    make_example.py solid_mech.oscillating_plate OUT --tf 0.6 --timestep 2e-5 --pfreq 150
    make_example.py solid_mech.taylor_bar OUT --timestep 5e-9 --pfreq 50
    make_example.py dam_break_2d OUT --dx 0.05 --pfreq 100

Options after OUT go to the example. Each particle array of the solver becomes one `material`.
"""
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
from pysph.solver.utils import get_files, load
from vtp import write_frame, write_index


def column(bodies: list[Any], *names: str) -> np.ndarray:
    return np.stack([np.concatenate([b.get(n) for b in bodies]) for n in names], -1).astype("<f4")


def main(example: str, folder: str, *options: str) -> None:
    out, entries = Path(folder), []
    out.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as raw:
        command = [
            sys.executable,
            "-m",
            f"pysph.examples.{example}",
            "--quiet",
            "--no-openmp",
            "-d",
            raw,
        ]
        # An example may fail in its own plotting, after it has written every frame.
        done = subprocess.run([*command, *options], capture_output=True, text=True)
        files = get_files(raw, example.split(".")[-1])
        if len(files) < 3:
            sys.exit(done.stderr)
        for frame, file in enumerate(files):
            data = load(file)
            bodies = [body for _, body in sorted(data["arrays"].items())]
            sizes = [body.get_number_of_particles() for body in bodies]
            arrays = {
                "id": np.arange(sum(sizes), dtype="<i4"),
                "material": np.repeat(np.arange(len(sizes)), sizes).astype("<i4"),
                "mass": column(bodies, "m"),
                "velocity": column(bodies, "u", "v", "w"),
            }
            time, name = float(data["solver_data"]["t"]), f"frame_{frame:04d}.vtp"
            write_frame(out / name, time, column(bodies, "x", "y", "z"), arrays)
            entries.append((time, name))
    write_index(out / "run.pvd", entries)
    print(f"{sum(sizes)} particles, {len(entries)} frames: {out / 'run.pvd'}")


if __name__ == "__main__":
    main(*sys.argv[1:])

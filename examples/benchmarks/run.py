#!/usr/bin/python3
"""Simulates the benchmark runs where they are missing, and prints the tables of the docs."""
import argparse
import tempfile
from pathlib import Path
from typing import Callable

import basis
import bounds
import clouds
import design
import devices
import fields
import following
import forecasts
import growth
import levels
import limits
import paper
import python_api
import questions
import real_shots
import scale
import speed
import studies
import threats
import verdicts
from bench import ROOT, TABLES, Bench, save

ALL: list[Callable[[Bench], None]] = [
    fields.fields,
    fields.slow_motion,
    basis.accuracy,
    basis.between,
    paper.paper,
    paper.defaults,
    basis.recipe,
    devices.devices,
    scale.race,
    scale.twelve_million,
    scale.waits,
    growth.growth,
    growth.refusals,
    speed.decode,
    bounds.bounded,
    bounds.later,
    forecasts.paper_forecasts,
    forecasts.forecast,
    following.following,
    forecasts.networks,
    forecasts.study,
    studies.shapes,
    studies.solids,
    clouds.clouds,
    design.fragments,
    design.optimize,
    design.suggest,
    limits.plate,
    limits.narrowing,
    limits.whipple,
    threats.closed_form,
    threats.rear_wall,
    questions.first_answer,
    questions.many_runs,
    levels.fine_limits,
    levels.fine_clouds,
    python_api.arrays,
    python_api.coverage,
    verdicts.verdicts,
    real_shots.real_shots,
]
SECTIONS = {section.__name__: section for section in ALL}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="folder for the runs; all sections need 80 GB")
    parser.add_argument("--only", nargs="+", choices=SECTIONS, default=list(SECTIONS))
    parser.add_argument("--seed", type=int, default=1, help="of the simulations")
    example = ROOT / "examples" / "impact" / "run.pvd"
    parser.add_argument("--sph", type=Path, default=example, help="index of the SPH impact run")
    parser.add_argument("--earlier", type=Path, help="launcher of a build to compare with")
    args = parser.parse_args()
    args.data.mkdir(parents=True, exist_ok=True)
    for name in args.only:
        with tempfile.TemporaryDirectory(dir=args.data.resolve()) as work:
            bench = Bench(args.data.resolve(), Path(work), args.sph, args.seed, args.earlier)
            bench.call("--version")  # Builds the program outside the timings.
            TABLES.clear()
            SECTIONS[name](bench)
            save(args.data / "results", name)


if __name__ == "__main__":
    main()

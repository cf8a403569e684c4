"""Reproduces the paper's Eulerian table with `onlydense fit` and `onlydense forecast`.

The data sets are generated on first use and kept in the work folder, with the models and logs.
It needs NumPy, SciPy, VTK and 2 GB of disk.

A cell is the mean squared error on the full 64 x 64 grid; In-t is frames 0-9, and Out-t 10-19.
There are 512 training and 32 test sequences of 20 frames, after DINo's protocol. One random mask
keeps 214, 1,019 or 2,022 of the 4,096 points. The fit sees those in frames 0-9 of the training
sequences, and a forecast sees them in frame 0. The neural basis is `--basis siren --steps 1500`.
The settings were chosen on the last 64 training sequences (`--validate`), and the test set was
scored once. The rows of DINo and of the paper in results.csv are as the paper prints them.

Unlike in the published runs, the train columns average 64 random sequences (`--train-scored`),
the masks and the initial states come from NumPy's generator, with one seed, and the integrators
take longer steps. Those differ from the protocol's by a mean square of 1.8e-16 for Wave and 1.6e-7
for Navier-Stokes, as equations.py prints.
"""

import argparse
import json
import subprocess
import sys
import tempfile
from itertools import product
from pathlib import Path

import numpy as np

from equations import EQUATIONS, FRAMES, SIDE, Array, Equation
from files import read_series, write_grid, write_series

ONLYDENSE = Path(__file__).resolve().parents[2] / "onlydense"
SEEN = 10
VALIDATION = 64  # Whole trajectories of either set.
FORECASTS_AT_ONCE = 128  # Each takes a few MB of disk until it is scored.
BASES = ["kernel", "siren"]
# What the backtests choose on the kriged basis.
DYNAMICS = {"wave": "linear", "navier-stokes": "kernel"}


def load(work: Path, name: str, split: str) -> Array:
    file = work / f"{name}-{split}.npy"
    if not file.exists():
        print(f"Generating {file}", file=sys.stderr)
        partial = file.with_suffix(".partial.npy")
        np.save(partial, EQUATIONS[name].sequences(split))
        partial.rename(file)
    return np.asarray(np.load(file, mmap_mode="r"))


def onlydense(log: Path, *words: str | Path) -> None:
    with log.open("a") as output:
        if subprocess.run([ONLYDENSE, *words], stdout=output, stderr=output).returncode:
            sys.exit(f"onlydense {words[0]} failed; see {log}")


def fit(model: Path, equation: Equation, train: Array, kept: Array, options: list[str]) -> None:
    """Shows the fit only the kept points of the first frames."""
    with tempfile.TemporaryDirectory(dir=model.parent) as scratch:
        for number, sequence in enumerate(train):
            write_series(Path(scratch, str(number)), equation, sequence[:SEEN], kept)
        study = Path(scratch, "study.json")
        study.write_text(
            json.dumps({"runs": [{"input": f"{number}/run.pvd"} for number in range(len(train))]})
        )
        fields = ["--fields", ",".join(equation.fields)]
        onlydense(model.with_suffix(".log"), "fit", study, "--out", model, *fields, *options)


def errors(model: Path, equation: Equation, sequences: Array, kept: Array) -> Array:
    """Forecasts from the kept points of frame 0; returns full-grid MSE by sequence and frame."""
    times = [frame * equation.interval for frame in range(FRAMES)]
    with tempfile.TemporaryDirectory(dir=model.parent) as scratch:
        folder = Path(scratch)
        write_grid(folder / "grid.vti", equation)
        jobs = []
        for number, sequence in enumerate(sequences):
            write_series(folder / f"start-{number}", equation, sequence[:1], kept)
            jobs.append(
                ["forecast", str(model), "--from", f"start-{number}/run.pvd", "--at", "grid.vti"]
                + ["--times", ",".join(map(str, times)), "--out", f"forecast-{number}"]
            )
        (folder / "jobs.json").write_text(json.dumps(jobs))
        onlydense(model.with_suffix(".log"), "batch", folder / "jobs.json")
        squares = (
            (read_series(folder / f"forecast-{number}", equation, times) - sequence) ** 2
            for number, sequence in enumerate(sequences)
        )
        return np.stack([square.mean(axis=(1, 2, 3)) for square in squares])


def cells(model: Path, equation: Equation, sequences: Array, kept: Array) -> list[str]:
    """Returns the In-t and Out-t cells."""
    groups = np.split(sequences, range(FORECASTS_AT_ONCE, len(sequences), FORECASTS_AT_ONCE))
    table = np.concatenate([errors(model, equation, group, kept) for group in groups])
    return [f"{part.mean():.2e}" for part in (table[:, :SEEN], table[:, SEEN:])]


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("work", type=Path, help="folder for the data sets, models and logs")
    parser.add_argument("--sets", nargs="+", choices=EQUATIONS, default=list(EQUATIONS))
    parser.add_argument("--percent", nargs="+", type=int, default=[5, 25, 50], help="points kept")
    parser.add_argument("--bases", nargs="+", choices=BASES, default=BASES)
    parser.add_argument("--modes", default="128", help="modes of each field (default 128)")
    parser.add_argument(
        "--train-scored",
        type=int,
        default=64,
        metavar="N",
        help="training sequences, drawn at random, behind the train columns (default 64)",
    )
    parser.add_argument(
        "--validate",
        action="store_true",
        help=f"leave the test set alone: hold back the last {VALIDATION} training sequences",
    )
    return parser.parse_args()


def options(name: str, basis: str, modes: str) -> list[str]:
    """--steps also trains the dynamics networks, so a long one leaves them out of the contest."""
    training = ["100"] if basis == "kernel" else ["1500", "--dynamics", DYNAMICS[name]]
    return ["--basis", basis, "--modes", modes, "--holdout", "none", "--steps", *training]


def main() -> None:
    given = arguments()
    work = given.work.resolve()
    work.mkdir(parents=True, exist_ok=True)
    other = "validation" if given.validate else "test"
    print(f"| set | points | basis | train In-t | train Out-t | {other} In-t | {other} Out-t |")
    print("|---" * 7 + "|")
    for name in given.sets:
        equation = EQUATIONS[name]
        train = load(work, name, "train")
        train, unseen = (
            np.split(train, [-VALIDATION]) if given.validate else (train, load(work, name, "test"))
        )
        scored = train[np.random.RandomState(0).permutation(len(train))[: given.train_scored]]
        for percent, basis in product(given.percent, given.bases):
            kept = np.random.RandomState(1).rand(SIDE, SIDE) < percent / 100
            model = work / f"{name}-{percent}-{basis}-{other}.odm"
            model.with_suffix(".log").unlink(missing_ok=True)
            fit(model, equation, train, kept, options(name, basis, given.modes))
            row = cells(model, equation, scored, kept) + cells(model, equation, unseen, kept)
            case = [name, f"{percent}% ({kept.sum()})", basis]
            print("|", " | ".join(case + row), "|", flush=True)


if __name__ == "__main__":
    main()

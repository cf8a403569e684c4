"""The paper's two Lagrangian tables. Each finished cell is kept, so the same command resumes."""
import csv
import json
import subprocess
import sys
from functools import cached_property
from pathlib import Path
from typing import Iterator

import numpy as np
import series
from bench import KEPT_BACK, ROOT, Bench, table

sys.path.insert(0, str(ROOT / "bridge-python"))
from onlydense import Model  # noqa: E402

# The paper's M for each run.
SAMPLED = {"ring": 1024, "plate": 2048, "projectile": 2048}
SEEDS = 4
BASIS_STEPS = 4000
DYNAMICS_STEPS = 2000
SPLITS = ("fourth", "quarter")
# In units of the mean diagonal of the sample's Gram matrix.
RIDGES = [1e-9, *np.logspace(-4, 0, 9)]
BLOCK = 50_000
Scores = dict[str, list[float]]


def products(a: np.ndarray, b: np.ndarray) -> np.ndarray:
    """a bᵀ in double precision, since an R² of 0.99999 is a small difference of such sums."""
    total = np.zeros((len(a), len(b)))
    for at in range(0, a.shape[1], BLOCK):
        left = a[:, at : at + BLOCK].astype(float)
        total += left @ (left if a is b else b[:, at : at + BLOCK].astype(float)).T
    return total


class Truth:
    """A run's velocities at all particles, and its displacements at each seed's sample."""

    def __init__(self, index: Path, sampled: int) -> None:
        entries = series.index(index)
        start = series.frame(entries[0][1])["points"]
        draws = (np.random.default_rng(s).choice(len(start), sampled, False) for s in range(SEEDS))
        self.rows = np.array([(3 * draw[:, None] + np.arange(3)).ravel() for draw in draws])
        self.times = np.array([time for time, _ in entries])
        self.velocity = np.empty((len(entries), start.size), np.float32)
        self.displacement = np.empty((len(entries), *self.rows.shape))
        self.squares, self.spreads = np.empty((2, len(entries)))
        for j, (_, files) in enumerate(entries):
            frame = series.frame(files)
            self.velocity[j] = frame["velocity"].ravel()
            self.displacement[j] = (frame["points"] - start).ravel()[self.rows]
            v = frame["velocity"].astype(float)
            self.squares[j] = np.vdot(v, v)
            self.spreads[j] = self.squares[j] - np.sum(np.einsum("ic->c", v) ** 2) / len(v)

    def tested(self, split: str) -> np.ndarray:
        frames = np.arange(len(self.times))
        return frames % 4 == 2 if split == "fourth" else frames >= (3 * len(frames) + 3) // 4

    @cached_property
    def gram(self) -> np.ndarray:
        return products(self.velocity, self.velocity)

    def pod(self, split: str, modes: int) -> float:
        """The R² of POD of the training frames' velocities, projected on all particles."""
        test, scale = self.tested(split), self.spreads**-0.5
        gram = scale[:, None] * self.gram * scale
        energies, vectors = np.linalg.eigh(gram[~test][:, ~test])
        kept = np.flatnonzero(energies > 1e-13 * energies[-1])[-modes:]
        held = (gram[test][:, ~test] @ vectors[:, kept]) ** 2 / energies[kept]
        return float(np.mean(1 - gram.diagonal()[test] + held.sum(1)))


def one_step(fitted: np.ndarray, seen: np.ndarray, starts: np.ndarray) -> dict[str, np.ndarray]:
    """Trains on steps between seen frames, and moves on the `starts`."""
    firsts = np.random.default_rng(0).permutation(np.flatnonzero(seen[:-1] & seen[1:]))
    task = {
        "steps": DYNAMICS_STEPS,
        "pairs": [fitted[j : j + 2].tolist() for j in firsts],
        "starts": starts.reshape(-1, starts.shape[-1]).tolist(),
    }
    jars, program = ROOT / "plugin/target/lib/*", Path(__file__).with_name("OneStep.java")
    words = ["java", "-XX:+UseSerialGC", "-cp", str(jars), str(program)]
    found = subprocess.run(
        words, input=json.dumps(task).encode(), stdout=subprocess.PIPE, check=True
    ).stdout
    return {
        kind.lower(): np.reshape(ends, starts.shape) for kind, ends in json.loads(found).items()
    }


def encoder(sampled: np.ndarray, ridge: float) -> np.ndarray:
    """Takes the values at a sample to their coefficients, by ridge regression."""
    gram = sampled @ sampled.T
    return np.linalg.solve(gram + ridge * gram.diagonal().mean() * np.eye(len(gram)), sampled).T


def score(truth: Truth, file: Path, split: str, modes: int) -> Scores:
    test = truth.tested(split)
    with Model(file, home=str(ROOT)) as model:
        basis = model.modes("velocity")
        stored = model.coefficients(list(truth.times[: np.flatnonzero(~test)[-1] + 1]))[0]
    basis = basis.reshape(len(basis), -1)
    gram, along = products(basis, basis), products(truth.velocity, basis)

    def r2(c: np.ndarray, frames: np.ndarray) -> list[float]:
        """Takes coefficients by seed and frame, and scores them on all particles."""
        errors = truth.squares - 2 * (c * along).sum(-1) + (c @ gram * c).sum(-1)
        return list((1 - errors / truth.spreads)[:, frames].mean(1))

    def encoded(ridge: float) -> tuple[list[np.ndarray], np.ndarray]:
        each = [encoder(basis[:, rows].astype(float), ridge) for rows in truth.rows]
        return each, np.array([truth.velocity[:, rows] @ e for rows, e in zip(truth.rows, each)])

    encoders, v = max(map(encoded, RIDGES), key=lambda pair: np.mean(r2(pair[1], ~test)))
    u = np.array([truth.displacement[:, seed] @ e for seed, e in enumerate(encoders)])
    found = {"train": r2(v, ~test), "test": r2(v, test), "pod": [truth.pod(split, modes)]}
    found["all"] = r2(np.linalg.solve(gram, along.T).T[None], test)

    # The networks count time in frames.
    interval, size = truth.times[1] - truth.times[0], np.sqrt(np.mean(stored["displacement"] ** 2))
    fitted = np.hstack([stored["displacement"], interval * stored["velocity"]]) / size
    starts = np.roll(np.concatenate([u, interval * v], -1) / size, 1, axis=1)
    later = np.arange(len(test)) > 0
    for kind, ends in {"same": starts, **one_step(fitted, ~test, starts)}.items():
        c = ends[..., len(basis) :] * size / interval
        found[kind], found[f"{kind} train"] = r2(c, test), r2(c, ~test & later)
    return found


class Cells:
    def __init__(self, bench: Bench, name: str) -> None:
        self.bench, self.name, self.folder = bench, name, bench.data / "paper"
        self.index = bench.run(f"{name}-sph")
        self.folder.mkdir(exist_ok=True)

    @cached_property
    def truth(self) -> Truth:
        return Truth(self.index, SAMPLED[self.name])

    def model(self, split: str, modes: int) -> Path:
        file = self.folder / f"{self.name}-{split}-{modes}.odm"
        if not file.exists():
            seen = (3 * len(series.index(self.index)) + 3) // 4
            cut = KEPT_BACK if split == "fourth" else ["--frames", f":{seen}", "--holdout", "none"]
            options = ["--basis", "fourier", "--dynamics", "linear", "--steps", BASIS_STEPS]
            self.bench.call("fit", self.index, "--out", file, "--modes", modes, *options, *cut)
        return file

    def scores(self, split: str, modes: int) -> Scores:
        file = self.folder / f"{self.name}-{split}-{modes}.json"
        if not file.exists():
            found = score(self.truth, self.model(split, modes), split, modes)
            file.with_suffix(".part").write_text(json.dumps(found))
            file.with_suffix(".part").replace(file)
        return json.loads(file.read_text())


def percent(scores: list[float]) -> str:
    mean = f"{100 * np.mean(scores):.4f}"
    return mean if len(scores) == 1 else f"{mean} ± {100 * np.std(scores, ddof=1):.4f}"


def paper(bench: Bench) -> None:
    with Path(__file__).with_name("published.tsv").open(encoding="utf-8") as file:
        published = list(csv.DictReader(file, delimiter="\t"))

    def rows(task: str, train: str, tests: list[str]) -> Iterator[list[object]]:
        for name in SAMPLED:
            cells = Cells(bench, name)
            for row in (row for row in published if row["run"] == name):
                found = [cells.scores(split, int(row["modes"])) for split in SPLITS]
                ours = [percent(each[key]) for each in found for key in tests]
                trained = [row[f"{task} train"], percent(found[0][train])]
                yield [name, row["modes"], *trained, row[f"{task} test"], *ours]

    head = (
        "run | K | train, published | train | test, published | every fourth{0} | last quarter{0}"
    )
    columns = head.format(" | from all particles | POD")
    table("The basis", columns, rows("basis", "train", ["test", "all", "pod"]))
    columns = head.format(", discrete | ODE | no change")
    table("One step", columns, rows("dynamics", "discrete train", ["discrete", "ode", "same"]))


def defaults(bench: Bench) -> None:
    """The pure networks with 32 modes and no other option."""

    def row(name: str, basis: str) -> list[object]:
        fit = bench.fit(bench.run(f"{name}-sph"), "--basis", basis, *KEPT_BACK)
        found = fit.report["reconstruction"]["velocity"]
        scores = [f"{r2:.6f}" for r2 in (found["r2"], found["pod"]["r2"])]
        return [name, basis, *scores, found["steps"], f"{fit.seconds:.0f} s"]

    cases = [*((name, "fourier") for name in SAMPLED), ("projectile", "siren")]
    columns = "run | basis | velocity R² | POD | steps | time"
    table("Pure networks, default settings", columns, (row(*case) for case in cases))

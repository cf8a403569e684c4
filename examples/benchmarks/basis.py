"""Benchmarks of the basis."""
import json
import os
import resource
from contextlib import contextmanager
from itertools import product
from typing import Any, Iterator, Sequence

import numpy as np
import series
from bench import KEPT_BACK, SMALL, Bench, Fit, table
from scipy.spatial import cKDTree

HEADER = "run | velocity R² | POD | displacement R² | network's R² | model | time | peak memory"
FIELDS = ("velocity", "displacement")
ROUGH = ("sph-impact", "plate-sph", "coarse-sph", "mott-ring")
NETWORKS = list(product(("siren", "fourier"), ("compressed", "paper")))
RIVALS = " | ".join([*map(", ".join, NETWORKS), "PyTorch", "POD"])


def scored(bench: Bench, name: str, fit: Fit) -> list[str]:
    """Scores the exported unseen frames, and checks the product's own figures against that."""
    entries = series.index(bench.run(name))
    start, truth = series.frame(entries[0][1])["points"], series.unseen(entries)
    scores = []
    for (_, real), (_, made) in zip(truth, bench.export("reconstruct", fit.model, truth)):
        a, b = series.frame(real), series.frame(made)
        pairs = [(a["velocity"], b["velocity"]), (a["points"] - start, b["displacement"])]
        scores.append([series.r2([pair]) for pair in pairs])
    velocity, displacement = np.mean(scores, 0)
    claimed = fit.report["reconstruction"]["velocity"]
    assert abs(claimed["r2"] - velocity) < 1e-5, (claimed["r2"], velocity)
    return [
        name,
        *(f"{score:.5f}" for score in (velocity, claimed["pod"]["r2"], displacement)),
        f"{claimed['networkR2']:.4f}",
        f"{fit.model.stat().st_size / 1e6:.1f} MB",
        f"{fit.seconds:.0f} s",
        f"{fit.peak_bytes / 1e9:.1f} GB",
    ]


def sampled(bench: Bench, name: str, fit: Fit) -> list[str]:
    entries = series.index(bench.run(name))
    some = series.write_index(bench.work / "unseen.pvd", series.unseen(entries))
    report = json.loads(bench.call("evaluate", fit.model, some, "--json", "--points", 2048))
    ratios = [
        report["reconstruction"][field]["mse"] / fit.report["reconstruction"][field]["mse"]
        for field in ("velocity", "displacement")
    ]
    return [name, *(f"{ratio:.3f}" for ratio in ratios)]


def accuracy(bench: Bench) -> None:
    fits = {
        n: bench.fit(bench.run(n), "--basis", "grid", "--modes", 32, *KEPT_BACK, name=n)
        for n in [*SMALL, "exploding-plate"]
    }
    table("Reconstruction", HEADER, (scored(bench, n, fit) for n, fit in fits.items()))
    rows = (sampled(bench, n, fit) for n, fit in fits.items())
    table(
        "Squared error from 2048 points over that from all", "run | velocity | displacement", rows
    )


def between(bench: Bench, names: Sequence[str] = ROUGH) -> None:
    """Fits nine particles in ten and predicts the others, with and without the network's help."""
    variants: dict[str, list[str]] = {
        "default": [],
        "grid": ["--basis", "grid"],
        "untrained": ["--basis", "grid", "--steps", "1"],
        "kernel": ["--basis", "kernel"],
    }

    def rows(name: str) -> Iterator[list[object]]:
        entries = series.index(bench.run(name))
        start = series.frame(entries[0][1])["points"]
        kept = np.random.default_rng(0).random(len(start)) < 0.9
        source = series.write_subset(bench.work / "kept", entries, kept)
        others = series.write_subset(bench.work / "others", entries[:1], ~kept)
        truth = series.unseen(entries)
        _, x, v = series.load(truth)

        def scores(made_v: np.ndarray, made_u: np.ndarray) -> list[str]:
            pairs = ((v, made_v), (x - start, made_u))
            return [f"{series.r2(zip(real[:, ~kept], made)):.5f}" for real, made in pairs]

        for variant, options in variants.items():
            fit = bench.fit(source, "--budget", "10m", "--dynamics", "linear", *KEPT_BACK, *options)
            made = series.load(bench.export("reconstruct", fit.model, truth, "--at", others))
            report = fit.report["reconstruction"]["velocity"]
            own = "" if report.get("networkR2") is None else f"{report['networkR2']:.3f}"
            size = f"{fit.model.stat().st_size / 1e6:.2f} MB"
            found = scores(made[2], made[1] - start[~kept])
            yield [name, variant, *found, report["steps"], own, size]
        nearest = np.flatnonzero(kept)[cKDTree(start[kept]).query(start[~kept])[1]]
        yield [name, "nearest", *scores(v[:, nearest], (x - start)[:, nearest]), "", "", ""]

    columns = "run | basis | velocity R² | displacement R² | steps | network's R² | model"
    table("Particles left out of the fit", columns, (r for name in names for r in rows(name)))


@contextmanager
def one_core() -> Iterator[None]:
    """Pins this process and those it starts, so that CPU seconds measure both sides alike."""
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {max(cores)})
    try:
        yield
    finally:
        os.sched_setaffinity(0, cores)


def fit_networks(bench: Bench, name: str, steps: int) -> tuple[float, list[dict[str, Any]]]:
    """Fits every network in one process; returns the mean CPU time of a fit, and the reports."""
    models = [bench.work / f"{name}-{'-'.join(network)}.odm" for network in NETWORKS]
    jobs = [
        ["fit", str(bench.run(name)), "--out", str(model), "--dynamics", "linear", *KEPT_BACK]
        + ["--basis", basis, "--training", training, "--steps", str(steps)]
        for (basis, training), model in zip(NETWORKS, models)
    ]
    (bench.work / f"{name}.json").write_text(json.dumps(jobs))
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    bench.call("batch", bench.work / f"{name}.json")
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    seconds = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
    return seconds / len(jobs), [bench.inspect(model)["reconstruction"] for model in models]


def recipe(bench: Bench, names: Sequence[str] = SMALL, steps: int = 1000) -> None:
    """Our pure networks beside the paper's recipe in PyTorch, at equal time."""
    from recipe import Recipe  # PyTorch is needed for nothing else.

    def rows(name: str) -> Iterator[list[object]]:
        with one_core():
            seconds, reports = fit_networks(bench, name, steps)
            peer = Recipe(series.index(bench.run(name)))
            peer.restart(32)
            peer.train_until(seconds)
        for field, theirs in zip(FIELDS, peer.scores()):
            scores = [
                *(each[field]["r2"] for each in reports),
                theirs,
                reports[0][field]["pod"]["r2"],
            ]
            yield [name, f"{seconds:.0f}", field, *(f"{score:.5f}" for score in scores)]

    columns = f"run | CPU s | R² of | {RIVALS}"
    table("Against the paper's recipe", columns, (row for name in names for row in rows(name)))

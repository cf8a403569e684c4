"""Benchmarks of the basis."""
import json
from pathlib import Path
from typing import Iterator

import numpy as np
import series
from bench import SMALL, Bench, Fit, table
from scipy.spatial import cKDTree

HEADER = "run | velocity R² | POD | displacement R² | network alone | model | time | peak memory"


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
        f"{claimed['networkShare']:.4f}",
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


def reconstruction(bench: Bench, names: list[str], budget: str) -> None:
    fits = {n: bench.fit(bench.run(n), "--budget", budget, name=n) for n in names}
    table("Reconstruction", HEADER, (scored(bench, n, fit) for n, fit in fits.items()))
    rows = (sampled(bench, n, fit) for n, fit in fits.items())
    table(
        "Squared error from 2048 points over that from all", "run | velocity | displacement", rows
    )


def accuracy(bench: Bench) -> None:
    reconstruction(bench, SMALL, "60s")


def large(bench: Bench) -> None:
    reconstruction(bench, ["projectile"], "600s")


def between(bench: Bench) -> None:
    """Fits nine particles in ten and predicts the others."""

    def row(name: str) -> list[str]:
        entries = series.index(bench.run(name))
        start = series.frame(entries[0][1])["points"]
        kept = np.random.default_rng(0).random(len(start)) < 0.9
        fit = bench.fit(series.write_subset(bench.work / "kept", entries, kept), "--budget", "60s")
        others = series.write_subset(bench.work / "others", entries[:1], ~kept)
        truth = series.unseen(entries)
        _, x, v = series.load(truth)
        _, model_x, model_v = series.load(
            bench.export("reconstruct", fit.model, truth, "--at", others)
        )
        nearest = cKDTree(start[kept]).query(start[~kept])[1]
        scores = []
        for real, made in ((v, model_v), (x - start, model_x - start[~kept])):
            for guess in (made, real[:, kept][:, nearest]):
                scores.append(f"{series.r2(zip(real[:, ~kept], guess)):.4f}")
        return [name, *scores]

    columns = "run | velocity R² | nearest particle | displacement R² | nearest particle"
    table("Particles left out of the fit", columns, map(row, SMALL))


def sweep(bench: Bench) -> None:
    """The paper's sweep over the number of modes."""
    sizes, seeds = (2, 4, 8, 16, 32, 64, 96), (1, 2, 3, 4)

    def rows(name: str) -> Iterator[list[object]]:
        for modes in sizes:
            models = [bench.work / f"{name}-{modes}-{seed}.odm" for seed in seeds]
            fit_all(bench, name, modes, dict(zip(seeds, models)))
            found = [bench.inspect(model)["reconstruction"] for model in models]
            cells: list[object] = [name, modes]
            for field, score, style in (
                ("velocity", "r2", ".5f"),
                ("velocity", "mse", ".4g"),
                ("velocity", "mae", ".4g"),
                ("displacement", "r2", ".6f"),
            ):
                values = [report[field][score] for report in found]
                cells.append(f"{np.mean(values):{style}} ± {np.std(values, ddof=1):.0e}")
            yield [*cells, f"{found[0]['velocity']['pod']['r2']:.5f}"]

    columns = "run | K | velocity R² | MSE | MAE | displacement R² | POD velocity R²"
    table("Sweep over K", columns, (r for name in ("mott-ring", "coarse") for r in rows(name)))


def fit_all(bench: Bench, name: str, modes: int, models: dict[int, Path]) -> None:
    options = ["--modes", str(modes), "--steps", "300", "--dynamics", "linear"]
    jobs = [
        ["fit", str(bench.run(name)), "--out", str(model), "--seed", str(seed), *options]
        for seed, model in models.items()
    ]
    (bench.work / "jobs.json").write_text(json.dumps(jobs))
    bench.call("batch", bench.work / "jobs.json")

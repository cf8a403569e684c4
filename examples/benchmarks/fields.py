"""Benchmarks of the default model of a run: every field in every frame, and between frames."""
from pathlib import Path
from typing import Iterator

import numpy as np
import series
from bench import Bench, table
from forecasts import locate

TUNED = ["whipple", "dam", "taylor"]
# No constant of the method was chosen with these in view. Keep it so.
UNTUNED = ["oblique", "sph-impact", "beam", "rings", "sedov", "coarse-sph"]
ACTIVE = 1e-4  # of a field's mean variance


def columns(entries: series.Index, start: np.ndarray) -> dict[str, np.ndarray]:
    """Each array by frame, particle and component, with the displacement for the points."""
    frames = [series.frame(files) for _, files in entries]
    arrays = {name: np.array([frame[name] for frame in frames]) for name in frames[0]}
    arrays["displacement"] = arrays.pop("points") - start
    return {name: values.reshape(*values.shape[:2], -1) for name, values in arrays.items()}


def least_r2(truth: np.ndarray, made: np.ndarray) -> float:
    variances = np.array([frame.astype(float).var(0).sum() for frame in truth])
    squares = np.array([((a.astype(float) - b) ** 2).sum(1).mean() for a, b in zip(truth, made)])
    active = variances > ACTIVE * variances.mean()
    return float(1 - (squares[active] / variances[active]).max())


def size(entries: series.Index) -> int:
    return sum(file.stat().st_size for _, files in entries for file in files)


def held(bench: Bench, name: str) -> list[object]:
    index = locate(bench, name)
    entries = series.index(index)
    fit = bench.fit(index, "--fields", "all")
    start = series.frame(entries[0][1])["points"]
    truth = columns(entries, start)
    made = columns(bench.export("reconstruct", fit.model, entries), start)
    cells = []
    for label, field in fit.report["reconstruction"].items():
        true, ours = truth[label], made[label]
        cells.append(f"{label} {least_r2(true, ours):.4f} ({field['modes']})")
        if label == "displacement":
            assert not ours[:, ~true.any((0, 2))].any(), "a particle at rest has moved"
            continue
        assert (ours >= true.min((0, 1))).all() and (ours <= true.max((0, 1))).all(), label
        rising = label != "velocity" and (np.diff(true, axis=0) >= 0).all()
        assert not rising or (np.diff(ours, axis=0) >= 0).all(), label
    return [name, ", ".join(cells), f"{fit.model.stat().st_size / size(entries):.1%}"]


def fields(bench: Bench) -> None:
    title = "R² of the worst active frame (modes)"
    table(title, "run | fields | of the files", (held(bench, n) for n in TUNED + UNTUNED))


def midway(bench: Bench, index: Path, every: int, *options: str) -> float:
    """The error midway between the frames that a fit is given, over that of a straight line."""
    entries = series.index(index)[:121]
    given, middle = entries[::every], entries[every // 2 :: every]
    middle = middle[: len(given) - 1]
    fit = bench.fit(series.write_index(bench.work / "given.pvd", given), *options)
    (t, x, _), (when, truth, _) = series.load(given), series.load(middle)
    line = x[:-1] + ((when - t[:-1]) / np.diff(t))[:, None, None] * np.diff(x, axis=0)
    made = series.load(bench.export("reconstruct", fit.model, middle))[1]
    fit.model.unlink()  # A bounded model is not replaced by one of other frames.
    return float(np.linalg.norm(made - truth) / np.linalg.norm(line - truth))


def slow_motion(bench: Bench) -> None:
    def rows() -> Iterator[list[object]]:
        for name in TUNED + UNTUNED:
            index = locate(bench, name)
            plain: list[str] = []
            bounded = ["--max-error", "displacement=0.001%,velocity=0.1%"]
            ratios = [midway(bench, index, n, *how) for how in (plain, bounded) for n in (2, 8)]
            yield [name, *(f"{ratio:.2f}" for ratio in ratios)]

    names = "run | every 2nd frame | every 8th | bounded, every 2nd | bounded, every 8th"
    table("Error midway between frames, over that of a straight line", names, rows())

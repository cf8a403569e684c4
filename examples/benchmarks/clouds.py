"""Scores predicted debris clouds against their simulations, with VTK and NumPy."""
from pathlib import Path

import numpy as np
import series
from bench import Bench, table
from design import batch, params
from limits import BALL, Shield

CLOUD = Shield(
    "cloud",
    "",
    "body1",
    {
        "speed": (3070, 7400),
        "diameter": (3.08e-3, 4.93e-3),
        "thickness": (0.63e-3, 1.59e-3),
        "angle": (1, 39),
    },
)
SPACING = 2.5e-4
RIM = 7e-3
SEEDS = (3, 4)
TOTALS = ("momentum", "kinetic energy", "the sphere's expansion energy")


def load(run: Path) -> series.Frame:
    """Positions and velocities by frame, with the masses and the materials."""
    frames = [series.frame(files) for _, files in series.index(run)]
    paths = {name: np.array([f[name] for f in frames], float) for name in ("points", "velocity")}
    return {**frames[0], **paths}


def totals(run: series.Frame) -> np.ndarray:
    mass, v, ball = run["mass"].astype(float), run["velocity"][-1], run["material"] == BALL
    relative = v[ball] - np.average(v[ball], 0, mass[ball])
    return np.array([mass @ v[:, 0], mass @ (v**2).sum(1), mass[ball] @ (relative**2).sum(1)])


def distance(truth: series.Frame, guess: series.Frame) -> float:
    """Each body's sliced Wasserstein distance over its radius of gyration; their mean."""
    lines = np.random.default_rng(0).normal(size=(3, 96))
    lines /= np.linalg.norm(lines, axis=0)
    levels = (np.arange(2000) + 0.5) / 2000
    ratios = []
    for body in np.unique(truth["material"]):
        # The particles of one body weigh the same.
        a, b = (run["points"][-1][run["material"] == body] for run in (truth, guess))
        gaps = np.subtract(*(np.quantile(x @ lines, levels, 0, method="hazen") for x in (a, b)))
        ratios.append(np.sqrt(3 * np.mean(gaps**2) / a.var(0).sum()))
    return float(np.mean(ratios))


def scores(truth: series.Frame, guess: series.Frame, own: bool) -> dict[str, float]:
    momentum = guess["mass"].astype(float) @ guess["velocity"]
    drift = np.linalg.norm(momentum - momentum[0], axis=1).max() / np.linalg.norm(momentum[0])
    bend, true_bend = (
        np.linalg.norm(np.diff(r["points"], 2, 0), axis=2).mean() for r in (guess, truth)
    )
    found = dict(zip(TOTALS, totals(guess) / totals(truth) - 1))
    found["distance between the clouds"] = distance(truth, guess)
    found["drift of the momentum"] = drift
    found["bend of the paths, over the true one"] = bend / true_bend
    if own:
        x = truth["points"]
        miss, rim = np.linalg.norm(guess["points"] - x, axis=2), np.hypot(*x[0, :, 1:].T) > RIM
        found["error at each particle"] = np.linalg.norm(miss) / np.linalg.norm(x - x[0])
        found["error of the plate's rim, in spacings"] = (
            np.sqrt(np.mean(miss[-1, rim] ** 2)) / SPACING
        )
    return found


def cell(name: str, designs: list[dict[str, float]]) -> str:
    if name not in designs[0]:
        return ""
    values = np.array([design[name] for design in designs])
    if name in TOTALS:
        return f"{values.mean():+.2%} ({np.abs(values).mean():.2%})"
    return f"{values.mean():.3g}"


def clouds(bench: Bench) -> None:
    """The 24 runs of the cloud study, against designs that it does not have."""
    model = CLOUD.fit(bench, CLOUD.listed("cloud-designs.tsv"))
    designs = [design for seed in SEEDS for design in CLOUD.spread(8, seed, even=False)]
    runs = CLOUD.simulate(bench, designs)

    def column(own: bool) -> list[dict[str, float]]:
        outs = [bench.work / f"predicted-{own}-{number}" for number in range(len(runs))]
        places = [["--at", series.index(run)[0][1][0]] if own else [] for run in runs]
        jobs = zip(designs, places, outs)
        batch(bench, [["forecast", model, *params(d), *at, "--out", out] for d, at, out in jobs])
        return [scores(load(run), load(out / "run.pvd"), own) for run, out in zip(runs, outs)]

    columns = [column(True), column(False)]
    rows = ([name, *(cell(name, each) for each in columns)] for name in columns[0][0])
    table("Unseen debris clouds", "mean error (and its mean size) | with --at | without", rows)

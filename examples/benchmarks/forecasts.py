"""Benchmarks of forecasts, scored on frames that the fit was never given."""
import json

import numpy as np
import series
from bench import SMALL, Bench, table


def dmd(states: np.ndarray, steps: int, rank: int = 32) -> np.ndarray:
    """Continues rows of states by exact DMD (Tu et al., 2014), from the last one."""
    before, after = states[:-1], states[1:]
    squares, vectors = np.linalg.eigh(before @ before.T)
    weights = vectors[:, -rank:].T / np.sqrt(squares[-rank:, None])
    modes, images = weights @ before, weights @ after
    operator, state, path = images @ modes.T, modes @ states[-1], []
    for _ in range(steps):
        path.append(state)
        state = state @ operator
    return np.array(path) @ images


def forecast(bench: Bench) -> None:
    """Fits three quarters of each run and rolls out over the rest."""

    def row(name: str) -> list[str]:
        entries = series.index(bench.run(name))
        cut = len(entries) * 3 // 4
        fit = bench.fit(series.write_index(bench.work / "a.pvd", entries[:cut]), "--budget", "90s")
        made = [series.frame(f) for _, f in bench.export("forecast", fit.model, entries[cut:])]
        t, x, v = series.load(entries)
        miss = np.linalg.norm(np.array([frame["points"] for frame in made]) - x[cut:], axis=2)
        ballistic = x[cut - 1] + (t[cut:] - t[cut - 1])[:, None, None] * v[cut - 1]
        u = (x[:cut] - x[0]).reshape(cut, -1).astype(float)
        both = np.hstack([u / u.std(), v[:cut].reshape(cut, -1) / v[:cut].std()])
        rivals = [dmd(u, len(miss)), dmd(both, len(miss))[:, : u.shape[1]] * u.std()]
        rival = min(np.linalg.norm(r.reshape(-1, *x[0].shape) + x[0] - x[cut:]) for r in rivals)
        unit = np.linalg.norm(ballistic - x[cut:])
        covered = np.mean(miss <= np.array([frame["uncertainty"] for frame in made]))
        scores = [f"{error / unit:.3f}" for error in (np.linalg.norm(miss), rival)]
        chosen = fit.report["forecast"]["dynamics"][0]
        return [name, *scores, f"{covered:.0%}", chosen, f"{fit.seconds:.0f} s"]

    columns = "run | error over ballistic | DMD | 90% radius covers | chosen | time"
    table("Past the end of a run", columns, map(row, SMALL))


def study(bench: Bench) -> None:
    """Fits four impact speeds and predicts a fifth."""
    speeds = (5500, 6100, 6700, 7300)
    runs = [{"input": str(bench.run(f"speed-{s}")), "params": {"speed": s}} for s in speeds]
    (bench.work / "study.json").write_text(json.dumps({"runs": runs}))
    fit = bench.fit(bench.work / "study.json", "--budget", "120s")
    truth = series.index(bench.run("speed-6400"))
    made = bench.export("forecast", fit.model, truth, "--param", "speed=6400")
    x = series.load(truth)[1]
    near = [series.load(series.index(bench.run(f"speed-{s}")))[1] for s in (6100, 6700)]
    guesses = [series.load(made)[1], *near, np.mean(near, 0)]
    model, low, high, mean = (np.linalg.norm(g - x) / np.linalg.norm(x - x[0]) for g in guesses)
    cells = [f"{e:.3f}" for e in (model, min(low, high), mean, model / min(low, high))]
    row = [*cells, fit.report["forecast"]["dynamics"][0], f"{fit.seconds:.0f} s"]
    columns = (
        "relative error | nearest run | mean of both neighbours | over nearest | chosen | time"
    )
    table("A run never simulated", columns, [row])

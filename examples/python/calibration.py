"""Which speed explains a test? Calibration with emcee: calibration.py PLATE.odm PICTURE.png"""
import sys
from pathlib import Path
from typing import Any

import emcee
import numpy as np
from matplotlib.figure import Figure

import onlydense

#: Simulated shots that are not in the study. Their speed serves only to check the answer.
SHOTS: Any = np.genfromtxt(
    Path(__file__).parents[1] / "plate/unseen.csv", delimiter=",", names=True, deletechars=""
)

#: A gauge reads each quantity to within this much.
GAUGES = {"body1.holeDiameter": 5e-5, "body2.speed": 5.0}


def log_posterior(speeds: np.ndarray, study: onlydense.Model, shot: Any, seen: str) -> np.ndarray:
    """The likelihood is the model's own chance of the reading, so it holds the model's error.

    Before the test, every speed of the study's range is as likely.
    """
    speeds = speeds.ravel()
    inside = speeds.clip(*study.ranges["speed"])
    designs = {"speed": inside, "diameter": shot["diameter"], "thickness": shot["thickness"]}
    low, high = (
        study.chance(f"{seen}<={shot[seen] + side * GAUGES[seen]}", designs) for side in (-1, 1)
    )
    return np.where(speeds == inside, np.log(np.maximum(high - low, 1e-300)), -np.inf)


def calibrate(study: onlydense.Model, shot: Any, seen: str, steps: int = 300) -> np.ndarray:
    """Returns draws of the speed. The walkers start at the likeliest of some random speeds."""
    np.random.seed(1)
    tried = np.random.uniform(*study.ranges["speed"], (500, 1))
    start = tried[np.argsort(log_posterior(tried, study, shot, seen))[-48:]]
    sampler = emcee.EnsembleSampler(48, 1, log_posterior, args=(study, shot, seen), vectorize=True)
    sampler.run_mcmc(start, steps)
    return sampler.get_chain(discard=steps // 3).ravel()


def interval(study: onlydense.Model, shot: Any, seen: str) -> np.ndarray:
    """The 90% interval with no sampler. For one unknown, a grid is quicker and checks emcee."""
    speeds = np.linspace(*study.ranges["speed"], 400)
    weights = np.exp(log_posterior(speeds, study, shot, seen))
    return np.interp([0.05, 0.95], np.cumsum(weights) / weights.sum(), speeds)


def main(model: str, picture: str) -> None:
    shot = SHOTS[SHOTS["speed"].argmax()]
    figure = Figure(figsize=(8, 3), layout="constrained")
    axes = figure.subplots()
    with onlydense.Model(model) as study:
        for seen, name in zip(GAUGES, ("the hole's size", "the ball's final speed")):
            speeds = calibrate(study, shot, seen)
            label = "from {}: {:.0f} to {:.0f} m/s (90%)".format(
                name, *np.percentile(speeds, [5, 95])
            )
            print(label)
            axes.hist(
                speeds,
                np.linspace(*study.ranges["speed"], 95),
                density=True,
                label=label,
                alpha=0.7,
            )
    axes.axvline(shot["speed"], color="k", label=f"the truth: {shot['speed']:.0f} m/s")
    axes.set(xlabel="impact speed (m/s)", ylabel="probability density")
    axes.legend()
    figure.savefig(picture)


if __name__ == "__main__":
    main(*sys.argv[1:])

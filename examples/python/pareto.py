"""Mass against protection. A Pareto front with pymoo: pareto.py PLATE.odm PICTURE.png"""
import sys
from typing import Any, Dict

import numpy as np
from matplotlib.figure import Figure
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.problem import Problem
from pymoo.optimize import minimize

import onlydense

DENSITY, BALL = 2700, 0.003


class Plate(Problem):
    """The lightest plate and the fastest ball, with at most some risk of perforation."""

    def __init__(self, study: onlydense.Model, risk: float) -> None:
        low, high = np.transpose([study.ranges["thickness"], study.ranges["speed"]])
        super().__init__(n_var=2, n_obj=2, n_ieq_constr=1, xl=low, xu=high)
        self.study, self.risk = study, risk

    def _evaluate(self, x: np.ndarray, out: Dict[str, Any], *unused: Any, **more: Any) -> None:
        thickness, speed = x.round(5).T  # plates come in steps of 0.01 mm
        designs = {"thickness": thickness, "speed": speed, "diameter": BALL}
        out["F"] = np.column_stack([DENSITY * thickness, -speed])
        out["G"] = self.study.chance("body1.perforated", designs) - self.risk


def front(study: onlydense.Model, risk: float) -> np.ndarray:
    """Returns rows of thickness and speed, the thinnest first."""
    found = minimize(Plate(study, risk), NSGA2(pop_size=40), ("n_gen", 100), seed=1).X.round(5)
    return found[found[:, 0].argsort()]


def main(model: str, picture: str) -> None:
    figure = Figure(figsize=(8, 3), layout="constrained")
    axes = figure.subplots()
    with onlydense.Model(model) as study:
        for risk in 0.5, 0.05:
            thickness, speed = front(study, risk).T
            axes.plot(DENSITY * thickness, speed, ".", label=f"{risk:.0%} risk of perforation")
    axes.set(xlabel="the plate's mass (kg/m²)", ylabel="speed of a 3 mm ball (m/s)")
    axes.legend()
    figure.savefig(picture)


if __name__ == "__main__":
    main(*sys.argv[1:])

"""Which parameter matters? Sobol indices with SALib: sensitivity.py SHIELD.odm PICTURE.png"""
import sys
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from SALib import ProblemSpec

import onlydense


def indices(study: onlydense.Model, quantity: str, samples: int = 2048) -> Any:
    """Each parameter is uniform over its fitted range."""
    names = list(study.ranges)
    problem = ProblemSpec(names=names, bounds=[list(study.ranges[name]) for name in names])
    problem.sample_sobol(samples, calc_second_order=False, seed=1)
    problem.evaluate(lambda designs: study.predict(quantity, dict(zip(names, designs.T))))
    return problem.analyze_sobol(calc_second_order=False, seed=1).analysis


def main(model: str, picture: str) -> None:
    titles = {"body2.speed": "The disc's final speed", "body1.momentum": "The bumper's momentum"}
    figure = Figure(figsize=(8, 3), layout="constrained")
    with onlydense.Model(model) as study:
        rows = np.arange(len(study.ranges))
        for axes, quantity in zip(figure.subplots(1, 2, sharey=True), titles):
            found = indices(study, quantity)
            print(quantity, dict(zip(study.ranges, found["ST"].round(3).tolist())))
            for shift, key, label in (-0.2, "S1", "alone"), (0.2, "ST", "with the others"):
                axes.barh(rows + shift, found[key], 0.4, xerr=found[key + "_conf"], label=label)
            axes.set(title=titles[quantity], xlabel="share of the variance", xlim=(0, 1.05))
        axes.set_yticks(rows, list(study.ranges))
    axes.invert_yaxis()
    axes.legend()
    figure.savefig(picture)


if __name__ == "__main__":
    main(*sys.argv[1:])

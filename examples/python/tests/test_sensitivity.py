from types import SimpleNamespace

import numpy as np
import pytest
from scipy.stats import qmc

import onlydense
import sensitivity

#: First order and total, in closed form.
EXACT = np.array([[0.3139, 0.4424, 0], [0.5576, 0.4424, 0.2437]])


def ishigami(a, b, c):
    return np.sin(a) * (1 + 0.1 * c**4) + 7 * np.sin(b) ** 2


def test_ishigamis_function_has_its_indices():
    ranges = dict.fromkeys("abc", (-np.pi, np.pi))
    exact = SimpleNamespace(ranges=ranges, predict=lambda _, designs: ishigami(**designs))
    found = sensitivity.indices(exact, "", 8192)
    assert np.array([found["S1"], found["ST"]]) == pytest.approx(EXACT, abs=0.005)


def test_a_study_of_ishigamis_function_comes_near_them(tmp_path):
    """Each run is a block that flies at the function's value. The corners span the ranges."""
    unit = np.vstack([qmc.Sobol(3, seed=1).random(256), [0, 0, 0], [1, 1, 1]])
    block, table = np.mgrid[:2, :2, :2].reshape(3, -1).T, []
    for n, (a, b, c) in enumerate(np.pi * (2 * unit - 1)):
        velocity = 0 * block + [ishigami(a, b, c), 0, 0]
        (tmp_path / str(n)).mkdir()
        for time in range(4):
            rows = np.hstack([block + time * velocity, velocity])
            file = tmp_path / str(n) / f"frame_{time}.csv"
            np.savetxt(file, rows, delimiter=",", header="x,y,z,vx,vy,vz", comments="")
        table.append({"input": tmp_path / str(n), "params": {"a": a, "b": b, "c": c}})
    quick = {"basis": "pod", "modes": 1, "dynamics": "linear", "holdout": "none"}
    with onlydense.fit({"runs": table}, dt=1, **quick) as study:
        found = sensitivity.indices(study, "total.velocity.x", 8192)
    # The regression smooths the steep corners, where a and c act together.
    assert np.array([found["S1"], found["ST"]]) == pytest.approx(EXACT, abs=0.04)


def test_it_draws_its_picture(shield, coloured_pixels):
    assert coloured_pixels(sensitivity, shield) > 1000

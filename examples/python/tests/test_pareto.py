import numpy as np

import pareto


def test_the_front_is_the_safe_edge_of_the_ballistic_limit(plate):
    thickness, speed = pareto.front(plate, 0.05).T
    assert np.ptp(thickness) > 0.9 * np.ptp(plate.ranges["thickness"])
    for k in 0, len(speed) // 2, -1:
        design = {"thickness": thickness[k], "diameter": pareto.BALL}
        (point,) = plate.limit(fails="body1.perforated", find="speed", params=design)["points"]
        assert 0.97 < speed[k] / point["interval"][0] < 1.001


def test_it_draws_its_picture(plate, coloured_pixels):
    assert coloured_pixels(pareto, plate) > 1000

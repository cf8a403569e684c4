import numpy as np
import pytest
from scipy.stats import binom

import calibration


@pytest.mark.parametrize("seen", calibration.GAUGES)
def test_nine_in_ten_intervals_hold_the_speed_of_an_unseen_shot(plate, seen):
    shots = calibration.SHOTS[np.isfinite(calibration.SHOTS[seen])]
    assert not {tuple(run.values()) for run in plate.runs} & {shot.item()[:3] for shot in shots}
    low, high = np.transpose([calibration.interval(plate, shot, seen) for shot in shots])
    held = np.sum((low <= shots["speed"]) & (shots["speed"] <= high))
    assert held >= binom.ppf(0.05, len(shots), 0.9)
    # With no reading at all, the interval is 0.9 of the range.
    assert np.median(high - low) < 0.6 * np.ptp(plate.ranges["speed"])


def test_emcee_draws_that_posterior(plate):
    shot, seen = calibration.SHOTS[2], "body2.speed"
    expected = calibration.interval(plate, shot, seen)
    found = np.percentile(calibration.calibrate(plate, shot, seen), [5, 95])
    assert found == pytest.approx(expected, abs=0.1 * np.ptp(expected))


def test_it_draws_its_picture(plate, coloured_pixels):
    assert coloured_pixels(calibration, plate) > 1000

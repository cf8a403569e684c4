"""The examples' tests need their libraries, and the package installed. `.ci/python` runs them."""
import os
import sys
from pathlib import Path

import numpy as np
import pytest
from matplotlib.image import imread

import onlydense

EXAMPLES = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(EXAMPLES / "python"))


@pytest.fixture(scope="session")
def models(tmp_path_factory):
    """Sessions that are given one folder share their fits."""
    return Path(os.environ.get("ONLYDENSE_TEST_MODELS") or tmp_path_factory.mktemp("models"))


def shipped(models, name):
    file = models / f"{name}.odm"
    if file.exists():
        return onlydense.Model(file)
    return onlydense.fit(EXAMPLES / name / "study.csv", file)


@pytest.fixture(scope="session")
def plate(models):
    with shipped(models, "plate") as study:
        yield study


@pytest.fixture(scope="session")
def shield(models):
    with shipped(models, "shield") as study:
        yield study


@pytest.fixture
def coloured_pixels(tmp_path):
    """Runs an example. Its axes and text are grey, so only its results count."""

    def count(example, study):
        example.main(study.path, tmp_path / "picture.png")
        return (np.ptp(imread(tmp_path / "picture.png")[..., :3], axis=2) > 0.2).sum()

    return count

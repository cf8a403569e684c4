"""Starts real ParaView: on the tests of inside_paraview.py, and through `onlydense view`."""

import os
import subprocess
from pathlib import Path

import numpy as np
import pytest
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOImage import vtkPNGReader

import runs


def test_the_plugin_in_pvpython(pvpython, made):
    script = Path(__file__).with_name("inside_paraview.py")
    env = dict(os.environ, ONLYDENSE_TEST_MODELS=str(made))
    done = subprocess.run([pvpython, script], env=env, capture_output=True, text=True, timeout=600)
    assert done.returncode == 0 and " passed" in done.stdout, done.stdout + done.stderr


@pytest.fixture
def headless(pvpython, monkeypatch):
    monkeypatch.delenv("DISPLAY", raising=False)


def pixels(path):
    reader = vtkPNGReader()
    reader.SetFileName(str(path))
    reader.Update()
    width, height, _ = reader.GetOutput().GetDimensions()
    values = vtk_to_numpy(reader.GetOutput().GetPointData().GetScalars())
    return values.reshape(height, width, -1).astype(int)


def test_a_screenshot_shows_slow_and_fast_particles(headless, made, tmp_path):
    picture = tmp_path / "it's $here.png"
    runs.onlydense("view", made / "impact", "--screenshot", picture, "--size", "640x360")
    image = pixels(picture)
    assert image.shape[:2] == (360, 640)
    red, green, blue = np.moveaxis(image[:, 130:500, :3], -1, 0)
    assert ((green < 30) & (blue > 50)).sum() > 500, "the plate at rest is purple"
    assert (green > blue + 50).sum() > 500, "the projectile is green to yellow"


def test_a_movie_of_eroding_particles(headless, made, tmp_path):
    movie = tmp_path / "block.ogv"
    runs.onlydense("view", made / "eroding", "--movie", movie, "--size", "320x240")
    assert movie.read_bytes()[:4] == b"OggS" and movie.stat().st_size > 10_000


def test_a_refusal_is_one_line_and_writes_nothing(headless, made, tmp_path):
    picture = tmp_path / "no.png"
    done = runs.onlydense("view", made / "study", "--screenshot", picture, "--param", "a=1", code=2)
    assert done.stderr.endswith("onlydense: the model takes the parameters ['speed'], not ['a']\n")
    assert not picture.exists()

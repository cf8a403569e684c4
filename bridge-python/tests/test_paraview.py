"""Starts real ParaView: on the tests of inside_paraview.py, and through `onlydense view`."""

import json
import os
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOImage import vtkPNGReader

import runs
from onlydense import Model


def test_the_plugin_in_pvpython(pvpython, made):
    script = Path(__file__).with_name("inside_paraview.py")
    env = dict(os.environ, ONLYDENSE_TEST_MODELS=str(made))
    done = subprocess.run([pvpython, script], env=env, capture_output=True, text=True, timeout=600)
    assert done.returncode == 0 and " passed" in done.stdout, done.stdout + done.stderr


def test_three_ranks_start_one_jvm_for_each_model_or_job(pvpython, made, tmp_path):
    if not shutil.which("mpirun"):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("mpirun is not installed")
    starts = tmp_path / "starts"
    runs.launcher(tmp_path, f'echo >> "{starts}"; exec "{runs.HOME}/onlydense" "$@"')
    # Every rank loads the plugin, so each needs what ParaView 5.11 lacks on Python 3.11.
    (tmp_path / "sitecustomize.py").write_text(
        "import inspect; inspect.getargspec = inspect.getfullargspec"
    )
    env = dict(
        os.environ,
        ONLYDENSE_HOME=str(tmp_path),
        PYTHONPATH=f"{tmp_path}{os.pathsep}{Path(__file__).parent}",
        OMPI_ALLOW_RUN_AS_ROOT="1",
        OMPI_ALLOW_RUN_AS_ROOT_CONFIRM="1",
        OMPI_MCA_rmaps_base_oversubscribe="1",
        OMPI_MCA_hwloc_base_binding_policy="none",
    )
    script = Path(__file__).with_name("on_ranks.py")
    command = ["mpirun", "-np", "3", "pvbatch", script, made, tmp_path]
    done = subprocess.run(command, env=env, capture_output=True, text=True, timeout=300)
    assert done.returncode == 0 and "OnlyDense" not in done.stderr, done.stdout + done.stderr
    assert starts.read_text().count("\n") == 4
    expected = runs.series(made / "impact/reconstructed")[40][1]
    runs.assert_close(np.load(tmp_path / "reader.npz")["points"], expected[0])
    found, error = np.load(tmp_path / "parts.npz")["error"], expected[1]["error"]
    np.testing.assert_allclose(found, error, atol=5e-3 * error.max())
    pieces = json.loads((made / "measured/quantities.json").read_text())["fragments"]
    sizes = np.bincount(np.load(tmp_path / "fragments.npz")["fragment"])
    assert list(sizes[1:]) == [piece["particles"] for piece in pieces]
    with Model(tmp_path / "saved.odm") as saved:
        np.testing.assert_allclose(saved.reference, runs.series(made / "impact/modes")[0][1][0])
    on_grid = np.load(tmp_path / "grid.npz")
    assert on_grid["count"] >= 96 and on_grid["largest"] < 1e-3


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


def test_a_design_shows_its_side_of_the_limit(headless, tmp_path):
    model, picture = tmp_path / "plate.odm", tmp_path / "side.png"
    runs.onlydense("fit", runs.HOME / "examples/plate/study.csv", "--out", model)
    corners = []
    for speed in (600, 650, 1200):
        design = [f"--param={p}" for p in (f"speed={speed}", "diameter=0.003", "thickness=0.003")]
        runs.onlydense("view", model, "--screenshot", picture, "--size", "800x600", *design)
        corners.append(pixels(picture)[-30:, :400])
    assert (corners[0] == corners[1]).all() and (corners[0] != corners[2]).any()


def test_a_movie_of_eroding_particles(headless, made, tmp_path):
    movie = tmp_path / "block.ogv"
    runs.onlydense("view", made / "eroding", "--movie", movie, "--size", "320x240")
    assert movie.read_bytes()[:4] == b"OggS" and movie.stat().st_size > 10_000


def test_a_refusal_is_one_line_and_writes_nothing(headless, made, tmp_path):
    picture = tmp_path / "no.png"
    done = runs.onlydense("view", made / "study", "--screenshot", picture, "--param", "a=1", code=2)
    assert done.stderr.endswith("onlydense: the model takes the parameters ['speed'], not ['a']\n")
    assert not picture.exists()

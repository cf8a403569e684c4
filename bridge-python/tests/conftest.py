"""Fits the models that the tests share, once, and exports their series to compare with."""

import inspect
import json
import os
import shutil
import sys
from pathlib import Path

import pytest
from vtkmodules import vtkCommonCore

import runs

sys.path.insert(0, str(runs.HOME / "bridge-python"))
os.environ["ONLYDENSE_HOME"] = str(runs.HOME)
QUICK = ["--basis", "pod", "--dynamics", "linear"]


def study(folder, name, designs):
    """Writes a study's runs and its file, from each run's parameters."""
    entries = [
        {"input": str(runs.cloud(folder / f"{name}{n}", **params)), "params": params}
        for n, params in enumerate(designs, 1)
    ]
    (folder / f"{name}.json").write_text(json.dumps({"runs": entries}))
    return f"{name}.json"


def jobs(folder):
    """Writes the inputs, and lists the commands that fit and export them."""
    speeds = study(folder, "s", [{"speed": speed} for speed in (1, 2, 3)])
    pairs = [(1, 8), (3, 8), (2, 10), (1, 12), (3, 12), (1.5, 9), (2.5, 11)]
    shapes = study(folder, "shape", [{"speed": s, "length": n} for s, n in pairs])
    alloys = [
        {"input": f"shape{n}/run.pvd", "params": {"speed": s, "alloy": "ab"[length > 9]}}
        for n, (s, length) in enumerate(pairs, 1)
    ]
    (folder / "alloys.json").write_text(json.dumps({"runs": alloys}))
    runs.cloud(folder / "unseen-in", 2.2, length=9)
    eroding = runs.cloud(folder / "eroding-in", 1, velocity=False, erode=True)
    channel, wave = runs.channel(folder / "channel-in"), runs.wave(folder / "wave-in")
    linear = ["--dynamics", "linear"]
    return [
        ["run", runs.IMPACT, "--out", "impact", "--steps", 60, "--fields", "rho", *linear],
        "reconstruct impact/model.odm --out between --times 1.23e-6".split(),
        "forecast impact/model.odm --out later --times 9.11e-6".split(),
        ["fit", speeds, "--out", "study/model.odm", *QUICK],
        "forecast study/model.odm --out new --param speed=2.5".split(),
        "reconstruct study/model.odm --out second --run 2".split(),
        ["fit", shapes, "--out", "shapes/model.odm", *QUICK],
        "forecast shapes/model.odm --out unseen --param speed=2.2 --param length=9".split(),
        "reconstruct shapes/model.odm --out fourth --run 4".split(),
        ["fit", "alloys.json", "--out", "alloys/model.odm", *QUICK],
        "forecast alloys/model.odm --out of-b --param speed=2 --param alloy=b".split(),
        ["measure", runs.IMPACT, "--plane", "0.02,0,0,1,0.2,0", "--times", "last", "--out", "load"],
        ["measure", runs.IMPACT, "--plane", "x=0.01", "--link", 5e-4, "--out", "measured"],
        ["run", eroding, "--out", "eroding", "--modes", 2, *QUICK],
        ["fit", "s1/run.pvd", "--out", "bounded/model.odm", "--modes", 1, *QUICK]
        + ["--max-error", "displacement=1e-4,velocity=1e-3"],
        ["fit", "s1/f_*.vtp", "--out", "timeless/model.odm", *QUICK],
        ["run", channel, "--out", "channel", "--fields", "rho", *QUICK],
        ["run", wave, "--out", "wave", "--fields", runs.ODD_NAME, "--holdout", "none", *QUICK],
    ]


@pytest.fixture(scope="session")
def made(tmp_path_factory):
    """The folder of the fitted models. The tests inside pvpython are handed theirs."""
    if "ONLYDENSE_TEST_MODELS" in os.environ:
        return Path(os.environ["ONLYDENSE_TEST_MODELS"])
    folder = tmp_path_factory.mktemp("models") / "with a space"
    folder.mkdir()
    # One JVM for all of them saves most of the time.
    (folder / "jobs.json").write_text(json.dumps(jobs(folder), default=str))
    runs.onlydense("batch", folder / "jobs.json")
    return folder


@pytest.fixture(scope="session")
def pvpython():
    found = shutil.which("pvpython")
    if found is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("pvpython is not installed")
    return found


@pytest.fixture(scope="session")
def pv():
    """paraview.simple with the plugin loaded."""
    if not hasattr(inspect, "getargspec"):
        inspect.getargspec = inspect.getfullargspec
    from paraview import simple

    simple.LoadPlugin(str(runs.HOME / "bridge-python/onlydense_paraview.py"), ns=vars(simple))
    return simple


@pytest.fixture
def messages(pv):
    """What ParaView would show the user. A test must ask for any error that it expects."""
    window = vtkCommonCore.vtkStringOutputWindow()
    vtkCommonCore.vtkOutputWindow.SetInstance(window)
    asked = []

    def text():
        asked.append(True)
        return window.GetOutput()

    yield text
    assert asked or not window.GetOutput()

"""The scene of a state and of `onlydense view`, in real ParaView and with stand-ins for others."""

import json
import runpy
import shutil
import subprocess
import sys
from unittest import mock

import numpy as np
import pytest

import runs

SCENE = runs.HOME / "plugin/src/main/resources/org/onlydense/workflow/onlydense_scene.py"


@pytest.mark.parametrize(
    "preset, default, label",
    [("Viridis (matplotlib)", "%-#6.1e", "%.3g"), ("Viridis", "{:<#6.1e}", "{:.3g}")],
)
def test_presets_and_labels_follow_the_release(monkeypatch, preset, default, label):
    paraview, table = mock.Mock(), mock.Mock()
    presets = paraview.simple.servermanager.vtkSMTransferFunctionPresets.GetInstance()
    presets.HasPreset = preset.__eq__
    monkeypatch.setitem(sys.modules, "paraview", paraview)
    scene = runpy.run_path(str(SCENE))
    scene["apply_viridis"](table)
    table.ApplyPreset.assert_called_once_with(preset, True)
    assert scene["three_digits"](default) == label


@pytest.mark.parametrize(
    "script, message",
    [
        ('echo "KeyError: preset" > "$ONLYDENSE_SCENE/failure.txt"; exit 1', "KeyError: preset"),
        ("exit 3", "ParaView ended with code 3"),
    ],
)
def test_a_failure_with_a_display_does_not_blame_xvfb(monkeypatch, tmp_path, script, message):
    (tmp_path / "model.odm").touch()
    (tmp_path / "pvpython").write_text("#!/bin/sh\n" + script)
    (tmp_path / "pvpython").chmod(0o755)
    monkeypatch.setenv("ONLYDENSE_PARAVIEW", str(tmp_path))
    monkeypatch.setenv("DISPLAY", "set")
    said = runs.onlydense("view", tmp_path, "--screenshot", tmp_path / "a.png", code=1).stderr
    assert message in said and "xvfb" not in said


# Opens a state as the window does, and tells what each view shows at the first and last time.
PROBE = """
import json, runpy, sys
from paraview import servermanager, simple
runpy.run_path(sys.argv[1], {"OPTIONS": json.loads(sys.argv[2])})
scene, seen = simple.GetAnimationScene(), []
for time in [scene.TimeKeeper.TimestepValues[j] for j in (0, -1)]:
    scene.AnimationTime = time
    for view in simple.GetRenderViews():
        simple.Render(view)
        shown = [r for r in view.Representations if hasattr(r, "Input") and r.Visibility]
        texts = [r.Input.GetClientSideObject().GetOutput().GetValue(0, 0) for r in shown[1:]]
        data = shown[0].Input.GetDataInformation()
        seen.append({
            "text": " ".join(text.ToString() for text in texts).split(),
            "count": data.GetNumberOfPoints(),
            "bounds": data.GetBounds(),
            "radius": shown[0].GaussianRadius,
            "range": shown[0].LookupTable.RGBPoints[::4][-1],
        })
print(json.dumps(seen))
"""


@pytest.mark.parametrize("form", ["vtp", "vtk"])
def test_a_moved_state_opens_with_no_plugin_and_no_input(pvpython, tmp_path, form):
    run = runs.cloud(tmp_path / "in", 1, erode=True)
    quick = ["--basis", "pod", "--dynamics", "linear", "--format", form]
    runs.onlydense("run", run, "--out", tmp_path / "out", *quick)
    warned = json.loads((tmp_path / "out/report.json").read_text())["warnings"]
    last = runs.series(tmp_path / "in")[-1][1][0]
    shutil.rmtree(tmp_path / "in")
    state = (tmp_path / "out").rename(tmp_path / "moved away") / "state.py"
    (tmp_path / "probe.py").write_text(PROBE)
    cut = {"cut": [0, 0, 1.5], "normal": [0, 0, 1], "camera": [0, 0, -1], "range": [0, 7]}
    command = [pvpython, tmp_path / "probe.py", state, json.dumps(cut if form == "vtk" else {})]
    done = subprocess.run(command, cwd="/", capture_output=True, text=True, timeout=300)
    assert done.returncode == 0 and "Traceback" not in done.stderr, done.stdout + done.stderr
    start, model, end, forecast = json.loads(done.stdout.splitlines()[-1])
    assert model["text"] == "Model, t = 0".split() and end["text"] == "Simulation, t = 1.9".split()
    assert forecast["text"] == "Model, t = 2.4 FORECAST".split() + " ".join(warned).split()
    assert forecast["bounds"][1] > end["bounds"][1] and 0.4 < start["radius"] < 0.8
    if form == "vtk":
        last = last[last[:, 2] > 1.5]
        assert start["range"] == 7
    assert end["count"] == len(last)
    np.testing.assert_allclose(end["bounds"][::2], last.min(0), atol=1e-5)


def test_a_solvers_run_becomes_an_mp4_of_every_frame(pvpython, tmp_path):
    if not shutil.which("ffprobe"):
        pytest.skip("ffmpeg is not installed")
    run, movie = runs.cloud(tmp_path / "in", 1), tmp_path / "run.mp4"
    runs.onlydense("view", run, "--movie", movie, "--size", "161x121", "--cut", "z=1.5")
    probe = "ffprobe -v error -show_entries stream=nb_frames -of csv=p=0".split()
    assert int(subprocess.check_output([*probe, movie])) == 20
    said = runs.onlydense("view", run, "--movie", movie, "--color", "heat", code=2).stderr
    assert "--color takes one of velocity" in said

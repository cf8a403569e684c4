"""The bridge from plain Python."""

import os
import signal
import subprocess
import sys

import numpy as np
import pytest

import runs
from onlydense import memory
from onlydense_paraview import Model, ModelError, find_launcher, parse_parameters


@pytest.fixture(scope="module")
def impact(made):
    with Model(made / "impact/model.odm") as model:
        yield model


def test_every_frame_matches_the_export(impact, made):
    exported = runs.series(made / "impact/reconstructed") + runs.series(made / "impact/forecast")
    assert impact.times().tolist() == [time for time, _ in exported]
    for time, frame in exported:
        runs.assert_same(impact.frame(time), frame)


def test_a_frame_is_modes_times_coefficients(impact):
    coefficients, predicted = impact.coefficients([2e-6, 7e-6])
    assert predicted.tolist() == [False, True]
    few = np.tensordot(coefficients["velocity"][1, :3], impact.modes("velocity")[:3], 1)
    frame = impact.frame(7e-6, ["velocity"], modes=3)
    runs.assert_close(frame.arrays["velocity"], few.astype(np.float32))
    assert not {"uncertainty", "rho", "displacement"} & set(frame.arrays)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux shares memory")
def test_shared_memory_is_reused_only_when_no_view_is_left(impact, monkeypatch):
    times = [j * 5e-7 for j in range(8)]
    piped = [impact.frame(time) for time in times]
    monkeypatch.setattr(memory, "_SIZES", range(1, 1 << 31))
    kept = [impact.frame(time).arrays["velocity"][5:] for time in times]
    assert all(np.array_equal(a, b.arrays["velocity"][5:]) for a, b in zip(kept, piped))
    with open(f"/proc/{impact.pid}/maps") as maps:
        files = [line.split()[5] for line in maps if "/dev/shm/onlydense-" in line]
    assert len(files) == 4 and not any(map(os.path.exists, files))
    del kept
    assert len({impact.frame(time).points.ctypes.data for time in times}) == 1
    runs.assert_same(impact.frame(times[3]), piped[3])


def test_frames_take_the_pipe_where_memory_cannot_be_shared(made, monkeypatch, tmp_path):
    monkeypatch.setattr(memory, "_SIZES", range(1, 1 << 31))
    monkeypatch.setattr(memory, "_FOLDER", str(tmp_path / "missing"))
    with Model(made / "wave/model.odm") as model:
        for time, frame in runs.series(made / "wave/reconstructed"):
            runs.assert_same(model.frame(time), frame)


def test_other_points_get_the_same_motion(impact, made):
    with Model(made / "impact/model.odm", points=impact.reference[::7]) as other:
        ours, theirs = other.frame(3e-6).points, impact.frame(3e-6).points[::7]
    np.testing.assert_allclose(ours, theirs, atol=1e-6)


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda model: model.frame(-1), "before the run starts"),
        (lambda model: model.frame(float("nan")), "finite"),
        (lambda model: model.frame(1e-6, ["heat"]), "no field 'heat'"),
        (lambda model: model.frame(1e-6, run=2), "no run 2"),
        (lambda model: model.frame(1e-6, parameters={"a": 1}), "has none"),
        (lambda model: model.times(until=1), "more than 100000 frames"),
        (lambda model: model.times(per_interval=0), "frames per interval"),
        (lambda model: model.mode(99), "no mode 99"),
        (lambda model: parse_parameters("a=1, a=2"), "NAME=VALUE"),
    ],
)
def test_a_refusal_leaves_the_model_usable(impact, call, message):
    with pytest.raises(ModelError, match=message):
        call(impact)
    assert not impact.frame(0).predicted


def test_a_damaged_file_is_named(made, tmp_path):
    cut = tmp_path / "cut.odm"
    cut.write_bytes((made / "wave/model.odm").read_bytes()[:500])
    with pytest.raises(ModelError, match="cut.odm"):
        Model(cut)


def test_where_the_launcher_is_found(tmp_path, monkeypatch):
    ours, other = str(runs.HOME / "onlydense"), runs.launcher(tmp_path, "")
    monkeypatch.setenv("PATH", str(tmp_path))
    assert (find_launcher(str(tmp_path)), find_launcher()) == (other, ours)
    monkeypatch.delenv("ONLYDENSE_HOME")
    assert find_launcher() == other
    monkeypatch.setenv("PATH", "")
    assert find_launcher() == ours
    with pytest.raises(ModelError, match="holds no onlydense"):
        find_launcher(str(tmp_path / "nowhere"))


def test_a_failed_start_says_why(tmp_path):
    with pytest.raises(ModelError, match="ended with code 127\njava: not found"):
        Model("any.odm", runs.launcher(tmp_path, "echo 'java: not found' >&2; exit 127"))


def test_a_wrapper_may_print_a_banner(made, tmp_path):
    home = runs.launcher(
        tmp_path, 'printf "Welcome\\nLoading..."; exec "$ONLYDENSE_HOME/onlydense" "$@"'
    )
    with Model(made / "wave/model.odm", home) as model:
        assert model.fields == {runs.ODD_NAME: 1}
        os.kill(model.pid, signal.SIGKILL)
        with pytest.raises(ModelError, match="killed by signal 9"):
            model.frame(0)


def test_the_child_ends_with_a_killed_parent(made):
    script = (
        "import os, sys, onlydense_paraview as od; model = od.Model(sys.argv[1]);"
        "print(model.pid, flush=True); os.kill(os.getpid(), 9)"
    )
    command = [sys.executable, "-c", script, made / "wave/model.odm"]
    done = subprocess.run(command, cwd=runs.HOME / "bridge-python", capture_output=True)
    assert runs.ends(int(done.stdout))

"""The packaged program as a user runs it, checked with VTK's own readers and NumPy."""
import json
import os
import re
import resource
import shutil
import subprocess
import xml.etree.ElementTree as ET

import numpy as np
import pytest
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOXML import vtkXMLGenericDataObjectReader


def run(*words, **options):
    return subprocess.run(list(map(str, words)), capture_output=True, text=True, **options)


def series(pvd):
    """The arrays of each time, with the parts joined."""
    parts = {}
    for entry in ET.parse(pvd).iter("DataSet"):
        reader = vtkXMLGenericDataObjectReader()
        reader.SetFileName(str(pvd.parent / entry.get("file")))
        reader.Update()
        data = reader.GetOutput()
        arrays = map(data.GetPointData().GetArray, range(data.GetPointData().GetNumberOfArrays()))
        frame = {a.GetName(): vtk_to_numpy(a).astype(float) for a in arrays}
        frame["points"] = vtk_to_numpy(data.GetPoints().GetData()).astype(float)
        if data.GetPointData().GetVectors():
            frame["active"] = frame[data.GetPointData().GetVectors().GetName()]
        frame["cells"] = np.array([data.GetNumberOfCells()])
        parts.setdefault(float(entry.get("timestep")), []).append(frame)
    return {t: {k: np.concatenate([f[k] for f in p]) for k in p[0]} for t, p in parts.items()}


@pytest.fixture(scope="module")
def job(launcher, example, tmp_path_factory):
    out = tmp_path_factory.mktemp("job") / "résult & co"
    home = launcher.resolve().parent
    before = sorted(home.rglob("*"))
    environment = {"PATH": os.environ["PATH"], "LC_ALL": "C"}
    words = ["run", example, "--out", out, "--basis", "grid", "--steps", 100]
    result = run(launcher, *words, "--holdout", "quarter", env=environment)
    assert result.returncode == 0, result.stderr
    assert sorted(home.rglob("*")) == before
    return out, result


def test_the_log_is_plain_and_free_of_tensorflow_chatter(job):
    assert not re.search(r"absl|SLF4J|\.cc:|\r|\x1b", job[1].stderr + job[1].stdout)


def test_the_reported_scores_are_those_of_the_written_frames(job, example):
    truth, model = series(example), series(job[0] / "reconstructed" / "run.pvd")
    assert list(model) == list(truth)
    scores = []
    for time in list(truth)[2::4]:
        a, b = truth[time]["velocity"], model[time]["velocity"]
        scores.append([1 - np.mean((a - b) ** 2) / a.var(0).mean(), np.mean(abs(a - b))])
        miss = np.linalg.norm(truth[time]["points"] - model[time]["points"], axis=1)
        assert model[time]["error"] == pytest.approx(miss, abs=1e-8)
        assert model[time]["cells"] == len(a)
    reported = json.loads((job[0] / "report.json").read_text())["reconstruction"]["velocity"]
    assert [reported["r2"], reported["mae"]] == pytest.approx(np.mean(scores, 0), rel=1e-6)


def test_vtk_reads_orthonormal_modes_and_a_finite_forecast(job):
    shapes = series(job[0] / "modes" / "run.pvd").values()
    assert all(np.array_equal(f["active"], f["displacement"]) for f in shapes)
    modes = np.array([f["mode"] for f in shapes])
    gram = np.einsum("knc,lnc->kl", modes, modes) / modes.shape[1]
    assert gram == pytest.approx(np.eye(32), abs=1e-4)
    frames = list(series(job[0] / "forecast" / "run.pvd").values())
    assert all(np.isfinite(values).all() for frame in frames for values in frame.values())
    assert 0 < frames[0]["uncertainty"].mean() < frames[-1]["uncertainty"].mean()


@pytest.mark.parametrize("stage", ["Reading", "Backtesting", "Training", "Projecting"])
def test_a_killed_fit_leaves_the_earlier_model_and_no_scratch(launcher, example, tmp_path, stage):
    model = tmp_path / "model.odm"
    model.write_bytes(b"earlier")
    words = [launcher, "fit", example, "--out", model, "--steps", "50", "--dynamics", "linear"]
    words += ["--basis", "grid", "--overwrite"]
    with subprocess.Popen(words, stderr=subprocess.PIPE, text=True) as fit:
        assert any(line.startswith(stage) for line in fit.stderr)
        fit.kill()
    assert model.read_bytes() == b"earlier" or run(launcher, "inspect", model).returncode == 0
    assert not list(tmp_path.glob("*scratch*"))


def test_a_refused_write_keeps_the_earlier_model(launcher, example, job, tmp_path):
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (50_000, 50_000))

    model = tmp_path / "model.odm"
    model.write_bytes(b"earlier")
    words = ["fit", example, "--out", model, "--basis", "pod", "--overwrite"]
    result = run(launcher, *words, preexec_fn=limit)
    assert result.returncode == 1 and str(tmp_path) in result.stderr
    assert "Exception" not in result.stderr
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [b"earlier"]


def test_version_and_the_limits_of_a_slurm_job(launcher):
    assert re.fullmatch(r"onlydense \d+\.\d+\.\d+\n", run(launcher, "--version").stdout)
    slurm = dict(os.environ, SLURM_CPUS_PER_TASK="3", SLURM_MEM_PER_CPU="1000")
    found = re.search(r"(\d+) threads, (\d+) MB", run(launcher, "doctor", env=slurm).stdout)
    assert found[1] == "3" and 1600 < int(found[2]) <= 1800


def test_a_job_does_not_take_the_limits_of_the_job_that_submitted_it(launcher, tmp_path):
    for name, text in {"scontrol": "MinMemoryCPU=4000M", "java": "$*"}.items():
        (tmp_path / name).write_text(f'#!/bin/sh\necho "{text}"\n')
        (tmp_path / name).chmod(0o755)
    job = dict(os.environ, PATH=f"{tmp_path}:{os.environ['PATH']}", JAVA_HOME="", SLURM_JOB_ID="2")
    job |= dict(SLURM_CPUS_ON_NODE="2", SLURM_MEM_PER_CPU="4000")
    job |= dict(SLURM_CPUS_PER_TASK="1", SLURM_MEM_PER_NODE="500")
    assert "-XX:ActiveProcessorCount=2 -Xmx4800m" in run(launcher, "doctor", env=job).stdout


def test_the_words_can_come_in_a_variable_as_they_do_on_windows(launcher, monkeypatch):
    monkeypatch.syspath_prepend(launcher.resolve().parent / "bridge-python")
    from onlydense.launcher import packed

    word = 'a<=1 & "%PATH%" ä.'
    env = dict(os.environ, ONLYDENSE_WORDS=packed(["help", word, ""]))
    assert f"unknown command '{word}'" in run(launcher, "ONLYDENSE_WORDS", env=env).stderr


@pytest.fixture
def without_natives(launcher, tmp_path, monkeypatch):
    """An installation that lacks the libraries of TensorFlow and OpenBLAS."""
    monkeypatch.setenv("HOME", str(tmp_path))
    home = launcher.resolve().parent
    (tmp_path / "old" / "lib").mkdir(parents=True)
    for jar in (home / "lib").iterdir():
        if not re.match(r"(tensorflow-core-native|openblas).*linux", jar.name):
            (tmp_path / "old" / "lib" / jar.name).symlink_to(jar)
    return shutil.copy(home / "onlydense", tmp_path / "old")


def test_the_default_fit_needs_no_native_library(without_natives, example, tmp_path):
    model, out = tmp_path / "m.odm", tmp_path / "frames"
    fit = run(without_natives, "fit", example, "--out", model, "--frames", ":41")
    assert fit.returncode == 0 and "TensorFlow" not in fit.stderr, fit.stderr
    assert "kriged-pod basis" in fit.stdout and model.stat().st_size < 400_000
    truth = series(example)
    first, time = truth[0.0]["points"], list(truth)[38]
    points = tmp_path / "points.csv"
    np.savetxt(points, first[::3] + [1e-6, 0, 0], delimiter=",", header="x,y,z", comments="")
    made = run(without_natives, "reconstruct", model, "--at", points, "--times", time, "--out", out)
    assert made.returncode == 0, made.stderr
    (frame,) = series(out / "run.pvd").values()
    a, b = truth[time]["velocity"][::3], frame["velocity"]
    assert 1 - np.mean((a - b) ** 2) / a.var(0).mean() > 0.999


def test_the_default_fit_unpacks_no_tensorflow(launcher, example, tmp_path):
    """A set of runs tries networks for its dynamics, which train in plain Java."""
    cache = tmp_path / "cache"
    environment = os.environ | {"ONLYDENSE_JAVA_OPTS": f"-Dorg.bytedeco.javacpp.cachedir={cache}"}
    again = shutil.copytree(example.parent, tmp_path / "again") / example.name
    words = ["fit", example, again, "--out", tmp_path / "m.odm", "--frames", ":13", "--steps", 5]
    fit = run(launcher, *words, env=environment)
    assert fit.returncode == 0, fit.stderr
    assert list(cache.rglob("*openblas*")) and not list(cache.rglob("*tensorflow*"))


def test_a_network_by_name_is_refused_before_the_pod(without_natives, example, tmp_path):
    fit = run(without_natives, "fit", example, "--out", tmp_path / "m.odm", "--basis", "siren")
    assert fit.returncode == 1 and "is not installed" in fit.stderr and "POD" not in fit.stderr
    doctor = run(without_natives, "doctor")
    assert doctor.returncode == 0 and "OpenBLAS's native library cannot be loaded" in doctor.stdout
    assert "TensorFlow's native library is not installed" in doctor.stdout

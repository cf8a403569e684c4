"""The choice of the device, with stand-ins for TensorFlow's GPU build and for nvidia-smi."""
import json
import os
import platform
import subprocess
import zipfile

import pytest


@pytest.fixture
def with_a_card(launcher, tmp_path):
    """Runs the program where a card is listed, though TensorFlow then finds none."""
    if platform.machine() != "x86_64":
        pytest.skip("there is no GPU build for this processor")
    (tmp_path / ".onlydense" / "lib").mkdir(parents=True)
    with zipfile.ZipFile(tmp_path / ".onlydense" / "lib" / "stand-in.jar", "w") as jar:
        jar.writestr("org/tensorflow/internal/c_api/linux-x86_64-gpu/libjnitensorflow.so", "")
    (tmp_path / "nvidia-smi").write_text('#!/bin/sh\necho "0, GPU-1, 570.1, $CAPABILITY, Card"\n')
    (tmp_path / "nvidia-smi").chmod(0o755)

    def run(capability, *words):
        env = os.environ | {"HOME": str(tmp_path), "PATH": f"{tmp_path}:{os.environ['PATH']}"}
        env |= {"CAPABILITY": capability, "CUDA_VISIBLE_DEVICES": "0"}
        command = [launcher, *words]
        return subprocess.run(command, cwd=tmp_path, env=env, capture_output=True, text=True)

    return run


def test_the_device_is_chosen_before_anything_starts_tensorflow(with_a_card, example, tmp_path):
    fit = ["fit", str(example), "--frames", ":6", "--modes", "2"]
    fit += ["--basis", "siren", "--steps", "2", "--dynamics", "linear", "--device"]
    jobs = [[*fit, "cpu", "--out", "a.odm"], [*fit, "gpu", "--out", "b.odm"]]
    (tmp_path / "jobs.json").write_text(json.dumps(jobs))
    batch = with_a_card("8.0", "batch", "jobs.json")
    assert "1 done" in batch.stdout and "finds no GPU" in batch.stderr, batch.stderr

    (tmp_path / "b.odm").write_bytes((tmp_path / "a.odm").read_bytes())
    (tmp_path / "study.csv").write_text("input,speed\na.odm,1\nb.odm,2\n")
    study = with_a_card("8.0", "fit", "study.csv", "--out", "study.odm", "--device", "gpu")
    assert study.returncode == 2 and "finds no GPU" in study.stderr, study.stderr


def test_doctor_says_why_a_card_is_not_used(with_a_card):
    doctor = with_a_card("12.0", "doctor")
    assert "Card (compute capability 12.0, driver 570); none is used" in doctor.stdout
    assert "covers 6.0 to 9.0" in doctor.stdout and "train on the CPU" in doctor.stdout

"""examples/limit/search.py, with stand-ins for the solver and for sbatch."""
import json
import os
import signal
import subprocess
import sys

# A ball punches a plug out of a plate above a speed of 6 + h, and bounces off below it.
SOLVER = """
import os, signal, sys
from pathlib import Path
import numpy as np

out, speed, h = Path(sys.argv[1]), float(sys.argv[2]), float([*sys.argv, 1][3])
with open("calls.txt", "a") as calls:
    print(out.name, file=calls)
if out.name == "run06" and Path("kill").exists():
    Path("kill").unlink()
    (out / "frame_99.csv").write_text("cut off")
    os.killpg(0, signal.SIGKILL)
x = np.mgrid[-6:3:h, -15:16:h].reshape(2, -1).T
x = x[(x[:, 0] >= 0) | (np.hypot(x[:, 0] + 4, x[:, 1]) < 2.5)]
ball = x[:, 0] < 0
after = np.where(ball, -1.0, 0)
if speed > 6 + h:
    after = np.where(abs(x[:, 1]) < 3, np.sqrt(speed**2 - (6 + h) ** 2) * 0.7, 0)
for frame in range(9):
    v = after if frame else speed * ball
    columns = [x[:, 0] + 4 * frame * after, x[:, 1], 0 * v, v, 0 * v, 0 * v, 1 + ball]
    np.savetxt(out / f"frame_{4 * frame}.csv", np.transpose(columns), "%g", ",",
               header="x,y,z,vx,vy,vz,material", comments="")
"""
SBATCH = """#!/bin/bash
echo "$* $SLURM_MEM_PER_NODE $SLURM_CONF" >> submitted.txt
for word; do case $word in --wrap=*) exec sh -c "${word#--wrap=}" ;; esac; done
"""


def test_a_killed_search_resumes_on_slurm(launcher, tmp_path):
    (tmp_path / "solver.py").write_text(SOLVER)
    (tmp_path / "sbatch").write_text(SBATCH)
    (tmp_path / "sbatch").chmod(0o755)
    (tmp_path / "kill").touch()
    script = launcher.resolve().parent / "examples" / "limit" / "search.py"
    command = [sys.executable, "-B", script, "a search", "--range", "speed=3:12", "--input", "."]
    command += ["--solver", f"{sys.executable} solver.py {{out}} {{speed}}"]
    command += ["--first", "4", "--batch", "2", "--runs", "8"]
    command += ["--reduce", "--basis pod --modes 2 --holdout none --dynamics linear"]
    killed = subprocess.run(command, cwd=tmp_path, start_new_session=True)
    assert killed.returncode == -signal.SIGKILL

    path = {"PATH": f"{tmp_path}:{os.environ['PATH']}"}
    path |= {"SLURM_JOB_ID": "1", "SLURM_MEM_PER_NODE": "outer", "SLURM_CONF": "site.conf"}
    subprocess.run([*command, "--slurm=--time=5"], cwd=tmp_path, env=os.environ | path, check=True)
    calls = sorted((tmp_path / "calls.txt").read_text().split())
    assert calls == [f"run0{number}" for number in (1, 2, 3, 4, 5, 6, 6, 7, 8)]
    submitted = (tmp_path / "submitted.txt").read_text()
    assert submitted.count("--time=5") == submitted.count("site.conf") == 3
    assert " outer " not in submitted
    ask = [launcher, "limit", "a search/study.odm", "--fails", "body1.failed", "--find", "speed"]
    answer = json.loads(subprocess.check_output([*ask, "--json"], cwd=tmp_path))
    assert abs(answer["points"][0]["value"] - 7) < 0.2


def test_a_search_goes_from_coarse_runs_to_fine_ones(launcher, tmp_path):
    (tmp_path / "solver.py").write_text(SOLVER)
    script = launcher.resolve().parent / "examples" / "limit" / "search.py"
    command = [sys.executable, "-B", script, "out", "--range", "speed=3:12", "--input", "."]
    command += ["--solver", f"{sys.executable} solver.py {{out}} {{speed}} {{particleSpacing}}"]
    command += "--first 5 --batch 3 --runs 8 --spacing 1 --spacing 0.5".split()
    command += ["--reduce", "--basis pod --modes 2 --holdout none --dynamics linear"]
    subprocess.run(command, cwd=tmp_path, check=True)
    ask = [launcher, "limit", "out/study.odm", "--fails", "body1.failed", "--find", "speed"]
    answer = json.loads(subprocess.check_output([*ask, "--json"], cwd=tmp_path))
    assert [level["spacing"] for level in answer["resolution"]["levels"]] == [0.5, 1]
    assert abs(answer["points"][0]["value"] - 6.5) < 0.2

"""The wheel, installed outside the checkout and used with nothing of the checkout at hand."""
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[4]


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    folder = tmp_path_factory.mktemp("a user")
    pip, offline = [sys.executable, "-m", "pip", "--quiet"], ["--no-index", "--no-deps"]
    build = ["wheel", *offline, "--no-build-isolation", ROOT / "bridge-python"]
    subprocess.run([*pip, *build], cwd=folder, check=True)
    (wheel,) = folder.glob("*.whl")
    assert wheel.stat().st_size < 100e6
    subprocess.run([*pip, "install", *offline, "--target", folder / "site", wheel], check=True)
    (folder / "examples").symlink_to(ROOT / "examples")
    return folder


def shell(home, line, code=0):
    env = {name: value for name, value in os.environ.items() if name != "ONLYDENSE_HOME"}
    env.update(PATH=f"{home}/site/bin:{env['PATH']}", PYTHONPATH=f"{home}/site", HOME=str(home))
    done = subprocess.run(line, shell=True, cwd=home, env=env, capture_output=True, text=True)
    assert done.returncode == code, done.stdout + done.stderr
    return done.stdout + done.stderr


def test_the_command_runs_the_main_job(home):
    shell(home, "onlydense run examples/impact/run.pvd --out job")
    assert (home / "job/report.html").is_file() and (home / "site/onlydense/py.typed").is_file()
    (installed,) = home.glob("site/onlydense-*.dist-info")
    assert installed.stem == "-".join(shell(home, "onlydense --version").split())
    shell(home, "onlydense view job --screenshot job.png --size 160x120")
    assert (home / "job.png").is_file()


def test_python_starts_the_program_that_the_wheel_carries(home):
    script = (
        "import onlydense as o, onlydense_paraview; print(o.find_launcher(), o.command('help'))"
    )
    said = shell(home, f'{sys.executable} -c "{script}"')
    assert said.startswith(f"{home}/site/onlydense/program/onlydense ") and "forecast" in said


def test_tensorflow_is_the_one_step_that_doctor_and_the_networks_name(home):
    (step,) = re.findall("`(mvn .*)`", shell(home, "onlydense doctor"))
    fit = "onlydense fit examples/impact --out grid.odm --basis grid --steps 5 --frames :12"
    assert step in shell(home, fit, code=1)
    assert step.replace(str(home), "$HOME") in (ROOT / "docs/install.md").read_text()
    shell(home, step)
    shell(home, fit)

import csv
import subprocess
import sys
from pathlib import Path

import pytest

SCRIPT = Path(__file__).resolve().parents[4] / "examples" / "limit" / "whipple_equation.py"
SHIELD = "--bumper 0.0012 --wall 0.0032 --standoff 0.1 --projectile-density 2800".split()


def write(*more):
    return subprocess.run([sys.executable, SCRIPT, *SHIELD, *more], capture_output=True, text=True)


def test_it_gives_the_diameters_that_were_worked_out_in_nasas_own_units():
    _, *rows = csv.DictReader(write("--wall-yield", "2.7579e8").stdout.splitlines())
    found = {int(row["speed"]): 100 * float(row["diameter"]) for row in rows}
    expected = {1000: 0.4577, 3000: 0.2287, 5000: 0.3988, 7000: 0.5690, 10000: 0.4486}
    assert {speed: found[speed] for speed in expected} == pytest.approx(expected, abs=1e-4)


def test_a_stress_in_ksi_is_refused():
    assert "pascals" in write("--wall-yield", "40").stderr

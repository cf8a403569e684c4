"""Runs the Python of the docs. The guide's fits of the shipped studies then serve the examples."""
import re
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[3]


def run(page):
    names = {}
    for block in re.findall(r"```python\n(.*?)```", (ROOT / page).read_text(), re.S):
        exec(compile(block, page, "exec"), names)
    return names


def test_the_python_of_the_docs_runs(models, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    models.mkdir(exist_ok=True)
    Path("out").symlink_to(models)
    Path("examples").symlink_to(ROOT / "examples")
    Path("plate.odm").symlink_to("out/plate.odm")
    guide = run("docs/guide.md")
    assert guide["best"]["params"]["thickness"] == pytest.approx(0.0022, abs=1e-4)
    assert run("README.md")["risk"].round().tolist() == [0, 0, 1]
    assert run("docs/python.md")["speeds"].shape == (50, 3)

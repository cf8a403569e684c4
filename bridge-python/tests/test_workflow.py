"""Fitting, measuring and asking a study, as a Python program does."""

import os
import shutil
import signal
import subprocess
import sys
import tempfile

import numpy as np
import pytest

import onlydense
import runs

QUICK = {"basis": "pod", "dynamics": "linear", "modes": 2}
START = np.mgrid[:6.0, :5.0, :4.0].reshape(3, -1).T
VELOCITY = 0.1 * START + [2, 0, 0]
pytestmark = pytest.mark.filterwarnings("ignore::onlydense.ModelWarning")


def frames():
    """A block that stretches, from a solver that keeps one buffer."""
    points = np.empty_like(START)
    for time in np.arange(12) / 10:
        points[:] = START + time * VELOCITY
        yield time, points, {"velocity": VELOCITY, "mass": np.full(len(START), 0.5)}


@pytest.fixture
def scratch(tmp_path, monkeypatch):
    (tmp_path / "scratch").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "scratch"))
    return tmp_path / "scratch"


@pytest.fixture(scope="module")
def alloys(made):
    with onlydense.Model(made / "alloys/model.odm") as study:
        yield study


def test_frames_in_memory_become_a_model_that_outlives_ctrl_c(tmp_path, scratch, monkeypatch):
    def interrupt(block):
        raise KeyboardInterrupt

    seen = []
    with onlydense.fit(frames(), progress=lambda *told: seen.append(told), **QUICK) as model:
        monkeypatch.setattr(model._bridge, "_receive", interrupt)
        with pytest.raises(KeyboardInterrupt):
            model.frame(0.55)
        assert model.pid is None
        np.testing.assert_allclose(model.frame(0.55).points, START + 0.55 * VELOCITY, atol=1e-5)
        model.save(tmp_path / "block.odm")
        (tmp_path / "notes.odm").write_text("mine")
        with pytest.raises(onlydense.ModelError, match="notes.odm"):
            model.save(tmp_path / "notes.odm")
    assert len({stage for stage, _ in seen}) > 1 and all(0 <= done <= 1 for _, done in seen)
    assert (tmp_path / "notes.odm").read_text() == "mine" and not list(scratch.iterdir())
    with pytest.raises(onlydense.ModelError, match="closed"):
        model.frame(0)
    with onlydense.Model(tmp_path / "block.odm") as saved:
        assert saved.times()[11] == 1.1
        shutil.copyfile(tmp_path / "notes.odm", tmp_path / "block.odm")
        with pytest.raises(onlydense.ModelError, match="was replaced"):
            saved.report()


def test_frames_in_memory_are_measured_as_numpy_does():
    found = onlydense.measure(frames(), times="last")["quantities"]
    assert found["total.kineticEnergy"] == pytest.approx([0.25 * (VELOCITY**2).sum()])


def test_a_study_in_memory_has_paths_from_the_working_folder(made, monkeypatch):
    monkeypatch.chdir(made)
    table = [{"input": f"s{n}/run.pvd", "params": {"speed": n}} for n in np.arange(1, 4)]
    with onlydense.fit({"runs": table}, **QUICK) as study:
        assert study.ranges == {"speed": (1, 3)}


@pytest.mark.parametrize(
    "source, message",
    [
        ([], "no frames"),
        ([(0, START, {}), (0, START, {})], "frame 1: times must increase"),
        ([(0, START.T, {})], "frame 0: points must have the shape"),
        ([(0, START, {"heat": [1]})], "'heat' has the shape"),
        ([START], "frame 0 is not"),
        ({"input": "a"}, "a study is"),
        ("-missing.pvd", "-missing.pvd"),
    ],
)
def test_bad_input_is_an_exception_and_leaves_nothing(source, message, scratch):
    with pytest.raises(onlydense.ModelError, match=message):
        onlydense.fit(source)
    assert not list(scratch.iterdir())


def test_designs_broadcast_in_any_order(alloys):
    speeds = np.array([[1.5], [2.0], [2.5]])
    table = alloys.predict("total.speed", {"speed": speeds, "alloy": ["a", "b"]})
    assert table.shape == (3, 2) and (np.diff(table, axis=0) > 0).all()
    one = {"alloy": "b", "speed": 2}
    assert alloys.predict("total.speed", one) == table[1, 1]
    assert alloys.chance(f"total.speed<={table[1, 1]}", one) == pytest.approx(0.5)
    high = alloys.interval("total.speed", one)[1]
    assert alloys.chance(f"total.speed<={high}", one) == pytest.approx(0.95)
    assert alloys.predict("total.speed", {"speed": [], "alloy": "a"}).shape == (0,)


@pytest.mark.parametrize(
    "quantity, designs, message",
    [
        ("total.sped", {"speed": 2}, "total.sped"),
        ("total.speed", {"sped": 2}, "takes the parameters"),
        ("total.speed", {"speed": [2, np.nan]}, "finite"),
        ("total.speed", {"speed": [2, 300]}, "extrapolate"),
        ("total.speed", {"speed": 2, "alloy": "c"}, "one of"),
        ("total.speed", {"speed": [1, 2, 3], "alloy": ["a", "b"]}, "do not broadcast"),
    ],
)
def test_bad_designs_are_refused(alloys, quantity, designs, message):
    with pytest.raises(onlydense.ModelError, match=message):
        alloys.predict(quantity, designs)


def test_a_failed_check_raises_with_its_answer(made):
    with pytest.raises(onlydense.Unmet, match="keep it") as unmet:
        onlydense.command("evaluate", made / "wave/model.odm", made / "wave-in", strict=True)
    assert unmet.value.answer["model"] == "model.odm"


def test_no_feasible_design_is_an_answer_with_a_warning(alloys):
    with pytest.warns(onlydense.ModelWarning, match="no design"):
        found = alloys.optimize(minimize="speed", limit="total.speed>=1e6", params={"alloy": "a"})
    assert found["feasible"] is False


def test_a_warning_points_at_the_caller(alloys):
    with pytest.warns(onlydense.ModelWarning, match="speed goes outside") as caught:
        alloys.predict("total.speed", {"speed": 3.1, "alloy": "a"})
    assert {each.filename for each in caught} == {__file__}


def test_java_says_why_it_does_not_start(monkeypatch):
    monkeypatch.setenv("ONLYDENSE_JAVA_OPTS", "-Xmx1k")
    with pytest.raises(onlydense.ModelError, match="Too small maximum heap"):
        onlydense.measure(runs.IMPACT)


def test_ctrl_c_leaves_no_process_and_the_earlier_model(made, tmp_path, scratch):
    home = runs.launcher(tmp_path, f'echo $$ >"{tmp_path}/pid"; exec "{runs.HOME}/onlydense" "$@"')
    (tmp_path / "out").mkdir()
    earlier = shutil.copy(made / "wave/model.odm", tmp_path / "out")
    script = "import onlydense, sys; onlydense.fit(*sys.argv[1:], basis='grid', steps=10**6)"
    with subprocess.Popen(
        [sys.executable, "-c", script, runs.IMPACT, earlier],
        cwd=runs.HOME / "bridge-python",
        env=dict(os.environ, ONLYDENSE_HOME=home, TMPDIR=str(scratch)),
        stderr=subprocess.PIPE,
        text=True,
    ) as python:
        assert any(line.startswith("Training") for line in python.stderr)
        python.send_signal(signal.SIGINT)
        assert python.stderr.read().endswith("KeyboardInterrupt\n")
    with pytest.raises(ProcessLookupError):
        os.kill(int((tmp_path / "pid").read_text()), 0)
    assert {file.name for file in (tmp_path / "out").iterdir()} <= {
        "model.odm",
        "model.odm.checkpoint",
    }
    assert (tmp_path / "out/model.odm").read_bytes() == (made / "wave/model.odm").read_bytes()
    assert not list(scratch.iterdir())


def test_a_forecast_ends_where_it_would_strike_an_untouched_body():
    block, wall = (
        np.mgrid[-17:-14, 4:7, 4:7].reshape(3, -1).T,
        np.mgrid[:2, :10, :10].reshape(3, -1).T,
    )
    material = np.repeat([2, 1], [len(block), len(wall)])
    velocity = np.outer(material == 2, [1.0, 0, 0])
    arrays = {"velocity": velocity, "material": material}
    with onlydense.fit((t, np.r_[block, wall] + t * velocity, arrays) for t in range(11)) as model:
        with pytest.warns(onlydense.ModelWarning, match="ends at time 14"):
            assert model.times(30)[-1] == pytest.approx(14, abs=0.1)
        with pytest.raises(onlydense.ModelError, match="ends at time 14"):
            model.frame(20)
        with pytest.warns(onlydense.ModelWarning, match="not credible"):
            assert model.frame(30, extrapolate=True).points[:27, 0].max() == pytest.approx(15)

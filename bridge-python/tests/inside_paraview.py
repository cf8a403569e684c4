"""Tests that need ParaView's own interpreter. test_paraview.py runs this file in pvpython."""

import gc
import json
import os
import shutil
import signal
import sys

import numpy as np
import pytest
from scipy.sparse.csgraph import connected_components
from scipy.spatial import cKDTree

if __name__ == "__main__":
    sys.stdout, sys.stderr = (sys.__stdout__, sys.__stderr__)  # pvpython sends them to VTK
    JOBS = os.path.join(os.path.dirname(__file__), "inside_paraview_jobs.py")
    sys.exit(pytest.main([__file__, JOBS, "-q", "--tb=short", "-p", "no:cacheprovider"]))

import runs

pytestmark = pytest.mark.usefixtures("messages")


@pytest.fixture(scope="module", autouse=True)
def impact(pv, made):
    """Holds the model open, so that the readers of all tests share one child process."""
    return sys.modules["onlydense_paraview"].shared_model(str(made / "impact/model.odm"))


def output(source, time):
    source.UpdatePipeline(time)
    return source.GetClientSideObject().GetOutputDataObject(0)


def frame(source, time):
    return runs.contents(output(source, time))


def open_model(pv, folder, **properties):
    return pv.OpenDataFile(str(folder / "model.odm"), **properties)


def set_all(source, **properties):
    for name, value in properties.items():
        setattr(source, name, value)
    source.UpdatePipelineInformation()
    return source


def test_pathlines_can_follow_the_ids(pv, made):
    arrays = output(open_model(pv, made / "eroding"), 0).GetPointData()
    assert arrays.GetGlobalIds().GetName() == "id"


def assert_plays(reader, *folders):
    exported = [step for folder in folders for step in runs.series(folder)]
    assert list(reader.TimestepValues)[: len(exported)] == [time for time, _ in exported]
    for time, expected in exported:
        runs.assert_same(frame(reader, time), expected)


def test_a_run_and_its_forecast(pv, made):
    reader = open_model(pv, made / "impact")
    assert_plays(reader, made / "impact/reconstructed", made / "impact/forecast")
    shown = output(reader, 0)
    assert shown.GetNumberOfVerts() == shown.GetNumberOfPoints()


def test_times_between_steps_and_past_the_default_end(pv, made, messages):
    reader = set_all(open_model(pv, made / "impact"), ForecastEnd=1e-5, FramesPerInterval=3)
    assert len(reader.TimestepValues) == 3 * 125 + 1 and reader.TimestepValues[-1] == 1e-5
    for folder in ("between", "later"):
        [(time, expected)] = runs.series(made / folder)
        runs.assert_same(frame(reader, time), expected)
    frame(reader, 1e-5)
    assert messages().count("beyond the tested horizon") == 1


def test_fields_modes_and_fraction(pv, made, impact):
    reader = set_all(open_model(pv, made / "impact"), Fields=["velocity"], NumberOfModes=2)
    whole = frame(reader, 3e-6)
    assert "velocity" in whole[1] and not {"rho", "displacement"} & set(whole[1])
    runs.assert_close(whole[0], impact.frame(3e-6, modes=2).points)
    assert np.abs(whole[0] - impact.frame(3e-6).points).max() > 1e-5
    some = frame(set_all(reader, ParticleFraction=0.1), 3e-6)
    assert len(some[0]) == round(0.1 * len(whole[0]))
    assert np.abs(some[0][:, None] - whole[0]).sum(2).min(1).max() < 1e-8


def test_paraview_sees_the_true_ranges(pv, made):
    reader = open_model(pv, made / "impact")
    for time in (1e-6, 7e-6):
        points, arrays, _ = frame(reader, time)
        bounds = np.stack([points.min(0), points.max(0)], 1).ravel()
        np.testing.assert_allclose(reader.GetDataInformation().GetBounds(), bounds)
        for name in ("velocity", "rho", "uncertainty"):
            values = arrays[name].reshape(len(points), -1)
            columns = dict(enumerate(values.T))
            if len(columns) > 1:
                columns[-1] = np.linalg.norm(values, axis=1)
            for c, column in columns.items():
                found = reader.PointData[name].GetRange(c)
                np.testing.assert_allclose(found, [column.min(), column.max()], rtol=1e-6)


def test_an_earlier_frame_keeps_its_values(pv, made):
    reader = open_model(pv, made / "impact")
    kept = output(reader, 1e-6).NewInstance()
    kept.ShallowCopy(output(reader, 1e-6))
    before = runs.contents(kept)
    for time in (2e-6, 3e-6, 4e-6):
        output(reader, time)
        gc.collect()
    runs.assert_same(runs.contents(kept), before)


def test_a_filter_may_keep_the_arrays_of_many_steps(pv, made, impact):
    reader = set_all(open_model(pv, made / "impact"), ForecastEnd=1e-6)
    renamed = pv.RenameArrays(reader)
    renamed.PointArrays = ["velocity", "v"]
    kept = sys.modules["onlydense.paraview.datasets"].leaves(output(pv.GroupTimeSteps(renamed), 0))
    assert len(kept) == 81
    for time, (_, part) in zip(reader.TimestepValues, kept):
        runs.assert_close(runs.contents(part)[1]["v"], impact.frame(time).arrays["velocity"])


def test_a_study(pv, made, messages):
    reader = set_all(open_model(pv, made / "study"), Run=2)
    assert_plays(reader, made / "second")
    assert_plays(set_all(reader, Parameters="speed = 2.5"), made / "new")
    assert "outside the fitted range" not in messages()
    output(set_all(reader, Parameters="speed=9"), 1)
    assert "speed=9.00000 is outside the fitted range" in messages()


def test_sliders_span_the_fitted_ranges_and_give_that_design(pv, made, messages):
    reader = open_model(pv, made / "study")
    limits = reader.GetProperty("Value1").FindDomain("vtkSMDoubleRangeDomain")
    assert (limits.GetMinimum(0), reader.Value1, limits.GetMaximum(0)) == (1, 2, 3)
    assert [reader.GetPropertyValue(f"Parameter{n}") for n in (1, 2)] == ["speed", ""]
    assert_plays(set_all(reader, UseSliders=1, Value1=2.5), made / "new")
    assert_plays(set_all(reader, Value1=1.2, Parameters="speed=2.5"), made / "new")
    assert_plays(set_all(reader, UseSliders=0, Parameters="", Run=2), made / "second")
    assert "Traceback" not in messages()


def test_a_choice_is_a_menu(pv, made, messages):
    reader = open_model(pv, made / "alloys")
    assert list(reader.GetProperty("Choice1").Available) == ["b", "a"]  # The commonest first.
    assert [reader.GetPropertyValue(f"ChoiceName{n}") for n in (1, 2)] == ["alloy", ""]
    assert_plays(set_all(reader, UseSliders=1, Value1=2, Choice1="b"), made / "of-b")
    assert_plays(set_all(reader, Choice1="a", Parameters="alloy=B"), made / "of-b")
    assert "Traceback" not in messages()


def test_a_load_lies_in_its_plane_and_sums_to_its_momentum(pv, made):
    image = output(pv.OpenDataFile(str(made / "load/load1.vti")), 0)
    corners = np.array([image.GetPoint(i) for i in range(image.GetNumberOfPoints())])
    assert np.abs((corners - [0.02, 0, 0]) @ [1, 0.2, 0]).max() < 1e-12
    total = np.sum(image.GetCellData().GetArray("momentum_per_area")) * image.GetSpacing()[0]
    measured = json.loads((made / "load/quantities.json").read_text())["quantities"]
    assert 0.9 < total / measured["load1.momentum"][0] <= 1 + 1e-9


def test_sliders_change_the_shape(pv, made, messages):
    reader = set_all(open_model(pv, made / "shapes"), Run=4)
    assert_plays(reader, made / "fourth")
    names = [reader.GetPropertyValue(f"Parameter{n}") for n in (1, 2)]
    speed, length = (f"Value{names.index(name) + 1}" for name in ("speed", "length"))
    assert_plays(set_all(reader, UseSliders=1, **{speed: 2.2, length: 9}), made / "unseen")
    sizes = [np.ptp(frame(set_all(reader, **{length: n}), 0)[0][:, 0]) for n in (8.5, 11.5)]
    assert sizes[1] - sizes[0] == pytest.approx(3, abs=0.5)
    few = frame(set_all(reader, NumberOfModes=1), 1.5)
    assert "uncertainty" not in few[1]
    assert np.abs(few[0] - frame(set_all(reader, NumberOfModes=0), 1.5)[0]).max() > 1e-3
    assert "Traceback" not in messages()


@pytest.mark.parametrize(
    "run, properties",
    [
        ("unseen-in", {"Parameters": "speed=2.2, length=9"}),
        ("unseen-in", {"Parameters": "speed=2.2, length=9", "CompareWith": "Projection"}),
        ("shape4", {"Run": 4}),
    ],
)
def test_the_error_of_a_design_at_its_own_particles(pv, made, run, properties):
    simulation = pv.OpenDataFile(str(made / run / "run.pvd"))
    model = str(made / "shapes/model.odm")
    compared = pv.OnlyDenseError(Input=simulation, ModelFile=model, **properties)
    points = runs.series(made / run)[10][1][0]
    moved = 0.1 * np.linalg.norm(points, axis=1).mean()
    assert len(errors(compared, 1)) == len(points) and 0 < errors(compared, 1).mean() < 0.2 * moved


def test_an_error_bound_holds_on_screen(pv, made):
    reader = open_model(pv, made / "bounded")
    for time, (points, arrays, _) in runs.series(made / "s1"):
        shown, rows = frame(reader, time), arrays["id"] - 100
        assert np.abs(shown[0][rows] - points).max() <= 1e-4
        assert np.abs(shown[1]["velocity"][rows] - arrays["velocity"]).max() <= 1e-3


def test_fragments_are_the_clusters_that_scipy_finds(pv, made):
    reader = open_model(pv, made / "impact")
    assert "fragment" not in frame(reader, 6e-6)[1]
    points, arrays, _ = frame(set_all(reader, Fragments=1, LinkLength=2e-4, MinParticles=3), 6e-6)
    near = cKDTree(points).sparse_distance_matrix(cKDTree(points), 2e-4)
    cluster = connected_components(near)[1]
    cluster[np.bincount(cluster)[cluster] < 3] = -1
    pairs = set(zip(cluster, arrays["fragment"]))
    assert len(pairs) == len(set(cluster)) == arrays["fragment"].max() + 1 > 3
    assert (-1, 0) in pairs


def test_a_periodic_channel_with_an_inlet(pv, made, messages):
    reader = open_model(pv, made / "channel")
    assert_plays(reader, made / "channel/reconstructed", made / "channel/forecast")
    assert [frame(reader, t)[1]["alive"].sum() for t in (0.1, 0.3, 0.35, 3.2)] == [16, 48, 48, 160]
    points, arrays, _ = frame(reader, 2.5)
    truth = runs.series(made / "channel-in")[25][1]
    assert frame(reader, 2.9)[1]["displacement"].max() > 16
    assert np.abs((points - truth[0] + 8) % 16 - 8).max() < 0.05
    assert 0 <= points[:, 0].min() and points[:, 0].max() < 16.05
    np.testing.assert_allclose(arrays["rho"], truth[1]["rho"], rtol=0, atol=5e-6)
    assert "Traceback" not in messages()


def test_eroded_particles_and_no_velocity(pv, made, messages):
    reader = open_model(pv, made / "eroding")
    assert_plays(reader, made / "eroding/reconstructed", made / "eroding/forecast")
    assert [(frame(reader, t)[1]["alive"] == 0).sum() for t in (1.15, 1.25, 2.2)] == [0, 10, 10]
    assert "Traceback" not in messages()


def test_a_field_on_a_grid(pv, made, messages):
    reader = open_model(pv, made / "wave")
    assert_plays(reader, made / "wave/reconstructed", made / "wave/forecast")
    assert output(reader, 0).GetExtent() == (0, 11, 0, 7, 0, 0)
    assert output(set_all(reader, ParticleFraction=0.25), 0).GetExtent() == (0, 5, 0, 3, 0, 0)
    assert messages().count("OnlyDense") == 1 and "untested" in messages()


def test_a_mode_swings(pv, made):
    reader = set_all(open_model(pv, made / "impact"), Mode=3)
    points, arrays, notes = runs.series(made / "impact/modes")[2][1]
    assert len(reader.TimestepValues) == 24
    runs.assert_same(frame(reader, 0), (points + arrays["displacement"], arrays, notes))
    swung = frame(set_all(reader, Amplitude=2), 0.5)[0]
    runs.assert_close(swung, points - 2 * arrays["displacement"])


def test_the_coefficient_table(pv, made):
    table = output(pv.OnlyDenseCoefficients(ModelFile=str(made / "impact/model.odm")), 0)
    time, (_, arrays, _) = runs.series(made / "impact/reconstructed")[40]
    mode = runs.series(made / "impact/modes")[1][1][1]["mode"]
    assert (table.GetNumberOfRows(), table.GetNumberOfColumns()) == (101, 2 + 3 * 6)
    assert table.GetColumnByName("Time").GetValue(40) == time
    assert [table.GetColumnByName("predicted").GetValue(j) for j in (80, 81)] == [0, 1]
    inner = (mode * arrays["displacement"]).sum(1).mean()
    assert table.GetColumnByName("displacement 02").GetValue(40) == pytest.approx(inner, rel=1e-3)


def errors(source, time, name="error"):
    parts = sys.modules["onlydense.paraview.datasets"].leaves(output(source, time))
    return np.concatenate([runs.contents(part)[1][name] for _, part in parts])


@pytest.mark.parametrize("method", ["Model", "Projection"])
def test_the_error_of_a_run_in_two_parts(pv, made, method):
    simulation = pv.OpenDataFile(str(runs.IMPACT))
    model = str(made / "impact/model.odm")
    compared = pv.OnlyDenseError(Input=simulation, ModelFile=model, CompareWith=method)
    for time, (_, arrays, _) in runs.series(made / "impact/reconstructed")[62:0:-30]:
        for name in ("error", "velocity_error", "rho_error"):
            found, expected = errors(compared, time, name), arrays[name]
            np.testing.assert_allclose(found, expected, atol=5e-3 * expected.max())
    assert "error" not in simulation.PointData.keys()


@pytest.mark.parametrize("files", ["run.pvd", "f_*.vtp"])
def test_the_error_follows_ids(pv, made, files):
    simulation = pv.OpenDataFile(sorted(map(str, (made / "eroding-in").glob(files))))
    compared = pv.OnlyDenseError(Input=simulation, ModelFile=str(made / "eroding/model.odm"))
    expected = runs.series(made / "eroding/reconstructed")[15][1][1]["error"]
    arrays = frame(compared, simulation.TimestepValues[15])[1]
    assert len(arrays["id"]) == len(expected) - 10 and expected.max() > 1e-3
    np.testing.assert_allclose(arrays["error"], expected[arrays["id"] - 100], atol=2e-6)


@pytest.mark.parametrize("shift", [0, 1e-4])
def test_the_error_of_other_particles(pv, made, impact, tmp_path, shift):
    """Some of the model's particles in a new order, on their places or off them."""
    rows = np.random.RandomState(0).permutation(len(impact.reference))[:500]
    frames = [(t, impact.frame(t).points[rows] + [0, shift, 0]) for t in (0.0, 1e-6)]
    index = runs.write(tmp_path / "in", "vtp", [(t, runs.polydata(x), {}) for t, x in frames])
    simulation = pv.OpenDataFile(str(index))
    compared = pv.OnlyDenseError(Input=simulation, ModelFile=str(made / "impact/model.odm"))
    typical = errors(compared, 1e-6).mean()
    assert 1e-7 < typical < 1e-4 if shift else typical < 1e-8


@pytest.mark.parametrize("method", ["Model", "Projection"])
def test_the_error_follows_particles_from_birth_and_round_the_box(pv, made, method):
    simulation = pv.OpenDataFile(str(made / "channel-in/run.pvd"))
    model = str(made / "channel/model.odm")
    compared = pv.OnlyDenseError(Input=simulation, ModelFile=model, CompareWith=method)
    assert len(errors(compared, 2.5)) == 160 and errors(compared, 2.5).max() < 0.05
    assert errors(compared, 2.5, "rho_error").max() < 5e-6


@pytest.mark.parametrize("kind", ["cells", "ghosts", "overlaps"])
def test_the_error_reads_particles_as_the_fit_does(pv, made, tmp_path, kind):
    index = runs.stored_otherwise(tmp_path / "in", kind)
    plain, other = (
        pv.OnlyDenseError(pv.OpenDataFile(str(file)), ModelFile=str(made / "bounded/model.odm"))
        for file in (made / "s1/run.pvd", index)
    )
    for name in ("error", "velocity_error"):
        found = errors(other, 0.3, name)
        assert len(found) == (192 if kind == "cells" else 212) and found.max() < 2e-3
        np.testing.assert_array_equal(np.unique(found), np.unique(errors(plain, 0.3, name)))


def test_the_error_on_a_grid(pv, made):
    simulation = pv.OpenDataFile(str(made / "wave-in/run.pvd"))
    compared = pv.OnlyDenseError(Input=simulation, ModelFile=str(made / "wave/model.odm"))
    assert output(compared, 1).GetPointData().GetArray("error").GetRange()[1] < 1e-3


def test_another_body_is_refused(pv, made, messages):
    simulation = pv.OpenDataFile(str(made / "s1/run.pvd"))
    compared = pv.OnlyDenseError(Input=simulation, ModelFile=str(made / "impact/model.odm"))
    assert output(compared, 0).GetNumberOfPoints() == 0
    assert messages().count("not of the model's body") == 1


def test_a_failure_is_one_readable_error(pv, made, messages):
    reader = pv.OnlyDenseReader(FileName=str(made / "missing.odm"))
    assert output(reader, 0).GetNumberOfPoints() == 0
    assert len(messages().strip().splitlines()) == 1 and "missing.odm" in messages()
    assert output(set_all(reader, FileName=str(made / "impact/model.odm")), 0).GetNumberOfPoints()


def test_the_child_is_restarted_and_ends_with_its_reader(pv, made, tmp_path, messages):
    path = shutil.copy(str(made / "eroding/model.odm"), str(tmp_path))
    shared_model = sys.modules["onlydense_paraview"].shared_model
    reader = pv.OnlyDenseReader(FileName=path)
    before = frame(reader, 0.5)
    pid = shared_model(path).pid
    os.kill(pid, signal.SIGKILL)
    assert runs.ends(pid)
    output(reader, 0.6)  # restarts it, or reports the loss if the system has not yet done so
    assert "Traceback" not in messages()
    runs.assert_same(frame(reader, 0.5), before)
    pid = shared_model(path).pid
    pv.Delete(reader)
    del reader
    gc.collect()
    assert runs.ends(pid)


def test_a_saved_state_reopens(pv, made, tmp_path, messages):
    pv.ResetSession()
    reader = pv.OnlyDenseReader(registrationName="kept", FileName=str(made / "impact/model.odm"))
    set_all(reader, ForecastEnd=7.2e-6, FramesPerInterval=2, NumberOfModes=5, Fields=["rho"])
    before, times = frame(reader, 7e-6), list(reader.TimestepValues)
    pv.SaveState(str(tmp_path / "state.pvsm"))
    pv.ResetSession()
    pv.LoadState(str(tmp_path / "state.pvsm"))
    reader = pv.FindSource("kept")
    assert list(reader.TimestepValues) == times
    runs.assert_same(frame(reader, 7e-6), before)
    assert not messages()

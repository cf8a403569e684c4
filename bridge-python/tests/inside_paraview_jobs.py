"""The writer and the filters that run jobs, in ParaView's own interpreter."""

import json
import os
import sys

import numpy as np
import pytest
from scipy.sparse.csgraph import connected_components
from scipy.spatial import cKDTree
from vtkmodules.util.numpy_support import vtk_to_numpy

import runs
from inside_paraview import errors, frame, output

pytestmark = pytest.mark.usefixtures("messages")
QUICK = "--basis pod --dynamics linear"


def columns(source):
    table = output(source, 0)
    found = map(table.GetColumn, range(table.GetNumberOfColumns()))
    return {column.GetName(): vtk_to_numpy(column) for column in found}


def watch(proxy, cancel_at=None):
    """Collects the stages that ParaView's progress bar shows, and presses its button in one."""
    algorithm, seen = proxy.GetClientSideObject(), []

    def show(*unused):
        seen.append((algorithm.GetProgressText() or "", algorithm.GetProgress()))
        if cancel_at and cancel_at in seen[-1][0]:
            algorithm.SetAbortExecute(1)

    algorithm.AddObserver("ProgressEvent", show)
    return seen


def children():
    with open(f"/proc/self/task/{os.getpid()}/children") as listed:
        return set(listed.read().split())


def test_save_data_fits_what_the_pipeline_clips_and_computes(pv, made, tmp_path, messages):
    simulation = pv.OpenDataFile(str(made / "s1/run.pvd"))
    some = pv.Threshold(pv.ConvertToPointCloud(simulation, CellGenerationMode=2))
    some.Scalars, some.LowerThreshold, some.UpperThreshold = ["POINTS", "id"], 100, 219
    computed = pv.Calculator(some, ResultArrayName="it's <fast>", Function="mag(velocity)")
    pv.SaveData(str(tmp_path / "model.odm"), computed, MaxError="0.01%", Options=QUICK)
    assert os.listdir(tmp_path) == ["model.odm"], messages()
    reader = pv.OpenDataFile(str(tmp_path / "model.odm"))
    assert list(reader.TimestepValues)[:20] == list(simulation.TimestepValues)
    for time in simulation.TimestepValues[::6]:
        (points, arrays, _), shown = frame(computed, time), frame(reader, time)
        rows = arrays["id"] - 100
        assert len(shown[0]) == 120 and np.abs(shown[0][rows] - points).max() < 1e-3
        assert np.abs(shown[1]["it's <fast>"][rows] - arrays["it's <fast>"]).max() < 1e-3
    assert "Traceback" not in messages() and "120 particles, 20 frames" in messages()


def test_files_with_no_times_get_the_model_that_the_command_gives(pv, made, tmp_path, messages):
    files = sorted(map(str, (made / "s1").glob("f_*.vtp")))
    pv.SaveData(str(tmp_path / "model.odm"), pv.OpenDataFile(files), Fields="", Options=QUICK)
    saved, fitted = (pv.OpenDataFile(str(f / "model.odm")) for f in (tmp_path, made / "timeless"))
    assert list(saved.TimestepValues) == list(fitted.TimestepValues), messages()
    assert saved.TimestepValues[1] == pytest.approx(0.1, rel=0.01)
    runs.assert_same(frame(saved, 1.234), frame(fitted, 1.234))
    assert "Traceback" not in messages()


@pytest.mark.parametrize("stage", ["Reading the time steps", "Training"])
def test_a_cancelled_writer_leaves_nothing(pv, made, tmp_path, messages, stage):
    simulation = pv.OpenDataFile(str(made / "s1/run.pvd"))
    writer = pv.CreateWriter(str(tmp_path / "model.odm"), simulation)
    writer.Options = "--basis siren --steps 1000000"
    seen, before = watch(writer, stage), children()
    writer.UpdatePipeline()
    assert stage in seen[-1][0] and messages().count("OnlyDense: cancelled") == 1
    assert not os.listdir(tmp_path) and children() <= before


def test_the_writer_replaces_no_foreign_file(pv, made, tmp_path, messages):
    (tmp_path / "notes.odm").write_text("a master document")
    pv.SaveData(str(tmp_path / "notes.odm"), pv.OpenDataFile(str(made / "s1/run.pvd")))
    assert (tmp_path / "notes.odm").read_text() == "a master document"
    assert "--overwrite" in messages() and os.listdir(tmp_path) == ["notes.odm"]


def test_measure_gives_the_commands_numbers_once(pv, made, messages):
    simulation = pv.OpenDataFile(str(runs.IMPACT))
    measured = pv.OnlyDenseMeasure(simulation, Planes="x=0.01", LinkLength=5e-4)
    seen, found = watch(measured), columns(measured)
    printed = json.loads((made / "measured/quantities.json").read_text())
    expected = {"Time": printed["times"], **printed["quantities"]}
    assert list(found) == list(expected)
    for name, values in expected.items():
        np.testing.assert_array_equal(found[name], np.array(values, float), name)
    assert all(warning in messages() for warning in printed["warnings"])
    for stage in ("Reading the time steps", "Measuring"):
        assert any(stage in text and 0 < done < 1 for text, done in seen)
    shown = pv.Show(measured, pv.CreateView("XYChartView"))
    assert shown.XArrayName == "Time"
    ticks = shown.GetProperty("SeriesVisibility").SMProperty
    ticks = [ticks.GetElement(i) for i in range(ticks.GetNumberOfElements())]
    assert [n for n, on in zip(ticks[::2], ticks[1::2]) if on == "1"] == [
        "body0.speed",
        "body1.speed",
    ]
    seen.clear()
    assert output(measured, 3e-6).GetNumberOfRows() == 81 and not seen
    assert "Traceback" not in messages()


def test_the_ranks_of_a_body_stay_one_body(pv, tmp_path, messages):
    index = runs.stored_otherwise(tmp_path / "in", "ghosts")
    found = columns(pv.OnlyDenseMeasure(pv.OpenDataFile(str(index)), Options="--mass 1"))
    assert (
        set(found["total.mass"]) == {192}
        and sum(".speed" in name and "body" in name for name in found) <= 1
    ), messages()
    assert "Traceback" not in messages()


def test_a_filter_is_cancelled_or_refused_with_one_message(pv, made, tmp_path, messages):
    measured = pv.OnlyDenseMeasure(pv.OpenDataFile(str(made / "s1/run.pvd")))
    measured.ScratchFolder, measured.Options = str(tmp_path), "--mass absent"
    assert not columns(measured) and "OnlyDense: the input" in messages()
    assert "absent" in messages() and str(tmp_path) not in messages()
    measured.Options = ""
    watch(measured, "Measuring")
    assert not columns(measured) and messages().count("OnlyDense: cancelled") == 1
    assert not os.listdir(tmp_path)


def test_fragments_of_a_simulation_are_those_of_measure_and_scipy(pv, made, messages):
    simulation = pv.OpenDataFile(str(runs.IMPACT))
    labelled = pv.OnlyDenseFragments(simulation, LinkLength=5e-4)
    counts = json.loads((made / "measured/quantities.json").read_text())["quantities"]
    for step in (80, 0, 1, 55):
        time = simulation.TimestepValues[step]
        labels = errors(labelled, time, "fragment")
        parts = sys.modules["onlydense.paraview.datasets"].leaves(output(simulation, time))
        tree = cKDTree(np.concatenate([runs.contents(part)[0] for _, part in parts]))
        cluster = connected_components(tree.sparse_distance_matrix(tree, 5e-4))[1]
        pairs = set(zip(cluster[labels > 0], labels[labels > 0]))
        assert len(pairs) == labels.max() == counts["fragments.count"][step]
        assert not set(cluster[labels == 0]) & set(cluster[labels > 0])
    assert "fragment" not in simulation.PointData.keys() and "Traceback" not in messages()


def test_fragments_follow_shuffled_rows_and_ghosts(pv, tmp_path, messages):
    index = runs.stored_otherwise(tmp_path / "in", "ghosts")
    labelled = pv.OnlyDenseFragments(pv.OpenDataFile(str(index)), LinkLength=1.1, MinParticles=2)
    labels, ids = (errors(labelled, 1.5, name) for name in ("fragment", "id"))
    points, arrays, _ = runs.series(tmp_path / "in")[15][1]
    tree = cKDTree(points[np.argsort(arrays["id"])])
    cluster = connected_components(tree.sparse_distance_matrix(tree, 1.1))[1]
    cluster[np.bincount(cluster)[cluster] < 2] = -1
    assert len(set(zip(cluster[ids - 100], labels))) == len(set(cluster)) == len(set(labels)) > 3
    assert "Traceback" not in messages()

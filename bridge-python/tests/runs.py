"""Small runs written by VTK, and VTK's reading of what OnlyDense exports."""

import subprocess
import time
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
from vtkmodules import vtkCommonCore, vtkCommonDataModel, vtkIOXML
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy

HOME = Path(__file__).resolve().parents[2]
IMPACT = HOME / "examples/impact/run.pvd"
ODD_NAME = "wave's höhe"


def onlydense(*words, code=0):
    command = [str(HOME / "onlydense"), *map(str, words)]
    done = subprocess.run(command, capture_output=True, text=True, timeout=300)
    assert done.returncode == code, done.stdout + done.stderr
    return done


def launcher(folder, script):
    path = folder / "onlydense"
    path.write_text("#!/bin/sh\n" + script)
    path.chmod(0o755)
    return str(path)


def write(folder, suffix, frames):
    folder.mkdir()
    steps = ""
    for j, (at, dataset, arrays) in enumerate(frames):
        for name, values in arrays.items():
            array = numpy_to_vtk(values, deep=True)
            array.SetName(name)
            dataset.GetPointData().AddArray(array)
        writer = vtkIOXML.vtkXMLDataSetWriter()
        writer.SetInputData(dataset)
        writer.SetFileName(str(folder / f"f_{j:02}.{suffix}"))
        writer.Write()
        steps += f'<DataSet timestep="{at!r}" file="f_{j:02}.{suffix}"/>'
    index = folder / "run.pvd"
    index.write_text(f'<VTKFile type="Collection"><Collection>{steps}</Collection></VTKFile>')
    return index


def polydata(positions):
    points, dataset = vtkCommonCore.vtkPoints(), vtkCommonDataModel.vtkPolyData()
    points.SetData(numpy_to_vtk(positions, deep=True))
    dataset.SetPoints(points)
    return dataset


def cloud(folder, speed, velocity=True, erode=False, length=8):
    """A block that stretches and bends, with its particles in a new order in every file."""
    start = np.stack(np.meshgrid(*map(np.arange, (float(length), 6.0, 4.0))), -1).reshape(-1, 3)
    stretch, bend, twist = (0.1 * speed * start, np.sin(start[:, ::-1]), np.cos(2 * start))
    frames = []
    for j in range(20):
        t = 0.1 * j
        rows = np.random.RandomState(j).permutation(len(start))
        rows = rows[rows >= 10] if erode and j >= 12 else rows
        moved = start + t * stretch + 0.1 * t * t * bend + 0.02 * np.sin(3 * t) * twist
        arrays = {"id": (rows + 100).astype(np.int32)}
        if velocity:
            arrays["velocity"] = (stretch + 0.2 * t * bend + 0.06 * np.cos(3 * t) * twist)[rows]
        frames.append((t, polydata(moved[rows]), arrays))
    return write(folder, "vtp", frames)


def stored_otherwise(folder, kind):
    """The block of `cloud`, with its values as cell data, or in two pieces that overlap."""
    plain, steps = cloud(folder, 1).parent, ""
    for j, (at, (points, arrays, _)) in enumerate(series(plain)):
        own = (
            [arrays["id"] % 2 == rank for rank in (0, 1)]
            if kind != "cells"
            else [points[:, 0] < 99]
        )
        for rank, mine in enumerate(own):
            rows = np.flatnonzero(mine | (arrays["id"] < 120))
            piece = polydata(points[rows])
            piece.SetVerts(vtkCommonDataModel.vtkCellArray())
            for row in reversed(range(len(rows))):
                piece.GetVerts().InsertNextCell(1, [row])
            named = {name: values[rows] for name, values in arrays.items()}
            if kind == "ghosts":
                named["vtkGhostType"] = (~mine[rows]).astype(np.uint8)
            for name, values in named.items():
                array = numpy_to_vtk(values[::-1] if kind == "cells" else values, deep=True)
                array.SetName(name)
                (piece.GetCellData() if kind == "cells" else piece.GetPointData()).AddArray(array)
            writer = vtkIOXML.vtkXMLPolyDataWriter()
            writer.SetInputData(piece)
            writer.SetFileName(str(folder / f"g_{j}_{rank}.vtp"))
            writer.Write()
            steps += f'<DataSet timestep="{at!r}" part="{rank}" file="g_{j}_{rank}.vtp"/>'
    index = folder / f"{kind}.pvd"
    index.write_text(f'<VTKFile type="Collection"><Collection>{steps}</Collection></VTKFile>')
    return index


def channel(folder):
    """Rows of particles that are poured one by one into a periodic channel, from frame 1 on.

    Their density is a small signal on a large offset.
    """
    x, y = np.mgrid[:16, :10].reshape(2, -1)
    start, speed = np.stack([x + 0.5, 1.0 * y, 0 * y], 1), 6 + 0.4 * y
    frames = []
    for j in range(30):
        t, rows = 0.1 * j, np.flatnonzero(y < j)
        moved = start + np.outer(speed * (t - 0.1 * (y + 1)), [1, 0, 0])
        arrays = {
            "id": rows.astype(np.int32),
            "velocity": np.outer(speed, [1.0, 0, 0])[rows],
            "rho": (1000 + 1e-4 * np.sin(x + t))[rows],
        }
        frames.append((t, polydata((moved % [16, 100, 100])[rows]), arrays))
    return write(folder, "vtp", frames)


def wave(folder):
    """A scalar on a fixed grid, with too few frames for a backtest."""
    y, x = np.mgrid[:8, :12].reshape(2, -1)
    frames = []
    for j in range(4):
        grid = vtkCommonDataModel.vtkImageData()
        grid.SetDimensions(12, 8, 1)
        frames.append((0.5 * j, grid, {ODD_NAME: np.sin(0.5 * x - 0.3 * j) * np.cos(0.4 * y)}))
    return write(folder, "vti", frames)


def contents(dataset):
    """Copies of the points, the point arrays and the field arrays."""

    def named(fields):
        arrays = map(fields.GetArray, range(fields.GetNumberOfArrays()))
        return {a.GetName(): vtk_to_numpy(a).copy() for a in arrays if a is not None}

    points = vtk_to_numpy(dataset.GetPoints().GetData()).copy()
    return points, named(dataset.GetPointData()), named(dataset.GetFieldData())


def read(file):
    reader = vtkIOXML.vtkXMLGenericDataObjectReader()
    reader.SetFileName(str(file))
    reader.Update()
    return contents(reader.GetOutput())


def series(folder):
    """The time and the contents of each frame of an exported series."""
    steps = ElementTree.parse(folder / "run.pvd").iter("DataSet")
    return [(float(step.get("timestep")), read(folder / step.get("file"))) for step in steps]


def assert_close(ours, theirs, name=""):
    """Equal up to the rounding of sums in single precision."""
    assert (ours.shape, ours.dtype) == (theirs.shape, theirs.dtype), name
    size = np.abs(theirs).max()
    np.testing.assert_allclose(ours, theirs, rtol=0, atol=3e-6 * size + 1e-12, err_msg=name)


def assert_same(ours, exported):
    """Errors need the truth, and files have `uncertainty` and `alive` only where these matter."""
    assert_close(ours[0], exported[0], "points")
    names = {name for name in exported[1] if not name.endswith("error")}
    assert names <= set(ours[1]) <= names | {"uncertainty", "alive"}
    assert "alive" in names or np.all(ours[1].get("alive", 1))
    for name in names:
        assert_close(ours[1][name], exported[1][name], name)
    # A series' warnings depend on how far it goes.
    for name in set(exported[2]) - {"TimeValue", "Warnings"}:
        np.testing.assert_array_equal(ours[2][name], exported[2][name], name)


def ends(pid):
    """Tells whether a process is gone within seconds, or is only waiting to be reaped."""
    for _ in range(200):
        state = subprocess.run(["ps", "-o", "stat=", "-p", str(pid)], capture_output=True).stdout
        if not state.strip() or state.strip().startswith(b"Z"):
            return True
        time.sleep(0.05)
    return False

"""Writes one tiny run in many formats, with VTK, h5py and SciPy rather than our own writers.

Particle i = 0..11 starts on a 3 x 2 x 2 lattice and moves at (i / 4, -1, 1 / 2). Frames are at
times 0, 1/2 and 1. Where a format has ids, the id is i + 1 and the rows are shuffled in each frame.
"""

import os
from pathlib import Path
from typing import Any

import h5py
import numpy as np
from scipy.io import netcdf_file
from vtkmodules import vtkCommonCore, vtkCommonDataModel, vtkIOLegacy, vtkIOXML
from vtkmodules.util.numpy_support import numpy_to_vtk

TIMES = np.array([0, 0.5, 1])
INDEX = np.arange(12)
START = np.stack([INDEX % 3, INDEX // 3 % 2, INDEX // 6], axis=1).astype(float)
VELOCITY = np.stack([INDEX / 4, np.full(12, -1), np.full(12, 0.5)], axis=1)
ORDERS = [np.random.default_rng(step).permutation(12) for step in range(3)]


def position(step: int) -> np.ndarray:
    return START + TIMES[step] * VELOCITY


def named(name: str, values: np.ndarray) -> Any:
    array = numpy_to_vtk(values, deep=True)
    array.SetName(name)
    return array


def polydata(step: int, rows: np.ndarray) -> Any:
    """The velocity is cell data, and the cells run backwards."""
    data = vtkCommonDataModel.vtkPolyData()
    data.SetPoints(vtkCommonCore.vtkPoints())
    data.GetPoints().SetData(named("Points", position(step)[rows]))
    data.SetVerts(vtkCommonDataModel.vtkCellArray())
    for point in reversed(range(len(rows))):
        data.GetVerts().InsertNextCell(1, [point])
    velocity = named("velocity", VELOCITY[rows[::-1]])
    velocity.SetComponentName(1, "second one")
    velocity.GetRange(-1)  # cached in the array, and so written as metadata
    data.GetCellData().SetVectors(velocity)
    data.GetPointData().SetGlobalIds(named("id", rows + 1))
    text = vtkCommonCore.vtkStringArray()
    text.SetName("solver")
    for line in ["POINTS 1 float", "", "long " * 30]:
        text.InsertNextValue(line)
    data.GetFieldData().AddArray(text)
    data.GetFieldData().AddArray(named("TIME", TIMES[step : step + 1]))
    return data


def save(writer: Any, data: Any, file: str) -> None:
    Path(file).parent.mkdir(exist_ok=True)
    writer.SetFileName(file)
    writer.SetInputData(data)
    writer.Write()


def vtk_files() -> None:
    for step, rows in enumerate(ORDERS):
        legacy = vtkIOLegacy.vtkPolyDataWriter()
        legacy.SetFileVersion([51, 42, 51][step])
        legacy.SetFileType([1, 2, 2][step])
        save(legacy, polydata(step, rows), f"legacy/run_{8 + step}.vtk")
        xml = vtkIOXML.vtkXMLPolyDataWriter()
        xml.SetDataMode(step)
        xml.SetCompressorType([1, 2, 3][step])
        xml.SetByteOrder(step % 2)
        save(xml, polydata(step, rows), f"xml/run_{8 + step}.vtp")
        pieces = vtkCommonDataModel.vtkMultiPieceDataSet()
        for rank, part in enumerate(np.split(rows, [4 + step])):
            pieces.SetPiece(rank, polydata(step, part))
        blocks = vtkCommonDataModel.vtkMultiBlockDataSet()
        blocks.SetBlock(0, vtkCommonDataModel.vtkImageData())
        blocks.GetBlock(0).SetDimensions(3, 3, 3)
        blocks.SetBlock(1, pieces)
        save(vtkIOXML.vtkXMLMultiBlockDataWriter(), blocks, f"multiblock/run_{step}.vtm")


def hdf_files() -> None:
    rows = np.concatenate(ORDERS)
    with h5py.File("temporal.vtkhdf", "w") as file:
        root = file.create_group("VTKHDF")
        root.attrs["Version"] = [2, 0]
        root.attrs["Type"] = np.bytes_("PolyData")
        points = np.concatenate([position(step)[ORDERS[step]] for step in range(3)])
        root.create_dataset("Points", data=points, chunks=(5, 3), compression="gzip", shuffle=True)
        root["NumberOfPoints"] = [5, 7] * 3
        root["PointData/id"] = (rows + 1).astype(">u4")
        root.create_dataset("CellData/velocity", data=VELOCITY[rows].astype("f4"), chunks=(7, 2))
        root["Vertices/NumberOfCells"] = root["Vertices/NumberOfConnectivityIds"] = [5, 7] * 3
        root["Vertices/Connectivity"] = [*range(5), *range(7)] * 3
        root["Vertices/Offsets"] = [*range(6), *range(8)] * 3
        root["Steps/Values"] = TIMES
        root["Steps"].attrs["NSteps"] = 3
        root["Steps/NumberOfParts"] = [2, 2, 2]
        root["Steps/PartOffsets"] = [0, 2, 4]
        root["Steps/PointOffsets"] = [0, 12, 24]
        for name in ["CellOffsets", "ConnectivityIdOffsets"]:
            root["Steps"][name] = [[12 * step, 0, 0, 0] for step in range(3)]
    with h5py.File("image.vtkhdf", "w", libver="latest") as file:
        root = file.create_group("VTKHDF")
        root.attrs.update(Version=[1, 0], Type="ImageData", WholeExtent=[0, 2, 0, 1, 0, 1])
        root.attrs.update(Origin=[0.0, 0, 0], Spacing=[1.0, 1, 1], Direction=np.eye(3).ravel())
        root["PointData/velocity"] = VELOCITY.reshape(2, 2, 3, 3)
    with h5py.File("run.h5part", "w") as file:
        for step, order in enumerate(ORDERS):
            group = file.create_group(f"Step#{9 + step}")
            group.attrs["TimeValue"] = TIMES[step]
            group["id"] = order + 1
            for axis, name in enumerate("xyz"):
                group[name] = position(step)[order, axis]
                group["v" + name] = VELOCITY[order, axis]


def ensight() -> None:
    def column(values: np.ndarray) -> str:
        return "".join(f"{value:12.5e}\n" for value in values.T.ravel())

    Path("ensight").mkdir(exist_ok=True)
    Path("ensight/run.case").write_text(
        "FORMAT\ntype: ensight gold\nGEOMETRY\nmodel: 1 run.geo*\n"
        "VARIABLE\nvector per node: 1 velocity run.vel\nTIME\ntime set: 1\nnumber of steps: 3\n"
        "filename start number: 0\nfilename increment: 1\ntime values: 0 0.5 1\n"
    )
    Path("ensight/run.vel").write_text(f"velocity\npart\n{1:10}\ncoordinates\n{column(VELOCITY)}")
    for step in range(3):
        Path(f"ensight/run.geo{step}").write_text(
            f"run\nrun\nnode id off\nelement id off\npart\n{1:10}\nparticles\ncoordinates\n"
            f"{12:10}\n{column(position(step))}point\n{12:10}\n"
            + "".join(f"{i + 1:10}\n" for i in INDEX)
        )


def exodus() -> None:
    with netcdf_file("run.exo", "w") as file:
        file.title = "run"
        file.api_version = file.version = np.float32(5.1)
        file.floating_point_word_size, file.file_size = np.int32(8), np.int32(1)
        sizes = dict(time_step=None, len_string=33, len_name=33, len_line=81, four=4, num_dim=3)
        sizes.update(num_nodes=12, num_elem=12, num_el_blk=1, num_el_in_blk1=12)
        sizes.update(num_nod_per_el1=1, num_nod_var=6)
        for dimension, size in sizes.items():
            file.createDimension(dimension, size)

        def put(name: str, kind: str, dimensions: str, values: Any) -> Any:
            variable = file.createVariable(name, kind, dimensions.split())
            variable[:] = values
            return variable

        put("time_whole", "d", "time_step", TIMES)
        put("eb_status", "i", "num_el_blk", [1])
        put("eb_prop1", "i", "num_el_blk", [1]).name = "ID"
        put(
            "connect1", "i", "num_el_in_blk1 num_nod_per_el1", INDEX[:, None] + 1
        ).elem_type = "SPHERE"
        names = [stem + axis for stem in ["DISPL", "VEL"] for axis in "XYZ"]
        put(
            "name_nod_var",
            "c",
            "num_nod_var len_name",
            np.array(names, "S33").view("S1").reshape(6, 33),
        )
        for axis, letter in enumerate("xyz"):
            put("coord" + letter, "d", "num_nodes", START[:, axis])
            for number, scale in [(1, TIMES), (4, np.ones(3))]:
                values = np.outer(scale, VELOCITY[:, axis])
                put(f"vals_nod_var{number + axis}", "d", "time_step num_nodes", values)


def ls_dyna() -> None:
    """Two solid elements on the twelve nodes, in single precision."""
    control = np.zeros(64, "<i4")
    control[:10] = 0x20202020
    control.view("<f4")[14] = 960
    words = {11: 1, 15: 4, 16: 12, 17: 6, 20: 1, 21: 1, 23: 2, 24: 1, 27: 7, 39: 33, 51: 1}
    words.update({43: 1000, 44: 1000, 45: 999, 46: 999})
    control[list(words)] = list(words.values())
    brick = np.array([1, 2, 5, 4, 7, 8, 11, 10])
    parts: list[np.ndarray] = [
        control,
        START.astype("<f4"),
        np.array([*brick, 1, *(brick + 1), 1], "<i4"),
    ]
    numbering = [-1, 0, 0, 0, 0, 12, 2, 0, 0, 0, 0, 0, 0, 0, 0, 1]
    parts.append(np.array([*numbering, *(INDEX + 1), 1, 2, 1, 1, 1], "<i4"))
    states = [
        np.array([TIMES[step], *position(step).ravel(), *VELOCITY.ravel(), *np.zeros(14)], "<f4")
        for step in range(3)
    ]
    Path("ls-dyna").mkdir(exist_ok=True)
    for name, blocks in [("d3plot", parts), ("d3plot01", states)]:
        data = b"".join(block.tobytes() for block in [*blocks, np.array([-999999], "<f4")])
        Path("ls-dyna", name).write_bytes(data.ljust(2048, b"\0"))


if __name__ == "__main__":
    os.chdir(Path(__file__).parent)
    for make in [vtk_files, hdf_files, ensight, exodus, ls_dyna]:
        make()

"""Writes the sets as VTK files and reads forecasts back, with VTK's own classes."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import numpy as np
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkPoints
from vtkmodules.vtkCommonDataModel import vtkImageData, vtkPolyData
from vtkmodules.vtkIOXML import (
    vtkXMLImageDataWriter,
    vtkXMLPolyDataWriter,
    vtkXMLStructuredGridReader,
)

from equations import SIDE, Array, Equation


def positions(equation: Equation, kept: Array) -> Array:
    i, j = np.nonzero(kept)
    return np.stack(
        [equation.origin + equation.spacing * i, equation.origin + equation.spacing * j, 0.0 * i], 1
    )


def save(writer: Any, data: Any, file: Path) -> None:
    writer.SetInputData(data)
    writer.SetFileName(str(file))
    writer.SetCompressorTypeToNone()
    if not writer.Write():
        raise OSError(f"{file}: cannot be written")


def write_grid(file: Path, equation: Equation) -> None:
    """Writes the full grid's points, without any values."""
    grid = vtkImageData()
    grid.SetDimensions(SIDE, SIDE, 1)
    grid.SetOrigin(equation.origin, equation.origin, 0)
    grid.SetSpacing(equation.spacing, equation.spacing, 1)
    save(vtkXMLImageDataWriter(), grid, file)


def write_series(folder: Path, equation: Equation, frames: Array, kept: Array) -> None:
    """Writes the kept points of some frames, and their index run.pvd."""
    folder.mkdir(parents=True)
    points = vtkPoints()
    points.SetData(numpy_to_vtk(positions(equation, kept), deep=True))
    index = ElementTree.Element("VTKFile", type="Collection", version="0.1")
    collection = ElementTree.SubElement(index, "Collection")
    for number, frame in enumerate(frames):
        cloud = vtkPolyData()
        cloud.SetPoints(points)
        for name, values in zip(equation.fields, frame):
            array = numpy_to_vtk(values[kept], deep=True)
            array.SetName(name)
            cloud.GetPointData().AddArray(array)
        file = f"frame_{number}.vtp"
        save(vtkXMLPolyDataWriter(), cloud, folder / file)
        time = str(number * equation.interval)
        ElementTree.SubElement(collection, "DataSet", timestep=time, file=file)
    ElementTree.ElementTree(index).write(folder / "run.pvd")


def read_series(folder: Path, equation: Equation, times: Sequence[float]) -> Array:
    """Returns values by frame, field, x and y; any that the series lacks are NaN."""
    entries = ElementTree.parse(folder / "run.pvd").findall("Collection/DataSet")
    if [float(entry.attrib["timestep"]) for entry in entries] != list(times):
        raise ValueError(f"{folder}: has other times than were asked for")
    frames = np.full((len(times), len(equation.fields), SIDE, SIDE), np.nan)
    for frame, entry in zip(frames, entries):
        reader = vtkXMLStructuredGridReader()
        reader.SetFileName(str(folder / entry.attrib["file"]))
        reader.Update()
        grid = reader.GetOutput()
        places = vtk_to_numpy(grid.GetPoints().GetData())[:, :2]
        i, j = np.rint((places - equation.origin) / equation.spacing).astype(int).T
        for values, name in zip(frame, equation.fields):
            values[i, j] = vtk_to_numpy(grid.GetPointData().GetArray(name))
    return frames

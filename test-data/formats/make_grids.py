"""Writes the first frame of make.py as a structured and a rectilinear VTKHDF file, with VTK 9.7."""

import os
from pathlib import Path

import numpy as np
from make import START, VELOCITY, named
from vtkmodules import vtkCommonCore, vtkCommonDataModel, vtkIOHDF

if __name__ == "__main__":
    os.chdir(Path(__file__).parent)
    structured = vtkCommonDataModel.vtkStructuredGrid()
    structured.SetPoints(vtkCommonCore.vtkPoints())
    structured.GetPoints().SetData(named("Points", START))
    rectilinear = vtkCommonDataModel.vtkRectilinearGrid()
    for axis, count in zip("XYZ", (3, 2, 2)):
        getattr(rectilinear, f"Set{axis}Coordinates")(named(axis, np.arange(float(count))))
    for name, grid in {"structured": structured, "rectilinear": rectilinear}.items():
        grid.SetDimensions(3, 2, 2)
        grid.GetPointData().AddArray(named("velocity", VELOCITY))
        writer = getattr(vtkIOHDF, "vtkHDFWriter")()
        writer.SetFileName(f"{name}.vtkhdf")
        writer.SetInputData(grid)
        writer.Write()

"""From NumPy's arrays to VTK's datasets, and back."""

from typing import Any, Dict, List, Optional, Tuple

import numpy as np
from vtkmodules import vtkCommonCore as core
from vtkmodules import vtkCommonDataModel as data
from vtkmodules.util import numpy_support

from ..frames import POINTS, Arrays, Frame, Note, Ranges


def to_vtk(name: str, values: np.ndarray) -> Any:
    """Copies the values: filters share an array's memory, and may keep it longer than NumPy."""
    array = numpy_support.numpy_to_vtk(values, deep=True)
    array.SetName(name)
    return array


def add_note(output: Any, name: str, value: Note) -> None:
    values = value if isinstance(value, np.ndarray) else np.array([value], np.float64)
    output.GetFieldData().AddArray(to_vtk(name, values))


def label(arrays: Any, ids: Optional[str], component_names: Dict[str, List[str]]) -> None:
    """Without these, pathlines go by row and a tensor's components get ParaView's names."""
    if ids and arrays.HasArray(ids):
        arrays.SetActiveGlobalIds(ids)
    for name, components in component_names.items():
        for c, text in enumerate(components):
            if text and arrays.HasArray(name):
                arrays.GetArray(name).SetComponentName(c, text)


def _cache_ranges(array: Any, ranges: List[Tuple[float, float]]) -> None:
    """Fills VTK's cache of ranges. ParaView wants them after each step and is slow at it."""
    keys, width = core.vtkDataArray, array.GetNumberOfComponents()
    info = array.GetInformation()
    for key in (keys.PER_COMPONENT(), keys.PER_FINITE_COMPONENT()):
        components = core.vtkInformationVector()
        components.SetNumberOfInformationObjects(width)
        for c in range(width):
            keys.COMPONENT_RANGE().Set(components.GetInformationObject(c), ranges[c], 2)
        key.Set(info, components)
    if width > 1:
        keys.L2_NORM_RANGE().Set(info, ranges[-1], 2)
        keys.L2_NORM_FINITE_RANGE().Set(info, ranges[-1], 2)


class Filler:
    """Puts frames into a dataset, and keeps from one to the next whatever did not change."""

    def __init__(self) -> None:
        self._kept: Dict[str, Tuple[np.ndarray, Any]] = {}
        self._vertices = data.vtkCellArray()

    def fill(self, output: Any, frame: Frame, ranges: Ranges, grid: Optional[List[int]]) -> None:
        named = {**frame.arrays, POINTS: frame.points}
        self._kept = {name: self._wrap(name, values) for name, values in named.items()}
        arrays = {name: array for name, (_, array) in self._kept.items()}
        points = core.vtkPoints()
        points.SetData(arrays[POINTS])  # this empties the cache of ranges, so it comes first
        output.SetPoints(points)
        for name, found in ranges.items():
            _cache_ranges(arrays[name], found)
        if grid:
            output.SetDimensions(grid)
        else:
            output.SetVerts(self._vertices_of(len(frame.points)))
        for name in frame.arrays:
            output.GetPointData().AddArray(arrays[name])
        if "displacement" in arrays:
            output.GetPointData().SetActiveVectors("displacement")
        for name, value in frame.notes.items():
            add_note(output, name, value)

    def _wrap(self, name: str, values: np.ndarray) -> Tuple[np.ndarray, Any]:
        """Reuses the VTK array of a constant, and with it the ranges that VTK found."""
        kept = self._kept.get(name)
        return kept if kept and kept[0] is values else (values, to_vtk(name or "Points", values))

    def _vertices_of(self, count: int) -> Any:
        if self._vertices.GetNumberOfCells() != count:
            offsets = np.arange(count + 1, dtype=np.int64)
            self._vertices = data.vtkCellArray()
            self._vertices.SetData(
                numpy_support.numpy_to_vtkIdTypeArray(offsets, deep=True),
                numpy_support.numpy_to_vtkIdTypeArray(offsets[:-1], deep=True),
            )
        return self._vertices


def leaves(dataset: Any) -> List[Tuple[int, Any]]:
    """The parts of a dataset that have points, each with its place in the composite."""
    if isinstance(dataset, data.vtkDataSet):
        return [(0, dataset)] if dataset.GetNumberOfPoints() else []
    found, walk = [], dataset.NewIterator()
    while not walk.IsDoneWithTraversal():
        part = walk.GetCurrentDataObject()
        if isinstance(part, data.vtkDataSet) and part.GetNumberOfPoints():
            found.append((walk.GetCurrentFlatIndex(), part))
        walk.GoToNextItem()
    return found


def positions(part: Any) -> np.ndarray:
    if isinstance(part, data.vtkPointSet):
        return numpy_support.vtk_to_numpy(part.GetPoints().GetData())
    return np.array([part.GetPoint(i) for i in range(part.GetNumberOfPoints())])


def _vertex_cells(part: Any) -> Optional[np.ndarray]:
    """The vertex cell of each point, or -1; None if there are no such cells."""
    if isinstance(part, data.vtkPolyData) and part.GetNumberOfVerts():
        cells, is_vertex = part.GetVerts(), np.ones(part.GetNumberOfVerts(), bool)
    elif isinstance(part, data.vtkUnstructuredGrid) and part.GetNumberOfCells():
        types = numpy_support.vtk_to_numpy(part.GetCellTypesArray())
        cells, is_vertex = part.GetCells(), np.isin(types, (data.VTK_VERTEX, data.VTK_POLY_VERTEX))
    else:
        return None
    sizes = np.diff(numpy_support.vtk_to_numpy(cells.GetOffsetsArray()))
    owner = np.repeat(np.arange(len(sizes)), sizes)
    corners = numpy_support.vtk_to_numpy(cells.GetConnectivityArray())
    found = np.full(part.GetNumberOfPoints(), -1)
    found[corners[is_vertex[owner]]] = owner[is_vertex[owner]]
    return found if is_vertex.any() else None


def particle_arrays(part: Any, names: List[str]) -> Arrays:
    """As in a fit, a particle also has its vertex cell's values, as NAME_cell if NAME is taken."""
    own, of_cells = part.GetPointData(), part.GetCellData()
    found = {name: own.GetArray(name) for name in names}
    arrays = {name: numpy_support.vtk_to_numpy(a) for name, a in found.items() if a is not None}
    cells = _vertex_cells(part) if of_cells.GetNumberOfArrays() else None
    for index in range(of_cells.GetNumberOfArrays()):
        array, stored = of_cells.GetArray(index), str(of_cells.GetArrayName(index))
        name = stored + "_cell" * own.HasArray(stored)
        if name in names and array is not None and cells is not None:
            arrays[name] = numpy_support.vtk_to_numpy(array)[cells]
            arrays[name][cells < 0] = 0
    return arrays


def ghosts(part: Any) -> np.ndarray:
    """Which points are copies of those that another piece owns."""
    flags = particle_arrays(part, ["vtkGhostType", "vtkGhostType_cell"]).values()
    return np.any([np.zeros(part.GetNumberOfPoints(), bool), *(f & 1 for f in flags)], axis=0)


def copy_with(source: Any, output: Any, added: List[Arrays]) -> None:
    """Makes the output a copy of the source with more arrays for each of its leaves."""
    if isinstance(source, data.vtkDataSet):
        output.ShallowCopy(source)
    else:
        # A shallow copy of the whole would share its parts, and so change the source.
        output.CopyStructure(source)
        output.GetFieldData().ShallowCopy(source.GetFieldData())
        walk = source.NewIterator()
        while not walk.IsDoneWithTraversal():
            part = walk.GetCurrentDataObject().NewInstance()
            part.ShallowCopy(walk.GetCurrentDataObject())
            output.SetDataSet(walk, part)
            walk.GoToNextItem()
    for (_, part), arrays in zip(leaves(output), added):
        for name, values in arrays.items():
            while part.GetPointData().HasArray(name):
                name += "_"
            part.GetPointData().AddArray(to_vtk(name, values))

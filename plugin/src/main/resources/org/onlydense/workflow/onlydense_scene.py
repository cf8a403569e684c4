"""A scene of OnlyDense for ParaView, which needs no plugin. Open it with File > Load State."""

import colorsys
import json
import math
import os
from typing import Any, Dict, List, NamedTuple, Sequence, Tuple

import numpy as np
from paraview import servermanager, simple
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkIdList
from vtkmodules.vtkCommonDataModel import vtkStaticPointLocator

# The keys color, velocity, time, range, cut, normal, camera and zoom; all but the first may lack.
Look = Dict[str, Any]

# A reader repeats its first or last frame outside its own times, so one of two must be chosen.
JOIN = """info = self.GetOutputInformation(0)
key = self.GetExecutive().UPDATE_TIME_STEP()
later = info.Has(key) and info.Get(key) >= %r
source = self.GetInputDataObject(0, int(later))
output.ShallowCopy(source)
output.FieldData.append(float(later), "predicted")
"""
STEPS = """info, keys, steps = self.GetOutputInformation(0), self.GetExecutive(), %r
info.Set(keys.TIME_STEPS(), steps, len(steps))
info.Set(keys.TIME_RANGE(), [steps[0], steps[-1]], 2)
"""


class Refusal(Exception):
    """Something was asked for that the data does not have."""


class Sample(NamedTuple):
    """Enough of a frame to judge its extent and its range by."""

    points: np.ndarray
    values: np.ndarray


def sample(data: Any, name: str) -> Sample:
    points = vtk_to_numpy(data.GetPoints().GetData()).astype(float)
    values = vtk_to_numpy(data.GetPointData().GetArray(name)).astype(float)
    step = 1 + len(points) // 100_000
    points, values = points[::step], values[::step]
    return Sample(points[np.isfinite(points).all(1)], values)


def spacing(data: Any) -> float:
    """The median distance to the nearest neighbour."""
    locator, found, count = vtkStaticPointLocator(), vtkIdList(), data.GetNumberOfPoints()
    locator.SetDataSet(data)
    locator.BuildLocator()
    gaps = []
    for row in np.random.RandomState(0).randint(count, size=300):
        here = np.array(data.GetPoint(row))
        if np.isfinite(here).all():
            locator.FindClosestNPoints(min(2, count), here, found)
            gaps.append(math.dist(here, data.GetPoint(found.GetId(min(2, count) - 1))))
    return float(np.median([gap for gap in gaps if gap > 0] or [1.0]))


def direction(samples: List[Sample], look: Look) -> np.ndarray:
    """Towards the camera: as asked, at the cut, or else nearly along the axis of least motion."""
    if "camera" in look or "cut" in look:
        return np.array(look.get("camera") or look["normal"], float)
    first, last = (np.percentile(samples[j].points, range(1, 100), axis=0) for j in (0, -1))
    size = np.ptp(np.vstack([first, last]), axis=0)
    motion = np.abs(last - first).mean(0)
    # Among axes that are about as quiet, z is preferred, so that a symmetric run has one picture.
    quiet = motion + 1e-6 * size
    depth = max(axis for axis in range(3) if quiet[axis] <= 1.2 * quiet.min())
    across, up = np.delete(np.eye(3), depth, axis=0)
    solid = size[depth] > 1e-4 * size.max()
    return np.asarray(np.cross(across, up) + solid * (0.35 * across + 0.25 * up))


def aim(view: Any, samples: List[Sample], toward: np.ndarray, zoom: float) -> None:
    """Frames the whole start, and lets the fastest debris leave the picture."""
    toward = toward / np.linalg.norm(toward)
    right = np.cross(np.eye(3)[2 if abs(toward[1]) > 0.7 else 1], toward)
    right /= np.linalg.norm(right)
    axes = np.array([right, np.cross(toward, right), toward])
    ends = [
        np.percentile(each.points @ axes.T, [0.5, 99.5] if j else [0, 100], axis=0)
        for j, each in enumerate(samples)
    ]
    low, high = np.min(ends, axis=(0, 1)), np.max(ends, axis=(0, 1))
    size, centre = high - low, (low + high) / 2 @ axes
    view.CameraParallelProjection = 1
    view.CameraFocalPoint = view.CenterOfRotation = centre.tolist()
    view.CameraPosition = (centre + 3 * (np.linalg.norm(size) or 1) * toward).tolist()
    view.CameraViewUp = axes[1].tolist()
    height = max(size[1], size[0] * view.ViewSize[1] / view.ViewSize[0]) or 1
    view.CameraParallelScale = 0.66 * height / zoom


def apply_viridis(table: Any) -> None:
    """ParaView 6.1 renamed the preset. With neither name, the default colours will do."""
    presets = simple.servermanager.vtkSMTransferFunctionPresets.GetInstance()
    for name in ("Viridis (matplotlib)", "Viridis"):
        if presets.HasPreset(name):
            table.ApplyPreset(name, True)
            return


def three_digits(default: str) -> str:
    """A label format in the style of the default: printf's, or std::format's from ParaView 6.1."""
    return "{:.3g}" if "{" in default else "%.3g"


def colours(name: str, samples: List[Sample], look: Look) -> Any:
    """Fixes the range over all times, so that a colour means the same throughout."""
    table = simple.GetColorTransferFunction(name)
    table.AutomaticRescaleRangeMode = "Never"
    if name == "fragment":
        # The heaviest get hues three eighths of the circle apart, and all else is grey.
        numbers = range(1, 9)
        table.InterpretValuesAsCategories = 1
        table.Annotations = [str(number) for number in numbers for _ in ("value", "label")]
        hues = [3 * number % 8 / 8 for number in numbers]
        table.IndexedColors = [part for hue in hues for part in colorsys.hsv_to_rgb(hue, 0.7, 1)]
        table.NanColor = [0.7, 0.7, 0.7]
        return table
    table.VectorMode = "Magnitude"
    apply_viridis(table)
    vector = samples[0].values.ndim > 1
    values = [np.linalg.norm(each.values, axis=1) if vector else each.values for each in samples]
    ends = [np.percentile(v[np.isfinite(v)], [0.2, 99.8]) for v in values if np.isfinite(v).any()]
    low, high = look.get("range") or (0 if vector else np.min(ends or [0]), np.max(ends or [0]))
    table.RescaleTransferFunction(float(low), float(high if high > low else low + 1))
    return table


def label(source: Any, view: Any, title: str, known: Sequence[str]) -> None:
    """Writes the frame's time, a mark and any warnings if it is predicted, and an outcome."""
    # Past their last frame, some readers state the time that they were asked for.
    time = "sorted([time_value, time_range[1] if time_range else time_value])[0]"
    predicted = "locals().get('predicted', [0])[0]"
    texts = [
        ("time", f"{title!r} + ', t = %.4g' % {time}", "Upper Right Corner"),
        ("forecast", f"'\\nFORECAST' if {predicted} else ''", "Upper Right Corner"),
    ]
    if "Outcome" in known:
        # A fitted run has no such note.
        text = "Outcome.tobytes().decode() if 'Outcome' in dir() else ''"
        texts.append(("outcome", text, "Upper Left Corner"))
    # ParaView cuts an expression at each " and ".
    text = f"Warnings.tobytes().decode() * int({predicted}) if 'Warnings' in dir() else ''"
    texts.append(("warnings", f"__import__('textwrap').fill({text}, 70)", "Lower Left Corner"))
    for name, expression, corner in texts:
        note = simple.PythonAnnotation(  # type: ignore[attr-defined]
            registrationName=name,
            Input=source,
            ArrayAssociation="Field Data",
            Expression=expression,
        )
        display = simple.Show(note, view)
        display.FontSize, display.WindowLocation = 12 if name == "warnings" else 18, corner
        display.Justification = corner.split()[1]
        if name in ("forecast", "warnings"):
            display.Color, display.Bold = [1.0, 0.6, 0.1], 1


def present(source: Any, look: Look) -> Any:
    """Leaves the particles that are alive, with the colour as a point array."""
    if look["color"] not in source.PointData.keys() and look["color"] in source.CellData.keys():
        source = simple.CellDatatoPointData(Input=source)  # type: ignore[attr-defined]
    names = source.PointData.keys()
    if look["color"] not in names:
        raise Refusal(f"--color takes one of {', '.join(names)}, not '{look['color']}'")
    # Ours has the most underscores, if the input had that name too.
    flags = sorted(name for name in names if name.rstrip("_") == "alive")
    if not flags:
        return source
    return simple.Threshold(
        registrationName="alive",
        Input=source,
        Scalars=("POINTS", flags[-1]),
        LowerThreshold=1,
        UpperThreshold=1,
    )


def points(source: Any, every: int) -> Any:
    """Gives each point a cell, without which a cut drops it; solvers often write none."""
    return simple.MaskPoints(  # type: ignore[attr-defined]
        registrationName="particles",
        Input=source,
        OnRatio=every,
        MaximumNumberofPoints=2**31 - 1,
        GenerateVertices=1,
        SingleVertexPerCell=1,
    )


def show(panels: List[Tuple[str, Any]], look: Look, times: Sequence[float], every: int = 1) -> None:
    """Shows sources side by side under their titles. The last is judged at some times."""
    scene = simple.GetAnimationScene()
    scene.UpdateAnimationUsingDataTimeSteps()
    scene.AnimationTime = time = float(look["time"])
    views = [simple.GetActiveViewOrCreate("RenderView")]
    layout = simple.GetLayout(views[0])
    if layout is None:
        layout = simple.CreateLayout("OnlyDense")
        layout.AssignView(0, views[0])
    width, height = look.get("size") or views[0].ViewSize
    for _ in panels[1:]:
        cell = layout.SplitHorizontal(layout.GetViewLocation(views[-1]), 0.5)
        views.append(simple.CreateView("RenderView"))
        layout.AssignView(cell + 1, views[-1])
    shown = []
    for _, source in panels:
        source.UpdatePipeline(time)
        grid = source.GetDataInformation().DataInformation.IsDataStructured()
        alive = present(source, look)
        shown.append(alive if grid else points(alive, every))
    name, samples, radius = look["color"], [], 0.0
    probe = points(shown[-1], 1) if grid else shown[-1]
    for each in times:
        probe.UpdatePipeline(float(each))
        data = servermanager.Fetch(probe)
        if data.GetNumberOfPoints() and data.GetPointData().HasArray(name):
            samples.append(sample(data, name))
            radius = radius or 0.65 * spacing(data)
    if grid:
        simple.Delete(probe)
    if not samples:
        raise Refusal("there are no particles to show")
    table, toward = colours(name, samples, look), direction(samples, look)
    simple._DisableFirstRenderCameraReset()
    for (title, source), part, view in zip(panels, shown, views):
        view.ViewSize, view.ViewTime = [width // len(views), height], time
        if "cut" in look:
            part = simple.Clip(registrationName="cut", Input=part)  # type: ignore[attr-defined]
            part.ClipType.Origin, part.ClipType.Normal = look["cut"], look["normal"]
            part.Invert = int(np.dot(look["normal"], toward) >= 0)
        display = simple.Show(part, view)
        display.SetRepresentationType("Surface" if grid else "Point Gaussian")
        display.GaussianRadius = radius
        # The shading of a sphere of a pixel or two only darkens its colour.
        display.ShaderPreset = "Sphere" if data.GetNumberOfPoints() < 50_000 else "Plain circle"
        display.ColorArrayName, display.LookupTable = ("POINTS", name), table
        display.SetScalarBarVisibility(view, True)
        bar = simple.GetScalarBar(table, view)
        bar.Title, bar.ComponentTitle = "speed" if name == look.get("velocity") else name, ""
        bar.RangeLabelFormat = three_digits(str(bar.RangeLabelFormat))
        label(source, view, title, source.FieldData.keys())
        aim(view, samples, toward, look.get("zoom", 1))
    for view in views[1:]:
        simple.AddCameraLink(views[0], view, f"OnlyDense {view.GetGlobalIDAsString()}")
    simple.SetActiveSource(panels[-1][1])


def steps(reader: Any) -> List[float]:
    return [float(time) for time in np.ravel(reader.TimestepValues or 0.0)]


def show_files(look: Look, folder: str) -> None:
    """Shows the series of `panels`, whose paths are relative to a folder."""

    def read(file: str, name: str) -> Any:
        path = os.path.abspath(os.path.join(folder, file))
        if not os.path.isfile(path):
            raise Refusal(f"{path}: no such file; keep the state in its folder")
        reader = simple.OpenDataFile(path)
        simple.RenameSource(name, reader)
        return reader

    panels = []
    for panel in look["panels"]:
        source = read(panel["file"], panel["title"])
        times = known = steps(source)
        if panel["forecast"]:
            later = read(panel["forecast"], "Forecast")
            known = times + steps(later)
            source = simple.ProgrammableFilter(  # type: ignore[attr-defined]
                registrationName="Model, then forecast",
                Input=[source, later],
                Script=JOIN % steps(later)[0],
                RequestInformationScript=STEPS % known,
            )
            source.UpdatePipelineInformation()
        panels.append((panel["title"], source))
    time = look.get("time", times[-1])
    slack = 1e-6 * abs(known[-1])
    if len(known) > 1 and not known[0] - slack <= time <= known[-1] + slack:
        raise Refusal(f"--time must be from {known[0]:g} to {known[-1]:g}")
    nearest = min(known, key=lambda step: abs(step - time))
    judged = sorted({times[round(j * (len(times) - 1) / 5)] for j in range(6)} | {nearest})
    show(panels, {**look, "time": nearest}, judged, round(1 / look.get("fraction", 1)))


def show_state(scene: str, place: Dict[str, Any]) -> None:
    """Finds the files beside the state, wherever it is now. `onlydense view` passes OPTIONS."""
    show_files(
        {**json.loads(scene), **place.get("OPTIONS", {})}, os.path.dirname(place["__file__"])
    )

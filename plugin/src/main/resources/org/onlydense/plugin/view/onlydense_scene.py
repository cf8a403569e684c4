"""Sets up the scene of `onlydense view`, in ParaView's window or in pvpython."""

import colorsys
import inspect
import json
import os
import sys
from typing import Any, Dict, List

import numpy as np
from paraview import simple

FOLDER = os.environ["ONLYDENSE_SCENE"]
Request = Dict[str, Any]


def lengths(values: np.ndarray) -> np.ndarray:
    return values if values.ndim == 1 else np.linalg.norm(values, axis=1)


def aim(view: Any, reference: np.ndarray, shown: np.ndarray) -> None:
    """Looks along the axis of least motion, and lets the fastest debris leave the picture."""
    low, high = np.percentile(shown, [0.5, 99.5], axis=0)
    low, high = np.minimum(low, reference.min(0)), np.maximum(high, reference.max(0))
    size, centre = high - low, (low + high) / 2
    motion = np.abs(shown - reference).mean(0)
    depth = int(np.argmin(motion + 1e-6 * size))
    across, up = np.delete(np.eye(3), depth, axis=0)
    toward = np.cross(across, up)
    if size[depth] > 1e-4 * size.max():
        toward += 0.35 * across + 0.25 * up
    toward /= np.linalg.norm(toward)
    right = np.cross(up, toward)
    right /= np.linalg.norm(right)
    width, height = np.abs(right) @ size, np.abs(np.cross(toward, right)) @ size
    view.CameraParallelProjection = 1
    view.CameraFocalPoint = view.CenterOfRotation = centre.tolist()
    view.CameraPosition = (centre + 3 * np.linalg.norm(size) * toward).tolist()
    view.CameraViewUp = up.tolist()
    view.CameraParallelScale = 0.58 * max(height, width * view.ViewSize[1] / view.ViewSize[0])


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


def colour(display: Any, view: Any, name: str, title: str, samples: List[np.ndarray]) -> None:
    """Fixes the range over all times, so that a colour means the same throughout."""
    display.ColorArrayName = ("POINTS", name)
    display.LookupTable = table = simple.GetColorTransferFunction(name, display)
    table.VectorMode = "Magnitude"
    apply_viridis(table)
    table.AutomaticRescaleRangeMode = "Never"
    low = 0.0 if samples[0].ndim > 1 else min(float(values.min()) for values in samples)
    high = max(float(np.percentile(lengths(values), 99.8)) for values in samples)
    table.RescaleTransferFunction(low, high if high > low else low + 1)
    display.SetScalarBarVisibility(view, True)
    bar = simple.GetScalarBar(table, view)
    bar.Title, bar.ComponentTitle = title, ""
    bar.RangeLabelFormat = three_digits(str(bar.RangeLabelFormat))


def colour_fragments(display: Any, view: Any) -> None:
    """Gives each of the heaviest fragments a colour of its own, and all else grey."""
    display.ColorArrayName = ("POINTS", "fragment")
    display.LookupTable = table = simple.GetColorTransferFunction("fragment", display)
    numbers = range(1, 9)
    table.InterpretValuesAsCategories = 1
    table.Annotations = [str(number) for number in numbers for _ in ("value", "label")]
    # Three eighths of the circle apart, so that neighbours in the list differ most.
    hues = [3 * number % 8 / 8 for number in numbers]
    table.IndexedColors = [part for hue in hues for part in colorsys.hsv_to_rgb(hue, 0.7, 1)]
    table.NanColor = [0.7, 0.7, 0.7]
    display.SetScalarBarVisibility(view, True)
    bar = simple.GetScalarBar(table, view)
    bar.Title, bar.ComponentTitle = "fragment", ""


def sample(frame: Any) -> np.ndarray:
    """Some rows of a frame, enough to judge its extent and its ranges by, of particles present."""
    every = np.arange(len(frame.points))
    rows = every[frame.arrays["alive"] > 0] if "alive" in frame.arrays else every
    return (rows if len(rows) else every)[:: 1 + len(rows) // 100_000]


def set_design(reader: Any, model: Any, parameters: Dict[str, Any]) -> None:
    """Puts a design on the sliders and menus, and parameters that have none in the text field."""
    typed = []
    for row, names in (("Value", model.ranges), ("Choice", model.choices)):
        for number, name in enumerate(names, 1):
            if name in parameters and hasattr(reader, f"{row}{number}"):
                value = parameters[name]
                if row == "Choice":
                    value = names[name][model._number(name, value)]
                setattr(reader, f"{row}{number}", value)
            elif name in parameters:
                typed.append(f"{name}={parameters[name]}")
    reader.Parameters, reader.UseSliders = ", ".join(typed), bool(parameters)
    reader.UpdatePipelineInformation()


def show_side(reader: Any, view: Any, notes: Any) -> None:
    """Writes on the view which side of its limit a design is on; the text follows the sliders."""
    if "Outcome" in notes:
        text = simple.PythonAnnotation(  # type: ignore[attr-defined]
            registrationName="outcome",
            Input=reader,
            ArrayAssociation="Field Data",
            # A fitted run has no such note.
            Expression="Outcome.tobytes().decode() if 'Outcome' in dir() else ''",
        )
        simple.Show(text, view).FontSize = 18


def show_model(request: Request, view: Any, plugin: Any) -> None:
    # The reader shares this model, and here a refusal is an exception and not a line in a log.
    model = plugin.shared_model(request["model"], fraction=request["fraction"])
    parameters = plugin.parse_parameters(request["parameters"])
    window = "screenshot" not in request and "movie" not in request
    if window and not (parameters or request["run"]):
        parameters = {name: (low + high) / 2 for name, (low, high) in model.ranges.items()}
        parameters.update({name: names[0] for name, names in model.choices.items()})
    which = {"run": request["run"] or 1, "parameters": parameters}
    time, fragments = request["time"], request["color"] == "fragment"
    if request["mode"]:
        frames = [model.mode(request["mode"], amplitude) for amplitude in (-1, 1)]
        time, default = time or 0.0, "mode"
    else:
        times = model.times(request["until"] or None, **which)
        time = model.run_times(**which)[-1] if time is None else time
        if not times[0] <= time <= times[-1]:
            raise plugin.ModelError(
                f"--time must be from {times[0]:g} to {times[-1]:g}; --until goes further"
            )
        last = time if "screenshot" in request and "movie" not in request else times[-1]
        frames = [
            model.frame(t, fragments=fragments, **which) for t in np.linspace(times[0], last, 4)
        ]
        default = model.velocity_name or next(iter(model.fields))
    name, arrays = request["color"] or default, frames[-1].arrays
    if name not in arrays:
        raise plugin.ModelError(f"--color takes one of {', '.join(arrays)}, not '{name}'")
    source = reader = simple.OnlyDenseReader(  # type: ignore[attr-defined]
        registrationName=os.path.basename(request["model"]),
        FileName=request["model"],
        ForecastEnd=request["until"],
        ParticleFraction=request["fraction"],
        Run=which["run"],
        Mode=request["mode"],
        Fragments=fragments,
    )
    set_design(reader, model, which["parameters"])
    scene = simple.GetAnimationScene()
    scene.UpdateAnimationUsingDataTimeSteps()
    scene.AnimationTime = view.ViewTime = float(time)
    reader.UpdatePipeline(float(time))
    if "alive" in arrays:
        source = simple.Threshold(
            registrationName="alive",
            Input=reader,
            Scalars=("POINTS", "alive"),
            LowerThreshold=1,
            UpperThreshold=1,
        )
    display = simple.Show(source, view)
    display.SetRepresentationType("Surface" if model.is_grid else "Points")
    reference = model.reference if request["mode"] else model.particles(**which).reference
    count = len(reference)
    display.PointSize = 5 if count < 5_000 else 3 if count < 200_000 else 2
    if fragments:
        colour_fragments(display, view)
    else:
        title = "speed" if name == model.velocity_name else name
        colour(display, view, name, title, [frame.arrays[name][sample(frame)] for frame in frames])
    show_side(reader, view, frames[-1].notes)
    simple._DisableFirstRenderCameraReset()
    rows = sample(frames[-1])
    aim(view, reference[rows], frames[-1].points[rows])
    simple.SetActiveSource(reader)
    if window and model.parameters:
        simple.GetSettingsProxy("GeneralSettings").AutoApply = 1  # so that a slider acts at once


def main() -> None:
    with open(os.path.join(FOLDER, "request.json"), encoding="utf-8") as file:
        request = json.load(file)
    # ParaView 5.11 imports a function that Python 3.11 dropped, and then loads no Python plugin.
    if not hasattr(inspect, "getargspec"):
        setattr(inspect, "getargspec", inspect.getfullargspec)
    simple.LoadPlugin(request["plugin"], remote=False, ns=vars(simple))
    plugin = sys.modules["onlydense_paraview"]
    window = "screenshot" not in request and "movie" not in request
    if "state" in request:
        simple.LoadState(request["state"])
        target = simple.GetLayout(simple.GetViews()[0])
    else:
        target = simple.GetActiveViewOrCreate("RenderView")
        if not window:
            target.ViewSize = request["size"]
        try:
            show_model(request, target, plugin)
        except plugin.ModelError as error:
            explain("refusal", str(error))
            os._exit(2)  # also closes the window, which would be empty
    if window:
        simple.RenderAllViews()
    size = request["size"]
    if "screenshot" in request:
        path = os.path.join(FOLDER, request["screenshot"])
        simple.SaveScreenshot(path, target, ImageResolution=size)
    if "movie" in request:
        path = os.path.join(FOLDER, request["movie"])
        simple.SaveAnimation(path, target, ImageResolution=size, FrameRate=24)


def explain(kind: str, message: str) -> None:
    with open(os.path.join(FOLDER, kind + ".txt"), "w", encoding="utf-8") as file:
        file.write(message)


if __name__ == "__main__":
    try:
        main()
    except Exception as failure:
        explain("failure", f"{type(failure).__name__}: {failure}")
        raise

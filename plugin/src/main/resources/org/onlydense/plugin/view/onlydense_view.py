"""Does what `onlydense view` asks, in ParaView's window or in pvpython."""

import inspect
import json
import os
import runpy
import sys
from typing import Any, Dict

import numpy as np
from paraview import simple

FOLDER = os.environ["ONLYDENSE_SCENE"]
SCENE = runpy.run_path(os.path.join(FOLDER, "onlydense_scene.py"))
Request = Dict[str, Any]


def load_plugin(request: Request) -> Any:
    # ParaView 5.11 imports a function that Python 3.11 dropped, and then loads no Python plugin.
    if not hasattr(inspect, "getargspec"):
        setattr(inspect, "getargspec", inspect.getfullargspec)
    simple.LoadPlugin(request["plugin"], remote=False, ns=vars(simple))
    return sys.modules["onlydense_paraview"]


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


def show_model(request: Request, window: bool) -> None:
    plugin = load_plugin(request)
    # The reader shares this model, and here a refusal is an exception and not a line in a log.
    model = plugin.shared_model(request["model"], fraction=request["fraction"])
    parameters = plugin.parse_parameters(request["parameters"])
    if window and not (parameters or request["run"]):
        parameters = {name: (low + high) / 2 for name, (low, high) in model.ranges.items()}
        parameters.update({name: names[0] for name, names in model.choices.items()})
    which = {"run": request["run"] or 1, "parameters": parameters}
    look = {"velocity": model.velocity_name, **request}
    if request["mode"]:
        model.mode(request["mode"], 1)
        title, judged = f"Mode {request['mode']}", np.linspace(0, 1, 5)
        look = {"time": 0.0, "color": "mode", **look}
    else:
        times = model.times(request["until"] or None, **which)
        color = model.velocity_name or next(iter(model.fields))
        look = {"time": model.run_times(**which)[-1], "color": color, **look}
        if not times[0] <= look["time"] <= times[-1]:
            raise plugin.ModelError(
                f"--time must be from {times[0]:g} to {times[-1]:g}; --until goes further"
            )
        last = times[-1] if window or "movie" in request else look["time"]
        model.frame(last, **which)
        title, judged = "Model", np.linspace(times[0], last, 6)
    reader = simple.OnlyDenseReader(  # type: ignore[attr-defined]
        registrationName=os.path.basename(request["model"]),
        FileName=request["model"],
        ForecastEnd=request["until"],
        ParticleFraction=request["fraction"],
        Run=which["run"],
        Mode=request["mode"],
        Fragments=look["color"] == "fragment",
    )
    set_design(reader, model, which["parameters"])
    SCENE["show"]([(title, reader)], look, judged)
    if window and model.parameters:
        simple.GetSettingsProxy("GeneralSettings").AutoApply = 1  # so that a slider acts at once


def main() -> None:
    with open(os.path.join(FOLDER, "request.json"), encoding="utf-8") as file:
        request = json.load(file)
    window = "screenshot" not in request and "movie" not in request
    size = request.pop("size") if window else request["size"]
    if "model" in request:
        show_model(request, window)
    elif "panels" in request:
        SCENE["show_files"](request, FOLDER)
    elif request["state"].lower().endswith(".py"):
        runpy.run_path(request["state"], {"OPTIONS": request})
    else:
        load_plugin(request)
        simple.LoadState(request["state"])
    target = simple.GetLayout(simple.GetViews()[0])
    if window:
        simple.RenderAllViews()
    if "screenshot" in request:
        path = os.path.join(FOLDER, request["screenshot"])
        simple.SaveScreenshot(path, target, ImageResolution=size)
    if "movie" in request:
        # ParaView writes no MP4 on Linux, so ffmpeg gets numbered pictures.
        path = os.path.join(FOLDER, request["movie"].replace(".mp4", ".png"))
        simple.SaveAnimation(path, target, ImageResolution=size, FrameRate=24)


def explain(kind: str, message: str) -> None:
    with open(os.path.join(FOLDER, kind + ".txt"), "w", encoding="utf-8") as file:
        file.write(message)


if __name__ == "__main__":
    try:
        main()
    except Exception as failure:
        # By name, since a state has its own copy of the scene.
        if type(failure).__name__ in ("Refusal", "ModelError"):
            explain("refusal", str(failure))
            os._exit(2)  # also closes the window, which would be empty
        explain("failure", f"{type(failure).__name__}: {failure}")
        raise

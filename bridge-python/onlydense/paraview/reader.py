"""The reader of .odm files."""

import math
import weakref
from typing import Any, Dict, List, NamedTuple, Optional, Tuple

import numpy as np
from paraview.util.vtkAlgorithm import smproperty, smproxy
from vtkmodules import vtkCommonDataModel as data
from vtkmodules.vtkCommonCore import vtkDataArraySelection
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline as Pipeline

from ..frames import Frame, Ranges
from ..requests import ModelError
from . import properties, ranks
from .algorithm import Algorithm, reported, setter
from .datasets import Filler, label

#: One swing of a mode takes a second in a movie.
_MODE_STEPS = 24


class _Outline(NamedTuple):
    """What every rank must know, so that all go through the same pipeline passes."""

    fields: List[str]
    times: List[float]
    grid: Optional[List[int]]


class _Sliders(Algorithm):
    """The methods behind the panel's sliders and menus, such as GetRangeN and SetValueN."""

    SetUseSliders = setter("sliders")

    def GetRunCount(self) -> int:
        return len(self._model.runs) if self._model else 1

    def parameter(self, number: int) -> Tuple[str, Tuple[float, float]]:
        ranges = list(self._model.ranges.items()) if self._model else []
        return ranges[number - 1] if number <= len(ranges) else ("", (0.0, 0.0))

    def choice(self, number: int) -> Tuple[str, List[str]]:
        choices = list(self._model.choices.items()) if self._model else []
        return choices[number - 1] if number <= len(choices) else ("", [""])

    def which(self) -> Dict[str, Any]:
        which = super().which()
        if self.settings.get("sliders"):
            slid = {
                # A parameter beyond the last slider stays in the middle unless it is typed.
                name: self.settings.get(f"value{number}", (low + high) / 2)
                for number, (name, (low, high)) in enumerate(self.model().ranges.items(), 1)
            }
            for number, (name, names) in enumerate(self.model().choices.items(), 1):
                slid[name] = self.settings.get(f"choice{number}") or names[0]
            which["parameters"] = {**slid, **which["parameters"]}
        return which


for _n in properties.SLIDERS:
    setattr(_Sliders, f"GetParameter{_n}", lambda self, n=_n: self.parameter(n)[0])
    setattr(_Sliders, f"GetRange{_n}", lambda self, n=_n: list(self.parameter(n)[1]))
    setattr(_Sliders, f"SetValue{_n}", setter(f"value{_n}"))
for _n in properties.MENUS:
    setattr(_Sliders, f"GetChoiceName{_n}", lambda self, n=_n: self.choice(n)[0])
    setattr(_Sliders, f"GetChoices{_n}", lambda self, n=_n: self.choice(n)[1])
    setattr(_Sliders, f"SetChoice{_n}", setter(f"choice{_n}"))


@smproxy.reader(
    name="OnlyDenseReader",
    label="OnlyDense Reader",
    extensions="odm",
    file_description="OnlyDense model",
    support_reload=False,
)
@smproperty.xml(properties.READER)
class OnlyDenseReader(_Sliders):
    """A model's run and its forecast at any time, a predicted design, or a mode swinging."""

    def __init__(self) -> None:
        super().__init__(0, "vtkDataSet")
        self._times: List[float] = []
        self._filler = Filler()
        self._fields = vtkDataArraySelection()
        reader: Any = weakref.ref(self)  # a cycle through VTK would never be freed
        self._fields.AddObserver("ModifiedEvent", lambda *_: reader().Modified())

    SetParticleFraction = setter("fraction")
    SetFragments = setter("fragments")
    SetMode = setter("mode")
    SetAmplitude = setter("amplitude")

    @smproperty.dataarrayselection(name="Fields")
    def GetFieldSelection(self) -> Any:
        return self._fields

    def GetTimestepValues(self) -> Optional[List[float]]:
        return self._times or None

    def GetContents(self) -> str:
        model = self._model
        if model is None:
            return ""
        parts = [f"{model.mode_count} modes"]
        parts += [f"{len(model.runs)} runs"] * (len(model.runs) > 1)
        parts += [f"{name} {low:g} to {high:g}" for name, (low, high) in model.ranges.items()]
        parts += [f"{name} {' or '.join(names)}" for name, names in model.choices.items()]
        return ", ".join(parts)

    def RequestDataObject(self, request: Any, inputs: Any, outputs: Any) -> int:
        try:
            is_grid = ranks.broadcast(lambda: self.model().is_grid)
        except ModelError:
            is_grid = False  # the next pass reports it
        kind = data.vtkStructuredGrid if is_grid else data.vtkPolyData
        if not isinstance(data.vtkDataObject.GetData(outputs), kind):
            outputs.GetInformationObject(0).Set(data.vtkDataObject.DATA_OBJECT(), kind())
        return 1

    def _outline(self) -> _Outline:
        model = self.model()
        swing = [step / _MODE_STEPS for step in range(_MODE_STEPS)]
        times = swing if self.settings.get("mode") else self.times().tolist()
        return _Outline(list(model.fields), times, model.grid if model.is_grid else None)

    @reported
    def RequestInformation(self, request: Any, inputs: Any, info: Any) -> None:
        self._times = []
        info.Remove(Pipeline.TIME_STEPS())
        info.Remove(Pipeline.TIME_RANGE())
        fields, self._times, grid = ranks.broadcast(self._outline)
        for name in fields:
            self._fields.AddArray(name)
        info.Set(Pipeline.TIME_STEPS(), self._times, len(self._times))
        info.Set(Pipeline.TIME_RANGE(), [self._times[0], self._times[-1]], 2)
        if grid:
            info.Set(Pipeline.WHOLE_EXTENT(), [end for size in grid for end in (0, size - 1)], 6)

    @reported
    def RequestData(self, request: Any, inputs: Any, info: Any) -> None:
        if not self._times or not ranks.is_first():
            return
        key = Pipeline.UPDATE_TIME_STEP()
        time = info.Get(key) if info.Has(key) else self._times[0]
        model = self.model()
        ranges: Ranges = {}
        if self.settings.get("mode"):
            swing = self.settings.get("amplitude", 1.0) * math.cos(2 * math.pi * time)
            frame = model.mode(self.settings["mode"], swing)
        else:
            time = min(max(time, self._times[0]), self._times[-1])
            frame, ranges = self._frame(time)
        output = data.vtkDataObject.GetData(info)
        self._filler.fill(output, frame, ranges, model.grid if model.is_grid else None)
        label(output.GetPointData(), model.global_ids, model.component_names)
        output.GetInformation().Set(data.vtkDataObject.DATA_TIME_STEP(), time)
        self.refusal = ""

    def _frame(self, time: float) -> Tuple[Frame, Ranges]:
        model, settings = self.model(), self.settings
        fields = [name for name in model.fields if self._fields.ArrayIsEnabled(name)]
        fragments = {name: settings.get(name) or None for name in ("link", "min_particles")}
        frame, ranges = model._frame(
            time,
            fields,
            settings.get("modes", 0),
            model._which(**self.which()),
            fragments if settings.get("fragments") else None,
            ranges=True,
            extrapolate=True,  # the time steps already end where they must
        )
        if frame.predicted:
            self.warn(self._times[-1])
            if self._warned:
                frame.notes["Warnings"] = np.frombuffer("\n".join(self._warned).encode(), np.uint8)
        return frame, ranges

"""What the reader, the filters and the writer share: properties, an open model and messages."""

import functools
import weakref
from typing import Any, Callable, Dict, List, Optional, Sequence

import numpy as np
from vtkmodules.util.vtkAlgorithm import VTKPythonAlgorithmBase
from vtkmodules.vtkCommonCore import vtkOutputWindow
from vtkmodules.vtkCommonDataModel import vtkDataObject
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline as Pipeline

from ..model import Model, shared_model
from ..requests import ModelError, parse_parameters
from . import ranks


def reported(method: Callable[..., None]) -> Callable[..., int]:
    """Makes a refusal in a pipeline pass a ParaView error with no traceback."""

    @functools.wraps(method)
    def wrapper(self: "Algorithm", request: Any, inputs: Any, outputs: Any) -> int:
        info = outputs.GetInformationObject(0)  # a writer has none
        try:
            method(self, request, inputs, info)
        except ModelError as error:
            self.refuse(str(error))
            # An empty output and one message read better than VTK's cascade of failures.
            output = vtkDataObject.GetData(info) if info is not None else None
            if output is not None:
                output.Initialize()
        return 1

    return wrapper


def setter(name: str) -> Callable[[Any, Any], None]:
    """The method through which ParaView changes one of the settings."""

    def set_value(self: "Algorithm", value: Any) -> None:
        if self.settings.get(name) != value:
            self.settings[name] = value
            self.refusal = ""
            self.Modified()

    return set_value


def like_input(self: "Algorithm", request: Any, inputs: Any, outputs: Any) -> int:
    """The RequestDataObject of a filter that adds arrays to its input."""
    source, output = (vtkDataObject.GetData(v) for v in (inputs[0], outputs))
    if source is not None and type(output) is not type(source):
        outputs.GetInformationObject(0).Set(vtkDataObject.DATA_OBJECT(), source.NewInstance())
    return 1


def nearest_step(steps: Sequence[float], info: Any) -> int:
    """The step that serves the time which is asked of an output."""
    key = Pipeline.UPDATE_TIME_STEP()
    return int(np.argmin(np.abs(np.subtract(steps, info.Get(key))))) if info.Has(key) else 0


class Algorithm(VTKPythonAlgorithmBase):
    """A part of a pipeline that asks the Java side. A writer has no type of output."""

    def __init__(self, inputs: int, output: str) -> None:
        super().__init__(inputs, "vtkDataObject", 1 if output else 0, output)
        self.settings: Dict[str, Any] = {}
        self.refusal = ""
        self._model: Optional[Model] = None
        self._warned: List[str] = []
        #: Why the time steps end before the time that was asked for, if they do.
        self._ending: List[str] = []
        self._checked: Any = None
        # VTK keeps the attributes of a deleted source for a while, and so the child process.
        weakref.finalize(self, self.__dict__.clear).atexit = False

    SetFileName = SetModelFile = setter("file")
    SetOnlyDenseHome = setter("home")
    SetForecastEnd = setter("until")
    SetExtrapolate = setter("extrapolate")
    SetFramesPerInterval = setter("split")
    SetNumberOfModes = setter("modes")
    SetLinkLength = setter("link")
    SetMinParticles = setter("min_particles")
    SetRun = setter("run")
    SetParameters = setter("parameters")

    def model(self) -> Model:
        """The open model. Only the first rank may ask for it."""
        path, home = self.settings.get("file"), self.settings.get("home") or ""
        if not path:
            raise ModelError("choose a model file")
        self._model = shared_model(path, home, self.settings.get("fraction", 1.0))
        return self._model

    def which(self) -> Dict[str, Any]:
        """The run or the design on show, as the keywords of the model's methods."""
        parameters = parse_parameters(self.settings.get("parameters") or "")
        return {"run": self.settings.get("run", 1), "parameters": parameters}

    def times(self) -> np.ndarray:
        until, split = self.settings.get("until") or None, self.settings.get("split", 1)
        model, onward = self.model(), bool(self.settings.get("extrapolate"))
        times, self._ending = model._times(until, split, model._which(**self.which()), onward)
        return times

    def refuse(self, message: str) -> None:
        if message != self.refusal and ranks.is_first():
            vtkOutputWindow.GetInstance().DisplayErrorText(f"OnlyDense: {message}\n")
        self.refusal = message

    def warn(self, until: float) -> None:
        """Finding the warnings may take several frames, so it is done once for each setting."""
        setting = self.model().pid, until, self.which()
        if setting == self._checked:
            return
        warnings = self._ending + self.model().warnings(until, **self.which())
        for warning in warnings:
            if warning not in self._warned:
                vtkOutputWindow.GetInstance().DisplayWarningText(f"OnlyDense: {warning}\n")
        self._warned, self._checked = warnings, setting

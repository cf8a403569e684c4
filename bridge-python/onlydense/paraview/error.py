"""The filter that compares a simulation with a model."""

from typing import Any, List, NamedTuple, Optional, Sequence

import numpy as np
from paraview.util.vtkAlgorithm import smdomain, smproperty, smproxy
from vtkmodules.vtkCommonDataModel import vtkDataObject
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline as Pipeline

from ..comparison import Comparison, Observed, ids_in
from ..frames import Arrays
from ..model import Model
from ..requests import ModelError
from . import properties, ranks
from .algorithm import Algorithm, like_input, nearest_step, reported, setter
from .datasets import add_note, copy_with
from .pieces import Joined, Piece, pieces_of


class _Outcome(NamedTuple):
    """What one pass leaves for a rank."""

    #: The step to read next in search of the first particles, or None once they are lined up.
    search: Optional[int]
    #: The arrays for each of the rank's pieces, or None if another step must be read first.
    errors: Optional[List[Arrays]] = None
    predicted: bool = False


@smproxy.filter(name="OnlyDenseError", label="OnlyDense Error", support_reload=False)
@smproperty.xml(properties.ERROR)
@smproperty.input(name="Input")
@smdomain.datatype(dataTypes=["vtkDataSet", "vtkCompositeDataSet"])
class OnlyDenseError(Algorithm):
    """Adds to a simulation the length of each particle's error in a model."""

    def __init__(self) -> None:
        super().__init__(1, "vtkDataObject")
        self._steps: Sequence[float] = ()
        self._wanted = 0
        self._search: Optional[int] = 0
        self._comparison: Optional[Comparison] = None
        self._by_part = False

    SetCompareWith = setter("project")
    SetIdArray = setter("id")

    RequestDataObject = like_input

    def RequestInformation(self, request: Any, inputs: Any, outputs: Any) -> int:
        self._steps = inputs[0].GetInformationObject(0).Get(Pipeline.TIME_STEPS()) or ()
        self._search = 0
        return 1

    def _step(self) -> int:
        return self._wanted if self._search is None else self._search

    def RequestUpdateExtent(self, request: Any, inputs: Any, outputs: Any) -> int:
        """Asks for one of the input's own steps: the first, until it has been lined up."""
        if self._steps:
            self._wanted = nearest_step(self._steps, outputs.GetInformationObject(0))
            time = self._steps[self._step()]
            inputs[0].GetInformationObject(0).Set(Pipeline.UPDATE_TIME_STEP(), time)
        return 1

    @reported
    def RequestData(self, request: Any, inputs: Any, info: Any) -> None:
        request.Remove(Pipeline.CONTINUE_EXECUTING())
        source = vtkDataObject.GetData(inputs[0])
        pieces = pieces_of(source, ranks.broadcast(self._names))
        self._search, errors, predicted = ranks.gathered(self._compare, pieces)
        if errors is None:
            request.Set(Pipeline.CONTINUE_EXECUTING(), 1)
            return
        output = vtkDataObject.GetData(info)
        copy_with(source, output, errors)
        add_note(output, "predicted", predicted)
        self.refusal = ""

    def _names(self) -> List[str]:
        """The simulation's arrays that are compared, or that identify its particles."""
        model = self.model()
        ids = self.settings.get("id") or model.id_name or ""
        names = [*model.fields, model.displacement_name, ids, *ids.split(",")]
        return [name for name in names if name]

    def _compare(self, by_rank: List[List[Piece]]) -> List[_Outcome]:
        model, known, count = self.model(), self._comparison, len(by_rank)
        time = self._run_time(model)
        if self._search is None and not (known and known.serves(model, self.which())):
            return [_Outcome(0)] * count
        if not any(by_rank):  # an inlet may start with no particles
            if self._search is None:
                return [_Outcome(None, [])] * count
            if self._search + 1 == len(self._steps):
                raise ModelError("the simulation has no points")
            return [_Outcome(self._search + 1)] * count
        joined = Joined(by_rank, self.settings.get("id") or model.id_name or "")
        frame = Observed(joined.points, self._keys(model, joined), joined.arrays)
        if self._search is not None:
            self._line_up(model, frame, time)
            if self._search != self._wanted:
                return [_Outcome(None)] * count
        assert self._comparison is not None
        errors, predicted = self._comparison.errors(frame, time, bool(self.settings.get("project")))
        return [_Outcome(None, shares, predicted) for shares in joined.split(errors)]

    def _line_up(self, model: Model, first: Observed, time: float) -> None:
        known, which = self._comparison, self.which()
        if known and known.serves(model, which) and known.starts_with(first):
            return
        file, home = self.settings["file"], self.settings.get("home") or ""
        self._comparison = None
        self._comparison = Comparison(
            model, which, lambda points: Model(file, home, points=points), first, time
        )

    def _run_time(self, model: Model) -> float:
        """ParaView numbers files with no times 0, 1, 2; they are taken as the run's frames."""
        own = model.run_times(**self.which())
        if not self._steps:
            raise ModelError("the simulation has no time steps; open its series")
        numbers = np.arange(len(self._steps))
        if np.array_equal(self._steps, numbers) and not np.allclose(np.diff(own), 1):
            if len(numbers) != len(own):
                raise ModelError(
                    f"the simulation's {len(numbers)} frames have no times and the model's run"
                    f" has {len(own)}; open a .pvd file, which gives them"
                )
            return float(own[self._step()])
        return self._steps[self._step()]

    def _keys(self, model: Model, joined: Joined) -> Optional[np.ndarray]:
        name = self.settings.get("id")
        keys = ids_in(joined.arrays, name or model.id_name or "")
        if name and keys is None:
            raise ModelError(f"the simulation has no scalar point array '{name}'")
        if keys is None:
            return None
        if self._search is not None:
            self._by_part = len(np.unique(keys)) < len(keys)
        # Where each body numbers its particles anew, its place goes into bits that no id reaches.
        return keys + (joined.parts.astype(np.int64) << 48) if self._by_part else keys

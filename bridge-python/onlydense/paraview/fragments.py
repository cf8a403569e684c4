"""The filter that labels fragments."""

from typing import Any, List

import numpy as np
from paraview.util.vtkAlgorithm import smdomain, smproperty, smproxy
from vtkmodules.vtkCommonDataModel import vtkDataObject

from .. import jobs
from ..frames import POINTS
from . import properties, ranks
from .algorithm import like_input, nearest_step
from .datasets import copy_with, leaves, positions
from .pieces import rows_at
from .series import SeriesJob


@smproxy.filter(name="OnlyDenseFragments", label="OnlyDense Fragments", support_reload=False)
@smproperty.xml(properties.FRAGMENTS)
@smproperty.input(name="Input")
@smdomain.datatype(dataTypes=["vtkDataSet", "vtkCompositeDataSet"])
class OnlyDenseFragments(SeriesJob):
    """Adds the array fragment: 1 in the heaviest, 2 in the next, and 0 in loose particles."""

    def __init__(self) -> None:
        super().__init__("vtkDataObject")
        self._started = False

    RequestDataObject = like_input

    def _start(self) -> List[int]:
        """The run's start gives the particles' spacing, and confirms what their arrays mean."""
        return [0, 1][: len(self.step_times)]

    def steps(self, info: Any) -> List[int]:
        shown = nearest_step(self.step_times, info)
        return [step for step in self._start() if step != shown and not self._started] + [shown]

    def work(self, source: Any, info: Any) -> None:
        shown = nearest_step(self.step_times, info)
        own = [positions(part) for _, part in leaves(source)]
        labels = ranks.gathered(lambda by_rank: self._label(by_rank, shown), own)
        copy_with(source, vtkDataObject.GetData(info), [{"fragment": each} for each in labels])
        self._started = True
        self.refusal = ""

    def _label(self, by_rank: List[List[np.ndarray]], shown: int) -> List[List[np.ndarray]]:
        """The reader leaves out ghosts and walls, so its particles are found again by position."""
        self.spool().keep([*self._start(), shown])
        parts = [points for own in by_rank for points in own]
        if not parts:
            return [[] for _ in by_rank]
        line = self.line("measure", allow_jumps=True, **self.linking())
        found = jobs.run(self.bridge(), "fragments", line, self.listen, frame=min(shown, 2))[1]
        rows = rows_at(np.concatenate(parts), found[POINTS])
        numbers = np.insert(found["fragment"], len(found["fragment"]), 0)[rows]
        shares = iter(np.split(numbers, np.cumsum([len(points) for points in parts])))
        return [[next(shares) for _ in own] for own in by_rank]

    def discard(self) -> None:
        super().discard()
        self._started = False

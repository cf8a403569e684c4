"""The filter that measures a run."""

from typing import Any

import numpy as np
from paraview.modules.vtkRemotingViews import vtkSMChartSeriesSelectionDomain
from paraview.util.vtkAlgorithm import smdomain, smhint, smproperty, smproxy
from vtkmodules.vtkCommonDataModel import vtkTable
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline as Pipeline

from .. import jobs
from . import properties, ranks
from .algorithm import setter
from .datasets import to_vtk
from .series import SeriesJob

# A chart of over a hundred quantities shows nothing, so it starts with the bodies' speeds.
vtkSMChartSeriesSelectionDomain.AddSeriesVisibilityDefault(r"^body[0-9]+\.speed$", True)
vtkSMChartSeriesSelectionDomain.AddSeriesVisibilityDefault(
    r"^(total|fragments|(body|plane|load|gauge)[0-9]+)\.", False
)


@smproxy.filter(name="OnlyDenseMeasure", label="OnlyDense Measure", support_reload=False)
@smhint.xml('<View type="XYChartView"/>')
@smproperty.xml(properties.MEASURE)
@smproperty.input(name="Input")
@smdomain.datatype(dataTypes=["vtkDataSet", "vtkCompositeDataSet"])
class OnlyDenseMeasure(SeriesJob):
    """Speeds, energies, fragments and perforation, with a row for each time step."""

    def __init__(self) -> None:
        super().__init__("vtkTable")

    SetPlanes = setter("planes")
    SetSymmetry = setter("symmetry")

    def RequestInformation(self, request: Any, inputs: Any, outputs: Any) -> int:
        """The table has no time, or each change of time would measure the run again."""
        outputs.GetInformationObject(0).Remove(Pipeline.TIME_STEPS())
        outputs.GetInformationObject(0).Remove(Pipeline.TIME_RANGE())
        return super().RequestInformation(request, inputs, outputs)

    def work(self, source: Any, info: Any) -> None:
        ranks.broadcast(lambda: self._fill(vtkTable.GetData(info)))
        self.discard()

    def _fill(self, table: Any) -> None:
        planes, symmetry = (self.settings.get(name) or "" for name in ("planes", "symmetry"))
        line = self.line("measure", plane=planes.split(), symmetry=symmetry, **self.linking())
        found = jobs.answer(self.bridge(), line, self.listen)
        for name, values in {"Time": found["times"], **found["quantities"]}.items():
            table.AddColumn(to_vtk(name, np.array(values, float)))  # what is unknown becomes NaN

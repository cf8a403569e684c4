"""File > Save Data as a model."""

import os
import re
from typing import Any

from paraview.util.vtkAlgorithm import smdomain, smproperty, smproxy
from vtkmodules.vtkCommonCore import vtkOutputWindow
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline as Pipeline

from .. import jobs
from . import properties, ranks
from .algorithm import setter
from .series import SeriesJob


@smproxy.writer(
    name="OnlyDenseWriter",
    extensions="odm",
    file_description="OnlyDense model",
    support_reload=False,
    supports_parallel=1,
)
@smproperty.xml(properties.WRITER)
@smproperty.input(name="Input", port_index=0)
@smdomain.datatype(dataTypes=["vtkDataSet", "vtkCompositeDataSet"])
class OnlyDenseWriter(SeriesJob):
    """Fits a model to whatever is in the pipeline, over all its time steps."""

    def __init__(self) -> None:
        super().__init__("")

    SetFields = setter("fields")
    SetMaxError = setter("max_error")

    def scratch(self) -> str:
        return super().scratch() or os.path.dirname(os.path.abspath(self.settings["file"]))

    def RequestUpdateExtent(self, request: Any, inputs: Any, outputs: Any) -> int:
        """Nothing downstream asks for a piece, so every rank would get the whole."""
        inputs[0].GetInformationObject(0).Set(Pipeline.UPDATE_NUMBER_OF_PIECES(), ranks.count())
        inputs[0].GetInformationObject(0).Set(Pipeline.UPDATE_PIECE_NUMBER(), ranks.own())
        return super().RequestUpdateExtent(request, inputs, outputs)

    def work(self, source: Any, info: Any) -> None:
        ranks.broadcast(self._fit)
        self.discard()

    def _fit(self) -> None:
        options = {name: self.settings.get(name) for name in ("fields", "modes", "max_error")}
        line = self.line("fit", out=self.settings["file"], **options)
        answer = jobs.answer(self.bridge(), line, self.listen)
        # The next step's command would name scratch files.
        shown = re.sub(r"(?m):\n  onlydense .*", ", by saving again with other options.", answer)
        vtkOutputWindow.GetInstance().DisplayText(shown)

    def Write(self) -> None:
        self.Modified()
        self.Update()

"""The base of the writer and the filters that run a job on several of their input's time steps."""

import os
import shlex
from typing import Any, Dict, List, Optional, Sequence, Set

from vtkmodules.vtkCommonCore import vtkOutputWindow
from vtkmodules.vtkCommonDataModel import vtkDataObject
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline as Pipeline

from .. import jobs
from ..bridge import Bridge
from ..launcher import find_launcher
from ..requests import ModelError
from . import ranks
from .algorithm import Algorithm, reported, setter
from .spool import Part, Spool, listed_parts, parts_of


class SeriesJob(Algorithm):
    """Pulls one step in each pass of the pipeline, and works once it has them all.

    Only the first rank has the spool and the child process.
    """

    SetOptions = setter("options")
    SetScratchFolder = setter("scratch")

    def __init__(self, output: str) -> None:
        super().__init__(1, output)
        self.step_times: Sequence[float] = (0.0,)
        self._queue: List[int] = []
        self._count = 0
        self._spool: Optional[Spool] = None
        self._bridge: Optional[Bridge] = None
        self._said: Set[str] = set()

    def steps(self, info: Any) -> List[int]:
        """The steps to pull, for a request on the output."""
        return list(range(len(self.step_times)))

    def work(self, source: Any, info: Any) -> None:
        """Runs on every rank, with the step that was pulled last."""
        raise NotImplementedError

    def scratch(self) -> str:
        return self.settings.get("scratch") or ""

    def RequestInformation(self, request: Any, inputs: Any, outputs: Any) -> int:
        self.step_times = inputs[0].GetInformationObject(0).Get(Pipeline.TIME_STEPS()) or (0.0,)
        self.discard()
        self._said.clear()
        self.refusal = ""
        return 1

    def RequestUpdateExtent(self, request: Any, inputs: Any, outputs: Any) -> int:
        steps = self._queue or self.steps(outputs.GetInformationObject(0))
        inputs[0].GetInformationObject(0).Set(
            Pipeline.UPDATE_TIME_STEP(), self.step_times[steps[0]]
        )
        return 1

    @reported
    def RequestData(self, request: Any, inputs: Any, info: Any) -> None:
        request.Remove(Pipeline.CONTINUE_EXECUTING())  # or an exception would loop for ever
        source = vtkDataObject.GetData(inputs[0])
        if not self._queue:
            self._queue = self.steps(info)
            self._count = len(self._queue)
        try:
            ranks.gathered(lambda by_rank: self._store(source, by_rank), parts_of(source))
            del self._queue[0]
            if self._queue:
                request.Set(Pipeline.CONTINUE_EXECUTING(), 1)
            else:
                self.work(source, info)
        except BaseException as error:
            folder = self._spool.folder if self._spool else None
            self.discard()
            if folder and isinstance(error, ModelError):
                raise ModelError(_without(folder, str(error))) from None
            raise

    def _store(self, source: Any, by_rank: List[List[Part]]) -> List[None]:
        self._spool = self._spool or Spool(self.scratch(), listed_parts(self, source))
        self._spool.add(self._queue[0], [part for parts in by_rank for part in parts])
        self._advance("Reading the time steps", 1 - (len(self._queue) - 1) / self._count)
        return [None] * len(by_rank)

    def _advance(self, stage: str, fraction: float) -> None:
        self.SetProgressText(f"OnlyDense: {stage}")
        self.UpdateProgress(fraction)
        if self.GetAbortExecute():
            raise ModelError("cancelled")

    def spool(self) -> Spool:
        assert self._spool is not None
        return self._spool

    def bridge(self) -> Bridge:
        if self._bridge is None:
            self._bridge = Bridge(find_launcher(self.settings.get("home") or ""))
        return self._bridge

    def line(self, command: str, **options: Any) -> List[str]:
        """The words of a command on the spooled steps. An option that is 0 or empty is left out."""
        try:
            typed = shlex.split(self.settings.get("options") or "")
        except ValueError as error:
            raise ModelError(f"Options: {str(error).lower()}") from None
        named = {word.split("=")[0] for word in typed}
        panel = jobs.words({name: value or None for name, value in options.items()})
        kept = [word for word in panel if word.split("=")[0] not in named]
        return [command, self.spool().series(self.step_times), *kept, *typed]

    def linking(self) -> Dict[str, Any]:
        return {name: self.settings.get(name) for name in ("link", "min_particles")}

    def listen(self, event: Dict[str, Any]) -> None:
        if event["event"] == "progress":
            return self._advance(event["text"], event["fraction"])
        text = f"OnlyDense: {_without(self.spool().folder, event['text'])}\n"
        if text not in self._said:
            self._said.add(text)
            window = vtkOutputWindow.GetInstance()
            (window.DisplayText if event["event"] == "note" else window.DisplayWarningText)(text)

    def discard(self) -> None:
        if self._bridge:
            self._bridge.close()
        if self._spool:
            self._spool.close()
        self._queue, self._spool, self._bridge = [], None, None


def _without(folder: str, text: str) -> str:
    """The scratch files mean nothing to the user, and are gone when the message is read."""
    for name in ("run.pvd", "step_*.vtm"):
        text = text.replace(os.path.join(folder, name), "the input")
    return text.replace(folder + os.sep, "the input's ")

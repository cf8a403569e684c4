"""Work under MPI. Only the first rank of a server opens a model, and so starts a JVM.

Every rank must reach these calls together. With one rank they are plain calls.
"""

import pickle
from typing import Any, Callable, List, TypeVar

import numpy as np
from vtkmodules.util import numpy_support
from vtkmodules.vtkCommonCore import vtkUnsignedCharArray
from vtkmodules.vtkParallelCore import vtkMultiProcessController

from ..requests import ModelError

Piece = TypeVar("Piece")
Result = TypeVar("Result")

_TAG = 0x0D0E  # any number that VTK's own messages do not use


def count() -> int:
    controller = vtkMultiProcessController.GetGlobalController()
    return controller.GetNumberOfProcesses() if controller else 1


def own() -> int:
    return vtkMultiProcessController.GetGlobalController().GetLocalProcessId() if count() > 1 else 0


def is_first() -> bool:
    return own() == 0


def _send(value: Any, rank: int) -> None:
    message = numpy_support.numpy_to_vtk(np.frombuffer(pickle.dumps(value), np.uint8))
    vtkMultiProcessController.GetGlobalController().Send(message, rank, _TAG)


def _receive(rank: int) -> Any:
    message = vtkUnsignedCharArray()
    vtkMultiProcessController.GetGlobalController().Receive(message, rank, _TAG)
    return pickle.loads(numpy_support.vtk_to_numpy(message))


def gathered(work: Callable[[List[Piece]], List[Result]], piece: Piece) -> Result:
    """Runs `work` on the first rank, on the pieces of all, and gives each rank its result."""
    if not is_first():
        _send(piece, 0)
        result = _receive(0)
        if isinstance(result, ModelError):
            raise result
        return result
    others = range(1, count())
    # Whatever goes wrong, the others must get an answer, or the server hangs.
    results: List[Any] = [ModelError("the first rank failed")] * count()
    try:
        results = work([piece, *map(_receive, others)])
        return results[0]
    finally:
        for rank in others:
            _send(results[rank], rank)


def broadcast(work: Callable[[], Result]) -> Result:
    """Runs `work` on the first rank, and gives every rank its result."""
    return gathered(lambda pieces: [work()] * len(pieces), None)

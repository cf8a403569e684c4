"""What a job may be given in place of a run's files."""

import itertools
import json
import os
from typing import Any, Iterable, List, Mapping, Tuple, Union

import numpy as np

from .bridge import Bridge
from .frames import POINTS, Arrays
from .requests import ModelError, PathName, finite

#: A time, the positions as (n, 3) or (n, 2), and arrays with a row for each particle.
FrameInMemory = Tuple[float, Any, Mapping[str, Any]]

#: A run or a study's file; several runs; a study as its JSON has it; or a run's frames.
Source = Union[PathName, Iterable[PathName], Mapping[str, Any], Iterable[FrameInMemory]]


def inputs(source: Source, bridge: Bridge, folder: str) -> List[str]:
    """Returns paths. What is in memory goes into the folder, a frame at a time."""
    if isinstance(source, (str, os.PathLike)):
        return [os.fspath(source)]
    if isinstance(source, Mapping):
        return [_study(source, folder)]
    rest: Any = iter(source)
    first = list(itertools.islice(rest, 1))
    if not first:
        raise ModelError("there are no frames and no files to read")
    if isinstance(first[0], (str, os.PathLike)):
        return [os.fspath(path) for path in [*first, *rest]]
    return [_store(itertools.chain(first, rest), bridge, os.path.join(folder, "frames"))]


def _study(study: Mapping[str, Any], folder: str) -> str:
    """In a file, paths are relative to the file. Here they are so to the working folder."""
    try:
        runs = [{**run, "input": os.path.abspath(run["input"])} for run in study["runs"]]
    except (KeyError, TypeError):
        raise ModelError('a study is {"runs": [{"input": PATH, "params": {...}}, ...]}') from None
    path = os.path.join(folder, "study.json")
    with open(path, "w", encoding="utf-8") as file:
        json.dump({**study, "runs": runs}, file, default=lambda value: np.asarray(value).tolist())
    return path


def _store(frames: Iterable[Any], bridge: Bridge, folder: str) -> str:
    last = -np.inf
    for index, frame in enumerate(frames):
        try:
            time, points, arrays = frame
            if not finite(time, "its time") > last:
                raise ModelError(f"times must increase, and {time} follows {last}")
            last, sent = float(time), _arrays(points, arrays)
        except (TypeError, ValueError, AttributeError) as error:
            raise ModelError(
                f"frame {index} is not (time, points, {{name: array}}): {error}"
            ) from None
        except ModelError as error:
            raise ModelError(f"frame {index}: {error}") from None
        bridge.ask("store", sent, folder=folder, time=last)
    return str(bridge.ask("store", folder=folder)[0]["index"])


def _arrays(points: Any, named: Mapping[str, Any]) -> Arrays:
    points = _numbers("points", points)
    if points.ndim != 2 or points.shape[1] not in (2, 3):
        raise ModelError(f"points must have the shape (n, 3) or (n, 2), not {points.shape}")
    real = np.float32 if points.dtype == np.float32 else np.float64
    sent = {POINTS: np.pad(points.astype(real), ((0, 0), (0, 3 - points.shape[1])))}
    for name, values in named.items():
        if not name or not isinstance(name, str):
            raise ModelError(f"an array needs a name, not {name!r}")
        array = _numbers(name, values)
        if array.shape[:1] != (len(points),) or 0 in array.shape[1:]:
            raise ModelError(f"'{name}' has the shape {array.shape}, for {len(points)} points")
        sent[name] = array.reshape(len(points), int(np.prod(array.shape[1:])))
    return sent


def _numbers(name: str, values: Any) -> np.ndarray:
    """Keeps every type that VTK's files have. What is masked becomes NaN."""
    if np.ma.is_masked(values):
        values = values.astype(np.float64).filled(np.nan)
    array = np.asarray(values)
    if array.dtype.kind not in "biuf":
        raise ModelError(f"'{name}' must hold real numbers, not {array.dtype}")
    if array.dtype.kind == "f" and array.itemsize != 4:
        return array.astype(np.float64, copy=False)
    return array.astype(np.uint8) if array.dtype.kind == "b" else array

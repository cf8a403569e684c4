"""The commands as functions. Keywords are their options, as `jobs.words` spells them."""

import contextlib
import os
import tempfile
import weakref
from typing import Any, Dict, Iterator, Mapping, Optional

from . import jobs, sources
from .bridge import Bridge
from .console import Progress
from .launcher import find_launcher
from .model import Model
from .requests import PathName


@contextlib.contextmanager
def _child(home: str) -> Iterator[Bridge]:
    bridge = Bridge(find_launcher(home))
    try:
        yield bridge
    finally:
        bridge.close()


def command(
    name: str, *operands: PathName, progress: Progress = True, home: str = "", **options: Any
) -> Any:
    """Runs any command, and returns what its `--json` prints, or else its text.

    A check that fails, as `evaluate` with `strict=True` may, raises `Unmet`.
    """
    with _child(home) as bridge:
        return jobs.call(bridge, name, operands, options, progress)


def fit(
    source: sources.Source,
    out: Optional[PathName] = None,
    *,
    progress: Progress = True,
    home: str = "",
    **options: Any,
) -> Model:
    """Learns a model of a run, several runs, a study, or frames as (time, points, {name: array}).

    With no `out`, the model is in a temporary file until it is closed; `Model.save` keeps it.
    """
    with contextlib.ExitStack() as kept:
        file = out or os.path.join(kept.enter_context(_scratch({})), "model.odm")
        with _scratch(options) as folder, _child(home) as bridge:
            inputs = sources.inputs(source, bridge, folder)
            jobs.call(bridge, "fit", inputs, dict(options, out=file), progress)
            # A study in memory is gone by the time of a save, so its runs are remembered.
            runs = [run["input"] for run in source["runs"]] if isinstance(source, Mapping) else []
        model = Model(file, home)
        model._inputs = [os.path.abspath(path) for path in [*inputs, *runs]]
        model._release = weakref.finalize(model, kept.pop_all().close)
    return model


def measure(
    source: sources.Source, *, progress: Progress = True, home: str = "", **options: Any
) -> Dict[str, Any]:
    """Measures a run's files, frames in memory, or a model, as `measure --json` does."""
    with _scratch(options) as folder, _child(home) as bridge:
        inputs = sources.inputs(source, bridge, folder)
        return dict(jobs.call(bridge, "measure", inputs, options, progress))


def _scratch(options: Dict[str, Any]) -> "tempfile.TemporaryDirectory[str]":
    within = options.get("scratch")
    if within:
        os.makedirs(within, exist_ok=True)
    return tempfile.TemporaryDirectory(prefix="onlydense-", dir=within and os.path.abspath(within))

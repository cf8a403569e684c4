"""The questions that the model of a study answers."""

import os
from typing import Any, Dict, List, Mapping, Optional, Tuple

import numpy as np

from . import jobs
from .bridge import Bridge
from .console import Progress, warn
from .frames import POINTS
from .requests import ModelError, Unmet, Value, finite

#: A number, a choice or an array of them for each parameter. Their shapes broadcast.
Designs = Mapping[str, Any]


def stamp(path: str) -> Optional[int]:
    return os.stat(path).st_mtime_ns if os.path.exists(path) else None


class Study:
    """The part of `Model` that is about designs. It uses the runs' own measured values."""

    choices: Dict[str, List[str]]

    def __init__(self, path: str, launcher: str, points: Optional[np.ndarray]) -> None:
        #: The model's file. The model itself serves wherever a path does.
        self.path = path
        self._launcher, self._points, self._stamp = launcher, points, stamp(path)
        #: Commands have a child of their own, so that cancelling one leaves the model open.
        self._worker: Optional[Bridge] = None
        self._about = self._open()

    def _open(self) -> Dict[str, Any]:
        file = os.fspath(self)
        self._child = Bridge(self._launcher)
        try:
            about = self._child.ask("describe", file=file)[0]
            if self._points is not None:
                self._child.ask("move", {POINTS: self._points})
        except ModelError:
            self._child.close()
            raise
        return about

    @property
    def _bridge(self) -> Bridge:
        """Ctrl-C ends the child, and must not take with it a model that was never saved."""
        if self._child.interrupted:
            self._open()
        return self._child

    def __fspath__(self) -> str:
        if stamp(self.path) != self._stamp:
            raise ModelError(f"{self.path} was replaced or removed since it was opened")
        return self.path

    def predict(
        self,
        quantity: str,
        designs: Designs,
        time: Optional[float] = None,
        extrapolate: bool = False,
    ) -> np.ndarray:
        """A quantity, or a sum such as `2*a+b`, at the runs' end or a time. NaN is unknown."""
        return self._ask_of("predict", quantity, designs, time, extrapolate)[..., 0]

    def interval(
        self,
        quantity: str,
        designs: Designs,
        time: Optional[float] = None,
        extrapolate: bool = False,
    ) -> Tuple[np.ndarray, np.ndarray]:
        """The lower and the upper ends of the 90% intervals of `predict`."""
        values = self._ask_of("interval", quantity, designs, time, extrapolate)
        return values[..., 1], values[..., 2]

    def chance(
        self,
        condition: str,
        designs: Designs,
        time: Optional[float] = None,
        extrapolate: bool = False,
    ) -> np.ndarray:
        """The probability of `body1.perforated`, or of a comparison such as `body2.speed<=900`."""
        return self._ask_of("chance", condition, designs, time, extrapolate)

    def _ask_of(
        self, ask: str, text: str, designs: Designs, time: Optional[float], extrapolate: bool
    ) -> np.ndarray:
        columns = {name: self._column(name, designs[name]) for name in designs.keys()}
        try:
            spread = np.broadcast_arrays(*columns.values())
        except ValueError:
            shapes = {name: column.shape for name, column in columns.items()}
            raise ModelError(f"the parameters' shapes do not broadcast: {shapes}") from None
        reply, arrays = self._bridge.ask(
            ask,
            {name: column.ravel() for name, column in zip(columns, spread)},
            text=text,
            time=None if time is None else finite(time, "time"),
            extrapolate=bool(extrapolate),
        )
        warn(reply["warnings"])
        return arrays["values"].reshape(
            (spread[0].shape if spread else ()) + arrays["values"].shape[1:]
        )

    def _column(self, name: str, values: Any) -> np.ndarray:
        if name in self.choices:
            names, places = np.unique(values, return_inverse=True)
            indices = np.array([self._number(name, each) for each in names.tolist()], float)
            return indices[places].reshape(np.shape(values))
        try:
            return np.ma.filled(np.ma.asarray(values, float), np.nan)
        except (TypeError, ValueError):
            raise ModelError(f"{name} takes numbers, not {values!r}") from None

    def _number(self, name: str, value: Optional[Value]) -> float:
        """A choice travels as its index."""
        if name not in self.choices:
            if value is None or isinstance(value, str):
                raise ModelError(f"write a number as NAME=VALUE for {name}, not '{value}'")
            return finite(value, name)
        names = [choice.lower() for choice in self.choices[name]]
        text = f"{value:g}" if isinstance(value, float) else str(value or names[0]).lower()
        if text not in names:
            raise ModelError(f"{name} is one of {', '.join(self.choices[name])}, not '{value}'")
        return names.index(text)

    def limit(self, progress: Progress = True, **options: Any) -> Dict[str, Any]:
        """Where an outcome changes, as in `limit(fails="body1.perforated", find="speed")`."""
        return self._command("limit", options, progress)

    def optimize(self, progress: Progress = True, **options: Any) -> Dict[str, Any]:
        """The best design: `optimize(minimize="thickness", limit=["body1.perforated=0"])`.

        If none meets the limits, the answer says so, with a warning.
        """
        try:
            return self._command("optimize", options, progress)
        except Unmet as unmet:
            return dict(unmet.answer)

    def suggest(self, progress: Progress = True, **options: Any) -> Dict[str, Any]:
        """The designs to simulate next, as a study."""
        return self._command("suggest", options, progress)

    def report(self) -> Dict[str, Any]:
        """What the model holds and how it scored, as `inspect --json` prints."""
        return self._command("inspect", {}, False)

    def _command(self, name: str, options: Dict[str, Any], progress: Progress) -> Dict[str, Any]:
        if not (self._child.close.alive or self._child.interrupted):
            raise ModelError("the model is closed")
        if self._worker is None or not self._worker.close.alive:
            self._worker = Bridge(self._launcher)
        return dict(jobs.call(self._worker, name, [self], options, progress))

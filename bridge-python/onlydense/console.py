"""How a job's progress, notes and warnings reach a Python program."""

import sys
import time
import warnings
from typing import Any, Callable, Dict, Iterable, List, Union

#: True shows long work on standard error, and a function is told each stage and its fraction.
Progress = Union[bool, Callable[[str, float], None]]

#: Work that ends sooner shows no progress.
_PATIENCE_SECONDS = 1.0


class ModelWarning(UserWarning):
    """A reason to trust a result less."""


def warn(messages: Iterable[str]) -> None:
    """Blames the line that called into this package, so that filters by module work."""
    frame: Any = sys._getframe()
    level = 1
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    for message in messages:
        warnings.warn(message, ModelWarning, level)


class Console:
    """Listens to one job. Warnings wait for its end, since a filter may turn them into errors."""

    def __init__(self, progress: Progress) -> None:
        self.warnings: List[str] = []
        self._progress = progress
        self._next = time.monotonic() + _PATIENCE_SECONDS
        self._in_place = sys.stderr.isatty() or "ipykernel" in sys.modules
        self._line = self._stage = ""

    def __call__(self, event: Dict[str, Any]) -> None:
        if event["event"] == "warning":
            self.warnings.append(event["text"])
        elif event["event"] == "note":
            if self._progress is True:
                self.clear()
                print(f"note: {event['text']}", file=sys.stderr)
        elif callable(self._progress):
            self._progress(event["text"], event["fraction"])
        elif self._progress:
            self._show(event["text"], event["fraction"])

    def _show(self, stage: str, fraction: float) -> None:
        """A log gets a line for each stage, and another every ten seconds."""
        now, line = time.monotonic(), f"{stage}: {fraction:.0%}"
        if now < self._next and self._stage in ("", stage):
            return
        if self._in_place:
            print("\r" + line.ljust(len(self._line)), end="", file=sys.stderr, flush=True)
            self._line = line
        else:
            print(line, file=sys.stderr, flush=True)
            self._next, self._stage = now + 10, stage

    def clear(self) -> None:
        if self._line:
            print("\r" + " " * len(self._line) + "\r", end="", file=sys.stderr, flush=True)
        self._line = ""

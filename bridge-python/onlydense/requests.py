"""The values that go into a request, and the error for one that is refused."""

import math
import os
from typing import Any, Dict, Mapping, Optional, Tuple, Union

from .frames import Arrays

PathName = Union[str, "os.PathLike[str]"]
Value = Union[float, str]
Parameters = Optional[Mapping[str, Value]]
Reply = Tuple[Dict[str, Any], Arrays]


class ModelError(Exception):
    """A refused request or a failed bridge, with a message for the user."""


class Unmet(ModelError):
    """A command's answer is no: a check failed, or no design meets the limits."""

    def __init__(self, message: str, answer: Any = None) -> None:
        super().__init__(message)
        self.answer = answer


def finite(value: float, name: str) -> float:
    if not math.isfinite(value):
        raise ModelError(f"{name} must be a finite number, not {value}")
    return float(value)


def parse_parameters(text: str) -> Dict[str, Value]:
    """Reads text such as `speed=6400, alloy=steel`."""
    parameters: Dict[str, Value] = {}
    for pair in filter(None, map(str.strip, text.split(","))):
        name, _, value = map(str.strip, pair.rpartition("="))
        if not name or not value or name in parameters:
            raise ModelError(
                f"write each parameter once as NAME=VALUE, with commas between, not '{text}'"
            )
        try:
            parameters[name] = float(value)
        except ValueError:
            parameters[name] = value
    return parameters

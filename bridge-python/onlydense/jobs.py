"""Jobs of the Java side. Each takes the words of a command line, and so has the same options."""

import json
import os
from typing import Any, Iterable, List, Mapping

import numpy as np

from .bridge import Bridge, Listener
from .requests import ModelError, Reply

#: Options whose texts are given one at a time, since a comma cannot part them.
_REPEATED = {"limit", "plane", "over", "gauge"}


def _is_list(value: Any) -> bool:
    return isinstance(value, (list, tuple, range)) or np.ndim(value) > 0


def _text(value: Any, between: str = ",") -> str:
    return between.join(map(_text, value)) if _is_list(value) else text_of(value)


def text_of(value: Any) -> str:
    return os.fspath(value) if isinstance(value, os.PathLike) else str(value)


def _values(name: str, value: Any) -> List[str]:
    if isinstance(value, Mapping):
        return [f"{k}={_text(v, ':' if isinstance(v, tuple) else ',')}" for k, v in value.items()]
    if _is_list(value) and any(
        _is_list(item) or name in _REPEATED and isinstance(item, str) for item in value
    ):
        return [_text(item) for item in value]
    return [] if _is_list(value) and not len(value) else [_text(value)]


def words(options: Mapping[str, Any]) -> List[str]:
    """Spells keywords as options: `min_particles=3` is `--min-particles=3`.

    True is a flag, and None or False is nothing. A list is joined with commas, and a list of lists
    repeats the option, as a dictionary does with NAME=VALUE. There, a tuple is LOW:HIGH.
    """
    found = []
    for key, value in options.items():
        name = {"params": "param", "ranges": "range"}.get(key, key.replace("_", "-"))
        if isinstance(value, (bool, np.bool_)):
            found += [f"--{name}"] * bool(value)
        elif value is not None:
            found += [f"--{name}={text}" for text in _values(name, value)]
    return found


def run(bridge: Bridge, ask: str, line: Iterable[str], listener: Listener, **more: Any) -> Reply:
    """A code other than 0 with no message is an answer, such as that no design meets the limits."""
    reply, arrays = bridge.ask_job(ask, listener, words=list(line), directory=os.getcwd(), **more)
    _, failed, message = ("\n" + reply["said"]).partition("\nonlydense: ")
    if failed and reply["code"]:
        raise ModelError(message.strip())
    return reply, arrays


def answer(bridge: Bridge, line: Iterable[str], listener: Listener) -> Any:
    """What a command prints with `--json`, or its text if it has no such option."""
    reply = run(bridge, "command", line, listener)[0]
    return json.loads(reply["output"]) if reply["json"] else reply["output"]

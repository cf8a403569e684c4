"""Jobs of the Java side. Each takes the words of a command line, and so has the same options."""

import json
import os
from typing import Any, Iterable, List, Mapping

import numpy as np

from .bridge import Bridge, Listener
from .console import Console, Progress, warn
from .requests import ModelError, PathName, Reply, Unmet

#: Options whose texts are given one at a time, since a comma cannot part them.
_REPEATED = {"limit", "plane", "over", "gauge"}


def _is_list(value: Any) -> bool:
    return isinstance(value, (list, tuple, range)) or np.ndim(value) > 0


def _text(value: Any, between: str = ",") -> str:
    if _is_list(value):
        return between.join(map(_text, value))
    return os.fspath(value) if isinstance(value, os.PathLike) else str(value)


def _is_range(name: str, value: Any) -> bool:
    """Two numbers for a threat are a range in any brackets: the worst may lie between them."""
    if name != "against" or not _is_list(value):
        return isinstance(value, tuple)
    numbers = not any(isinstance(item, str) for item in value)
    return numbers and (isinstance(value, tuple) or len(value) == 2)


def _values(name: str, value: Any) -> List[str]:
    if isinstance(value, Mapping):
        return [f"{k}={_text(v, ':' if _is_range(name, v) else ',')}" for k, v in value.items()]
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
        name = {"params": "param", "ranges": "range"}.get(key, key.rstrip("_").replace("_", "-"))
        if isinstance(value, (bool, np.bool_)):
            found += [f"--{name}"] * bool(value)
        elif value is not None:
            found += [f"--{name}={text}" for text in _values(name, value)]
    return found


def run(bridge: Bridge, ask: str, line: Iterable[str], listener: Listener, **more: Any) -> Reply:
    reply, arrays = bridge.ask_job(ask, listener, words=list(line), directory=os.getcwd(), **more)
    _, failed, message = ("\n" + reply["said"]).partition("\nonlydense: ")
    if failed and reply["code"]:
        if reply.get("json") and reply["output"]:
            raise Unmet(message.strip(), json.loads(reply["output"]))
        raise ModelError(message.strip())
    return reply, arrays


def answer(bridge: Bridge, line: Iterable[str], listener: Listener) -> Any:
    """What a command prints with `--json`, or its text if it has no such option."""
    reply = run(bridge, "command", line, listener)[0]
    found = json.loads(reply["output"]) if reply["json"] else reply["output"]
    if reply["code"]:
        raise Unmet(reply["said"].strip() or f"the answer is no (code {reply['code']})", found)
    return found


def call(
    bridge: Bridge,
    name: str,
    operands: Iterable[PathName],
    options: Mapping[str, Any],
    progress: Progress,
) -> Any:
    """Runs a command for a Python program."""
    console, paths = Console(progress), [_text(each) for each in operands]
    try:
        return answer(bridge, [name, *words(options), *["--"] * bool(paths), *paths], console)
    finally:
        console.clear()
        warn(console.warnings)

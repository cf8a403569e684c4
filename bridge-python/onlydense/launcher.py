"""Finds the `onlydense` program."""

import base64
import os
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Sequence

from .requests import ModelError

_NAME = "onlydense.cmd" if os.name == "nt" else "onlydense"
_PACKAGE = Path(__file__).resolve().parent

#: The launcher that a wheel carries, and that of the clone or the archive which holds the package.
_CARRIED, _ABOVE = _PACKAGE / "program" / _NAME, _PACKAGE.parent.parent / _NAME


def find_launcher(home: str = "") -> str:
    """Looks in `home`, ONLYDENSE_HOME, the installed package, the PATH, and above bridge-python."""
    chosen = home or os.environ.get("ONLYDENSE_HOME", "")
    if chosen:
        path = os.path.join(chosen, _NAME) if os.path.isdir(chosen) else chosen
        if not os.path.isfile(path):
            source = "the OnlyDense home" if home else "ONLYDENSE_HOME"
            raise ModelError(f"{source} is {chosen}, which holds no {_NAME} launcher")
        return os.path.abspath(path)
    found = shutil.which(str(_CARRIED)) or shutil.which(_NAME) or shutil.which(str(_ABOVE))
    if found is None:
        raise ModelError(
            f"cannot find {_NAME}; put it on the PATH, or give its folder in ONLYDENSE_HOME"
            " or in the advanced property OnlyDense Home"
        )
    return found


def packed(words: Sequence[str]) -> str:
    """The words as ONLYDENSE_WORDS holds them, safe from cmd, to which a<=1 is a redirection."""
    return "".join("." + base64.b64encode(word.encode()).decode() for word in words)


def main() -> None:
    """The `onlydense` command that pip installs. An editable install carries no launcher."""
    line = [str(_CARRIED if _CARRIED.is_file() else _ABOVE), *sys.argv[1:]]
    if os.name == "nt":
        if line[1:]:
            os.environ["ONLYDENSE_WORDS"] = packed(line[1:])
            line[1:] = ["ONLYDENSE_WORDS"]
        sys.exit(subprocess.call(line))
    os.execv(line[0], line)

"""Puts the Java program into the package: an archive's own, or one that a clone builds."""

import os
import re
import shutil
import subprocess
from pathlib import Path
from typing import List

from setuptools import setup
from setuptools.command.build_py import build_py

HOME = Path(__file__).resolve().parent.parent

#: It is four fifths of the whole, and only the neural bases need it.
TENSORFLOW = re.compile(r"tensorflow-core-native-[\d.]+-.*\.jar")


def jars() -> List[Path]:
    launcher = HOME / ("onlydense.cmd" if os.name == "nt" else "onlydense")
    if not launcher.is_file():
        raise SystemExit("build bridge-python where it lies, in OnlyDense's clone or archive")
    if not (HOME / "pom.xml").is_file():
        return list(HOME.glob("lib/*.jar"))
    subprocess.run([str(launcher), "--version"], check=True)  # it builds what is out of date
    return [HOME / "plugin/target/onlydense.jar", *HOME.glob("plugin/target/lib/*.jar")]


class BuildWithProgram(build_py):
    def run(self) -> None:
        super().run()
        wanted = [jar for jar in jars() if not TENSORFLOW.fullmatch(jar.name)]
        program = Path(self.build_lib, "onlydense", "program")
        shutil.rmtree(program, ignore_errors=True)
        copies = {program / "lib" / jar.name: jar for jar in wanted}
        for name in (
            "onlydense",
            "onlydense.cmd",
            "LICENSE",
            "bridge-python/onlydense_paraview.py",
        ):
            copies[program / name] = HOME / name
        for copy, original in copies.items():
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(original, copy)
        (program / "onlydense").chmod(0o755)


setup(license="Apache-2.0", cmdclass={"build_py": BuildWithProgram})

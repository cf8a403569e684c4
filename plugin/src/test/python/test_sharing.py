"""The launcher's class-data sharing, on the packaged jars and the real Java."""
import os
import re
import shutil
import subprocess
import time
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[4]


class Install:
    def __init__(self, folder: Path) -> None:
        self.home, self.lib = folder / "a home", folder / "install/lib"
        self.home.mkdir()
        self.lib.mkdir(parents=True)
        shutil.copy(ROOT / "onlydense", self.lib.parent)
        shutil.copy(ROOT / "plugin/target/onlydense.jar", self.lib)
        for jar in (ROOT / "plugin/target/lib").iterdir():
            (self.lib / jar.name).symlink_to(jar)

    def start(self, *words: str, options: str = "") -> "subprocess.Popen[str]":
        env = os.environ | {"HOME": str(self.home), "ONLYDENSE_JAVA_OPTS": options}
        pipe, command = subprocess.PIPE, [str(self.lib.parent / "onlydense"), *words]
        return subprocess.Popen(command, env=env, stdout=pipe, stderr=pipe, text=True)

    def files(self, pattern: str) -> list[Path]:
        return list(self.home.glob(".javacpp/cache/onlydense-classes/*/" + pattern))

    def shares(self) -> bool:
        """Starts once, checks that only the answer is printed, and tells if the archive served."""
        log = self.home.parent / "loaded"
        job = self.start("--version", options=f"-Xlog:class+load:file={log}")
        out, err = job.communicate()
        assert re.fullmatch(r"onlydense \d\S*\n", out) and (err, job.returncode) == ("", 0)
        return "org.onlydense.plugin.Main source: shared objects file" in log.read_text()

    def archive(self) -> Path:
        """Starts several jobs at once, and waits for the archive that one of them makes."""
        jobs = [self.start("--version") for _ in range(3)]
        assert {job.communicate()[1] for job in jobs} == {""}
        self.shares()
        deadline = time.monotonic() + 300
        while self.files("work") or not self.files("tried"):
            assert time.monotonic() < deadline
            time.sleep(0.1)
        (archive,) = self.files("archive")
        return archive


@pytest.fixture
def install(tmp_path: Path) -> Install:
    return Install(tmp_path)


def test_an_archive_is_made_and_made_again_when_it_is_damaged_or_stale(install: Install) -> None:
    archive = install.archive()
    assert install.shares()

    whole = archive.read_bytes()
    half = whole[: len(whole) // 2]
    for damaged in (half, half + b"\xff" * (len(whole) - len(half))):
        archive.unlink()
        archive.write_bytes(damaged)
        assert not install.shares()
        install.archive()
        assert install.shares()

    # Another build, with the size and the date of the first.
    jar = install.lib / "onlydense.jar"
    shutil.copy2(jar, install.lib / "new")
    (install.lib / "new").replace(jar)
    assert not install.shares()
    assert not install.files("archive")


def test_only_a_command_that_did_its_job_lists_its_classes(install: Install) -> None:
    for words in (["inspect", "missing.odm"], ["inspect", "--help"]):
        install.start(*words).communicate()
    assert install.files("") and not install.files("*")


def test_it_can_be_switched_off(install: Install) -> None:
    assert install.start("--version", options="-Xshare:auto").communicate()[1] == ""
    assert not list(install.home.iterdir())

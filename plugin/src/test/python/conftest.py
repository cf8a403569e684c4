import subprocess
import tarfile
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[4]
EXAMPLE = ROOT / "examples" / "impact" / "run.pvd"


@pytest.fixture(scope="session")
def launcher(tmp_path_factory):
    """A symlink to the launcher of the packaged archive, unpacked read-only."""
    folder = tmp_path_factory.mktemp("install") / "a path with späces"
    (archive,) = (ROOT / "plugin" / "target").glob("onlydense-*.tar.gz")
    with tarfile.open(archive) as tar:
        tar.extractall(folder)
    subprocess.run(["chmod", "-R", "a-w", folder], check=True)
    link = folder.parent / "link"
    link.symlink_to(next(folder.glob("*/onlydense")).relative_to(folder.parent))
    yield link
    subprocess.run(["chmod", "-R", "u+w", folder], check=True)


@pytest.fixture(scope="session")
def example():
    return EXAMPLE

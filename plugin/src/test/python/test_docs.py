"""Runs the commands of the guide, and checks the links between the pages."""
import re
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[4]


def test_the_commands_of_the_guide_run(launcher, tmp_path):
    (tmp_path / "onlydense").symlink_to(launcher)
    (tmp_path / "examples").symlink_to(launcher.resolve().parent / "examples")
    blocks = re.findall(r"```sh\n(.*?)```", (ROOT / "docs" / "guide.md").read_text(), re.S)
    assert len(blocks) == 8
    subprocess.run(["bash", "-ec", "".join(blocks)], cwd=tmp_path, check=True)
    assert (tmp_path / "out" / "shapes" / "run.pvd").is_file()


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.M)
    return [re.sub(r"[^\w -]", "", text).lower().replace(" ", "-") for text in headings]


def test_links_lead_somewhere():
    for page in [*ROOT.glob("*.md"), *ROOT.glob("docs/*.md"), *ROOT.glob("examples/**/*.md")]:
        for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)", page.read_text()):
            target = page.parent / path if path else page
            assert target.exists(), f"{page.name}: {path}"
            assert not anchor or anchor in anchors(target), f"{page.name}: {path}#{anchor}"

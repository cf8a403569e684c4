"""What the benchmarks share: the runs, the program, and a printer of tables."""
import csv
import json
import os
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Iterable

import series

ROOT = Path(__file__).resolve().parents[2]
COARSE = ["projectile", "--coarsen", "3", "--every"]
DECKS = {
    "ring-sph": ["ring"],
    "plate-sph": ["plate"],
    "projectile-sph": ["projectile"],
    "coarse-sph": ["projectile", "--coarsen", "3"],
    "whipple": "--wall 2e-3 --frames 61 --duration 9e-6 --dx 3.5e-4".split(),
    "oblique": "--angle 40 --speed 3000 --thickness 2e-3 --frames 101 --dx 3.5e-4".split(),
    "mott-ring": ["mott-ring"],
    "exploding-plate": ["exploding-plate"],
    "projectile": ["projectile"],
    "coarse": [*COARSE, "2"],
    **{f"speed-{s}": [*COARSE, "8", "--speed", str(s)] for s in (5500, 6100, 6400, 6700, 7300)},
}
# For scores of exported frames that the saved model has not seen.
KEPT_BACK = ["--holdout", "quarter"]
TABLES: list[list[list[str]]] = []
SMALL = ["sph-impact", "ring-sph", "plate-sph", "mott-ring"]


@dataclass(frozen=True)
class Timing:
    seconds: float
    peak_bytes: int
    read_bytes: int
    cpu_seconds: float


@dataclass(frozen=True)
class Fit(Timing):
    model: Path
    report: dict[str, Any]


def timed(
    command: list[object], log: Path, settings: dict[str, str] | None = None, exit_code: int = 0
) -> Timing:
    """Runs a command in a process of its own, and measures all of it."""
    # A child's peak memory starts from this process's, so that is reset.
    Path("/proc/self/clear_refs").write_text("5")
    start = time.monotonic()
    with log.open("w") as sink:
        words, environment = [str(word) for word in command], os.environ | (settings or {})
        child = subprocess.Popen(words, stdout=sink, stderr=sink, env=environment)
        os.waitid(os.P_PID, child.pid, os.WEXITED | os.WNOWAIT)
        counters = Path(f"/proc/{child.pid}/io").read_text().split()
        _, status, usage = os.wait4(child.pid, 0)
    if os.waitstatus_to_exitcode(status) != exit_code:
        sys.exit(log.read_text())
    cpu = usage.ru_utime + usage.ru_stime
    return Timing(time.monotonic() - start, usage.ru_maxrss * 1024, int(counters[1]), cpu)


@dataclass(frozen=True)
class Bench:
    data: Path
    work: Path
    sph: Path
    seed: int
    earlier: Path | None

    def run(self, name: str) -> Path:
        """The index of a run, which is simulated first if it is not there."""
        if name == "sph-impact":
            return self.sph
        folder = self.data / (name if self.seed == 1 else f"{name}-s{self.seed}")
        if not (folder / "run.pvd").exists():
            case, *options = DECKS[name]
            if case.startswith("--"):
                deck, given = "make_cloud.py", [str(folder), case, *options]
            else:
                deck = "make_paper.py" if name.endswith("-sph") else "make_run.py"
                given = [case, str(folder), *options]
            words = [sys.executable, str(ROOT / "examples/decks" / deck), *given]
            subprocess.run([*words, "--seed", str(self.seed)], check=True, stdout=sys.stderr)
        return folder / "run.pvd"

    def call(self, *words: object) -> str:
        command = [str(word) for word in (ROOT / "onlydense", *words)]
        result = subprocess.run(command, capture_output=True, text=True)
        if result.returncode:
            sys.exit(result.stderr)
        return result.stdout

    def fit(self, source: Path, *options: object, name: str = "model") -> Fit:
        model = self.work / f"{name}.odm"
        command = [ROOT / "onlydense", "fit", source, "--out", model, *options]
        timing = timed(command, self.work / "fit.log")
        return Fit(**vars(timing), model=model, report=self.inspect(model))

    def inspect(self, model: Path) -> dict[str, Any]:
        return json.loads(self.call("inspect", model, "--json"))

    def export(self, command: str, model: Path, at: series.Index, *options: object) -> series.Index:
        """Writes a model's frames at the times of some true ones."""
        times = ",".join(repr(t) for t, _ in at)
        self.call(command, model, "--out", self.work / "frames", "--times", times, *options)
        return series.index(self.work / "frames" / "run.pvd")


def table(title: str, columns: str, rows: Iterable[Iterable[object]]) -> None:
    print(f"\n## {title}\n\n| {columns} |\n|" + "---|" * (columns.count("|") + 1), flush=True)
    kept = [columns.split(" | ")]
    TABLES.append(kept)
    for row in rows:
        kept.append([str(cell) for cell in row])
        print("| " + " | ".join(kept[-1]) + " |", flush=True)


def save(folder: Path, section: str) -> None:
    """Writes the tables that were printed, as SECTION.csv, SECTION-2.csv and so on."""
    folder.mkdir(exist_ok=True)
    for number, rows in enumerate(TABLES, 1):
        name = section if number == 1 else f"{section}-{number}"
        with (folder / f"{name}.csv").open("w", newline="", encoding="utf-8") as file:
            csv.writer(file, lineterminator="\n").writerows(rows)

"""Benchmarks of questions to a study's table. Run them on an idle machine."""
import os
import tempfile
from pathlib import Path
from typing import Iterator

import numpy as np
import plugs
from bench import ROOT, Bench, table, timed
from limits import PLATE, Shield, study
from studies import listed

LIMIT = "--fails body1.perforated --find speed --param diameter=0.003 --param thickness=0.003"
TURNS = 3


def first_answer(bench: Bench) -> None:
    """A limit from the 24 plate runs, by turns with fit and limit of the --earlier build."""
    designs = study()
    runs = list(zip(PLATE.simulate(bench, designs), designs))
    ours, log, model = ROOT / "onlydense", bench.work / "log", bench.work / "m.odm"
    theirs = bench.earlier or ours

    def ask(count: int, cache: str) -> float:
        words: list[object] = [ours, "limit", listed(bench, dict(runs[:count])), *LIMIT.split()]
        return timed(words, log, {"ONLYDENSE_CACHE": cache}).seconds

    def turn() -> list[float]:
        fit = timed([theirs, "fit", listed(bench, dict(runs)), "--out", model], log)
        limit = timed([theirs, "limit", model, *LIMIT.split()], log)
        empty, filled = (tempfile.mkdtemp(dir=bench.work) for _ in range(2))
        ask(len(runs) - 1, filled)
        return [fit.seconds + limit.seconds, ask(len(runs), empty), ask(len(runs), filled)]

    seconds = np.median([turn() for _ in range(TURNS)], 0)
    names = ["fit, and then limit", "the first limit", "the limit after one more run"]
    rows = ([name, f"{s:.1f} s", f"{s / seconds[0]:.2f}"] for name, s in zip(names, seconds))
    table(f"A limit, on {os.cpu_count()} cores", "job | time | share", rows)


def many_runs(bench: Bench) -> None:
    """The CPU time of studies of small runs."""
    space = Shield("many", "", "body1", {"speed": (2000, 5000), "thickness": (1, 4)})
    designs = space.spread(250, 1, even=False)
    files = [
        plugs.study(bench.work / f"s{n}.csv", designs[:n], lambda d: (d["speed"] / 2000) ** 1.5)
        for n in (125, 250)
    ]

    def seconds(command: str, file: Path, *more: object) -> float:
        words: list[object] = [ROOT / "onlydense", command, file, *more]
        return timed(words, bench.work / "log", {"ONLYDENSE_CACHE": "off"}).cpu_seconds

    def rows() -> Iterator[list[object]]:
        jobs: dict[str, list[object]] = {
            "fit": ["--out", bench.work / "m.odm"],
            "limit": ["--fails", "body1.perforated", "--find", "speed"],
        }
        for command, more in jobs.items():
            few, many = (seconds(command, file, *more) for file in files)
            yield [command, f"{few:.1f} s", f"{many:.1f} s", f"{many / few:.2f}"]

    table("CPU time", "command | 125 runs | 250 runs | ratio", rows())

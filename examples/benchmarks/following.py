"""Replays finished runs to `follow`, and scores its stops on the frames that it was never shown."""
import json
import os
import subprocess
import time
from pathlib import Path
from typing import Any

import forecasts
import numpy as np
import series
import verdicts
from bench import ROOT, Bench, table, timed

TUNED = ["taylor", "sph-impact", "whipple", *(f"77-{n}" for n in (0, 1, 2, 3, 5, 6, 7))]
# No constant of the stopping rule was chosen with these in view. Keep it so.
UNTUNED = [*forecasts.PAPER, *forecasts.UNTUNED, "dam", *(f"1-{n}" for n in range(10))]
STEPS = 32
WITHIN = 1.0


def replay(command: list[object], entries: series.Index, work: Path) -> tuple[Any, float]:
    """Lets an index grow, in step with `follow`. Returns its last answer and its CPU seconds."""
    times = np.array([when for when, _ in entries])
    marks = times[0] + (times[-1] - times[0]) * (np.arange(1, STEPS + 1) / STEPS - 1e-9)
    index, journal = work / "growing.pvd", work / "live" / "follow.json"
    journal.unlink(missing_ok=True)
    series.write_index(index, entries[:1])
    words = [*command, index, "--until", entries[-1][0], "--out", journal.parent]
    with (work / "follow.log").open("w") as log:
        child = subprocess.Popen([str(word) for word in words], stdout=log, stderr=log)
    for count in [*np.unique(np.searchsorted(times, marks) + 1), None]:
        if count:
            series.write_index(work / "next.pvd", entries[:count]).replace(index)
        while True:
            ended, status, usage = os.wait4(child.pid, os.WNOHANG)
            if ended:
                if os.waitstatus_to_exitcode(status) not in (0, 1):
                    raise RuntimeError((work / "follow.log").read_text())
                return json.loads(journal.read_text()), usage.ru_utime + usage.ru_stime
            answer = json.loads(journal.read_text()) if journal.exists() else {}
            if answer.get("frames") == count and count and not answer["stop"]:
                break
            time.sleep(0.05)
    raise AssertionError("follow did not end")


def true_error(bench: Bench, model: Path, entries: series.Index, seen: int) -> float:
    """The largest RMS error, in spacings, of the particles that move in the rest of the run."""
    picks = np.unique(np.ceil(np.linspace(seen - 1, len(entries) - 1, 13)[1:]).astype(int))
    later = [entries[j] for j in picks]
    first = series.frame(entries[0][1])["points"]
    errors = []
    made_frames = bench.export("forecast", model, later, "--extrapolate")
    for (_, made), (_, true) in zip(made_frames, later, strict=True):
        x = series.frame(true)["points"]
        miss = (series.frame(made)["points"] - x)[(x != first).any(1)]
        errors.append(np.sqrt((miss.astype(float) ** 2).sum(1).mean()))
    return float(max(errors) / bench.inspect(model)["forecast"]["backtest"]["spacing"])


def locate(bench: Bench, name: str) -> Path:
    """A name such as 1-3 is a seed and a number among the random shots."""
    if name[0].isdigit():
        return verdicts.simulate(bench.data, *map(int, name.split("-")))
    return forecasts.locate(bench, name)


def row(bench: Bench, name: str) -> list[object]:
    index = locate(bench, name)
    entries = series.index(index)
    launcher = ROOT / "onlydense"
    answer, seconds = replay([launcher, "follow", "--within", WITHIN], entries, bench.work)
    fit = timed([launcher, "fit", index, "--out", bench.work / "whole.odm"], bench.work / "fit.log")
    cells = ["-", "-"]
    if answer["frames"] < len(entries):
        error = true_error(bench, bench.work / "live" / "model.odm", entries, answer["frames"])
        cells = [f"{answer['estimate']:.2f}", f"{error:.2f}"]
    stop = f"{answer['frames']} of {len(entries)}"
    return [name, stop, f"{answer['saved']:.0%}", *cells, f"{seconds / fit.cpu_seconds:.1f}"]


def following(bench: Bench) -> None:
    columns = "run | stops at frame | time saved | estimate | true error | cost in fits"
    for title, names in (("new runs", UNTUNED), ("the runs that it was tuned on", TUNED)):
        rows = (row(bench, name) for name in names)
        table(f"follow --within {WITHIN:g}, on {title}", columns, rows)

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

# The constants of the stopping rule were chosen on taylor, sph-impact, whipple and random shots of
# seed 77, and with none of these in view. Keep it so.
UNTUNED = ["coarse-sph", "ring-sph", "oblique", "drop", "dam", "dam-fine", "cube"]
UNTUNED += [f"2-{n}" for n in range(10)]
WHOLE = ["coarse-sph", "2-3"]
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
    """A name such as 2-3 is a seed and a number among the random shots."""
    if name[0].isdigit():
        return verdicts.simulate(bench.data, *map(int, name.split("-")))
    return forecasts.locate(bench, name)


def follow(bench: Bench, name: str, *options: object) -> tuple[Any, str]:
    """Returns the answer, and its CPU time in fits of the whole run."""
    index = locate(bench, name)
    launcher = ROOT / "onlydense"
    answer, seconds = replay([launcher, "follow", *options], series.index(index), bench.work)
    fit = timed([launcher, "fit", index, "--out", bench.work / "whole.odm"], bench.work / "fit.log")
    return answer, f"{seconds / fit.cpu_seconds:.1f}"


def stop(bench: Bench, name: str) -> list[object]:
    entries = series.index(locate(bench, name))
    answer, cost = follow(bench, name, "--within", WITHIN)
    cells = ["-", "-"]
    if answer["frames"] < len(entries):
        error = true_error(bench, bench.work / "live" / "model.odm", entries, answer["frames"])
        cells = [f"{answer['estimate']:.2f}", f"{error:.2f}"]
    return [name, f"{answer['frames']} of {len(entries)}", f"{answer['saved']:.0%}", *cells, cost]


def whole(bench: Bench, name: str) -> list[object]:
    """No forecast meets this tolerance, so the run is followed to its end."""
    return [name, follow(bench, name, "--within", 1e-30)[1]]


def following(bench: Bench) -> None:
    columns = "run | stops at frame | time saved | estimate | true error | cost in fits"
    table(f"follow --within {WITHIN:g}", columns, (stop(bench, name) for name in UNTUNED))
    table("Following a whole run", "run | cost in fits", (whole(bench, name) for name in WHOLE))

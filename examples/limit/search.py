#!/usr/bin/env python3
"""Finds a shield's limit: loops suggest, your solver and fit, here or on Slurm.

Everything is kept in OUT. After a kill or a failed run, give the same command again: finished
runs stay, and a larger --runs adds more. The result is OUT/study.odm, for `onlydense limit`.
"""
import argparse
import fcntl
import hashlib
import json
import os
import shlex
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any, Mapping

State = dict[str, Any]
SPACING = "particleSpacing"
# Slurm's variables that describe the cluster, and not a job.
CLUSTER = {"SLURM_CONF", "SLURM_CONF_SERVER", "SLURM_CLUSTERS", "SLURM_JWT", "SLURM_MPI_TYPE"}


def save(file: Path, content: object) -> None:
    part = file.with_suffix(".part")
    part.write_text(json.dumps(content, indent=1))
    part.replace(file)


def onlydense(state: State, *words: object) -> str:
    command = [state["onlydense"], *map(str, words)]
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def name(number: int) -> str:
    return f"run{number + 1:02d}"


def fill(template: str, values: Mapping[str, object]) -> str:
    for key, value in values.items():
        template = template.replace("{" + key + "}", str(value))
    return template


def task(out: Path, number: int) -> None:
    """Simulates and reduces one run, unless that is done."""
    state = json.loads((out / "search.json").read_text())
    folder = out / name(number)
    model, solved = folder.with_suffix(".odm"), folder.with_suffix(".solved")
    with folder.with_suffix(".lock").open("w") as lock:
        # A solver that outlived a kill still holds this, so no two write to one folder.
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not solved.exists():
            shutil.rmtree(folder, ignore_errors=True)
            folder.mkdir()
            values = {**state["designs"][number], "out": folder}
            solver = [fill(word, values) for word in shlex.split(state["solver"])]
            subprocess.run(solver, check=True, cwd=state["cwd"], pass_fds=[lock.fileno()])
            solved.touch()
        if not model.exists():
            options = shlex.split(state["reduce"])
            onlydense(state, "fit", folder / state["input"], "--out", model, *options)


def outside_job() -> dict[str, str]:
    """The environment without the limits of the job that this runs in, which new jobs inherit."""
    own = {key for key in os.environ if key.startswith("SLURM_")} - CLUSTER
    inside = "SLURM_JOB_ID" in own
    return {key: value for key, value in os.environ.items() if not (inside and key in own)}


def start(args: argparse.Namespace, number: int) -> bool:
    """Runs a task and waits for it. Returns whether it gave a model."""
    log, model = (args.out / f"{name(number)}.{end}" for end in ("log", "odm"))
    if not model.exists():
        script = str(Path(__file__).resolve())
        command = [sys.executable, script, str(args.out), "--task", str(number)]
        if args.slurm is not None:
            # A job of this name from before a kill runs first, and this one finds its work done.
            job = f"{name(number)}-{hashlib.sha256(bytes(args.out)).hexdigest()[:8]}"
            output = str(log).replace("%", "%%")
            command = ["sbatch", "--wait", "--dependency=singleton", f"--job-name={job}",
                       f"--output={output}", "--open-mode=append", *shlex.split(args.slurm),
                       f"--wrap={shlex.join(command)}"]  # fmt: skip
        with log.open("a") as sink:
            environment = None if args.slurm is None else outside_job()
            subprocess.run(command, stdout=sink, stderr=sink, env=environment)
    print(name(number), "is done" if model.exists() else f"failed; see {log}", file=sys.stderr)
    return model.exists()


def resume(args: argparse.Namespace) -> State:
    file = args.out / "search.json"
    state = json.loads(file.read_text()) if file.exists() else {"designs": []}
    if state.get("range", args.range) != args.range:
        names = [{span.split("=")[0] for span in spans} for spans in (state["range"], args.range)]
        if names[0] != names[1]:
            sys.exit(f"{args.out} holds runs of other parameters; choose another folder")
    if state.get("solver", args.solver) != args.solver and any(args.out.glob("*.solved")):
        sys.exit(f"{args.out} holds runs of another --solver; choose another folder")
    settings = {key: getattr(args, key) for key in ("range", "solver", "input", "reduce")}
    launcher = shutil.which(args.onlydense) or sys.exit(f"cannot find {args.onlydense}")
    return {**state, **settings, "onlydense": os.path.abspath(launcher), "cwd": os.getcwd()}


def spacing(args: argparse.Namespace, designs: list[dict[str, Any]]) -> list[object]:
    """Half of the runs are coarse. Then each finer level gets a batch, and then suggest chooses."""
    levels = sorted(args.spacing or [], reverse=True)
    tried = {design.get(SPACING) for design in designs}
    due = levels[:1] if 2 * len(designs) < args.runs else [h for h in levels if h not in tried]
    return ["--spacing", due[0]] if due else []


def search(args: argparse.Namespace) -> None:
    args.out.mkdir(parents=True, exist_ok=True)
    state, model = resume(args), args.out / "study.odm"
    designs = state["designs"]
    ranges = [word for span in args.range for word in ("--range", span)]

    def suggest(*words: object) -> None:
        answer = json.loads(onlydense(state, "suggest", *words, *ranges, "--json"))
        designs.extend(run["params"] for run in answer["runs"])
        if not answer["runs"]:
            sys.exit("the ranges hold no design that is not yet simulated")

    if not designs:
        suggest("--count", args.first, *spacing(args, designs))
    while True:
        save(args.out / "search.json", state)
        with ThreadPoolExecutor(len(designs) if args.slurm is not None else args.jobs) as pool:
            if not all(list(pool.map(lambda number: start(args, number), range(len(designs))))):
                sys.exit("a run failed; mend its cause and give the same command again")
        runs = [{"input": f"{name(k)}.odm", "params": design} for k, design in enumerate(designs)]
        save(args.out / "study.json", {"runs": runs})
        onlydense(state, "fit", args.out / "study.json", "--out", model, "--dynamics", "linear")
        if len(designs) >= args.runs:
            print(model)
            return
        count = min(args.batch, args.runs - len(designs))
        suggest(model, "--fails", args.fails, "--count", count, *spacing(args, designs))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("out", type=lambda text: Path(text).resolve(), metavar="OUT")
    add("--solver", help="its command, with {out} for a run's folder and {NAME} for a parameter")
    add("--range", action="append", metavar="NAME=LOW:HIGH", help="one for each parameter")
    add("--spacing", action="append", type=float, help=f"a level, for {{{SPACING}}}; repeat it")
    add("--fails", default="body1.failed", help="as for limit (default: %(default)s)")
    add("--input", default="run.pvd", help="the solver's index or glob (default: %(default)s)")
    add("--reduce", default="--basis pod --holdout none", help="options of each run's fit")
    add("--first", type=int, default=8, help="runs that fill the ranges (default: %(default)s)")
    add("--batch", type=int, default=4, help="runs suggested at a time (default: %(default)s)")
    add("--runs", type=int, default=16, help="runs in all (default: %(default)s)")
    add("--jobs", type=int, default=1, help="runs at once, without --slurm")
    add("--slurm", nargs="?", const="", help='submit each run, as in --slurm="--time=30"')
    add("--onlydense", default=str(Path(__file__).resolve().parents[2] / "onlydense"))
    add("--task", type=int, help=argparse.SUPPRESS)
    args = parser.parse_args()
    try:
        if args.task is not None:
            return task(args.out, args.task)
        if not args.solver or not args.range:
            parser.error("--solver and --range are required")
        for key in [
            "out",
            *[SPACING] * bool(args.spacing),
            *(span.split("=")[0] for span in args.range),
        ]:
            if "{" + key + "}" not in args.solver:
                parser.error(f"--solver does not use {{{key}}}")
        search(args)
    except (subprocess.CalledProcessError, OSError) as failure:
        sys.exit(str(failure))


if __name__ == "__main__":
    main()

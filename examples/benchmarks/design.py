"""Benchmarks of measure, optimize and suggest. Every simulated design is kept and used again."""
import csv
import json
import re
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import series
from bench import ROOT, Bench, table
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components
from scipy.spatial import cKDTree

Design = dict[str, float]
DECKS = ROOT / "examples" / "decks"
DISC = 2

# Impact speed, disc radius, and the speed that the disc must be slowed to.
REQUESTS = [
    (2000, 2.2e-3, 1650),
    (2600, 3.0e-3, 2200),
    (3200, 2.5e-3, 2700),
    (3900, 1.8e-3, 3200),
    (4600, 2.8e-3, 3900),
]


def fragments(bench: Bench) -> None:
    """Frames of the large projectile, beside SciPy. Run it on an idle machine."""
    entries = series.index(bench.run("projectile-sph"))

    def measure(count: int) -> tuple[float, dict]:
        pvd = series.write_index(bench.work / "frames.pvd", [entries[0], *entries[-9:]])
        times = ",".join(repr(t) for t, _ in entries[-count:])
        start = time.monotonic()
        found = json.loads(bench.call("measure", pvd, "--times", times, "--json"))
        return time.monotonic() - start, found

    measure(9)  # Brings the files into the page cache.
    (one, ours), (nine, _) = measure(1), measure(9)
    start = time.monotonic()
    bench.call("measure", entries[-1][1][0], "--link", ours["link"])
    alone = time.monotonic() - start
    points = series.frame(entries[-1][1])["points"]
    start = time.monotonic()
    pairs = cKDTree(points).query_pairs(ours["link"], output_type="ndarray")
    graph = coo_matrix((np.ones(len(pairs), bool), pairs.T), (len(points), len(points)))
    sizes = np.bincount(connected_components(graph, directed=False)[1])
    theirs = time.monotonic() - start
    expected = sorted(sizes[sizes >= ours["minParticles"]])
    same = expected == sorted(row["particles"] for row in ours["fragments"])
    seconds = [f"{s:.2f} s" for s in ((nine - one) / 8, alone, theirs)]
    columns = "particles | fragments | same sizes as SciPy | ours, a frame | ours, whole command"
    row = [len(points), len(expected), same, *seconds]
    table("Measuring a frame", columns + " | SciPy, fragments alone", [row])


def simulate(bench: Bench, design: Design) -> Path:
    values = [design[name] for name in ("speed", "thickness", "radius")]
    folder = bench.data / "designs" / "_".join(f"{value:.9g}" for value in values)
    if not (folder / "run.pvd").exists():
        words = [sys.executable, "-B", str(DECKS / "make_shield.py"), str(folder)]
        options = [f"--{name}={value}" for name, value in design.items()]
        subprocess.run([*words, *options], check=True, stdout=sys.stderr)
    return folder / "run.pvd"


def shield() -> list[Design]:
    with (DECKS / "shield-designs.tsv").open() as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    return [{name: float(v) for name, v in row.items() if name != "name"} for row in rows]


def ranges() -> dict[str, list[float]]:
    study = shield()
    return {
        name: [end(design[name] for design in study) for end in (min, max)] for name in study[0]
    }


def drawn(number: int) -> list[Design]:
    """One of several sets of twelve designs, drawn uniformly from the study's ranges."""
    low, high = np.transpose(list(ranges().values()))
    rows = np.random.default_rng(100 + number).uniform(low, high, (12, len(low)))
    return [{name: float(f"{v:.3g}") for name, v in zip(ranges(), row)} for row in rows]


def batch(bench: Bench, jobs: list[list[object]]) -> list[dict]:
    """Runs commands in one process, and returns the JSON that they print."""
    file = bench.work / "jobs.json"
    file.write_text(json.dumps([[str(word) for word in job] for job in jobs]))
    printed = bench.call("batch", file, "--force")
    return [json.loads(text) for text in re.findall(r"^\{$.*?^\}$", printed, re.M | re.S)]


def fit(bench: Bench, designs: list[Design]) -> Path:
    runs = [{"input": str(simulate(bench, design)), "params": design} for design in designs]
    study, model = bench.work / "study.json", bench.work / "study.odm"
    study.write_text(json.dumps({"runs": runs}))
    # Dynamics play no part in predicting a design, so the quickest will do.
    bench.call("fit", study, "--out", model, "--dynamics", "linear")
    return model


def params(design: Design) -> list[str]:
    return [word for name, value in design.items() for word in ("--param", f"{name}={value}")]


def final_speed(pvd: Path) -> float:
    last = series.frame(series.index(pvd)[-1][1])
    disc = last["material"] == DISC
    velocity = np.average(last["velocity"][disc].astype(float), 0, last["mass"][disc])
    return float(np.linalg.norm(velocity))


def optimize(bench: Bench) -> None:
    """The thinnest bumper that slows the disc to a given speed, checked by simulating it."""
    model = fit(bench, shield())

    def row(confidence: float, speed: float, radius: float, limit: float) -> list[object]:
        request = ["--minimize", "thickness", "--limit", f"body{DISC}.speed<={limit}", "--json"]
        fixed = params({"speed": speed, "radius": radius}) + ["--confidence", str(confidence)]
        answer = json.loads(bench.call("optimize", model, *request, *fixed))
        low, high = answer["quantities"][f"body{DISC}.speed"]["interval"]
        truth = final_speed(simulate(bench, answer["params"]))
        found = [f"{1e3 * answer['params']['thickness']:.3f}", f"{low:.0f} to {high:.0f}"]
        return [speed, f"{1e3 * radius:g}", limit, *found, f"{truth:.0f}", f"{truth/limit-1:+.2%}"]

    columns = (
        "impact speed | radius, mm | limit | thickness, mm | 90% interval | simulated | off by"
    )
    for confidence in (0.5, 0.9):
        rows = (row(confidence, *request) for request in REQUESTS)
        table(f"The thinnest bumper, at a confidence of {confidence}", columns, rows)
    intervals(bench, model)


def intervals(bench: Bench, model: Path) -> None:
    """Predicted quantities beside those of designs that the study did not have."""
    designs = [design for number in range(3) for design in drawn(number)]
    ask = ["optimize", model, "--minimize", "thickness", "--json"]
    answers = batch(bench, [[*ask, *params(design)] for design in designs])
    runs = [simulate(bench, design) for design in designs]
    truths = batch(bench, [["measure", run, "--times", "last", "--json"] for run in runs])

    def row(name: str) -> list[object]:
        truth = np.array([found["quantities"][name][0] for found in truths])
        guesses = [answer["quantities"][name] for answer in answers]
        value, (low, high) = (np.transpose([g[k] for g in guesses]) for k in ("value", "interval"))
        sizes = (truth.std(), guesses[0]["leftOutError"], np.sqrt(np.mean((value - truth) ** 2)))
        inside = np.sum((low <= truth) & (truth <= high))
        return [name, *(f"{size:.3g}" for size in sizes), f"{inside} of {len(truth)}"]

    columns = "quantity | standard deviation | left-out error | true error | in the 90% interval"
    table("Quantities of unseen designs", columns, map(row, answers[0]["quantities"]))


def errors(bench: Bench, model: Path, designs: list[Design]) -> float:
    """The mean relative displacement error on some designs, each at its own particles."""
    truths = [series.index(simulate(bench, design)) for design in designs]
    outs = [bench.work / f"predicted-{number}" for number in range(len(designs))]
    jobs: list[list[object]] = [
        ["forecast", model, *params(design), "--at", truth[0][1][0], "--out", out]
        for design, truth, out in zip(designs, truths, outs)
    ]
    batch(bench, jobs)
    found = []
    for truth, out in zip(truths, outs):
        true, guess = series.load(truth)[1], series.load(series.index(out / "run.pvd"))[1]
        found.append(np.linalg.norm(guess - true) / np.linalg.norm(true - true[0]))
    return float(np.mean(found))


def suggest(bench: Bench) -> None:
    """Eight runs of the shield study with twelve more, suggested or drawn at random."""
    study = shield()
    options = [w for n, (low, high) in ranges().items() for w in ("--range", f"{n}={low}:{high}")]

    def row(start: int) -> list[float]:
        order = np.random.default_rng(start).permutation(len(study))
        first = [study[i] for i in order[:8]]
        # Neither arm sees the study's other runs, or the random designs of the next start.
        unseen = [study[i] for i in order[8:]] + drawn((start + 1) % 3)
        model = fit(bench, first)
        answer = json.loads(bench.call("suggest", model, "--count", 12, "--json", *options))
        suggested = [run["params"] for run in answer["runs"]]
        arms = (drawn(start), suggested)
        found = [errors(bench, fit(bench, first + more), unseen) for more in arms]
        print(f"start {start + 1}:", *found, file=sys.stderr, flush=True)
        return found

    rows = np.array([row(start) for start in range(3)])
    named = zip((1, 2, 3, "mean"), (*rows, rows.mean(0)))
    columns = "start | 8 runs and 12 random | 8 runs and 12 suggested"
    table("Error on unseen designs", columns, ([n, *(f"{e:.4f}" for e in r)] for n, r in named))

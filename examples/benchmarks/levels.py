"""Benchmarks of studies with several particle spacings, beside fine runs alone at the same cost."""
import json
from dataclasses import replace
from pathlib import Path

import numpy as np
from bench import Bench, table
from clouds import CLOUD, distance, load
from design import Design, batch, params
from limits import PLATE, PLATES, Shield, study

COARSE, FINE = 5e-4, 2.5e-4
# Of PLATES at the fine spacing, by a curve of Lambert and Jonas through all 24 designs, in SciPy.
FINE_LIMITS = np.array([829, 788, 1061, 648, 905])

Runs = dict[float, list[Design]]


def at(shield: Shield, spacing: float) -> Shield:
    options = f"{shield.options} --dx={spacing}"
    return replace(shield, name=f"{shield.name}-{spacing}", options=options)


def fit(bench: Bench, shield: Shield, runs: Runs) -> Path:
    """The study does not say which run has which spacing."""
    listed = [
        {"input": str(run), "params": design}
        for spacing, designs in runs.items()
        for run, design in zip(at(shield, spacing).simulate(bench, designs), designs)
    ]
    (bench.work / "study.json").write_text(json.dumps({"runs": listed}))
    model = bench.work / "study.odm"
    bench.call("fit", bench.work / "study.json", "--out", model, "--dynamics", "linear")
    return model


def limit_errors(bench: Bench, model: Path) -> list[object]:
    jobs = [
        PLATE.ask(model, "limit", "--find", "speed", "--extrapolate", *params(d)) for d in PLATES
    ]
    points = [answer["points"][0] for answer in batch(bench, jobs)]
    errors = np.array([point["value"] for point in points], float) / FINE_LIMITS - 1
    low, high = np.array([point["interval"] or [None] * 2 for point in points], float).T
    inside = np.sum((low <= FINE_LIMITS) & (FINE_LIMITS <= high))
    widths = (high - low) / FINE_LIMITS / 2
    return [" ".join(f"{e:+.1%}" for e in errors), f"±{np.mean(widths):.1%}", f"{inside} of 5"]


def fine_limits(bench: Bench) -> None:
    coarse = {COARSE: study()}
    model = fit(bench, PLATE, coarse)
    rows = [["24 coarse", *limit_errors(bench, model)]]
    asked = PLATE.ask(model, "suggest", "--count", 4, "--spacing", FINE)
    shots = json.loads(bench.call(*asked))["runs"]
    suggested = [{name: shot["params"][name] for name in PLATE.ranges} for shot in shots]
    studies = {
        "24 coarse and 4 suggested fine": {**coarse, FINE: suggested},
        "24 coarse and 4 space-filling fine": {**coarse, FINE: PLATE.spread(6, 1)[:4]},
        "6 space-filling fine": {FINE: PLATE.spread(6, 1)},
    }
    for name, runs in studies.items():
        rows.append([name, *limit_errors(bench, fit(bench, PLATE, runs))])
    table("Limits at the fine spacing", "runs | errors | interval | holds the truth", rows)


def fine_clouds(bench: Bench) -> None:
    listed, unseen = CLOUD.listed("cloud-designs.tsv"), CLOUD.spread(6, 5, even=False)
    truths = [load(run) for run in at(CLOUD, FINE).simulate(bench, unseen)]

    def row(name: str, runs: Runs) -> list[str]:
        model = fit(bench, CLOUD, runs)
        outs = [bench.work / f"predicted-{number}" for number in range(len(unseen))]
        asked = [["forecast", model, *params(d), "--extrapolate"] for d in unseen]
        batch(bench, [[*words, "--out", out] for words, out in zip(asked, outs)])
        gaps = [distance(truth, load(out / "run.pvd")) for truth, out in zip(truths, outs)]
        return [name, f"{np.mean(gaps):.3f}", f"{max(gaps):.3f}"]

    studies = {
        "24 coarse": {COARSE: listed},
        "24 coarse and 4 fine": {COARSE: listed, FINE: listed[:4]},
        "6 fine": {FINE: listed[:6]},
    }
    rows = (row(name, runs) for name, runs in studies.items())
    table("Distance of unseen fine clouds", "runs | mean | worst", rows)

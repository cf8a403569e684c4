"""Benchmarks of optimize and suggest against a range of threats."""
import itertools
import json
import math
import subprocess
from dataclasses import replace
from typing import Any, Callable

import plugs
from bench import ROOT, Bench, table
from design import Design, batch, params
from limits import Shield

SPEEDS = (3000, 7000)
ANGLES = (0, 45)
SHIELD = Shield(
    "threats",
    "--diameter=3e-3 --thickness=1e-3 --width=12e-3 --standoff=15e-3 --wall-width=24e-3"
    " --dx=5e-4 --duration=36e-6 --frames=25",
    "body3",
    {"speed": SPEEDS, "angle": ANGLES, "wall": (1.5e-3, 5e-3)},
)


def whipple_like(design: Design) -> float:
    speed = design["speed"] * math.cos(math.radians(design.get("angle", 0)))
    return 3 * (speed / 3000) ** (2 / 3) if speed < 3000 else 3 - 0.3 * (speed - 3000) / 1000


# Each needs a thickness of 3 at its worst threat.
WALLS: dict[str, tuple[Callable[[Design], float], dict[str, tuple[float, float]]]] = {
    "a smooth peak": (lambda d: 1.5 + 1.5 * math.exp(-(((d["speed"] - 5300) / 1300) ** 2)), {}),
    "a kink, as in a Whipple equation": (whipple_like, {}),
    "the same, at any angle": (whipple_like, {"angle": ANGLES}),
}


def closed_form(bench: Bench) -> None:
    """The thinnest wall from 64 runs, beside the true one."""

    def excess(name: str, seed: int) -> float:
        needed, more = WALLS[name]
        space = Shield(name, "", "body1", {"speed": (2000, 8000), "thickness": (1, 4.5), **more})
        study = plugs.study(bench.work / "wall.csv", space.spread(64, seed), needed)
        against = [
            f"--against={n}={a}:{b}" for n, (a, b) in space.ranges.items() if n != "thickness"
        ]
        ask = ["--minimize", "thickness", "--limit", "body1.perforated=0", *against, "--json"]
        return json.loads(bench.call("optimize", study, *ask))["params"]["thickness"] / 3 - 1

    rows = ([name, *(f"{excess(name, seed):+.1%}" for seed in range(11, 16))] for name in WALLS)
    table("Thickness over the true one", "wall | " + " | ".join("12345"), rows)


def rear_wall(bench: Bench) -> None:
    """The lightest rear wall from 40 runs, and then its simulations."""
    study, designs = bench.work / "study.json", SHIELD.spread(20, bench.seed)
    aim = [f"--against={name}={low}:{high}" for name, (low, high) in SHIELD.ranges.items()][:2]
    aim += ["--minimize", "wall", "--limit", "rear wall.failed=0"]

    def ask(command: str, *words: object) -> dict[str, Any]:
        runs = zip(SHIELD.simulate(bench, designs), designs)
        listed = [{"input": str(run), "params": design} for run, design in runs]
        study.write_text(json.dumps({"runs": listed, "bodies": {"body3": "rear wall"}}))
        # The first runs leave it open whether their thickest wall holds.
        line = [ROOT / "onlydense", command, study, *words, "--range=wall=1.5e-3:5.5e-3", "--json"]
        # Where no wall is sure to hold, optimize exits with 1, and still names the worst threat.
        return json.loads(subprocess.run(list(map(str, line)), stdout=subprocess.PIPE).stdout)

    def suggest(*words: object) -> list[Design]:
        return [run["params"] for run in ask("suggest", *words)["runs"]]

    # Each shot narrows the limit under the threat that is the worst so far.
    while len(designs) < 36:
        worst = params(ask("optimize", *aim)["worstThreat"])
        designs += suggest("--fails", "rear wall.failed", *worst, "--count", 1)
    designs += suggest(*aim, "--count", 4)
    best = ask("optimize", *aim)
    print("\nFrom", len(designs), "runs:", best["params"], best["limits"], *best["warnings"])
    named = best["worstThreat"]
    threats = [(named["speed"], named["angle"]), *itertools.product(SPEEDS, ANGLES)]
    threats = list(dict.fromkeys([*threats, (sum(SPEEDS) / 2, sum(ANGLES) / 2)]))
    longer = replace(
        SHIELD, name="threats-longer", options=SHIELD.options + " --duration=72e-6 --frames=49"
    )

    def verdict(shield: Shield, shot: Design) -> str:
        (run,) = shield.simulate(bench, [shot])
        (found,) = batch(bench, [["measure", run, "--times", "last", "--json"]])
        failed, through = (found["quantities"][f"body3.{n}"][-1] for n in ("failed", "perforated"))
        if failed is None:
            return verdict(longer, shot) + ", when run longer" if shield is SHIELD else "unsettled"
        return "perforated" if through else "torn or spalled" if failed else "holds"

    def row(speed: float, angle: float) -> list[object]:
        walls = (best["params"]["wall"] * share for share in (1, 0.8))
        shots = [{"speed": speed, "angle": angle, "wall": wall} for wall in walls]
        return [speed, angle, *(verdict(SHIELD, shot) for shot in shots)]

    table(
        "By simulation", "speed | angle | that wall | 20% thinner", itertools.starmap(row, threats)
    )

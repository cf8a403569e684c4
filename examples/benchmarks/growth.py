"""How the cost grows with the job, and how soon input that expands without end is refused."""
from functools import partial
from pathlib import Path
from typing import Callable, Iterator

import numpy as np
import series
from bench import ROOT, Bench, table, timed

PARTICLES = 10_000
STEPS = 300
TIMES = np.linspace(0, 1, 6)
TILT = np.array([[0.64, 0.6, 0.48], [-0.48, 0.8, -0.36], [-0.6, 0, 0.8]])
SERIES = '<Grid GridType="Collection" CollectionType="Temporal">{}</Grid>'

# Writes an input of some size into a folder, and returns the command to measure.
Job = Callable[[Bench, Path, int], list[object]]


def lattice(*sides: float) -> np.ndarray:
    points = np.indices([round(side) for side in sides]).reshape(3, -1).T.astype(float)
    return points - points.mean(0)


def cube(size: int) -> np.ndarray:
    return lattice(*[(size * PARTICLES) ** (1 / 3)] * 3)


def write_run(
    folder: Path, start: np.ndarray, velocity: Callable[[float], np.ndarray], material: np.ndarray
) -> Path:
    entries, points = [], start
    for number, time in enumerate(TIMES):
        points = points + velocity(time) * (TIMES[1] if number else 0)
        arrays = {"points": points, "velocity": velocity(time), "material": material}
        arrays["id"] = np.arange(len(points), dtype=np.int32)
        entries.append((float(time), [series.write_frame(folder / f"{number}.vtp", arrays)]))
    return series.write_index(folder / "run.pvd", entries)


def block(bench: Bench, folder: Path, size: int, basis: str = "pod") -> list[object]:
    """A cube that vibrates. Jobs share its model."""
    points, model = cube(size), bench.work / f"{basis}-{size}.odm"
    if not model.exists():
        phases = 4 * points[:, [2, 0, 1]] / np.ptp(points)
        material = np.ones(len(points), np.int32)
        run = write_run(folder, points, lambda time: np.sin(phases + 3 * time), material)
        bench.call("fit", run, "--out", model, "--basis", basis)
    return ["forecast", model, "--out", folder / "later", "--times", 1.2]


def at_points(bench: Bench, folder: Path, size: int, scale: float) -> list[object]:
    """With a scale of 1000, the points are in millimetres and the run is in metres."""
    points = folder / "points.csv"
    np.savetxt(points, scale * cube(size), "%g", ",", header="x,y,z", comments="")
    return [*block(bench, folder, size, "kernel"), "--at", points]


def behind_plate(bench: Bench, folder: Path, size: int, turn: np.ndarray) -> list[object]:
    """A ball has punched a plug out of a plate, and both fly on."""
    width = (size * PARTICLES / 3) ** 0.5
    plate, ball = lattice(width, width, 3), lattice(9, 9, 9) - [0, 0, 9]
    points = np.vstack([plate, ball])
    in_ball = np.arange(len(points)) >= len(plate)
    in_plug = ~in_ball & (np.hypot(points[:, 0], points[:, 1]) < 8)
    before = np.outer(in_ball, [0, 0, 300.0])
    after = before + in_plug[:, None] * (points * [2, 2, 0] + [0, 0, 360])
    material = 1 + in_ball.astype(np.int32)
    run = write_run(folder, points @ turn, lambda t: (after if t else before) @ turn, material)
    bench.call("fit", run, "--out", folder / "model.odm", "--basis", "pod")
    return ["forecast", folder / "model.odm", "--out", folder / "later", "--times", 1.2]


def xdmf(bench: Bench, folder: Path, size: int, way: str) -> list[object]:
    """A run of many small steps in one binary file."""
    steps, points = size * STEPS, lattice(5, 5, 5)
    (points + np.arange(steps)[:, None, None] / steps).astype("<f8").tofile(folder / "x.bin")
    binary, shape = 'Format="Binary" Precision="8"', f'Dimensions="{len(points)} 3"'
    named, grids = [], []
    for step in range(steps):
        seek, path = step * points.nbytes, f"/Xdmf/Domain/DataItem[@Name='x{step}']"
        own = f'<DataItem Name="x{step}" {binary} {shape} Seek="{seek}">x.bin</DataItem>'
        item = {
            "plain": own,
            "references": f'<DataItem Reference="{path}"/>',
            "includes": f'<xi:include xpointer="xpointer({path})"/>',
            "slabs": f'<DataItem ItemType="HyperSlab" {shape}>'
            f'<DataItem Dimensions="3 3">{step} 0 0 1 1 1 1 {len(points)} 3</DataItem>'
            f'<DataItem {binary} Dimensions="{steps} {len(points)} 3">x.bin</DataItem></DataItem>',
        }[way]
        named += [own] if way in ("references", "includes") else []
        grids.append(f'<Grid><Time Value="{step}"/><Geometry>{item}</Geometry></Grid>')
    (folder / "run.xmf").write_text(domain("".join(named) + SERIES.format("".join(grids))))
    return ["inspect", folder / "run.xmf", "--check-all"]


def domain(body: str) -> str:
    return f'<Xdmf xmlns:xi="http://www.w3.org/2001/XInclude"><Domain>{body}</Domain></Xdmf>'


def growth(bench: Bench) -> None:
    """CPU seconds of whole commands, of which starting Java is a fixed part."""
    jobs: dict[str, Job] = {
        "`forecast --at`, points in the body": partial(at_points, scale=0.99),
        "`forecast --at`, points far outside": partial(at_points, scale=1000),
        "`forecast`, a lone block": block,
        "`forecast`, a ball behind a plate": partial(behind_plate, turn=np.eye(3)),
        "`forecast`, a ball behind a tilted plate": partial(behind_plate, turn=TILT),
        "`inspect`, XDMF without references": partial(xdmf, way="plain"),
        **{
            f"`inspect`, XDMF with {way}": partial(xdmf, way=way)
            for way in ("references", "includes", "slabs")
        },
    }

    def rows() -> Iterator[list[str]]:
        for number, (name, job) in enumerate(jobs.items()):
            seconds = []
            for size in (1, 10):
                folder = bench.work / f"{number}-{size}"
                folder.mkdir()
                command = [ROOT / "onlydense", *job(bench, folder, size)]
                seconds.append(timed(command, bench.work / "log").cpu_seconds)
            yield [name, *(f"{s:.1f} s" for s in seconds), f"{seconds[1] / seconds[0]:.1f}"]

    title = f"CPU time; size 1 is {PARTICLES:,} particles or {STEPS} steps"
    table(title, "job | size 1 | size 10 | ratio", rows())


def entities(leaf: str) -> str:
    levels = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(12))
    return f'<!DOCTYPE Xdmf [<!ENTITY e0 "{leaf}">{levels}]>' + domain("&e12;")


def expanding() -> dict[str, dict[str, str]]:
    """The files of each input, of which the first is given to the command."""
    uses = [f'<DataItem Reference="/Xdmf/Domain/DataItem[{n + 1}]"/>' for n in range(3000)]
    joins = "".join(f'<DataItem ItemType="Function">{use * 20}</DataItem>' for use in uses[:12])
    text = f'<DataItem Dimensions="400000">{"0.5 " * 400_000}</DataItem>'
    include = '<xi:include href="{}.xmf"/>'
    return {
        "XDMF includes that fan out": {
            f"{n}.xmf": domain(include.format(n + 1) * (20 if n < 9 else 0)) for n in range(10)
        },
        "XDMF references that fan out": {"0.xmf": domain("<DataItem>1</DataItem>" + joins)},
        "XDMF references to one long text": {"0.xmf": domain(text + uses[0] * 5000)},
        "XDMF entities of text": {"0.xmf": entities("text")},
        "XDMF entities of elements": {"0.xmf": entities("<Grid/>" * 100)},
        "JSON, a million levels": {"0.series": "[" * 1_000_000},
        "JSON, ten million objects": {"0.series": "[" + "{}," * 10_000_000 + "{}]"},
        "JSON, 100 MB": {"0.series": "[" + "1," * 50_000_000 + "1]"},
    }


def refusals(bench: Bench) -> None:
    """Each must end with exit code 2."""

    def rows() -> Iterator[list[str]]:
        for name, files in expanding().items():
            for file, text in files.items():
                (bench.work / file).write_text(text)
            first, log = bench.work / next(iter(files)), bench.work / "log"
            heap = {"ONLYDENSE_JAVA_OPTS": "-Xmx500m"}
            timing = timed([ROOT / "onlydense", "inspect", first], log, heap, exit_code=2)
            cause = log.read_text().split(": ", 2)[-1].split(";")[0].strip()
            yield [name, f"{timing.cpu_seconds:.1f} s", cause]

    table("Refusals in a heap of 500 MB", "input | CPU time | cause", rows())

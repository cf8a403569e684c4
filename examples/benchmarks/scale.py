"""Benchmarks of large runs. Run them on an idle machine with 20 GB of memory for the page cache."""
import argparse
import sys
import tempfile
from pathlib import Path
from typing import Iterator

import numpy as np
import series
from bench import KEPT_BACK, ROOT, Bench, Timing, table, timed
from clouds import CLOUD, SPACING
from limits import Shield
from studies import listed

COPIES = 10
SPLITS = 4
TINY = Shield(
    "tiny",
    "--projectile=steel --diameter=3e-3 --width=13e-3 --dx=1e-3 --duration=20e-6 --frames=21",
    "body1",
    {"speed": (800, 1600), "thickness": (1e-3, 4e-3)},
)


def cost(timing: Timing) -> list[str]:
    return [
        f"{timing.seconds:.0f} s",
        *(f"{n / 1e9:.2f} GB" for n in (timing.peak_bytes, timing.read_bytes)),
    ]


def race(bench: Bench) -> None:
    """Fits of the 15 GB run beside NumPy."""
    bounded = ["--basis", "grid", "--max-error", "displacement=1e-6,velocity=100"]
    variants: list[list[str]] = [[], ["--basis", "grid", *KEPT_BACK], ["--basis", "pod"], bounded]
    beside_numpy(bench, "The 15 GB run", bench.run("projectile-sph"), variants)
    fixed = ["--basis", "grid", "--modes", "32", *KEPT_BACK]
    beside_numpy(bench, "The same in LAMMPS", bench.run("projectile"), [[], fixed])


def beside_numpy(bench: Bench, title: str, source: Path, variants: list[list[str]]) -> None:
    """Fits of a run, each with its own options. Each starts with the input in the page cache."""

    def warm() -> int:
        return sum(len(file.read_bytes()) for _, files in series.index(source) for file in files)

    size, log = warm(), bench.work / "numpy.log"
    script = Path(__file__).parent / "numpy_pod.py"
    rival = timed([sys.executable, script, source, bench.work], log)

    def costs(timing: Timing) -> list[str]:
        seconds, *rest = cost(timing)
        ratios = timing.seconds / rival.seconds, timing.read_bytes / size
        return [
            seconds,
            f"{ratios[0]:.2f}",
            f"{timing.cpu_seconds:.0f} s",
            *rest,
            f"{ratios[1]:.2f}",
        ]

    def rows() -> Iterator[list[object]]:
        yield ["NumPy", *costs(rival), "", f"{float(log.read_text()):.5f}", "", ""]
        for options in variants:
            warm()
            fit = bench.fit(source, *options)
            scores = [fit.report["reconstruction"][f]["r2"] for f in ("velocity", "displacement")]
            model = f"{fit.model.stat().st_size / 1e6:.1f} MB"
            fit.model.unlink()
            own = fit.report["reconstruction"]["velocity"]["networkR2"]
            network = "" if own is None else f"{own:.3f}"
            name = f"`{' '.join(options)}`" if options else "default"
            yield [name, *costs(fit), model, *(f"{score:.5f}" for score in scores), network]

    columns = "fit | time | over NumPy's | CPU time | peak memory | read | over the input | model"
    table(title, columns + " | velocity R² | displacement R² | network's R²", rows())


def copies(bench: Bench) -> Path:
    """Ten shifted copies of every 20th frame of the large run."""
    folder = bench.data / "projectile-copies"
    if not (folder / "run.pvd").exists():
        folder.mkdir(exist_ok=True)
        entries = []
        for number, (time, files) in enumerate(series.index(bench.run("projectile-sph"))[::20]):
            arrays = {n: np.concatenate([a] * COPIES) for n, a in series.frame(files).items()}
            count = len(arrays["id"])
            arrays["id"] = np.arange(count, dtype=np.int32)
            arrays["points"][:, 0] += np.repeat(0.03 * np.arange(COPIES), count // COPIES)
            entries.append((time, [series.write_frame(folder / f"{number}.vtp", arrays)]))
        series.write_index(folder / "run.pvd", entries)
    return folder / "run.pvd"


def twelve_million(bench: Bench) -> None:
    """A default fit of twelve million particles, and four of its frames, in a heap of 3 GB."""
    source, model, log = copies(bench), bench.work / "model.odm", bench.work / "log"
    truth = series.unseen(series.index(source))[:4]
    times = ",".join(repr(time) for time, _ in truth)
    commands: dict[str, list[object]] = {
        "fit": [source, "--out", model, "--basis", "grid", *KEPT_BACK],
        "reconstruct": [model, "--out", bench.work / "frames", "--times", times],
    }
    heap = {"ONLYDENSE_JAVA_OPTS": "-Xmx3g"}
    rows = (
        [name, *cost(timed([ROOT / "onlydense", name, *words], log, heap))]
        for name, words in commands.items()
    )
    table("Twelve million particles", "command | time | peak memory | read", rows)
    written = series.index(bench.work / "frames" / "run.pvd")
    pairs = ((series.frame(a), series.frame(b)) for (_, a), (_, b) in zip(truth, written))
    score = series.r2((a["velocity"], b["velocity"]) for a, b in pairs)
    print(f"\nThe model takes {model.stat().st_size / 1e6:.0f} MB; velocity R² is {score:.4f}.")


def split(bench: Bench, run: Path) -> Path:
    """Every third frame of a cloud, with each particle divided into 64 that move alike."""
    folder = bench.data / "cloud-split" / run.parent.name
    if not (folder / "run.pvd").exists():
        folder.mkdir(parents=True, exist_ok=True)
        places = np.indices([SPLITS] * 3).reshape(3, -1).T
        shifts = ((places + 0.5) / SPLITS - 0.5) * SPACING
        entries = []
        for number, (time, files) in enumerate(series.index(run)[::3]):
            arrays = {n: a.repeat(len(shifts), 0) for n, a in series.frame(files).items()}
            arrays["id"] = np.arange(len(arrays["id"]), dtype=np.int32)
            arrays["mass"] /= len(shifts)
            arrays["points"] += np.resize(shifts, arrays["points"].shape)
            entries.append((time, [series.write_frame(folder / f"{number}.vtp", arrays)]))
        series.write_index(folder / "run.pvd", entries)
    return folder / "run.pvd"


def waits(bench: Bench) -> None:
    """Whole commands on smaller jobs, by turns with an earlier build if one is given."""
    designs, few = CLOUD.listed("cloud-designs.tsv"), TINY.spread(5, 1)
    clouds = dict(zip(CLOUD.simulate(bench, designs), designs))
    jobs = {
        "the shipped example": None,
        "5 runs of a few hundred particles": dict(zip(TINY.simulate(bench, few), few)),
        "the 24 debris clouds": clouds,
        "8 runs of a million particles": {split(bench, r): clouds[r] for r in list(clouds)[:8]},
    }
    builds = [ROOT / "onlydense", *filter(None, [bench.earlier])]

    def row(name: str) -> list[str]:
        runs = jobs[name]
        words = ["fit", listed(bench, runs) if runs else bench.sph, "--out", bench.work / "m.odm"]
        words += [] if runs else ["--basis", "grid"]
        turns = [
            [timed([build, *words], bench.work / "log") for build in builds]
            for _ in range(3 if runs is None or len(runs) == len(few) else 1)
        ]
        ours, *theirs = np.median([[timing.seconds for timing in turn] for turn in turns], 0)
        ratio = "".join(f"{ours / seconds:.2f} of {seconds:.1f} s" for seconds in theirs)
        return [name, f"{ours:.1f} s", *cost(turns[0][0])[1:], ratio]

    table("Smaller jobs", "fit | time | peak memory | read | earlier build", map(row, jobs))


def main() -> None:
    parser = argparse.ArgumentParser(description="Times two fits of a large run beside NumPy.")
    parser.add_argument("run", type=Path, help="the .pvd of a run as examples/decks write them")
    parser.add_argument("scratch", type=Path, help="a folder with room for a copy of the run")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory(dir=args.scratch.resolve()) as work:
        bench = Bench(Path(work), Path(work), args.run, 1, None)
        bench.call("--version")  # Builds the program outside the timings.
        beside_numpy(bench, str(args.run), args.run, [[], ["--basis", "pod"]])


if __name__ == "__main__":
    main()

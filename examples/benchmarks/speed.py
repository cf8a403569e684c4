"""Benchmarks of time. Run them on an idle machine."""
import subprocess
import timeit

import numpy as np
import series
from bench import ROOT, Bench, table


def recipe(bench: Bench) -> None:
    """The paper's recipe for 300 s, against a whole fit in a tenth of that."""
    from recipe import train  # PyTorch is needed for nothing else.

    def row(name: str) -> list[object]:
        steps, velocity, displacement = train(series.index(bench.run(name)), 300)
        fit = bench.fit(bench.run(name), "--budget", "30s")
        ours = [fit.report["reconstruction"][f]["r2"] for f in ("velocity", "displacement")]
        scores = [f"{score:.5f}" for score in (velocity, displacement, *ours)]
        return [name, steps, *scores, f"{fit.seconds:.0f} s"]

    both = "velocity R² | displacement R²"
    columns = f"run | recipe: steps | {both} | ours: {both} | time"
    table("Against the paper's recipe", columns, map(row, ("coarse", "exploding-plate")))


def decode(bench: Bench) -> None:
    """One field of 1.2 million particles from 32 modes. The values do not affect the time."""
    points = 1_214_328
    jars = ROOT / "plugin" / "target" / "lib" / "*"
    program = ROOT / "examples" / "benchmarks" / "Decode.java"
    words = ["java", "-XX:+UseSerialGC", "-cp", str(jars), str(program), str(points)]
    ours = float(subprocess.run(words, check=True, capture_output=True).stdout)
    modes = np.random.default_rng(0).random((3 * points, 32), dtype=np.float32)
    layouts = (modes, np.asfortranarray(modes))
    theirs = min(
        1e3 * float(np.median(timeit.repeat(lambda: m @ modes[0], number=1, repeat=40)))
        for m in layouts
    )
    row = [f"{ours:.1f} ms", f"{theirs:.1f} ms", f"{ours / theirs:.2f}"]
    table("Decoding a frame", "ours | NumPy, the faster layout | ratio", [row])


def scaling(bench: Bench) -> None:
    """Fits with a fixed number of steps on parts of the large projectile."""
    entries = series.index(bench.run("projectile"))
    tenth = np.arange(len(series.frame(entries[0][1])["points"])) % 10 == 0
    base = series.write_subset(bench.work / "tenth", entries, tenth)
    cases = {
        "121k x 40": series.write_index(bench.work / "a.pvd", series.index(base)[::10]),
        "121k x 400": base,
        "1.2M x 40": series.write_index(bench.work / "b.pvd", entries[::10]),
    }
    fits = {name: bench.fit(pvd, "--steps", 300) for name, pvd in cases.items()}
    unit = fits["121k x 40"].seconds
    rows = (
        [name, f"{f.seconds:.0f} s", f"{f.seconds / unit:.1f}", f"{f.peak_bytes / 1e9:.1f} GB"]
        for name, f in fits.items()
    )
    table("Scaling", "particles x frames | time | ratio | peak memory", rows)

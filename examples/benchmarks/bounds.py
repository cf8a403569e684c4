"""Benchmarks of errors that a mean hides: bounds beside ZFP, and frames after the fitted ones."""
import json

import numpy as np
import series
from bench import Bench, table

BOUNDS = {
    "ring-sph": (2e-5, 10),
    "plate-sph": (2e-7, 10),
    "coarse-sph": (3e-6, 100),
    "mott-ring": (2e-5, 10),
}


def zfp_bytes(values: np.ndarray, bound: float) -> int:
    """Each component as an array of frames by particles, in ZFP's fixed-accuracy mode."""
    import zfpy  # Needed for nothing else.

    parts = (np.ascontiguousarray(values[..., c]) for c in range(3))
    return sum(len(zfpy.compress_numpy(part, tolerance=bound)) for part in parts)


def bounded(bench: Bench) -> None:
    """Fits with bounds, and checks every exported value with VTK and NumPy."""

    def row(name: str) -> list[object]:
        entries, bounds = series.index(bench.run(name)), BOUNDS[name]
        asked = "displacement=%g,velocity=%g" % bounds
        fit = bench.fit(bench.run(name), "--basis", "grid", "--max-error", asked)
        _, x, v = series.load(entries)
        _, made_x, made_v = series.load(bench.export("reconstruct", fit.model, entries))
        worst = [abs(a.astype(float) - b).max() for a, b in ((x, made_x), (v, made_v))]
        assert all(error <= bound for error, bound in zip(worst, bounds)), worst
        rival = zfp_bytes(x - x[0], bounds[0]) + zfp_bytes(v, bounds[1])
        sizes = (x.nbytes + v.nbytes, rival, fit.model.stat().st_size)
        limits = ["%g, %g" % bounds, "%.4g, %.6g" % tuple(worst)]
        return [name, *limits, *(f"{size / 1e6:.2f} MB" for size in sizes)]

    columns = "run | bounds (m, m/s) | largest errors | raw | ZFP | ours"
    table("Error bounds", columns, map(row, BOUNDS))


def later(bench: Bench) -> None:
    """Scores a basis between the frames that it was fitted on, and after them."""
    source = bench.run("sph-impact")
    entries = series.index(source)
    cut = len(entries) * 3 // 4
    fit = bench.fit(source, "--basis", "grid", "--frames", f":{cut}")
    after = json.loads(bench.call("evaluate", fit.model, source, "--frames", f"{cut}:", "--json"))
    reports = {"between fitted frames": fit.report, f"after the first {cut}": after}
    scores = {name: report["reconstruction"]["velocity"] for name, report in reports.items()}
    rows = ([n, s["unseenFrames"], f"{s['r2']:.5f}", f"{s['mse']:.0f}"] for n, s in scores.items())
    table("Unseen frames", "frames | count | velocity R² | velocity MSE", rows)

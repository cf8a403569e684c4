"""A GPU beside the CPU, for speed and for results."""
from itertools import product
from typing import Iterator, Sequence

from bench import KEPT_BACK, Bench, table

BASES = ("grid", "siren", "fourier")


def devices(
    bench: Bench, names: Sequence[str] = ("sph-impact", "whipple"), steps: int = 2000
) -> None:
    """Fits each neural basis for the same steps on each device; a GPU sees more particles."""
    found = next(line for line in bench.call("doctor").splitlines() if line.startswith("GPU"))
    print("\n" + " ".join(found.split()), flush=True)
    usable = ["cpu"] if "none is used" in found else ["cpu", "gpu"]

    def rows() -> Iterator[list[object]]:
        for name, basis, device in product(names, BASES, usable):
            options = ["--basis", basis, "--device", device, "--steps", steps, "--budget", "2h"]
            fit = bench.fit(bench.run(name), *options, "--dynamics", "linear", *KEPT_BACK)
            velocity, displacement = map(
                fit.report["reconstruction"].get, ("velocity", "displacement")
            )
            scores = (velocity["r2"], displacement["r2"], velocity["networkR2"])
            times = (f"{seconds:.0f}" for seconds in (fit.seconds, fit.cpu_seconds))
            yield [name, basis, fit.report["device"], *times, *(f"{r2:.5f}" for r2 in scores)]

    columns = "run | basis | device | s | CPU s | velocity R² | displacement R² | network's R²"
    table(f"Whole fits of {steps} steps", columns, rows())

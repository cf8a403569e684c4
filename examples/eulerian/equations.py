"""The 2-D Wave and Navier-Stokes sets, after DINo (Yin et al., 2023).

Run this file to compare the fast integrators with the protocol's own steps of 0.001.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import fft

Array = NDArray[Any]

SIDE = 64
FRAMES = 20
SEQUENCES = {"train": 512, "test": 32}
PLAIN_STEP = 1e-3
KX, KY = np.meshgrid(fft.fftfreq(SIDE, 1 / SIDE), fft.rfftfreq(SIDE, 1 / SIDE), indexing="ij")

WAVE_STIFFNESS = 4.0  # (c / h)^2
WAVE_STEPS = 250

VISCOSITY = 1e-3
BURN_IN = 28.5
FLOW_STEP = 1 / 16
LAPLACE = np.maximum(4 * np.pi**2 * (KX**2 + KY**2), 1)
DEALIASED = (abs(KX) <= 21) & (abs(KY) <= 21)
PHASE = 2 * np.pi * np.add.outer(np.arange(SIDE), np.arange(SIDE)) / SIDE
FORCING = fft.rfft2(0.1 * (np.sin(PHASE) + np.cos(PHASE))).astype(np.complex64)
# From the vorticity: the two velocity components, then its own two derivatives.
DERIVATIVES = (2j * np.pi * np.stack([KY / LAPLACE, -KX / LAPLACE, KX, KY])).astype(np.complex64)[
    :, None
]


def wave_start(seed: int) -> Array:
    """Returns u and v of a Gaussian bump at rest."""
    random = np.random.RandomState(seed)
    radius, height = random.uniform(0.25, 0.3), random.uniform(2, 4)
    squares = np.linspace(-1, 1, SIDE) ** 2
    bump = height * np.exp(-np.add.outer(squares, squares) / (2 * radius**2))
    shifted = np.roll(bump, tuple(random.randint(0, SIDE, 2)), (0, 1))
    return np.stack([shifted, 0 * shifted])


def wave_plain(state: Array) -> Array:
    """Advances one frame by forward Euler steps on the five-point Laplacian."""
    u, v = state
    for _ in range(WAVE_STEPS):
        around = sum(np.roll(u, by, axis) for by in (1, -1) for axis in (0, 1))
        force = WAVE_STIFFNESS * (around - 4 * u)
        u, v = u + PLAIN_STEP * v, v + PLAIN_STEP * force
    return np.stack([u, v])


def wave_run(seed: int, frames: int = 160) -> Array:
    """Takes the same Euler steps, as a matrix power for each Fourier mode."""
    symbol = 2 * np.cos(2 * np.pi * KX / SIDE) + 2 * np.cos(2 * np.pi * KY / SIDE) - 4
    step = np.ones(KX.shape + (2, 2))
    step[..., 0, 1] = PLAIN_STEP
    step[..., 1, 0] = PLAIN_STEP * WAVE_STIFFNESS * symbol
    jump = np.linalg.matrix_power(step, WAVE_STEPS)
    spectra = [fft.rfft2(wave_start(seed))]
    while len(spectra) < frames:
        spectra.append(np.einsum("xyab,bxy->axy", jump, spectra[-1]))
    return np.asarray(fft.irfft2(np.stack(spectra)), np.float32)


def flow_start(seed: int) -> Array:
    """Returns the spectrum of a Gaussian random vorticity."""
    squares = fft.fftfreq(SIDE, 1 / SIDE) ** 2
    size = 7**1.5 * (4 * np.pi**2 * np.add.outer(squares, squares) + 49) ** -1.25
    size[0, 0] = 0
    real, imaginary = np.random.RandomState(seed).randn(2, SIDE, SIDE)
    field = fft.ifft2(size * (real + 1j * imaginary), norm="forward").real
    return np.asarray(fft.rfft2(field)[None], np.complex64)


def flow_rate(spectra: Array) -> Array:
    """Returns forcing minus advection."""
    u, v, dx, dy = fft.irfft2(DERIVATIVES * spectra, overwrite_x=True)
    return np.asarray(FORCING - DEALIASED * fft.rfft2(u * dx + v * dy))


def flow_plain(spectra: Array, time: float) -> Array:
    """Advances by Euler steps with Crank-Nicolson viscosity."""
    half = (PLAIN_STEP * VISCOSITY * LAPLACE / 2).astype(np.float32)
    for _ in range(round(time / PLAIN_STEP)):
        spectra = ((1 - half) * spectra + PLAIN_STEP * flow_rate(spectra)) / (1 + half)
    return spectra


def flow_fast(spectra: Array, time: float) -> Array:
    """Advances by fourth-order Runge-Kutta steps with exact viscosity."""
    h = FLOW_STEP
    decay = np.exp(-h * VISCOSITY * LAPLACE / 2).astype(np.float32)
    for _ in range(round(time / h)):
        middle = decay * spectra
        a = decay * flow_rate(spectra)
        b = flow_rate(middle + h / 2 * a)
        c = flow_rate(middle + h / 2 * b)
        d = flow_rate(decay * (middle + h * c))
        spectra = decay * (middle + h / 6 * (a + 2 * (b + c))) + h / 6 * d
    return spectra


def flow_frames(start: Array, frames: int, advance: Callable[[Array, float], Array]) -> Array:
    spectra = [start]
    while len(spectra) < frames:
        spectra.append(advance(spectra[-1], 1))
    return np.asarray(fft.irfft2(np.stack(spectra)), np.float32)


def flow_run(seed: int) -> Array:
    return flow_frames(flow_fast(flow_start(seed), BURN_IN), 40, flow_fast)


@dataclass(frozen=True)
class Equation:
    fields: tuple[str, ...]
    interval: float
    origin: float
    spacing: float
    run: Callable[[int], Array]

    def sequences(self, split: str) -> Array:
        """Returns values by sequence, frame, field, x and y."""
        pieces: list[Array] = []
        index = 0
        while len(pieces) < SEQUENCES[split]:
            run = self.run(index if split == "train" else 2**31 - 1 - index)
            if not np.isfinite(run).all():
                raise ArithmeticError(f"{split} trajectory {index} diverged")
            pieces.extend(np.split(run, len(run) // FRAMES))
            index += 1
        return np.stack(pieces)


EQUATIONS = {
    "wave": Equation(("u", "v"), 0.25, -1, 2 / SIDE, wave_run),
    "navier-stokes": Equation(("w",), 1, 0, 1 / SIDE, flow_run),
}


def check() -> None:
    """Prints the mean squared difference between the integrators over one sequence."""
    plain = [wave_start(0)]
    while len(plain) < FRAMES:
        plain.append(wave_plain(plain[-1]))
    print(f"wave: {np.mean((wave_run(0, FRAMES) - plain) ** 2):.1e}")
    start = flow_fast(np.concatenate([flow_start(seed) for seed in range(4)]), BURN_IN)
    fast, slow = (flow_frames(start, FRAMES, way) for way in (flow_fast, flow_plain))
    print(f"navier-stokes: {np.mean((fast - slow) ** 2):.1e}")


if __name__ == "__main__":
    check()

"""The paper's recipe in PyTorch: a SIREN, one frame a step, disjoint examples and queries."""
import time

import numpy as np
import series
import torch

MODES, POINTS, WIDTH = 32, 2048, 256


class Siren(torch.nn.Module):
    def __init__(self) -> None:
        super().__init__()
        sizes = [3, WIDTH, WIDTH, WIDTH, 3 * MODES]
        self.layers = torch.nn.ModuleList(torch.nn.Linear(a, b) for a, b in zip(sizes, sizes[1:]))
        for i, layer in enumerate(self.layers):
            bound = 1 / 3 if i == 0 else (6 / WIDTH) ** 0.5 / 30
            layer.weight.data.uniform_(-bound, bound)

    def forward(self, p: torch.Tensor) -> torch.Tensor:
        for layer in self.layers[:-1]:
            p = torch.sin(30 * layer(p))
        return self.layers[-1](p).reshape(-1, MODES) * 10


def solve(phi: torch.Tensor, s: torch.Tensor) -> torch.Tensor:
    gram = phi.T @ phi / len(phi)
    ridge = 1e-6 * gram.trace() / MODES * torch.eye(MODES)
    return torch.linalg.solve(gram + ridge, phi.T @ s / len(phi))


def train(entries: series.Index, seconds: float) -> tuple[int, float, float]:
    """Steps taken, and the velocity and displacement R² of unseen frames. Loading is not timed."""
    torch.manual_seed(0)
    _, x, v = series.load(entries)
    u, test, count = x - x[0], np.arange(len(x)) % 4 == 2, x.shape[1]
    reference = torch.tensor((x[0] - x[0].mean(0)) / np.ptp(x[0], axis=0).max() * 2)
    states = torch.tensor(np.stack([a[~test] / a[~test].std() for a in (u, v)], 1))
    net = Siren()
    optimizer = torch.optim.Adam(net.parameters(), 1e-4, betas=(0.9, 0.99), eps=1e-12)
    steps, end, half = 0, time.monotonic() + seconds, 3 * POINTS
    while time.monotonic() < end:
        pick = torch.randint(count, (2 * POINTS,))
        s = states[int(torch.randint(len(states), ()))][:, pick].flatten(1).T
        phi = net(reference[pick])
        loss = (phi[half:] @ solve(phi[:half], s[:half]) - s[half:]).square().mean()
        optimizer.zero_grad()
        loss.backward()
        optimizer.step()
        steps += 1
    with torch.no_grad():
        q = torch.linalg.qr(net(reference).double())[0].numpy()
    scores = [series.r2((f, (q @ (f.ravel() @ q)).reshape(-1, 3)) for f in a[test]) for a in (v, u)]
    return steps, scores[0], scores[1]

"""Free flight of fragments, which spares a solver the steps in which nothing more happens."""
import numpy as np
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components
from scipy.spatial import cKDTree
from scipy.spatial.transform import Rotation

SUBSTEPS = 8


class Flight:
    """Particles of one mass, in rigid groups that keep their momentum and angular momentum."""

    def __init__(self, x: np.ndarray, v: np.ndarray, link: float, spacing: float) -> None:
        x, v = x.astype(float), v.astype(float)
        pairs = cKDTree(x).query_pairs(link, output_type="ndarray").T
        links = coo_matrix((np.ones(pairs.shape[1]), pairs), (len(x), len(x)))
        count, self.group = connected_components(links, directed=False)
        self.sizes = np.bincount(self.group)
        self.centre, self.velocity = self.mean(x), self.mean(v)
        self.arms = r = x - self.centre[self.group]
        self.momentum = self.mean(np.cross(r, v - self.velocity[self.group]))
        # Each particle is a small cube, so that one alone can turn too.
        squares = (r * r).sum(1) + spacing**2 / 6
        inertia = self.mean(squares[:, None, None] * np.eye(3) - r[:, :, None] * r[:, None, :])
        self.inverse, self.turn = np.linalg.inv(inertia), Rotation.identity(count)

    def mean(self, values: np.ndarray) -> np.ndarray:
        sums = np.zeros((len(self.sizes), *values.shape[1:]))
        np.add.at(sums, self.group, values)
        return (sums.T / self.sizes).T

    def spin(self, turn: Rotation) -> np.ndarray:
        own = turn.apply(self.momentum, inverse=True)
        return turn.apply(np.einsum("gij,gj->gi", self.inverse, own))

    def advance(self, duration: float) -> tuple[np.ndarray, np.ndarray]:
        """Returns the positions and velocities, by the midpoint rule for Euler's equations."""
        step = duration / SUBSTEPS
        for _ in range(SUBSTEPS):
            middle = Rotation.from_rotvec(step / 2 * self.spin(self.turn)) * self.turn
            self.turn = Rotation.from_rotvec(step * self.spin(middle)) * self.turn
        self.centre += duration * self.velocity
        arms = self.turn[self.group].apply(self.arms)
        whirl = np.cross(self.spin(self.turn)[self.group], arms)
        return self.centre[self.group] + arms, self.velocity[self.group] + whirl

"""Joins the parts of a simulation's frame, from all ranks, and splits results up again."""

from typing import Any, List, NamedTuple

import numpy as np
from vtkmodules.vtkCommonDataModel import vtkPolyData

from ..comparison import ids_in
from ..frames import Arrays
from .datasets import ghosts, leaves, particle_arrays, positions


class Piece(NamedTuple):
    """One rank's share of one part. `part` is the part's place in the composite dataset."""

    part: int
    points: np.ndarray
    arrays: Arrays
    ghosts: np.ndarray
    #: Whether it has cells, whose points on a boundary between ranks are on both.
    meshed: bool


def pieces_of(dataset: Any, names: List[str]) -> List[Piece]:
    return [
        Piece(
            index,
            positions(part),
            particle_arrays(part, names),
            ghosts(part),
            not isinstance(part, vtkPolyData),
        )
        for index, part in leaves(dataset)
    ]


def rows_at(points: np.ndarray, among: np.ndarray) -> np.ndarray:
    """The row of `among` at the place of each point, or -1. Coincident points pair in order."""
    if np.array_equal(points, among):
        return np.arange(len(points))
    both = np.concatenate([among, points])
    order = np.lexsort(both.T)  # stable, so at each place the rows of `among` come first
    is_new = np.r_[True, (both[order[1:]] != both[order[:-1]]).any(1)]
    place = np.cumsum(is_new) - 1
    start, count = np.flatnonzero(is_new)[place], np.bincount(place, order < len(among))[place]
    turn = np.minimum(np.arange(len(both)) - start - count, count - 1).astype(int)
    rows = np.empty(len(both), int)
    rows[order] = np.where(count > 0, order[start + turn], -1)
    return rows[len(among) :]


def _firsts(rows: np.ndarray) -> np.ndarray:
    return np.sort(np.unique(rows, return_index=True, axis=0)[1])


class Joined:
    """A whole frame with each particle once, in the order that one rank alone would read it."""

    def __init__(self, by_rank: List[List[Piece]], id_name: str) -> None:
        self._by_rank = by_rank
        pieces = sorted((piece for rank in by_rank for piece in rank), key=lambda p: p.part)
        sizes = [len(piece.points) for piece in pieces]
        self._starts = dict(zip(map(id, pieces), np.cumsum([0] + sizes)))
        points = np.concatenate([piece.points for piece in pieces])
        arrays = {
            name: np.concatenate([piece.arrays[name] for piece in pieces])
            for name in pieces[0].arrays
            if all(name in piece.arrays for piece in pieces)
        }
        kept = np.flatnonzero(~np.concatenate([piece.ghosts for piece in pieces]))
        ids = ids_in(arrays, id_name)
        if sum(any(piece.meshed for piece in rank) for rank in by_rank) > 1:
            kept = kept[_firsts(points[kept])]
        elif ids is not None and len(np.unique(ids[kept])) < len(kept):
            # Where ranks overlap, a copy may have no flag, but it has the same id and place.
            kept = kept[_firsts(np.column_stack([points[kept], ids[kept]]))]
        self.points = points[kept]
        self.parts = np.repeat([piece.part for piece in pieces], sizes)[kept]
        self.arrays = {name: values[kept] for name, values in arrays.items()}
        self._places = np.full(len(points), -1)
        self._places[kept] = np.arange(len(kept))
        if len(kept) < len(points):
            copies = self._places < 0
            self._places[copies] = rows_at(points[copies], self.points)

    def split(self, arrays: Arrays) -> List[List[Arrays]]:
        """Each piece's rows of some real arrays, by rank. A copy with no owner here gets NaN."""
        whole = {name: np.insert(a, len(a), np.nan)[self._places] for name, a in arrays.items()}

        def share(piece: Piece) -> Arrays:
            start = self._starts[id(piece)]
            return {name: a[start : start + len(piece.points)] for name, a in whole.items()}

        return [list(map(share, rank)) for rank in self._by_rank]

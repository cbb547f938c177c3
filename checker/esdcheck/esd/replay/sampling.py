"""Fields between their grid points: bilinear in time and position, and held at the grid's edges."""

import numpy as np

from esdcheck.base.arrays import Flags, Floats, Indices
from esdcheck.esd.fields.grid import Fields


class Sampler:
    def __init__(self, fields: Fields) -> None:
        # NaN compares as below every threshold, which would let people through unharmed.
        if not all(np.isfinite(values).all() for values in (fields.times, fields.xs, *fields.values.values())):
            raise ArithmeticError(f"the fields of {fields.location.file} are not all finite")
        self.times, self.xs = fields.times, fields.xs
        self._values = {name: np.ascontiguousarray(values, float) for name, values in fields.values.items()}
        self._time_ranks, self._x_ranks = np.arange(len(self.times), dtype=float), np.arange(len(self.xs), dtype=float)

    def has(self, name: str) -> bool:
        return name in self._values

    def profiles(self, name: str, times: Floats, low: float, high: float) -> tuple[Floats, Floats]:
        """The grid's positions that span `low` to `high`, and the field there at each time."""
        (first, last), _ = _cells(np.array([low, high]), self.xs, self._x_ranks)
        row, weight = _cells(times, self.times, self._time_ranks)
        values = self._values[name][:, first : last + 2]
        return self.xs[first : last + 2], _between(values[row], values[row + 1], weight[:, None])

    def at(self, name: str, times: Floats, x: Floats) -> Floats:
        """Times and positions broadcast against each other."""
        row, time_weight = _cells(times, self.times, self._time_ranks)
        column, x_weight = _cells(x, self.xs, self._x_ranks)
        flat, width = self._values[name].ravel(), len(self.xs)
        corner = row * width + column
        earlier = _between(flat.take(corner), flat[1:].take(corner), x_weight)
        later = _between(flat[width:].take(corner), flat[width + 1 :].take(corner), x_weight)
        return _between(earlier, later, time_weight)

    def may_reach(self, name: str, level: float, times: Floats, low: Floats, high: Floats) -> Flags:
        """False for each stretch `low` to `high` where the field surely stays below the level during these times."""
        (first, last), _ = _cells(times[[0, -1]], self.times, self._time_ranks)
        reaching = self._values[name][first : last + 2].max(axis=0) >= level
        if not reaching.any():
            return np.zeros(len(low), bool)
        before = np.concatenate([[0], reaching.cumsum()])
        start, end = (_cells(edge, self.xs, self._x_ranks)[0] for edge in (low, high))
        return np.asarray(before[end + 2] > before[start])


def _cells(points: Floats, grid: Floats, ranks: Floats) -> tuple[Indices, Floats]:
    rank = np.interp(points, grid, ranks)
    cell = np.minimum(rank.astype(np.intp), len(grid) - 2)
    return cell, rank - cell


def _between(start: Floats, end: Floats, weight: Floats) -> Floats:
    return start + weight * (end - start)

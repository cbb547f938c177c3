"""Linear interpolation from one grid to another."""

import numpy as np

from esdcheck.base.arrays import Floats, Indices


def neighbours(source: Floats, target: Floats) -> tuple[Indices, Indices, Floats]:
    """For each target, the source points on either side and the share of the second. Ends are held."""
    below = np.clip(np.searchsorted(source, target, side="right") - 1, 0, len(source) - 1)
    above = np.minimum(below + 1, len(source) - 1)
    span = source[above] - source[below]
    return (
        below,
        above,
        np.clip(np.divide(target - source[below], span, out=np.zeros(len(target)), where=span > 0), 0, 1),
    )


def resampled(values: Floats, source: Floats, target: Floats, axis: int) -> Floats:
    """Along one axis of a table. A value on a point or on a plateau stays exactly as it was."""
    if np.array_equal(source, target):
        return values
    below, above, share = neighbours(source, target)
    low = values.take(below, axis)
    between: Floats = low + (values.take(above, axis) - low) * (share if axis else share[:, None])
    return between


def common_axis(axes: list[Floats]) -> Floats:
    """Every point of every axis, over the span that they all cover. Points a round-off apart are one."""
    points = np.unique(np.concatenate(axes))
    points = points[(points >= max(axis[0] for axis in axes)) & (points <= min(axis[-1] for axis in axes))]
    distinct: Floats = points[np.diff(points, prepend=-np.inf) > 1e-6]
    return distinct

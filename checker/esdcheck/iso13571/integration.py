"""From rows of a table to doses and times. Levels run straight between rows; the rates that they give do not."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from esdcheck.base.arrays import Floats
from esdcheck.quantities import RELATIVE_TOLERANCE

Rate = Callable[[Floats], Floats]
"""The fraction of a dose taken each second, at these times. It must be smooth between two rows."""

_FEWEST_STEPS = 2048
_GAUSS_POINTS = 4


@dataclass(frozen=True, eq=False)
class Course:
    """A dose or a level over time, against the value at which it compromises tenability."""

    times: Floats
    values: Floats
    limit: float
    reached_s: float | None


def level_course(times: Floats, levels: Floats, limit: float) -> Course:
    step = _first_step(levels, limit)
    return Course(times, levels, limit, None if step is None else _crossing(times[step], levels[step], limit))


def dose_course(rows: Floats, rate: Rate, limit: float) -> Course:
    times, doses = _integral(rows, rate)
    if (step := _first_step(doses, limit)) is None:
        return Course(times, doses, limit, None)
    # Once more inside that step, which is still long where the table spans days.
    finer, added = _integral(times[step], rate)
    reached = level_course(finer, doses[step][0] + added, limit).reached_s
    return Course(times, doses, limit, float(finer[-1]) if reached is None else reached)


def split_at(rows: Floats, levels: Floats, edge: float) -> Floats:
    """The rows, and the times at which a level passes the edge where its rate jumps."""
    above = levels - edge
    before = np.flatnonzero(above[:-1] * above[1:] < 0)
    share = above[before] / (above[before] - above[before + 1])
    return np.union1d(rows, rows[before] + share * (rows[before + 1] - rows[before]))


def _integral(rows: Floats, rate: Rate) -> tuple[Floats, Floats]:
    parts = -(-_FEWEST_STEPS // max(len(rows) - 1, 1))
    starts = (rows[:-1, None] + np.diff(rows)[:, None] * np.arange(parts) / parts).ravel()
    times = np.append(starts, rows[-1])
    halves = np.diff(times) / 2
    points, weights = np.polynomial.legendre.leggauss(_GAUSS_POINTS)
    steps = sum(weight * halves * rate(starts + halves * (1 + at)) for at, weight in zip(points, weights, strict=True))
    return times, np.append(0.0, np.cumsum(steps))


def _first_step(values: Floats, limit: float) -> slice | None:
    """The first value that reaches the limit, with the one before it."""
    if np.isnan(values).any():
        raise ArithmeticError("NaN reaches no limit, and must not pass for tenable")
    reached = values >= limit * (1 - RELATIVE_TOLERANCE)
    first = int(np.argmax(reached))
    return slice(max(first - 1, 0), first + 1) if reached[first] else None


def _crossing(times: Floats, values: Floats, limit: float) -> float:
    return float(np.interp(limit, values, times))

"""The times and positions of the table."""

import math

import numpy as np

from esdcheck.base.arrays import Floats
from esdcheck.base.location import Location
from esdcheck.esd.fields.grid import FIELD_POINTS

# In metres and in seconds: the first that gives enough points.
_STEPS = (5, 2, 1, 0.5, 0.2, 0.1, 0.05, 0.02, 0.01)
_ENOUGH_POINTS = 20
# FDS writes a frame at its first time step past the time asked for: by this share of the interval at most.
_LATE = 0.1
_DECIMALS = 3


def positions(first: float, last: float, step: float | None, location: Location) -> Floats:
    """The multiples of the step, and both ends."""
    step = step or _usual_step(last - first)
    FIELD_POINTS.enforce(2 * (last - first) / step, location)
    multiples = step * np.arange(math.ceil(first / step), math.floor(last / step) + 1)
    points: Floats = np.round([first, *multiples, last], _DECIMALS) + 0.0
    return points[np.diff(points, prepend=-np.inf) > 0]


def instants(written: list[Floats], interval: float | None, location: Location) -> Floats:
    """Over the span that all files cover: at the interval of the frames, unless that is finer than is useful."""
    first, last = max(times[0] for times in written), min(times[-1] for times in written)
    if last <= first:
        return np.empty(0)
    interval = interval or max(min(_interval(times) for times in written), _usual_step(last - first))
    on_time = (round(end / interval) * interval for end in (first, last))
    first, last = (
        asked if abs(asked - end) <= _LATE * min(interval, last - first) else end
        for asked, end in zip(on_time, (first, last), strict=True)
    )
    return positions(first, last, interval, location)


def as_asked(written: Floats, wanted: Floats) -> Floats:
    """The times of frames, where the one of 10.04 s is the frame of 10 s."""
    nearest = wanted[np.rint(np.interp(written, wanted, np.arange(len(wanted)))).astype(np.intp)]
    gaps = np.diff(written)
    room = np.minimum(np.append(gaps[0], gaps), np.append(gaps, gaps[-1]))
    return np.where(np.abs(written - nearest) <= _LATE * np.minimum(room, np.diff(wanted).max()), nearest, written)


def _usual_step(span: float) -> float:
    return next((step for step in _STEPS if span >= _ENOUGH_POINTS * step), _STEPS[-1])


def _interval(times: Floats) -> float:
    """The round interval that the frames were asked at, or 0 if they keep to none. The last may come early."""
    regular = times[:-1] if len(times) > 2 else times
    mean = (regular[-1] - regular[0]) / (len(regular) - 1)
    for interval in (float(f"{mean:.{digits}g}") for digits in (1, 2, 3)):
        if np.abs(regular - regular[0] - interval * np.arange(len(regular))).max() <= _LATE * interval:
            return interval
    return 0.0

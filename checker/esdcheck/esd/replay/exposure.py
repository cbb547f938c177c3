"""The loss of self-evacuation: threshold clocks (§5.1.3) and doses (§8) along each path."""

import numpy as np

from esdcheck.base.arrays import Flags, Floats, Indices
from esdcheck.esd.replay.crowd import Crowd, Window
from esdcheck.esd.replay.dose_model import heat_rate, toxic_rate
from esdcheck.esd.replay.inputs import Behaviour, lowered, reached, steps_until
from esdcheck.esd.replay.sampling import Sampler


def expose(crowd: Crowd, window: Window, fields: Sampler, behaviour: Behaviour) -> None:
    live = np.flatnonzero(crowd.is_live)
    low, high = (edge[live] for edge in window.stretch)
    for cause, criterion in enumerate(behaviour.criteria):
        near = [fields.may_reach(name, lowered(level), window.times, low, high) for name, level in criterion.levels]
        rows = live[np.logical_and.reduce(near)]
        if not len(rows):
            continue
        over, x = crowd.present(window, rows), window.positions(rows)[:-1]
        for name, level in criterion.levels:
            over &= reached(fields.at(name, window.times[:, None], x), level)
        needed = int(steps_until(criterion.during, window.time_step))
        clock = crowd.exposed_steps[cause, rows] + over.cumsum(axis=0)
        crowd.exposed_steps[cause, rows] = clock[-1]
        # A step spent over the level counts once it has run; a level that acts at once does not wait for that.
        _lose(crowd, window, rows, over & (clock >= needed), window.time_step if needed else 0.0, cause)


def absorb_doses(crowd: Crowd, window: Window, fields: Sampler, behaviour: Behaviour) -> None:
    """Doses are criteria in the CETU-INERIS model only; otherwise they are just kept for the report."""
    rows = np.flatnonzero(crowd.is_live)
    x, present = window.positions(rows)[:-1], crowd.present(window, rows)

    def sample(name: str) -> Floats:
        return fields.at(name, window.times[:, None], x)

    rates = (toxic_rate(sample, fields), heat_rate(sample("temperature"), behaviour))
    for rank, (dose, rate) in enumerate(zip((crowd.toxic_dose, crowd.heat_dose), rates, strict=True)):
        running = dose[rows] + np.where(present, rate * window.time_step, 0).cumsum(axis=0)
        dose[rows] = running[-1]
        if behaviour.least_smoke_factor is not None:
            overcome = present & reached(running, behaviour.dose_limit)
            _lose(crowd, window, rows, overcome, window.time_step, len(behaviour.criteria) + rank)


def _lose(crowd: Crowd, window: Window, rows: Indices, overcome: Flags, lag: float, cause: int) -> None:
    when = np.where(overcome.any(axis=0), window.times[overcome.argmax(axis=0)] + lag, np.inf)
    first = (when < crowd.lost_at[rows]) & (when <= crowd.out_at[rows])
    crowd.lost_at[rows[first]], crowd.cause[rows[first]] = when[first], cause

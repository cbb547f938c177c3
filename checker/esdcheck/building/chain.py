"""A fire that passes from state to state, staying in each for an exponential time of known mean."""

import math
from dataclasses import dataclass

import numpy as np

from esdcheck.base.arrays import Flags, Floats

_SERIES_TERMS = 20
# A state that lasts no time is left within this share of the time asked about.
_INSTANT = 1e-12


@dataclass(frozen=True, eq=False)
class Chain:
    """Row i of `jumps` holds the probabilities of the state after i. A final state has a row of zeros."""

    durations: Floats
    jumps: Floats

    def after(self, time: float) -> Floats:
        """The probability of each state (columns) so long after being in each state (rows)."""
        identity = np.eye(len(self.durations))
        if time < _INSTANT:
            return identity
        rates = self.jumps / np.maximum(self.durations / time, _INSTANT)[:, None]
        leaving = rates.sum(axis=1)
        # exp(Q) by scaling and squaring. Shifted by the fastest rate, the series has no negative term to cancel.
        fastest = max(float(leaving.max()), 1.0)
        squarings = math.ceil(math.log2(fastest))
        shifted = (rates + np.diag(fastest - leaving)) / 2**squarings
        term = total = identity
        for order in range(1, _SERIES_TERMS):
            term = term @ shifted / order
            total = total + term
        for _ in range(squarings):
            total = total / total.sum(axis=1, keepdims=True)
            total = total @ total
        return np.asarray(total / total.sum(axis=1, keepdims=True))

    def history(self, step: float, count: int) -> Floats:
        """The probability of each state (columns) at 0, 1 … `count` steps after the first state begins."""
        move, rows = self.after(step), [np.eye(len(self.durations))[0]]
        for _ in range(count):
            rows.append(rows[-1] @ move)
        return np.array(rows)

    def ending_at(self, targets: Flags) -> "Chain":
        return Chain(self.durations, np.where(targets[:, None], 0.0, self.jumps))

    def quickest_times(self, targets: Flags) -> Floats:
        """From the start of each state to a target, by the mean durations of the quickest path; infinite if none."""
        times = np.where(targets, 0.0, np.inf)
        for _ in self.durations:
            onward = np.where(self.jumps > 0, times, np.inf).min(axis=1)
            times = np.minimum(times, self.durations + onward)
        return times

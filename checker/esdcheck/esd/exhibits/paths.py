"""Which paths a diagram draws, and whom each stands for (§5.3.2). Everyone on show belongs to exactly one line."""

from collections import defaultdict
from collections.abc import Hashable
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from esdcheck.esd.replay.inputs import Bools, Floats, Ints
from esdcheck.esd.replay.outcome import Evacuation

MOST_LINES = 18
_ENOUGH_LINES = 12
# People are alike while they start and end within this share of the diagram's width and height.
_ALIKE = 0.15
_ALWAYS_WHOLE = 1200
_LEAST_MARGIN, _MARGIN = 100, 0.05


@dataclass(frozen=True, eq=False)
class Bundle:
    """Parties that one line stands for. The line is the path of the one that fares worst."""

    parties: Ints
    drawn: int
    is_first_unaffected: bool


@dataclass(frozen=True, eq=False)
class Paths:
    bundles: list[Bundle]
    stretch: tuple[float, float]
    """A long tunnel is cut down to where people are affected."""
    elsewhere: Ints
    """The parties, all unaffected, whose paths leave that stretch."""


def choose_paths(evacuation: Evacuation, fire: float, length: float) -> Paths:
    assert evacuation.trace is not None
    affected = evacuation.trace.affected
    bounding = _first_unaffected(evacuation.origin, affected, fire)
    low, high = _stretch(evacuation, affected | bounding, fire, length)
    ends = np.array([evacuation.origin, evacuation.end])
    on_show = (ends.min(axis=0) >= low) & (ends.max(axis=0) <= high) | affected | bounding
    for detail in (3, 2, 1, 0):
        groups = _alike(evacuation, np.flatnonzero(on_show), affected, bounding, fire, detail)
        if len(groups) <= MOST_LINES:
            break
    groups = _refined(evacuation, groups, affected, high - low)
    bundles = [Bundle(group, _worst(evacuation, group), bool(bounding[group[0]])) for group in groups]
    bundles.sort(key=lambda bundle: (evacuation.origin[bundle.drawn], evacuation.wrong_way[bundle.drawn]))
    return Paths(bundles, (low, high), np.flatnonzero(~on_show))


def _first_unaffected(origin: Floats, affected: Bools, fire: float) -> Bools:
    """On each side, the unaffected party nearest to the fire, and the first one past all who are affected."""
    found, distance = np.zeros(len(origin), bool), np.abs(origin - fire)
    for side in (origin < fire, origin >= fire):
        outermost = distance[side & affected].max(initial=-1)
        for candidates in map(np.flatnonzero, (side & ~affected, side & ~affected & (distance > outermost))):
            if len(candidates):
                found[candidates[distance[candidates].argmin()]] = True
    return found


def _stretch(evacuation: Evacuation, needed: Bools, fire: float, length: float) -> tuple[float, float]:
    # Those who go the wrong way turn at the fire at the latest, so these places bound every path.
    places = [fire, *evacuation.origin[needed], *evacuation.end[needed]]
    margin = max(_LEAST_MARGIN, _MARGIN * float(np.ptp(places)))
    if length <= _ALWAYS_WHOLE:
        return 0.0, length
    return max(float(min(places)) - margin, 0.0), min(float(max(places)) + margin, length)


def _alike(
    evacuation: Evacuation, parties: Ints, affected: Bools, bounding: Bools, fire: float, detail: int
) -> list[Ints]:
    """Parties of one side, direction and fate. Lower details stop telling neighbours, then ways out, apart."""
    is_out, is_lost = evacuation.is_out, evacuation.is_lost

    def stream(party: int) -> tuple[bool, bool, bool]:
        return (
            bool(evacuation.origin[party] < fire),
            bool(evacuation.wrong_way[party]),
            bool(evacuation.from_bus[party]),
        )

    def story(party: int) -> Hashable:
        if bounding[party]:
            return int(party)
        tells_way_out = is_out[party] and detail >= (1 if affected[party] else 3)
        way_out = float(evacuation.end[party]) if tells_way_out else None
        return affected[party], is_out[party], is_lost[party], way_out, evacuation.cause[party] if detail else None

    ordered = sorted(parties.tolist(), key=lambda party: (stream(party), evacuation.origin[party]))
    groups: dict[Hashable, list[int]] = defaultdict(list)
    for rank, (likeness, run) in enumerate(groupby(ordered, lambda party: (stream(party), story(party)))):
        groups[rank if detail >= 2 else likeness] += run
    return [np.array(group, np.intp) for group in groups.values()]


def _refined(evacuation: Evacuation, groups: list[Ints], affected: Bools, width: float) -> list[Ints]:
    """While there is room, halve the affected group whose paths differ most."""
    ending = np.minimum(np.minimum(evacuation.out_at, evacuation.lost_at), evacuation.duration)
    traits = np.array([evacuation.origin / width, evacuation.end / width, ending / evacuation.duration])
    groups = list(groups)
    while 0 < len(groups) < _ENOUGH_LINES:
        spreads = np.array([np.ptp(traits[:, group], axis=1) * affected[group[0]] for group in groups])
        if spreads.max() <= _ALIKE:
            break
        widest = int(spreads.max(axis=1).argmax())
        group = groups[widest]
        groups[widest : widest + 1] = np.array_split(group, 2)
    return groups


def _worst(evacuation: Evacuation, group: Ints) -> int:
    """The first lost, or the last out, or the last to set off."""
    if evacuation.is_lost[group[0]]:
        return int(group[evacuation.lost_at[group].argmin()])
    times = evacuation.out_at if evacuation.is_out[group[0]] else evacuation.started_at
    return int(group[times[group].argmax()])

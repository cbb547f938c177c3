"""Which paths a diagram draws, and whom each stands for (§5.3.2). Everyone on show belongs to exactly one line."""

from dataclasses import dataclass
from itertools import product

import numpy as np

from esdcheck.base.arrays import Flags, Indices
from esdcheck.esd.replay.outcome import Evacuation

MOST_LINES = 18
_ENOUGH_LINES = 14
# People are alike while they start and end within this share of the diagram's width and height.
_ALIKE = 0.15
_ALWAYS_WHOLE = 1200
_LEAST_MARGIN, _MARGIN = 100, 0.05


@dataclass(frozen=True, eq=False)
class Bundle:
    """Parties that one line stands for: it follows the one that fares worst or, if unaffected, nearest to the fire."""

    parties: Indices
    drawn: int
    is_first_unaffected: bool


@dataclass(frozen=True, eq=False)
class Paths:
    bundles: list[Bundle]
    stretch: tuple[float, float]
    """A long tunnel is cut down to where people are affected."""
    elsewhere: Indices
    """The parties, all unaffected, whose paths leave that stretch."""


def choose_paths(evacuation: Evacuation, fire: float, length: float) -> Paths:
    assert evacuation.trace is not None
    affected, distance = evacuation.trace.affected, np.abs(evacuation.origin - fire)
    before = evacuation.origin < fire
    outermost = np.where(before, *(distance[side & affected].max(initial=-1) for side in (before, ~before)))
    beyond = distance > outermost
    # On each side: the unaffected party nearest to the fire, and the first one past all who are affected.
    bounding = np.zeros(len(distance), bool)
    for side, among in product((before, ~before), (~affected, beyond)):
        if len(candidates := np.flatnonzero(side & among)):
            bounding[candidates[distance[candidates].argmin()]] = True
    low, high = _stretch(evacuation, affected | bounding, fire, length)
    on_show = (
        (evacuation.origin >= low) & (evacuation.origin <= high) & (evacuation.end >= low) & (evacuation.end <= high)
    )
    groups = _alike(evacuation, np.flatnonzero(on_show), affected, (before, beyond))
    bundles = []
    for group in _refined(evacuation, groups, affected, high - low):
        drawn = _worst(evacuation, group) if affected[group[0]] else int(group[distance[group].argmin()])
        bundles.append(Bundle(group, drawn, bool(bounding[group].any())))
    bundles.sort(key=lambda bundle: (evacuation.origin[bundle.drawn], evacuation.wrong_way[bundle.drawn]))
    return Paths(bundles, (low, high), np.flatnonzero(~on_show))


def _stretch(evacuation: Evacuation, needed: Flags, fire: float, length: float) -> tuple[float, float]:
    # Those who go the wrong way turn at the fire at the latest, so these places bound every path.
    places = [fire, *evacuation.origin[needed], *evacuation.end[needed]]
    margin = max(_LEAST_MARGIN, _MARGIN * float(np.ptp(places)))
    if length <= _ALWAYS_WHOLE:
        return 0.0, length
    return max(float(min(places)) - margin, 0.0), min(float(max(places)) + margin, length)


def _alike(evacuation: Evacuation, parties: Indices, affected: Flags, places: tuple[Flags, ...]) -> list[Indices]:
    """Parties of one side, direction and fate and, while the lines are few enough, of one way out and cause of loss."""
    story = [*places, affected, evacuation.wrong_way, evacuation.from_bus, evacuation.is_out, evacuation.is_lost]
    way_out = np.where(evacuation.is_out, evacuation.end, -1)
    for details in ([evacuation.cause, way_out], [evacuation.cause, way_out * affected], [evacuation.cause], []):
        kinds, kind = np.unique(np.column_stack([*story, *details])[parties], axis=0, return_inverse=True)
        if len(kinds) <= MOST_LINES:
            break
    return [parties[kind.ravel() == rank] for rank in range(len(kinds))]


def _refined(evacuation: Evacuation, groups: list[Indices], affected: Flags, width: float) -> list[Indices]:
    """While there is room, halve the affected group whose paths differ most."""
    ending = np.minimum(np.minimum(evacuation.out_at, evacuation.lost_at), evacuation.duration)
    traits = np.array([evacuation.origin / width, evacuation.end / width, ending / evacuation.duration])
    groups = list(groups)
    while 0 < len(groups) < _ENOUGH_LINES:
        spreads = np.array([np.ptp(traits[:, group], axis=1) * affected[group[0]] for group in groups])
        if spreads.max() <= _ALIKE:
            break
        widest, trait = divmod(int(spreads.argmax()), len(traits))
        group = groups[widest]
        values = traits[trait, group]
        is_low = values <= (values.min() + values.max()) / 2
        groups[widest : widest + 1] = group[is_low], group[~is_low]
    return groups


def _worst(evacuation: Evacuation, group: Indices) -> int:
    """The first lost, or the last out, or the last to set off."""
    if evacuation.is_lost[group[0]]:
        return int(group[evacuation.lost_at[group].argmin()])
    times = evacuation.out_at if evacuation.is_out[group[0]] else evacuation.started_at
    return int(group[times[group].argmax()])

"""Where and when vehicles stop. The kinematics are ours: the formula of the CETU's booklet 4 could not be had."""

from dataclasses import dataclass

import numpy as np

from esdcheck.base.arrays import Floats
from esdcheck.esd.replay.inputs import SAME_PLACE, Behaviour, Stops
from esdcheck.esd.replay.sampling import Sampler

_SMOKE_SEARCH_STEP = 5.0
_MOST_SAMPLES = 1_000_000


@dataclass(frozen=True, slots=True)
class Flow:
    """Traffic that is moving at ignition. `light` and `heavy` are vehicles a second."""

    heading: int
    speed: float
    light: float
    heavy: float
    closure: float


@dataclass(frozen=True, eq=False)
class Ranks:
    """The stopped vehicles of one stream, `lanes` abreast."""

    lanes: int
    occupancy: float
    spacing: float
    x: Floats
    time: Floats
    flow: Flow | None = None
    """None for blocked traffic."""
    approach: float | None = None
    """D: from the entry portal to the fire."""

    @property
    def headway(self) -> float | None:
        total = self.flow.light + self.flow.heavy if self.flow else 0.0
        return self.lanes / total if total else None

    @property
    def stops(self) -> Stops:
        return Stops(self.x, self.time, np.full(len(self.x), self.lanes * self.occupancy), np.zeros(len(self.x), bool))


def mean_occupancy(behaviour: Behaviour, light: float, heavy: float) -> float:
    """Weighted by the flows; without any, that of light vehicles."""
    heavy_share = heavy / (light + heavy) if heavy else 0.0
    return behaviour.light_occupancy + heavy_share * (behaviour.heavy_occupancy - behaviour.light_occupancy)


def blocked(lanes: int, occupancy: float, length: float, fire: float, spacing: float) -> Ranks:
    before, beyond = (spacing * np.arange(1, _fitting(room, spacing) + 1) for room in (fire, length - fire))
    x = np.concatenate([fire - before[::-1], fire + beyond]).clip(0, length)
    return Ranks(lanes, occupancy, spacing, x, np.zeros(len(x)))


def flowing(lanes: int, flow: Flow, length: float, fire: float, behaviour: Behaviour, fields: Sampler) -> Ranks:
    approach, spacing = fire if flow.heading > 0 else length - fire, behaviour.spacing
    total = flow.light + flow.heavy
    gap = lanes / total * flow.speed if total else np.inf
    entering = min(_fitting(approach + flow.speed * flow.closure, gap), _fitting(approach, spacing))
    rank = np.arange(1.0, entering + 1)
    at_ignition = rank * gap
    in_smoke = _smoke_stops(at_ignition, flow, fire, approach, behaviour, fields)
    # Each rank stops a spacing behind the one ahead, or further back in smoke, which pushes back all that follow.
    distance = rank * spacing + np.maximum.accumulate(np.maximum(in_smoke - rank * spacing, 0))
    inside = distance <= approach + SAME_PLACE
    x = (fire - flow.heading * distance[inside]).clip(0, length)
    time = np.maximum(at_ignition - distance, 0)[inside] / flow.speed
    return Ranks(lanes, mean_occupancy(behaviour, flow.light, flow.heavy), spacing, x, time, flow, approach)


def _fitting(room: float, pitch: float) -> int:
    return int((room + SAME_PLACE) / pitch)


def _smoke_stops(
    at_ignition: Floats, flow: Flow, fire: float, approach: float, behaviour: Behaviour, fields: Sampler
) -> Floats:
    """How far from the fire each rank first drives into blinding smoke; 0 if it never does."""
    blinding = behaviour.extinction_hiding(behaviour.vehicles_stop_below)
    nodes = (fire - fields.xs) * flow.heading
    marks = np.unique([*np.arange(0, approach, _SMOKE_SEARCH_STEP), approach, *nodes[(nodes > 0) & (nodes < approach)]])
    stops = np.zeros(len(at_ignition))
    if not len(stops):
        return stops
    x = fire - flow.heading * marks
    smoky = fields.may_reach("extinction", blinding, np.array([0, at_ignition[-1] / flow.speed]), x, x)
    if not smoky.any():
        return stops
    marks = marks[: np.flatnonzero(smoky)[-1] + 2][::-1]
    for ranks in np.array_split(np.arange(len(stops)), 1 + len(stops) * len(marks) // _MOST_SAMPLES):
        start = at_ignition[ranks, None]
        distance = np.minimum(marks, start)
        extinction = fields.at("extinction", (start - distance) / flow.speed, fire - flow.heading * distance)
        stops[ranks] = _first_crossing(distance, extinction, blinding)
    return stops


def _first_crossing(distance: Floats, values: Floats, level: float) -> Floats:
    over = values > level
    rows, first = np.arange(len(values)), over.argmax(axis=1)
    before = np.maximum(first - 1, 0)
    rise = values[rows, first] - values[rows, before]
    share = np.divide(level - values[rows, before], rise, out=np.zeros(len(rows)), where=rise > 0)
    crossing = distance[rows, before] + share * (distance[rows, first] - distance[rows, before])
    return np.where(over.any(axis=1), crossing, 0.0)

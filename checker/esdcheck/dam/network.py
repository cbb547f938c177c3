"""The dossier as one tree: which rows can be computed, and from what."""

from collections.abc import Hashable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial, reduce
from operator import or_

from esdcheck.dam import arithmetic
from esdcheck.dam.barriers import is_in_time, level_of
from esdcheck.dam.links import Links
from esdcheck.dam.model import YEARLY, Consequence, Event, Row, Scenario, Sensors
from esdcheck.dossier import Absent
from esdcheck.probability.trees import Formula, Gate
from esdcheck.probability.unions import any_of
from esdcheck.quantities import Measure


@dataclass(frozen=True, slots=True)
class _Reach:
    """The events and barriers under a node, one bit each: those that the tree sees, and those behind a formula."""

    seen: int = 0
    hidden: int = 0

    def __or__(self, other: "_Reach") -> "_Reach":
        return _Reach(self.seen | other.seen, self.hidden | other.hidden)

    def is_tied_to(self, other: "_Reach") -> bool:
        """Whether the two share something that the tree would take for two independent things."""
        return bool(self.hidden & (other.seen | other.hidden) or self.seen & other.hidden)


class Network:
    """A row that lacks a key, cites an unknown row or mixes units is left out, and so is all that it feeds."""

    def __init__(self, links: Links) -> None:
        self._links = links
        self._reach: dict[Hashable, _Reach] = {}
        self.gates: dict[Hashable, Gate | Formula] = {}
        self.basic: dict[Hashable, float] = {}
        self.shortcuts: dict[Hashable, float] = {}
        """For basic events given per kilometre or structure, the plain product by their number."""
        self.is_yearly: dict[Row, bool] = {}
        """Yearly or on demand, for the rows of which that can be told."""
        self.repeats: dict[Row, list[Row]] = {}
        """For each AND that is computed, the inputs that earn nothing because it already counts them."""
        for row in links.order:
            with suppress(Absent):
                self._add(row)

    def yearly_inputs(self, row: Row) -> list[Row] | None:
        """None where the unit of some input is unknown."""
        inputs = dict.fromkeys(self._links.inputs[row])
        is_resolved = not isinstance(row, Event | Scenario) or all(cause.target for cause in self._links.causes(row))
        if not (inputs and is_resolved and all(below in self.is_yearly for below in inputs)):
            return None
        return [below for below in inputs if self.is_yearly[below]]

    def units_agree(self, row: Row) -> bool:
        """An AND takes one yearly event, or none outside a scenario; an OR takes events of one unit."""
        if (yearly := self.yearly_inputs(row)) is None:
            return False
        if isinstance(row, Scenario):
            return len(yearly) == 1
        if isinstance(row, Event) and row.all_of.value:
            return len(yearly) <= 1
        return len(yearly) in (0, len(set(self._links.inputs[row])))

    def _add(self, row: Row) -> None:
        inputs = self._links.inputs[row]
        if isinstance(row, Event) and (row.probability.given or row.sensors.given):
            self._add_basic(row)
            return
        if isinstance(row, Consequence):
            self.is_yearly[row] = True
        elif self.units_agree(row):
            self.is_yearly[row] = bool(self.yearly_inputs(row))
        if row not in self.is_yearly or not inputs or not all(below in self._reach for below in inputs):
            return
        if isinstance(row, Scenario):
            self._add_scenario(row)
        elif isinstance(row, Event):
            self._add_compound(row)
        else:
            self._put(row, Formula(any_of, tuple(inputs)))

    def _add_basic(self, event: Event) -> None:
        if written := event.probability.value:
            self.is_yearly[event] = written.converts_to(YEARLY)
            probability = min(1.0, written.to(YEARLY) if self.is_yearly[event] else float(written))
        else:
            self.is_yearly[event] = event.sensors.basis.need() == "yearly"
            group = _group(event.sensors)
            probability = group.yearly() if self.is_yearly[event] else group.on_demand()
        if event.is_repeated:
            self.shortcuts[event] = _spread(event).multiplied(probability)
            probability = _spread(event)([probability])
        self._put(event, probability)

    def _add_compound(self, event: Event) -> None:
        inputs = self._links.inputs[event]
        gate: Gate | Formula
        if shares := event.modes.value:
            if total_share(event).compare(Measure.of(1)) < 0:
                return
            gate = Formula(partial(arithmetic.over_modes, [float(share) for share in shares.values()]), tuple(inputs))
        else:
            gate = self._conjunction(event, inputs) if event.all_of.value else Gate("or", tuple(dict.fromkeys(inputs)))
        if event.is_repeated:
            self._put((event,), gate)
            gate = Formula(_spread(event), ((event,),))
        self._put(event, gate)

    def _add_scenario(self, scenario: Scenario) -> None:
        listed = self._links.barriers_of(scenario)
        if len(listed) < len(scenario.barriers.each()):
            return
        credited = [barrier for barrier in listed if level_of(barrier) and is_in_time(barrier, scenario)]
        for barrier in credited:
            if barrier not in self.basic:
                self._put(barrier, arithmetic.barrier_failure(level_of(barrier)))
        self._put(scenario, self._conjunction(scenario, [*self._links.inputs[scenario], *credited]))

    def _conjunction(self, row: Row, inputs: list[Row]) -> Gate:
        kept: dict[Row, None] = {}
        repeats: dict[Row, None] = {}
        reach = _Reach()
        for below in sorted(inputs, key=lambda below: not self.is_yearly.get(below)):
            if below in kept or reach.is_tied_to(self._reach[below]):
                repeats[below] = None
            else:
                kept[below] = None
                reach |= self._reach[below]
        self.repeats[row] = list(repeats)
        return Gate("and", tuple(kept))

    def _put(self, name: Hashable, definition: float | Gate | Formula) -> None:
        own = _Reach(1 << len(self._reach))
        if not isinstance(definition, Gate | Formula):
            self.basic[name], self._reach[name] = definition, own
            return
        below = reduce(or_, map(self._reach.__getitem__, definition.inputs))
        self.gates[name] = definition
        self._reach[name] = below if isinstance(definition, Gate) else replace(own, hidden=below.seen | below.hidden)


def total_share(event: Event) -> Measure:
    return Measure.of(sum(share.to("%") for share in event.modes.need().values()), "%")


def _spread(event: Event) -> arithmetic.Spread:
    event.combine.need()
    if event.counts_every_part:
        return arithmetic.Spread(count=float(event.count.need()))
    return arithmetic.Spread(uplift=float(event.series_uplift.value or 0))


def _group(sensors: Sensors) -> arithmetic.SensorGroup:
    return arithmetic.SensorGroup(
        installed=sensors.installed.need(),
        needed=sensors.needed.need(),
        rate=sensors.failure_rate.need().to(YEARLY),
        test_interval=sensors.test_interval.need().to("year"),
        repair_time=sensors.repair_time.need().to("year"),
        common_cause=float(sensors.common_cause.need()),
    )

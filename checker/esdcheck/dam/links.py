"""How the rows of the five tables refer to each other."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Generic, NamedTuple, TypeVar

from esdcheck.base.errors import InputError
from esdcheck.base.limits import Limit
from esdcheck.base.text import Text
from esdcheck.dam.model import Barrier, Consequence, DamDossier, Event, Row, Scenario
from esdcheck.dossier import Entry
from esdcheck.probability.ordering import circular, inputs_first, loop_in

R = TypeVar("R", bound=Row, covariant=True)

_ONE_DAM = Text("Write one dossier for each dam.", "Faites un dossier par barrage.")
ROWS = Limit(2000, Text("rows in a table of a dam", "lignes par tableau d’un barrage"), _ONE_DAM)
BARRIERS = Limit(300, Text("barriers of a dam", "barrières par barrage"), _ONE_DAM)


@dataclass(frozen=True)
class Index(Generic[R]):
    """One table of the dossier, and its rows by identifier."""

    entry: Entry[list[Any]]
    rows: Mapping[str, R]


class Reference(NamedTuple):
    """An identifier, where it is written, and the table that should hold it."""

    name: str
    place: Entry[object]
    table: Index[Row]

    @property
    def target(self) -> Row | None:
        return self.table.rows.get(self.name)


class Links:
    """Refuses a dossier in which an event feeds itself."""

    def __init__(self, dossier: DamDossier) -> None:
        BARRIERS.enforce(len(dossier.barriers.each()), dossier.barriers.location)
        self.functions, self.events = _by_id(dossier.functions), _by_id(dossier.events)
        self.barriers, self.consequences = _by_id(dossier.barriers), _by_id(dossier.consequences)
        ROWS.enforce(len(dossier.scenarios.each()), dossier.scenarios.location)
        self.inputs: dict[Row, list[Row]] = {consequence: [] for consequence in dossier.consequences.each()}
        """What each event, scenario and consequence is computed from, barriers aside."""
        for row in dossier.computed_rows():
            self.inputs[row] = [cause.target for cause in self.causes(row) if cause.target]
            if isinstance(row, Scenario) and (consequence := self.consequence_of(row)):
                self.inputs[consequence].append(row)
        if loop := loop_in(self.inputs):
            event = next(row for row in loop if isinstance(row, Event))
            raise InputError(event.fault(*circular(row.subject for row in loop)))
        self.order = inputs_first(self.inputs)

    def causes(self, row: Event | Scenario) -> Iterator[Reference]:
        for listed in (row.events,) if isinstance(row, Scenario) else (row.all_of, row.any_of):
            yield from (Reference(entry.need(), entry, self.events) for entry in listed.entries())
        if isinstance(row, Event):
            yield from (Reference(name, row.modes.under(name), self.events) for name in row.modes.value or ())
            yield from _single(row.from_consequence, self.consequences)

    def references(self, row: Event | Scenario) -> Iterator[Reference]:
        yield from self.causes(row)
        if isinstance(row, Scenario):
            yield from (Reference(entry.need(), entry, self.barriers) for entry in row.barriers.entries())
            yield from _single(row.function, self.functions)
            yield from _single(row.consequence, self.consequences)

    def consequence_of(self, scenario: Scenario) -> Consequence | None:
        return self.consequences.rows.get(scenario.consequence.value or "")

    def barriers_of(self, scenario: Scenario) -> list[Barrier]:
        return [self.barriers.rows[name] for name in scenario.barriers.each() if name in self.barriers.rows]


def _by_id(table: Entry[list[R]]) -> Index[R]:
    ROWS.enforce(len(table.each()), table.location)
    return Index(table, {row.id.value: row for row in table.each() if row.id.value})


def _single(entry: Entry[str], table: Index[Row]) -> list[Reference]:
    return [Reference(entry.need(), entry, table)] if entry.given else []

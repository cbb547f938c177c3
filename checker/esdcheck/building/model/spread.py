"""The two methods that follow a fire as it spreads: by stages, and in time."""

from collections.abc import Iterable, Iterator
from typing import Annotated, Any, Literal

from esdcheck.base.errors import Fault, excerpt, suggestion
from esdcheck.base.text import Text
from esdcheck.dossier import Entry, Section, key, section
from esdcheck.dossier.values import Flag, In, Share
from esdcheck.probability.ordering import circular, loop_in
from esdcheck.quantities import Measure
from esdcheck.study.labelled import Labelled

Seconds = Annotated[Measure, In("s", most=1e9)]

_GSA, _STATES = "III.2.1.3", "IV.3.1"


def _first_unknown(cited: Iterable[tuple[str, Entry[Any]]], table: Entry[list[Any]]) -> list[Fault]:
    known = {item.id.value: None for item in table.each() if item.id.given}
    for name, place in cited:
        if name not in known:
            problem = Text("“{name}” is not in {table}.", "« {name} » n’est pas dans {table}.")
            add = Text("Add it there, or correct the identifier.", "Ajoutez-l’y ou corrigez l’identifiant.")
            return [place.fault(problem.format(name=excerpt(name), table=table.key), suggestion(name, known, add))]
    return []


def _one_of(*ways: Entry[Any]) -> Iterator[Fault]:
    if len(used := [way for way in ways if way.value]) > 1:
        problem = Text("{key} already gives this probability.", "{key} donne déjà cette probabilité.")
        yield used[1].fault(problem.format(key=used[0].key), Text("Keep one of the two.", "Gardez l’un des deux."))


class GsaEvent(Labelled):
    probability: Entry[Share] = key("Probability of success", "Probabilité de succès", "III.2.1.1")
    by_severity: Entry[list[Share]] = key("Success in each class of severity", "Succès par classe de sévérité", _GSA)
    all_of: Entry[list[str]] = key("AND gate: events", "Porte ET : événements", "III.2.1.1")
    any_of: Entry[list[str]] = key("OR gate: events", "Porte OU : événements", "III.2.1.1")
    declared: Entry[Share] = key("Probability", "Probabilité", "III.2.1.1")

    @property
    def inputs(self) -> list[str]:
        return [*self.all_of.each(), *self.any_of.each()]

    def faults(self) -> Iterator[Fault]:
        return _one_of(self.probability, self.by_severity, self.all_of, self.any_of)


class Stage(Labelled):
    success: Entry[Share] = key("Probability of stopping the fire here", "Probabilité d’arrêt à ce stade", _GSA)
    event: Entry[str] = key("Event of the tree that stops it", "Événement de l’arbre qui l’arrête", _GSA)
    declared: Entry[Share] = key("Limit at this stage", "Limitation à ce stade", _GSA)

    def faults(self) -> Iterator[Fault]:
        return _one_of(self.success, self.event)


class GsaDeclared(Section):
    thermal_resistance: Entry[Share] = key("Partition's resistance P(TX/H)", "Coupe-feu de la cloison P(TX/H)", _GSA)
    limited_by_partition: Entry[Share] = key("Limit by a partition P(Lh)", "Limitation par une cloison P(Lh)", _GSA)
    limited_to_floor: Entry[Share] = key("Limit to the floor P(L2)", "Limitation à l’étage P(L2)", _GSA)
    ultimate_success: Entry[Share] = key("Ultimate success P(L1)", "Succès ultime P(L1)", _GSA)


class Gsa(Section):
    strategy: Entry[Literal["evacuation", "refuge"]] = key(
        "Strategy for people", "Mise en sécurité des personnes", "III.2.1.2"
    )
    severity_shares: Entry[list[Share]] = key(
        "Share of each class of severity dH", "Part de chaque classe de sévérité dH", _GSA
    )
    partition_resistance: Entry[list[Share]] = key(
        "Partition's resistance in each class TX", "Coupe-feu de la cloison par classe TX", _GSA
    )
    partition_stability: Entry[Share] = key("Partition's stability P(DX/H)", "Stabilité de la cloison P(DX/H)", _GSA)
    partition_closed: Entry[Share] = key("Partition without a gap P(OX)", "Compartimentage par la cloison P(OX)", _GSA)
    floor_resistance: Entry[Share] = key("Floor's resistance P(TF/H)", "Coupe-feu du plancher P(TF/H)", _GSA)
    floor_stability: Entry[Share] = key("Floor's stability P(DF/H)", "Stabilité du plancher P(DF/H)", _GSA)
    floor_closed: Entry[Share] = key("Floor without a gap P(OF)", "Compartimentage par le plancher P(OF)", _GSA)
    frame_stability: Entry[Share] = key("Frame's stability P(DFr/H)", "Stabilité de la structure P(DFr/H)", _GSA)
    limited_to_room: Entry[Share] = key(
        "Limit to the room of origin P(Lg)", "Limitation au local d’origine P(Lg)", _GSA
    )
    events: Entry[list[GsaEvent]] = key("Decision tree", "Arbre de décision", "III.2.1.1")
    stages: Entry[list[Stage]] = key("Further stages of spread", "Stades de propagation suivants", _GSA)
    declared: GsaDeclared = section("Declared results", "Résultats déclarés", _GSA)

    def faults(self) -> Iterator[Fault]:
        events, classes = self.events.each(), len(self.severity_shares.each())
        for curve in (self.partition_resistance, *(event.by_severity for event in events)):
            if classes and curve.value and len(curve.value) != classes:
                problem = Text(
                    "{n} values for {classes} classes of severity.", "{n} valeurs pour {classes} classes de sévérité."
                )
                remedy = Text("Give one for each class, zeros too.", "Donnez-en une par classe, zéros compris.")
                yield curve.fault(problem.format(n=len(curve.value), classes=classes), remedy)
        places = [entry for event in events for entry in (*event.all_of.entries(), *event.any_of.entries())]
        places += [stage.event for stage in self.stages.each() if stage.event.given]
        yield from _first_unknown(((place.need(), place) for place in places), self.events)
        if loop := loop_in({event.id.need(): event.inputs for event in events if event.id.given}):
            yield self.events.fault(*circular(loop))


class State(Labelled):
    duration: Entry[Seconds] = key("Mean duration", "Durée moyenne", _STATES)
    next: Entry[dict[str, Share]] = key(
        "Next states and their probabilities", "États suivants et leurs probabilités", _STATES
    )
    untenable: Entry[Flag] = key("Escape is no longer possible", "L’évacuation n’est plus possible", _STATES)
    declared_escape_time: Entry[Seconds] = key("Time left to escape", "Temps disponible pour l’évacuation", _STATES)


class StateTransitions(Section):
    states: Entry[list[State]] = key("States, from ignition on", "États, à partir de l’ignition", _STATES)
    detected_in: Entry[str] = key("State in which the fire is detected", "État dans lequel le feu est détecté", _STATES)
    evacuation_time: Entry[Seconds] = key("Time needed to escape", "Temps nécessaire à l’évacuation", _STATES)
    horizon: Entry[Annotated[Measure, In("s", least=1, most=1e9)]] = key(
        "Time span shown", "Durée représentée", _STATES
    )

    def faults(self) -> Iterable[Fault]:
        cited: list[tuple[str, Entry[Any]]] = [
            (name, state.next.under(name)) for state in self.states.each() for name in state.next.value or ()
        ]
        cited += [(self.detected_in.need(), self.detected_in)] if self.detected_in.given else []
        return _first_unknown(cited, self.states)

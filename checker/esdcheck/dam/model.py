"""The dam dossier: five tables that refer to each other by identifier."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated, Any, Literal

from esdcheck.base.errors import BadValueError, Fault
from esdcheck.base.text import Language, Text
from esdcheck.dossier import Dossier, Entry, Section, key, section
from esdcheck.dossier.values import Duration, Flag, In, Share, WholeNumber
from esdcheck.quantities import Measure
from esdcheck.study.labelled import Labelled

YEARLY, ON_DEMAND = "1/year", ""

_PER_PART = Text(
    " For an event per kilometre, write for instance “probability: 1e-5 /year”, “per: km” and “count: 21”.",
    " Pour un événement par kilomètre, écrivez par exemple « probability: 1e-5 /an », « per: km » et « count: 21 ».",
)


@dataclass(frozen=True)
class ForOnePart(In):
    """The paper writes “/an/km” and “/an/ouvrage”, which a dossier spreads over three keys."""

    def read(self, text: str, language: Language | None) -> Measure:
        try:
            return super().read(text, language)
        except BadValueError as error:
            is_per_part = "km" in text or text.count("/") > 1
            raise BadValueError(error.problem, error.remedy + _PER_PART if is_per_part else error.remedy) from None


Probability = Annotated[Measure, ForOnePart(YEARLY, or_unit=ON_DEMAND, most=1)]
YearlyProbability = Annotated[Measure, In(YEARLY, most=1)]
ProbabilityClass = Annotated[Measure, In("", least=None)]
# The paper prints a deduction of one level as -1.
Deduction = Annotated[int, WholeNumber(-2, 2)]

_WHOLE_DAM = ("dam", "barrage")


class Row(Labelled):
    def needed(self) -> list[Entry[Any]]:
        """The keys without which this row cannot be used."""
        return [self.id]


class Function(Row):
    pass


class Sensors(Section):
    installed: Entry[Annotated[int, WholeNumber(1, 20)]] = key("Sensors installed", "Capteurs installés", "4.4")
    needed: Entry[Annotated[int, WholeNumber(1, 20)]] = key("Sound sensors needed", "Capteurs sains nécessaires", "4.4")
    failure_rate: Entry[Annotated[Measure, In("1/h", most=1)]] = key(
        "Failure rate of one sensor", "Taux de défaillance d’un capteur", "4.4"
    )
    test_interval: Entry[Annotated[Measure, In("year", above=0, most=1000)]] = key(
        "Interval between tests", "Intervalle entre tests", "4.4"
    )
    repair_time: Entry[Annotated[Measure, In("year", most=1000)]] = key(
        "Mean time to repair", "Temps moyen de réparation", "4.4"
    )
    common_cause: Entry[Annotated[Measure, In("", least=1, most=1e6)]] = key(
        "Common-cause factor (1 if none)", "Facteur de cause commune (1 si aucune)", "4.4"
    )
    basis: Entry[Literal["yearly", "on-demand"]] = key(
        "Yearly or on-demand probability", "Probabilité annuelle ou sur sollicitation", "4.4"
    )

    def faults(self) -> Iterator[Fault]:
        if self.needed.value and self.installed.value and self.needed.value > self.installed.value:
            problem = Text("More sensors are needed than installed.", "Il faut plus de capteurs qu’il n’y en a.")
            remedy = Text(
                "For 2 out of 3, write needed: 2 and installed: 3.", "Pour 2 sur 3, écrivez needed: 2 et installed: 3."
            )
            yield self.needed.fault(problem, remedy)


class Event(Row):
    probability: Entry[Probability] = key(
        "Probability (per year; no unit if on demand)", "Probabilité (par an ; sans unité sur sollicitation)", "3"
    )
    from_consequence: Entry[str] = key("Consequence that it results from", "Conséquence dont il résulte", "3")
    all_of: Entry[list[str]] = key("AND gate: events", "Porte ET : événements", "3")
    any_of: Entry[list[str]] = key("OR gate: events", "Porte OU : événements", "3")
    modes: Entry[dict[str, Share]] = key(
        "Operating modes: event and share of time", "Modes d’exploitation : événement et part du temps", "4.4"
    )
    sensors: Sensors = section("Redundant sensors", "Capteurs redondants", "4.4")
    per: Entry[str] = key("Per (km, structure…)", "Par (km, ouvrage…)", "5")
    count: Entry[Annotated[Measure, ForOnePart("", above=0, most=1e6)]] = key(
        "Number of kilometres or structures", "Nombre de kilomètres ou d’ouvrages", "5"
    )
    combine: Entry[Literal["independent", "weakest-link"]] = key("Way of combining them", "Mode d’agrégation", "5")
    external_cause: Entry[Flag] = key("Caused from outside", "Causé par une agression extérieure", "5")
    series_uplift: Entry[Annotated[Measure, In("%", most=1e4)]] = key(
        "Uplift for equipment of one series", "Majoration pour des équipements d’une même série", "5"
    )
    declared: Entry[Probability] = key("Probability", "Probabilité", "3")
    declared_class: Entry[ProbabilityClass] = key("Probability class", "Classe de probabilité", "3")

    @property
    def is_repeated(self) -> bool:
        """Whether its probability is that of one kilometre or one structure among several."""
        is_per_part = self.per.given and self.per.need().lower() not in _WHOLE_DAM
        return is_per_part or self.count.given or self.combine.given or self.series_uplift.given

    @property
    def counts_every_part(self) -> bool:
        """An outside cause can strike any part, even if the study keeps only the weakest."""
        return self.combine.value == "independent" or (self.combine.given and bool(self.external_cause.value))

    def definitions(self) -> list[Entry[Any] | Sensors]:
        ways = (self.probability, self.from_consequence, self.all_of, self.any_of, self.modes)
        return [*(way for way in ways if way.value), *([self.sensors] if self.sensors.given else [])]

    def needed(self) -> list[Entry[Any]]:
        return [
            self.id,
            *([] if self.definitions() else [self.probability]),
            *(self.sensors.entries() if self.sensors.given else []),
            *([self.combine] if self.is_repeated else []),
            *([self.count] if self.counts_every_part else []),
        ]

    def faults(self) -> Iterator[Fault]:
        if len(ways := self.definitions()) > 1:
            problem = Text("This event is already defined by {key}.", "Cet événement est déjà défini par {key}.")
            remedy = Text(
                "Keep one of the two; the study's own result goes under “declared”.",
                "Gardez l’un des deux ; le résultat de l’étude va sous « declared ».",
            )
            yield ways[1].fault(problem.format(key=ways[0].key), remedy)
        if self.series_uplift.given and self.combine.value == "independent":
            problem = Text(
                "An uplift applies to a weakest link only.", "La majoration ne vaut que pour un maillon faible."
            )
            remedy = Text(
                "Remove it, or write “combine: weakest-link”.", "Retirez-la ou écrivez « combine: weakest-link »."
            )
            yield self.series_uplift.fault(problem, remedy)


class Deductions(Section):
    detection: Entry[Deduction] = key("Deduction for detection", "Décote détection", "4.4")
    diagnosis: Entry[Deduction] = key("Deduction for diagnosis", "Décote diagnostic", "4.4")
    action: Entry[Deduction] = key("Deduction for action", "Décote action de sécurité", "4.4")


class Barrier(Row):
    type: Entry[Literal["technical", "human"]] = key("Type of barrier", "Type de barrière", "4.4")
    confidence: Entry[Annotated[int, WholeNumber(0, 10)]] = key("Confidence level", "Niveau de confiance", "3")
    deductions: Deductions = section("Deductions", "Décotes", "4.4")
    response_time: Entry[Duration] = key("Response time", "Temps de réponse", "fig. 9")

    def needed(self) -> list[Entry[Any]]:
        claims_credit = self.type.value == "human" and bool(self.confidence.value)
        return [self.id, self.type, self.confidence, *(self.deductions.entries() if claims_credit else [])]


class Consequence(Row):
    severity: Entry[Annotated[int, WholeNumber(0, 5)]] = key("Severity", "Gravité", "3")

    def needed(self) -> list[Entry[Any]]:
        return [self.id, self.severity]


class Scenario(Row):
    function: Entry[str] = key("Function that fails", "Fonction défaillante", "3")
    events: Entry[list[str]] = key("Events that must all occur", "Événements combinés par ET", "3")
    barriers: Entry[list[str]] = key("Barriers", "Barrières", "3")
    kinetics: Entry[Duration] = key(
        "Shortest time to failure", "Cinétique de la défaillance (au plus court)", "fig. 11"
    )
    consequence: Entry[str] = key("Consequence", "Conséquence", "3")
    declared: Entry[YearlyProbability] = key("Probability with barriers", "Probabilité avec barrières (P+B)", "fig. 11")
    declared_class: Entry[ProbabilityClass] = key("Class with barriers", "Classe avec barrières (P+B)", "fig. 11")

    def needed(self) -> list[Entry[Any]]:
        return [self.id, self.function, self.events, self.consequence]


class DamDossier(Dossier):
    dam_class: Entry[Literal["A", "B"]] = key("Class of the dam", "Classe du barrage", "2", name="class")
    declared: Entry[YearlyProbability] = key("Overall probability of failure", "Probabilité globale de rupture", "5")
    functions: Entry[list[Function]] = key("Functions", "Fonctions", "3")
    events: Entry[list[Event]] = key("Initiating events", "Événements initiateurs", "3")
    barriers: Entry[list[Barrier]] = key("Barriers", "Barrières", "3")
    consequences: Entry[list[Consequence]] = key("Consequences", "Conséquences", "3")
    scenarios: Entry[list[Scenario]] = key("Scenarios", "Scénarios (APR)", "3")

    def computed_rows(self) -> list[Event | Scenario]:
        return [*self.events.each(), *self.scenarios.each()]

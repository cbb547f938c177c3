"""§4.1.1, §4.2.2, §5.1.1 and §5.4.1: figures that no guidance bounds, held against the rest of the study."""

from collections.abc import Iterator

from esdcheck.base.text import CLAUSE_SEPARATOR, COLON
from esdcheck.esd import guidance
from esdcheck.esd.cases import Case, known, whole
from esdcheck.esd.model import Scenario, Stream, Trigger, TunnelDossier
from esdcheck.esd.model.tunnel import DailyTraffic
from esdcheck.rule import ADVISED, Measure, Text, Verdict, passes, review, stated
from esdcheck_rules.esd import pack

_COUNTED = ("light", "heavy", "bus")


@pack.rule("esd.rate-plausible", clause="4.1.1", level=ADVISED)
def rate_plausible(trigger: Trigger, dossier: TunnelDossier) -> Iterator[Verdict]:
    if (rate := trigger.rate.value) is None:
        return
    others = [each for each in dossier.triggers.each() if each is not trigger and each.rate.given]
    alike = [each for each in others if trigger.hazard.given and each.hazard.value == trigger.hazard.value]
    # Breakdowns are rightly far commoner than fires, so of other hazards only the rarest is a yardstick.
    other = max(alike, key=_rate) if alike else min(others, key=_rate, default=None)
    if other and Measure.of(_rate(trigger) * float(guidance.rate_spread), "1/km").compare(other.rate.need()) < 0:
        question = Text(
            "The rate is {rate}, against {theirs} for {other}. Is it in the right unit, and where does it come from?",
            "Le taux est de {rate}, contre {theirs} pour {other}. Son unité est-elle la bonne, et d’où vient-il ?",
        )
        yield review(question.format(rate=rate, theirs=other.rate.value, other=other.subject), trigger.rate, rate)
    elif rate.compare(guidance.least_rate) < 0:
        question = Text(
            "The rate is {rate}, under {least}. Is it in the right unit, and where does it come from?",
            "Le taux est de {rate}, moins de {least}. Son unité est-elle la bonne, et d’où vient-il ?",
        )
        yield review(question.format(rate=rate, least=guidance.least_rate), trigger.rate, rate)
    else:
        yield stated(trigger.rate)


@pack.rule("esd.matrix-spread", clause="4.1.1", level=ADVISED)
def matrix_spread(dossier: TunnelDossier) -> Iterator[Verdict]:
    placed = [each for each in dossier.triggers.each() if each.frequency_class.given and each.severity_class.given]
    if len(placed) < 2:
        return
    scales = ([each.frequency_class for each in placed], [each.severity_class for each in placed])
    flat = [scale[0] for scale in scales if len({entry.value for entry in scale}) == 1]
    question = Text(
        "{label}: all {count} events are in {rank}. Does the matrix rank them?",
        "{label} : les {count} événements sont tous en {rank}. La matrice les hiérarchise-t-elle ?",
    )
    # Two events may well share one of their classes.
    if flat and (len(placed) > 2 or len(flat) == len(scales)):
        yield from (
            review(question.format(label=it.caption, count=len(placed), rank=it.value), it, it.value) for it in flat
        )
    else:
        yield passes(
            Text("The matrix tells the events apart.", "La matrice distingue les événements."), dossier.triggers
        )


@pack.rule("esd.traffic-peak", clause="4.2.2", level=ADVISED)
def traffic_peak(dossier: TunnelDossier) -> Iterator[Verdict]:
    used = {scenario.traffic.value for scenario in dossier.scenarios.each() if not scenario.places_groups}
    cases, daily = dossier.traffic.cases, dossier.traffic.daily
    flowing = {name: streams for name, streams in (cases.value or {}).items() if name in used and _all_flow(streams)}
    counted = [
        vehicle
        for vehicle in _COUNTED
        if getattr(daily, vehicle).given and any(getattr(it, vehicle).given for each in flowing.values() for it in each)
    ]
    if not counted:
        return
    name = max(flowing, key=lambda name: _hourly(flowing[name], counted))
    busiest, mean = (Measure.of(_hourly(each, counted), "veh/h") for each in (flowing[name], [daily]))
    message = Text(
        "The busiest case, {name}, carries {busiest}; the daily traffic averages {mean}.",
        "Le cas le plus chargé, {name}, compte {busiest} ; le trafic journalier donne en moyenne {mean}.",
    ).format(name=name, busiest=busiest, mean=mean)
    if busiest.compare(mean) < 0:
        question = Text(" Why is no busier hour studied?", " Pourquoi aucune heure plus chargée n’est-elle étudiée ?")
        yield review(message + question, cases.under(name), busiest, mean)
    elif busiest.to("1/h") > mean.to("1/day"):
        question = Text(" Can one hour carry more than the day?", " Une heure peut-elle compter plus que la journée ?")
        yield review(message + question, daily, busiest, mean)
    elif absent := [
        it for it in counted if _hourly([daily], [it]) and not any(_hourly(s, [it]) for s in flowing.values())
    ]:
        entry = getattr(daily, absent[0])
        question = Text(
            "{label}: {flow}, yet no case in use carries any. Why?",
            "{label} : {flow}, mais aucun cas employé n’en compte. Pourquoi ?",
        )
        yield review(question.format(label=entry.caption, flow=entry.value), cases.under(name), entry.value)
    else:
        yield passes(message, cases.under(name), busiest, mean)


@pack.rule("esd.empty-lanes", clause="5.1.1", level=ADVISED)
def empty_lanes(case: Case) -> Iterator[Verdict]:
    if case.sensitivity or not (queue := known(lambda: case.under(case.declared_behaviour).queue)):
        return
    streams = case.dossier.traffic.cases.under(case.scenario.traffic.value or "").each()
    empty = [
        (stream, ranks.road)
        for stream, ranks in zip(streams, queue.streams or (), strict=False)
        if (stream.one_end.given or stream.other_end.given) and not ranks.vehicles
    ]
    question = Text(
        "No vehicle stops in the lanes from {start} to {end}, so nobody in them is counted. Do they all drive out?",
        "Aucun véhicule ne s’arrête sur les voies de {start} à {end} : personne n’y est compté. Tous sortent-ils ?",
    )
    at = case.dossier.tunnel.at
    yield from (review(question.format(start=at(road.low), end=at(road.high)), stream) for stream, road in empty)
    if not whole(queue.people):
        question = Text(
            "Nobody is in the tunnel. What does this scenario show?",
            "Personne n’est dans le tunnel. Que montre ce scénario ?",
        )
        yield review(question, case.scenario)
    elif not empty:
        yield passes(
            Text(
                "People are exposed, on ramps too if there are any.",
                "Des usagers sont exposés, bretelles éventuelles comprises.",
            ),
            case.scenario,
        )


@pack.rule("esd.response-times", clause="5.4.1", level=ADVISED)
def response_times(scenario: Scenario) -> Iterator[Verdict]:
    timeline = scenario.timeline
    times = [entry for entry in (*timeline.entries(), *(each.time for each in scenario.barriers.each())) if entry.given]
    early = [
        entry
        for entry in times
        if entry.need().compare(guidance.earliest_rescue if entry is timeline.rescue else guidance.earliest_response)
        < 0
    ]
    if early:
        question = Text(
            "{times}. Counted from the start of the event, can the response be so quick?",
            "{times}. Comptée depuis le début de l’événement, la réaction peut-elle être si rapide ?",
        )
        listed = Text.join(CLAUSE_SEPARATOR, (entry.caption + COLON + entry.need().as_text() for entry in early))
        yield review(question.format(times=listed), early[0], Text.join(CLAUSE_SEPARATOR, (it.need() for it in early)))
    elif times:
        yield passes(Text("Each response takes some time.", "Chaque réaction prend un certain temps."), timeline)


def _rate(trigger: Trigger) -> float:
    return trigger.rate.need().to("1/km")


def _all_flow(streams: list[Stream]) -> bool:
    return all(stream.state.value == "flowing" for stream in streams)


def _hourly(counts: list[Stream] | list[DailyTraffic], vehicles: list[str]) -> float:
    return sum(flow.to("1/h") for each in counts for vehicle in vehicles if (flow := getattr(each, vehicle).value))

"""Our 1D estimate of a report's losses, beside those that it declares."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from esdcheck.base.errors import Faults
from esdcheck.base.text import COLON, Text
from esdcheck.dossier import Absent
from esdcheck.dossier.loading import load_dossier
from esdcheck.esd.assumptions import guidance_value
from esdcheck.esd.cases import NOT_REPLAYED, Case, known, whole
from esdcheck.esd.drafting.draft import ReportDraft
from esdcheck.esd.model import Scenario, TunnelDossier
from esdcheck.esd.opinion.opinions import ERRS, SecondOpinion, lost_in
from esdcheck.esd.smoke_model import scenario_run
from esdcheck.esd.study import TunnelStudy
from esdcheck.study.exhibits import Table

_MOST_GROUPS = 60
_SPREAD = Text(
    "For the estimate of {names}, the report gives no whole traffic case: the people that it declares are assumed to "
    "stand evenly along its queue, upstream of the fire.",
    "Pour l’estimation de {names}, le rapport ne donne pas de cas de trafic complet : les usagers qu’il déclare sont "
    "supposés répartis sur sa file, en amont du foyer.",
)


def with_declared_queues(draft: ReportDraft) -> TunnelDossier:
    """In a one-way tube, a scenario's declared queue stands in for the traffic that the report does not give."""
    tree, dossier = draft.tree(), draft.dossier
    scenarios = [
        written | ({"groups": groups} if (groups := list(_queue(scenario, dossier, draft.one_way))) else {})
        for written, scenario in zip(tree.data.get("scenarios", ()), dossier.scenarios.each(), strict=True)
    ]
    if not any("groups" in scenario for scenario in scenarios):
        return dossier
    return load_dossier(replace(tree, data=tree.data | {"scenarios": scenarios}), TunnelDossier, Faults())


def losses_table(study: TunnelStudy) -> Iterator[Table]:
    estimates = {opinion.case: opinion.lost for opinion in study.opinions}
    rows = [
        [case.name, case.declared.people.value, _declared(case), None if lost is None else whole(lost)]
        for case, lost in ((case, estimates.get(case)) for case in study.cases)
    ]
    if any(mention is not None for row in rows for mention in row[2:]):
        columns = [
            Text("Case", "Cas"),
            Text("People, declared", "Usagers déclarés"),
            Text("Lost, declared", "Pertes déclarées"),
            Text("Lost, our 1D estimate", "Pertes, notre estimation 1D"),
        ]
        title = Text("People who can no longer escape by themselves", "Usagers perdant leur capacité d’auto-évacuation")
        yield Table.of(title, columns, rows)


def notes_on(study: TunnelStudy) -> Iterator[Text]:
    made = [opinion.case for opinion in study.opinions if opinion.lost is not None]
    if made:
        note = Text(
            "The 1D estimate takes the guidance's assumptions, and never gates. ",
            "L’estimation 1D prend les hypothèses du CETU, et n’est jamais bloquante. ",
        )
        yield note + ERRS
    if spread := [case.name for case in made if case.scenario.places_groups and not case.sensitivity]:
        yield _SPREAD.format(names=spread)
    obstacles: dict[Text, list[str]] = {}
    for opinion in study.opinions:
        if opinion.lost is None and not opinion.case.sensitivity and (why := _obstacle(opinion)):
            obstacles.setdefault(why, []).append(opinion.case.name)
    for why, names in obstacles.items():
        yield Text("No estimate for {names}", "Pas d’estimation pour {names}").format(names=names) + COLON + why


def _queue(scenario: Scenario, dossier: TunnelDossier, way: int) -> Iterator[dict[str, Any]]:
    streams = (dossier.traffic.cases.value or {}).get(scenario.traffic.value or "", [])
    flowing = [entry for it in streams if it.state.value != "blocked" for entry in (it.speed, it.light, it.heavy)]
    is_whole = bool(streams) and all(it.given for it in (*flowing, *(stream.lanes for stream in streams)))
    people, length, fire = (
        it.value for it in (scenario.declared.people, scenario.declared.queue_length, scenario.position)
    )
    if is_whole or scenario.groups.given or not (people and length and fire and way):
        return
    tube = dossier.tunnel.length.value
    if length.to("m") > (fire.to("m") if way > 0 else tube.to("m") - fire.to("m") if tube else 0):
        return
    count = min(math.ceil(length.to("m") / guidance_value("queue_spacing").to("m")), _MOST_GROUPS)
    for rank in range(1, count + 1):
        x = max(fire.to("m") - way * rank * length.to("m") / count, 0)
        chainages = dossier.tunnel.chainages
        yield {
            "position": f"{chainages.chainage(x) if chainages else x:.2f} m",
            "people": f"{float(people) / count:.4f}",
        }


def _declared(case: Case) -> object:
    by_zone = known(case.declared.total_lost)
    return case.dossier.synthesis.lost.under(case.name).value if by_zone is None else by_zone


def _obstacle(opinion: SecondOpinion) -> Text | None:
    try:
        if smoke := opinion.smoke:
            lost_in(opinion.case, smoke)
        else:
            scenario_run(opinion.case.dossier, opinion.case.scenario, None)
    except Absent as absent:
        return Text("“{label}” was not found.", "« {label} » n’a pas été trouvé.").format(label=absent.place.caption)
    except NOT_REPLAYED:
        return None
    return opinion.obstacle

"""Our own smoke for each case of a study, computed together, and the losses in it."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from esdcheck.base.errors import InputError
from esdcheck.base.text import Text
from esdcheck.dossier import Absent
from esdcheck.esd.cases import Case, Replay, known, whole, why_not_replayed
from esdcheck.esd.fields.grid import Fields
from esdcheck.esd.opinion import thresholds
from esdcheck.esd.opinion.sides import final_side
from esdcheck.esd.replay.evacuation import lost_people, replay
from esdcheck.esd.replay.outcome import Totals
from esdcheck.esd.smoke_model import ModelledSmoke, ScenarioRun, SmokeRun, scenario_run, simulate
from esdcheck.readers.fds import Deck

ERRS = Text(
    "It uses means over the section: it errs toward more losses under a layer of smoke, and toward fewer next to the "
    "flames.",
    "Elle emploie des moyennes sur la section : elle majore les pertes sous une couche de fumées, et les minore près "
    "des flammes.",
)
# Twice the cell of `esdcheck simulate`, for a third of its cost.
_CELL, _INTERVAL = 20.0, 20.0
# Of the replay, in seconds. Smoke on such cells bears no finer one.
_TIME_STEP = 2.0


@dataclass(eq=False)
class SecondOpinion:
    """On one case. Without `smoke`, `obstacle` says why our model cannot run it."""

    case: Case
    deck: Deck | None = None
    modelled: ScenarioRun | None = None
    delayed: ScenarioRun | None = None
    """With late smoke control, where the study has no such case."""
    obstacle: Text | None = None
    smokes: dict[SmokeRun, ModelledSmoke] = field(default_factory=dict)

    @property
    def smoke(self) -> ModelledSmoke | None:
        return self.smokes.get(self.modelled.run) if self.modelled else None

    @property
    def fields(self) -> Fields | None:
        """The case's own, as the study gives them."""
        fields = self.case.fields if self.case.has_own_fields else None
        return fields and (fields.given or fields)

    @property
    def knows_airflow(self) -> bool:
        """A case with fields of its own, and no later ventilation, has changed something that it does not name."""
        variant = self.case.sensitivity
        is_unnamed = variant is not None and self.case.has_own_fields and not variant.ventilation.given
        return self.modelled is not None and self.modelled.airflow != "unknown" and not is_unnamed

    @cached_property
    def totals(self) -> Totals | None:
        return known(_totals_in, self.case, self.smoke) if self.smoke else None

    @property
    def lost(self) -> float | None:
        return self.totals.lost if self.totals else None

    @cached_property
    def lost_if_delayed(self) -> float | None:
        smoke = self.smokes.get(self.delayed.run) if self.delayed else None
        return known(lost_in, self.case, smoke) if smoke else None

    @property
    def tips_if_delayed(self) -> bool:
        late, lost = self.lost_if_delayed, self.lost
        return late is not None and lost is not None and whole(late) > whole(lost)


def lost_in(case: Case, smoke: ModelledSmoke) -> float:
    main = _replayed_in(case, smoke)
    return lost_people(main.scene, main.queue.stops, main.behaviour, _TIME_STEP)


def _totals_in(case: Case, smoke: ModelledSmoke) -> Totals:
    main = _replayed_in(case, smoke)
    return replay(main.scene, main.queue.stops, main.behaviour, time_step=_TIME_STEP).totals


def _replayed_in(case: Case, smoke: ModelledSmoke) -> Replay:
    """Under the guidance's values. The other case does not keep this replay, so its fields are freed along with it."""
    position = smoke.run.fire_position
    return Replay(case.on(smoke.fields, None if position == case.position else position), case.main.behaviour)


def coarsely(runs: Sequence[SmokeRun]) -> list[ModelledSmoke]:
    return simulate(runs, cell=_CELL, interval=_INTERVAL)


def facing(modelled: ScenarioRun, fields: Fields | None) -> ScenarioRun:
    """Where the dossier gives a speed alone, its fields say which way the air goes."""
    run, heading = modelled.run, modelled.guessed_heading
    is_against = heading and fields and final_side(fields, run.fire_position, run.duration) == -heading
    return modelled.turned_round() if is_against else modelled


def second_opinions(cases: Sequence[Case], decks: Sequence[Deck | None]) -> list[SecondOpinion]:
    """One for each case with a fire. A scenario comes before its sensitivity cases, and `decks` go with `cases`."""
    opinions: list[SecondOpinion] = []
    for case, deck in zip(cases, decks, strict=True):
        if case.scenario.has_fire and case.sensitivity is None:
            opinions.append(base := _on_scenario(case, deck))
        elif case.scenario.has_fire:
            opinions.append(_on_variant(case, base))
    runs = dict.fromkeys(each.run for it in opinions for each in (it.modelled, it.delayed) if each)
    smokes, refusals = _simulated(list(runs))
    for opinion in opinions:
        opinion.smokes = smokes
        if opinion.modelled:
            opinion.obstacle = refusals.get(opinion.modelled.run)
    return opinions


def _on_scenario(case: Case, deck: Deck | None) -> SecondOpinion:
    try:
        modelled = facing(scenario_run(case.dossier, case.scenario, deck), case.fields)
    except Absent as absent:
        return SecondOpinion(case, deck, obstacle=why_not_replayed(absent))
    start, delay = modelled.control_start, thresholds.ventilation_delay.to("s")
    delays = (each.ventilation.value for each in case.scenario.sensitivities.each())
    if start is None or any(time and time.to("s") > start for time in delays):
        return SecondOpinion(case, deck, modelled)
    return SecondOpinion(case, deck, modelled, modelled.varied(ventilation_delay=delay))


def _on_variant(case: Case, base: SecondOpinion) -> SecondOpinion:
    modelled, start = base.modelled, case.sensitivity and case.sensitivity.ventilation.value
    if modelled and start and modelled.control_start is not None:
        usual = case.scenario.timeline.ventilation.value
        modelled = modelled.varied(
            ventilation_delay=start.to("s") - (usual.to("s") if usual else modelled.control_start)
        )
    return replace(base, case=case, modelled=modelled, delayed=None)


def _simulated(runs: list[SmokeRun]) -> tuple[dict[SmokeRun, ModelledSmoke], dict[SmokeRun, Text]]:
    """A run that the model refuses stops neither the others nor the check."""
    try:
        return dict(zip(runs, coarsely(runs), strict=True)), {}
    except InputError as error:
        if len(runs) == 1:
            return {}, {runs[0]: error.faults[0].problem}
    halves = _simulated(runs[: len(runs) // 2]), _simulated(runs[len(runs) // 2 :])
    return halves[0][0] | halves[1][0], halves[0][1] | halves[1][1]

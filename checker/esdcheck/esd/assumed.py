"""How people behave: by the guidance, as the study declares, and in a sensitivity case."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from esdcheck.dossier import Absent, Entry
from esdcheck.esd import guidance
from esdcheck.esd.contrast import contrast_benchmark
from esdcheck.esd.fields.grid import UNITS
from esdcheck.esd.model import Assumptions, Sensitivity, TunnelDossier
from esdcheck.esd.replay.inputs import Behaviour, Criterion
from esdcheck.quantities import Measure, Range

DOSE_MODEL = "cetu-ineris"
BUS_OCCUPANCY = {"standard": guidance.standard_bus, "articulated": guidance.articulated_bus, "coach": guidance.coach}


def by_guidance(dossier: TunnelDossier, contrast: float) -> Behaviour:
    """The guidance's values, with the alarms that the study credits unless the tunnel is said to lack them."""
    tunnel, awareness = dossier.tunnel, dossier.assumptions.awareness
    has_no_lights = tunnel.flash_lights.value is False and tunnel.chevrons.value is False
    return Behaviour(
        spacing=guidance.queue_spacing.to("m"),
        vehicles_stop_below=guidance.vehicles_stop_below.to("m"),
        light_occupancy=float(guidance.occupancy),
        heavy_occupancy=float(guidance.occupancy),
        bus_occupancy=tuple((kind, float(people)) for kind, people in BUS_OCCUPANCY.items()),
        contrast=contrast,
        absent_below=guidance.visibility_absent_below.to("m"),
        clear_from=guidance.visibility_clear_from.to("m"),
        sight_cap=guidance.visibility_cap.to("m"),
        alerting_power=guidance.alerting_power.to("MW"),
        alerting_extinction=guidance.alerting_extinction.to("1/m"),
        sees_others=True,
        sound=awareness.sound.value is True and tunnel.sound_alarm.value is not False,
        visual=awareness.visual.value is True and not has_no_lights,
        exit_delay=guidance.exit_delay.to("s"),
        bus_first=guidance.bus_first_out.to("s"),
        bus_last=guidance.bus_last_out.to("s"),
        wrong_way_share=float(guidance.wrong_way_share),
        fire_contrast=float(guidance.fire_contrast),
        speeds=(guidance.speed_clear.to("m/s"), guidance.speed_hindered.to("m/s"), guidance.speed_absent.to("m/s")),
        criteria=tuple(_criterion({item.quantity: item.level}, item.during) for item in guidance.tenability),
        lightly_clothed=dossier.assumptions.cetu_ineris.clothing.value == "light",
    )


def guidance_contrast(dossier: TunnelDossier) -> float:
    """The study's C where that is no deviation, else the benchmark of the largest spacing."""
    declared = dossier.assumptions.contrast.value.value
    try:
        benchmark = contrast_benchmark(dossier.tunnel)
    except Absent:
        if declared and guidance.contrast.holds(declared):
            return float(declared)
        raise
    allowed = Range(guidance.contrast.low, Measure.of(benchmark.arguable))
    return float(declared) if declared and allowed.holds(declared) else benchmark.safe


def as_declared(dossier: TunnelDossier) -> Behaviour:
    """The study's own values, and the guidance's for those that it leaves out."""
    a = dossier.assumptions
    base = by_guidance(dossier, float(a.contrast.value.value or guidance_contrast(dossier)))
    values: dict[str, Any] = {
        name: entry.value.to(unit) if isinstance(entry.value, Measure) else entry.value
        for name, (entry, unit) in _plain_values(a).items()
        if entry.given
    }
    speeds = (a.walking_speed.clear, a.walking_speed.hindered, a.walking_speed.absent)
    buses = zip(
        (a.occupancy.standard_bus, a.occupancy.articulated_bus, a.occupancy.coach), base.bus_occupancy, strict=True
    )
    values["speeds"] = tuple(_or(entry, "m/s", usual) for entry, usual in zip(speeds, base.speeds, strict=True))
    values["bus_occupancy"] = tuple((kind, _or(entry, "", usual)) for entry, (kind, usual) in buses)
    if a.tenability.given:
        values["criteria"] = tuple(_criterion(item.levels, item.during.need()) for item in a.tenability.need())
    return replace(base, **values)


def taken_from_guidance(a: Assumptions) -> Iterator[str]:
    """The keys that `as_declared` filled in."""
    entries = [entry for entry, _ in _plain_values(a).values()]
    entries += [a.contrast.value, *a.walking_speed.entries(), a.tenability]
    return (entry.key for entry in entries if not entry.given)


def with_dose_model(behaviour: Behaviour, a: Assumptions) -> Behaviour:
    least, clothing = a.cetu_ineris.least_visibility_factor.need(), a.cetu_ineris.clothing.need()
    return replace(behaviour, least_smoke_factor=float(least), lightly_clothed=clothing == "light")


def in_case(behaviour: Behaviour, case: Sensitivity) -> Behaviour:
    if case.alarms_ineffective.value:
        behaviour = without_alarms(behaviour)
    if case.near_exit.value:
        behaviour = with_near_exit(behaviour)
    if case.exit_delay.value:
        behaviour = with_exit_delay(behaviour, case.exit_delay.value)
    if case.bus.last_out.value:
        behaviour = replace(behaviour, bus_last=case.bus.last_out.value.to("s"))
    return behaviour


def without_alarms(behaviour: Behaviour) -> Behaviour:
    return replace(behaviour, sound=False, visual=False)


def with_near_exit(behaviour: Behaviour) -> Behaviour:
    return replace(behaviour, near_exit=guidance.near_exit.to("m"))


def with_exit_delay(behaviour: Behaviour, delay: Measure) -> Behaviour:
    return replace(behaviour, exit_delay=delay.to("s"), bus_first=delay.to("s"))


def _plain_values(a: Assumptions) -> dict[str, tuple[Entry[Any], str]]:
    return {
        "spacing": (a.queue_spacing, "m"),
        "vehicles_stop_below": (a.vehicles_stop_below, "m"),
        "light_occupancy": (a.occupancy.light, ""),
        "heavy_occupancy": (a.occupancy.heavy, ""),
        "absent_below": (a.visibility.absent_below, "m"),
        "clear_from": (a.visibility.clear_from, "m"),
        "sight_cap": (a.visibility.cap, "m"),
        "alerting_power": (a.awareness.fire_power, "MW"),
        "alerting_extinction": (a.awareness.extinction, "1/m"),
        "sees_others": (a.awareness.sees_others, ""),
        "sound": (a.awareness.sound, ""),
        "visual": (a.awareness.visual, ""),
        "exit_delay": (a.exit_delay, "s"),
        "bus_first": (a.bus_exit.first, "s"),
        "bus_last": (a.bus_exit.last, "s"),
        "wrong_way_share": (a.wrong_way_share, ""),
        "fire_contrast": (a.turn_back.contrast, ""),
    }


def _or(entry: Entry[Measure], unit: str, usual: float) -> float:
    return entry.value.to(unit) if entry.value else usual


def _criterion(levels: dict[str, Measure], during: Measure) -> Criterion:
    return Criterion(tuple((name, level.to(UNITS[name])) for name, level in levels.items()), during.to("s"))

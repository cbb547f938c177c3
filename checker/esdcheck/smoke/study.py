"""A warehouse smoke study: its dossier and the source term that follows from it."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

from esdcheck.base.files import StudyFolder
from esdcheck.base.limits import Limit
from esdcheck.base.text import Text
from esdcheck.quantities import Measure
from esdcheck.smoke import effects, exhibits, figures
from esdcheck.smoke.ground import Ground
from esdcheck.smoke.model import Phase, SmokeDossier, Yields
from esdcheck.smoke.recomputed import Emission, Fire, Smoke
from esdcheck.study import DossierStudy, Part
from esdcheck.study.exhibits import Chapter, Table

PHASES = Limit(
    100,
    Text("phases in a fire", "phases dans un incendie"),
    Text(
        "Give a power curve to fewer, longer phases.",
        "Regroupez-les en phases plus longues, avec une courbe de puissance.",
    ),
)


class SmokeStudy(DossierStudy[SmokeDossier]):
    model = SmokeDossier

    def __init__(self, dossier: SmokeDossier, folder: StudyFolder) -> None:
        super().__init__(dossier, folder)
        PHASES.enforce(len(dossier.phases.each()), dossier.phases.location)

    @cached_property
    def fire(self) -> Fire | None:
        return Fire.of(self.dossier)

    @cached_property
    def emissions(self) -> dict[Phase, Emission]:
        return {phase: found for phase in self.dossier.phases.each() if (found := Emission.of(phase, self.dossier))}

    @cached_property
    def smokes(self) -> dict[Phase, Smoke]:
        fire = self.fire
        return {phase: found for phase, plume in self.emissions.items() if fire and (found := Smoke.of(fire, plume))}

    @cached_property
    def ground(self) -> Ground | None:
        return Ground.of(self.smokes.values())

    def parts(self) -> Iterator[Part]:
        yield from super().parts()
        yield from (Part(stage) for stage in (self.fire, self.ground) if stage)
        yield from (Part(stage, phase.subject) for phase, stage in (*self.emissions.items(), *self.smokes.items()))

    def results(self) -> dict[str, Any]:
        phases = {
            phase.subject: _plume_results(self.emissions.get(phase)) | _smoke_results(self.smokes.get(phase))
            for phase in self.dossier.phases.each()
        }
        return {"smoke": _fire_results(self.fire) | {"phases": phases}}

    def summary(self) -> list[Table]:
        return exhibits.summary(self.fire, self.emissions, self.smokes)

    def details(self) -> list[Chapter]:
        return exhibits.details(self.fire, self.emissions, self.smokes, self.ground)

    def notes(self) -> list[Text]:
        is_whole = self.smokes and len(self.smokes) == len(self.dossier.phases.each())
        return [exhibits.NO_DISPERSION] if is_whole else [exhibits.NO_DISPERSION, exhibits.INCOMPLETE]

    def readings(self) -> list[Text]:
        return [reading.format(**vars(figures)) for reading in exhibits.READINGS]


def _fire_results(fire: Fire | None) -> dict[str, Any]:
    return {
        "burning_rate_g_m2_s": fire and fire.fuel.burning_rate_g_m2_s,
        **{f"{species}_g_per_kg": fire and fire.fuel.yields.get(species, 0.0) for species in Yields.model_fields},
        "molecule": fire and dict(fire.molecule.atoms),
        "air_demand": fire and fire.reaction.air_demand,
        "fuel_flow_kg_s": fire and fire.fuel_flow_kg_s,
        "products_flow_kg_s": fire and fire.products_flow_kg_s,
        "power_MW": fire and fire.power_mw,
    }


def _plume_results(emission: Emission | None) -> dict[str, Any]:
    return {
        "mean_power_MW": emission and emission.power.magnitude,
        "computed_height_m": emission and emission.height and emission.height.magnitude,
        "smoke_flow_kg_s": emission and emission.plume.flow_kg_s,
        "temperature_C": emission and emission.plume.temperature_c,
        "velocity_m_s": emission and emission.plume.velocity_m_s,
    }


def _smoke_results(smoke: Smoke | None) -> dict[str, Any]:
    return {
        "entrained_air_kg_s": smoke and smoke.entrained_air_kg_s,
        "composition_ppm": smoke and {gas: Measure.of(share).to("ppm") for gas, share in smoke.fractions.items()},
        "soot_mass_fraction": smoke and smoke.soot_mass_fraction,
        "thresholds": smoke and {effect: _level_results(ppm) for effect, ppm in smoke.thresholds_ppm.items()},
        "visibility": smoke and _visibility_results(smoke),
    }


def _visibility_results(smoke: Smoke) -> list[dict[str, Any]]:
    distances = [
        level.distance.value.to("m") for level in smoke.phase.declared.visibility.each() if level.distance.value
    ]
    return [
        {"distance_m": distance} | _level_results(effects.concentration_for(distance, smoke.soot_mass_fraction))
        for distance in distances
    ]


def _level_results(ppm: float) -> dict[str, Any]:
    reached = ppm <= effects.UNDILUTED_PPM
    return {"reached": reached, "ppm": ppm if reached else None}

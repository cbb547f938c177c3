"""`esdcheck simulate`."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

import click

from esdcheck.base.errors import Fault, Faults, InputError, excerpt, suggestion
from esdcheck.base.files import InputFile, StudyFolder
from esdcheck.base.location import Location
from esdcheck.base.output import write_atomically
from esdcheck.base.provenance import is_ours
from esdcheck.base.text import COLON, Language, Text
from esdcheck.cli.console import choose_language, language_option, localised, print_remark
from esdcheck.cli.fields import bilingual_option, option_amount, table_summary

if TYPE_CHECKING:
    from esdcheck.base.arrays import Floats
    from esdcheck.esd.model import Scenario, Sensitivity, TunnelDossier
    from esdcheck.esd.smoke_model import ScenarioRun
    from esdcheck.esd.smoke_model.inputs import SmokeRun

_SMALLEST_STEP = 1.0
_STEP_NEAR_FIRE = 5.0
_ESTIMATE = Text(
    "These are section means from a 1D model. While smoke stays layered, they overstate it at head height.",
    "Ce sont des moyennes sur la section, issues d’un modèle 1D. Tant que les fumées restent stratifiées, elles les "
    "surestiment à hauteur d’homme.",
)
_LACKS_AIR = Text(
    "The fire is too large for the air that reaches it: near it, these values cannot be relied on.",
    "Le foyer est trop puissant pour l’air qu’il reçoit : près de lui, ces valeurs ne sont pas fiables.",
)


@click.command(
    help=localised(
        "Write a scenario's fields by our 1D smoke model.\n\n"
        "Values are means over the section. The airflow used, and each assumed value, are listed (§5.2.2).",
        "Écrit les champs d’un scénario selon notre modèle 1D.\n\n"
        "Les valeurs sont des moyennes sur la section. Le courant d’air retenu et chaque valeur supposée sont "
        "indiqués (§5.2.2).",
    )
)
@click.argument("path", metavar="DOSSIER", type=click.Path(path_type=Path))
@bilingual_option(
    "--scenario",
    "ID",
    "The scenario to simulate, or its case with late ventilation: S1, S1/late.",
    "Le scénario à simuler, ou son cas de ventilation retardée : S1, S1/retard.",
    required=True,
)
@bilingual_option("--out", "FILE.csv", "The table to write.", "Le tableau à écrire.", required=True, type=Path)
@bilingual_option(
    "--step",
    "M",
    "Distance between positions (5 m; 10 m in a tube of over 5 km). Near the fire it is 5 m at most.",
    "Distance entre deux positions (5 m ; 10 m dans un tube de plus de 5 km). Près du foyer, 5 m au plus.",
)
@bilingual_option("--interval", "S", "Time between rows (10 s).", "Pas de temps (10 s).")
@language_option
def simulate(
    path: Path, scenario: str, out: Path, step: str | None, interval: str | None, language: Language | None
) -> None:
    from esdcheck.esd import smoke_model
    from esdcheck.esd.fields.writing import as_csv
    from esdcheck.esd.smoke_model.simulation import INTERVAL

    require_suffix(out, ".csv")
    metres = option_amount("--step", step, "m", _SMALLEST_STEP) if step else None
    seconds = option_amount("--interval", interval, "s", _SMALLEST_STEP) if interval else INTERVAL
    file, dossier = open_dossier(path)
    chosen = _modelled_case(dossier, scenario, file.folder)
    (smoke,) = smoke_model.simulate([chosen.run], interval=seconds)
    fields = smoke.fields_at(_positions(chosen.run, metres)) if metres else smoke.fields
    fields = replace(fields, chainages=dossier.tunnel.chainages)
    table = as_csv(fields)

    def is_earlier_output(other: Path) -> bool:
        if not is_ours(other):
            return False
        with other.open("rb") as stream:
            return table.startswith(stream.readline())

    # A dossier may cite this command's own table, and have it written anew.
    cited = [each for each in cited_files(file, dossier) if not is_earlier_output(each)]
    inputs = [*(each.path for each in file.folder.inputs), *cited]
    write_atomically(out, table, inputs, notify=print_remark, replaceable=is_earlier_output)
    print_remark(Text("Airflow", "Courant d’air") + COLON + chosen.airflow_text + ".")
    for line in chosen.assumed:
        print_remark(Text("Assumed. ", "Hypothèse. ") + line + ".")
    print_remark(_ESTIMATE)
    if smoke.lacks_air:
        print_remark(_LACKS_AIR)
    print_remark(table_summary(fields, out))


def _positions(run: "SmokeRun", step: float) -> "Floats":
    """Radiation falls off within metres of the flames: a coarse step there would spread its peak, or miss it."""
    import numpy as np

    from esdcheck.esd.opinion.thresholds import near_fire
    from esdcheck.esd.smoke_model.mesh import evenly

    coarse = evenly(run.tube.length, step)
    if step <= _STEP_NEAR_FIRE:
        return coarse
    reach = near_fire.to("m")
    fine = run.fire_position + np.arange(-reach, reach + _STEP_NEAR_FIRE, _STEP_NEAR_FIRE)
    return np.union1d(coarse.round(6), fine.clip(0, run.tube.length).round(6))


def _modelled_case(dossier: "TunnelDossier", name: str, folder: StudyFolder) -> "ScenarioRun":
    """Of all that a sensitivity case varies, only the start of smoke control changes the fields."""
    cases = {case.subject: (each, case) for each in dossier.scenarios.each() for case in each.sensitivities.each()}
    if name not in cases:
        return modelled_scenario(dossier, scenario_named(dossier, name, filter(None, cases)), folder)
    scenario, case = cases[name]
    modelled = modelled_scenario(dossier, scenario, folder)
    if case.ventilation.value is None:
        return modelled
    if modelled.control_start is None:
        problem = Text("This scenario has no smoke control to delay.", "Ce scénario n’a pas de désenfumage à retarder.")
        remedy = Text("Describe it under its ventilation.", "Décrivez-le sous sa clé ventilation.")
        raise InputError(case.ventilation.fault(problem, remedy))
    usual = scenario.timeline.ventilation.value
    start = modelled.control_start if usual is None else usual.to("s")
    return modelled.varied(ventilation_delay=case.ventilation.value.to("s") - start)


def require_suffix(path: Path | None, *suffixes: str) -> None:
    if path and path.suffix.lower() not in suffixes:
        kinds = Text.join(Text(" or ", " ou "), suffixes)
        problem = Text("This is not the name of a {kinds} file.", "Ce n’est pas le nom d’un fichier {kinds}.")
        remedy = Text("End it in {kinds}.", "Terminez-le par {kinds}.")
        raise InputError(Fault(Location(path.as_posix()), problem.format(kinds=kinds), remedy.format(kinds=kinds)))


def open_dossier(path: Path) -> tuple[InputFile, "TunnelDossier"]:
    """From its file, or from its folder."""
    from esdcheck.engine.checking import only_study

    file = StudyFolder.open(only_study(path))
    return file, tunnel_dossier(file)


def tunnel_dossier(file: InputFile) -> "TunnelDossier":
    """The dossier alone: the fields that it cites need not exist yet."""
    from esdcheck.dossier.loading import language_of, load_dossier
    from esdcheck.engine.checking import kind_of
    from esdcheck.engine.dossier_file import read_tree
    from esdcheck.engine.kinds import DEFAULT_KIND, LONE_FILES
    from esdcheck.esd.model import TunnelDossier

    if file.suffix in LONE_FILES or kind_of(tree := read_tree(file)) != DEFAULT_KIND:
        problem = Text("This is not the dossier of a tunnel.", "Ce n’est pas le dossier d’un tunnel.")
        remedy = Text("Give a dossier of kind “esd”.", "Donnez un dossier de type « esd ».")
        raise InputError(Fault(file.location, problem, remedy))
    choose_language(language_of(tree))
    faults = Faults()
    dossier = load_dossier(tree, TunnelDossier, faults)
    faults.raise_any()
    return dossier


def scenario_named(dossier: "TunnelDossier", name: str, others: Iterable[str] = ()) -> "Scenario":
    scenarios = {each.id.value: each for each in dossier.scenarios.each() if each.id.value}
    if name not in scenarios:
        problem = Text("No scenario is called “{name}”.", "Aucun scénario ne s’appelle « {name} ».")
        none = Text("Add one, with its id.", "Ajoutez-en un, avec son identifiant.")
        remedy = suggestion(name, [*scenarios, *others]) if scenarios else none
        raise InputError(dossier.scenarios.fault(problem.format(name=excerpt(name)), remedy))
    return scenarios[name]


def modelled_scenario(dossier: "TunnelDossier", scenario: "Scenario", folder: StudyFolder) -> "ScenarioRun":
    from esdcheck.esd.smoke_model import scenario_run
    from esdcheck.readers.fds import read_deck

    if not scenario.has_fire:
        problem = Text("This scenario has no fire to simulate.", "Ce scénario n’a pas d’incendie à simuler.")
        raise InputError(scenario.event.fault(problem, Text("Choose another one.", "Choisissez-en un autre.")))
    cited = scenario.model.deck
    deck = folder.file(cited.value, cited.location).read_with(read_deck) if cited.value else None
    with needing_values():
        return scenario_run(dossier, scenario, deck)


@contextmanager
def needing_values() -> Iterator[None]:
    from esdcheck.dossier import Absent

    try:
        yield
    except Absent as absent:
        problem = Text("The smoke model needs this value.", "Le modèle de fumées a besoin de cette valeur.")
        remedy = Text("Add it to the dossier.", "Ajoutez-la au dossier.")
        raise InputError(absent.place.fault(problem, remedy)) from None


def cited_files(file: InputFile, dossier: "TunnelDossier") -> list[Path]:
    """Its field files, which need not exist."""
    scenarios = dossier.scenarios.each()
    sources: list[Scenario | Sensitivity] = [
        *scenarios,
        *(case for each in scenarios for case in each.sensitivities.each()),
    ]
    names = (name for each in sources for name in (each.fields.value, *(each.field_grids.value or {}).values()))
    return [file.path.parent / name for name in names if name]

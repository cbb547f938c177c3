"""From what a scenario or a sensitivity case cites to its fields."""

from collections import Counter

from esdcheck.base.errors import Fault, Faults, InputError, excerpt, suggestion
from esdcheck.base.files import InputFile, StudyFolder
from esdcheck.base.text import Language, Text
from esdcheck.dossier import Entry
from esdcheck.esd.fields.columns import QUANTITIES
from esdcheck.esd.fields.grid import Fields
from esdcheck.esd.fields.simulation import Setup, read_simulation
from esdcheck.esd.fields.tables import LAYOUT, Contents, fields_from, read_contents
from esdcheck.esd.model.scenario import Scenario, Sensitivity
from esdcheck.readers.spreadsheet import SUFFIXES
from esdcheck.readers.tables import Column
from esdcheck.readers.tables.headings import recognise


def fields_of(
    source: Scenario | Sensitivity, scenario: Scenario, folder: StudyFolder, language: Language | None
) -> Fields | None:
    """None where the source names no fields. A case takes its axes and its C from its scenario."""
    if source.fields.given and source.field_grids.given:
        problem = Text("The fields are already given by “fields”.", "Les champs sont déjà donnés par « fields ».")
        raise InputError(source.field_grids.fault(problem, Text("Keep one of the two.", "Gardez l’une des deux clés.")))
    if source.field_grids.given:
        return fields_from(_of_grid_files(source.field_grids, folder, language), scenario.fields_contrast)
    if not source.fields.given:
        return None
    file = folder.file(source.fields.need(), source.fields.location)
    if file.suffix == ".smv":
        return file.read_with(read_simulation, _setup(source, scenario, folder))
    sheet = source.subject if file.suffix in SUFFIXES else None
    return fields_from(file.read_with(read_contents, language, sheet, None), scenario.fields_contrast)


def _setup(source: Scenario | Sensitivity, scenario: Scenario, folder: StudyFolder) -> Setup:
    model = scenario.model
    origin, floor = (0.0 if entry.value is None else entry.value.to("m") for entry in (model.origin, model.floor))
    # A case's own fields come from another run than its scenario's deck.
    deck = folder.file(model.deck.need(), model.deck.location) if source is scenario and model.deck.given else None
    sides = [side.to("m") for side in model.across.value or ()]
    return Setup(model.axis.value or "x", origin, floor, (min(sides), max(sides)) if sides else None, deck)


def _of_grid_files(cited: Entry[dict[str, str]], folder: StudyFolder, language: Language | None) -> Contents:
    files: dict[Column, InputFile] = {}
    faults = Faults()
    for name, path in cited.need().items():
        with faults.gathered():
            files[_quantity(name, cited.under(name), files)] = folder.file(path, cited.under(name).location)
    uses = Counter(files.values())
    grids = {}
    for column, file in files.items():
        with faults.gathered():
            contents = file.read_with(read_contents, language, None, column if uses[file] == 1 else None)
            if column.name not in contents.grids:
                raise InputError(_not_in(file, column, contents))
            grids[column.name] = contents.grids[column.name]
    faults.raise_any()
    return Contents(cited.location, grids, ())


def _quantity(name: str, entry: Entry[str], taken: dict[Column, InputFile]) -> Column:
    heading = recognise(name, entry.location, QUANTITIES)
    if heading.column is None or heading.unit or heading.misfit:
        problem = Text("This is not the name of a field.", "Ce n’est pas le nom d’un champ.")
        raise InputError(entry.fault(problem, suggestion(name, [column.name for column in QUANTITIES])))
    if heading.column in taken:
        problem = Text("This quantity already has a file.", "Cette grandeur a déjà un fichier.")
        raise InputError(entry.fault(problem, Text("Keep only one of them.", "N’en gardez qu’un.")))
    return heading.column


def _not_in(file: InputFile, column: Column, contents: Contents) -> Fault:
    titles = [
        excerpt(heading.text) for heading in (*(grid.heading for grid in contents.grids.values()), *contents.ignored)
    ]
    problem = Text(
        "There is no grid of “{name}” in this file, which holds: {titles}.",
        "Ce fichier n’a pas de grille « {name} » ; il contient : {titles}.",
    )
    return Fault(file.location, problem.format(name=column.name, titles=titles[:12]), LAYOUT)

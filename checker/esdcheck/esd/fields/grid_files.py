"""The fields of a scenario that cites one file a quantity."""

from collections import Counter

from esdcheck.base.errors import Fault, Faults, InputError, excerpt, suggestion
from esdcheck.base.files import InputFile, StudyFolder
from esdcheck.base.text import Language, Text
from esdcheck.dossier import Entry
from esdcheck.esd.fields.columns import QUANTITIES
from esdcheck.esd.fields.tables import LAYOUT, Contents, read_contents
from esdcheck.readers.tables import Column
from esdcheck.readers.tables.headings import recognise


def read_grid_files(cited: Entry[dict[str, str]], folder: StudyFolder, language: Language | None) -> Contents:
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

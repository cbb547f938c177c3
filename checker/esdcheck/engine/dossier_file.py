"""A dossier file, whatever its format, as a tree."""

from esdcheck.base.files import InputFile
from esdcheck.base.location import Location
from esdcheck.dossier import Dossier
from esdcheck.engine.kinds import DEFAULT_KIND, study_class
from esdcheck.readers.tree import Tree
from esdcheck.readers.yaml_tree import read_yaml

WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xls", ".ods")


def read_tree(file: InputFile, *, notes: bool = False) -> Tree:
    """`notes` asks for YAML's comments too."""
    if file.suffix not in WORKBOOK_SUFFIXES:
        return read_yaml(file, notes=notes)
    from esdcheck.dossier.workbook.reading import read_workbook
    from esdcheck.readers.spreadsheet import read_spreadsheet

    return read_workbook(read_spreadsheet(file), file.name, model_of)


def model_of(kind: str | None, cited_at: Location | None = None) -> type[Dossier]:
    model: type[Dossier] = study_class(kind or DEFAULT_KIND, cited_at).model
    return model

"""Small field tables and workbooks, written by the tests that read them."""

import zipfile

import pytest
import xlsxwriter

from esdcheck.base.errors import InputError
from esdcheck.base.files import StudyFolder
from esdcheck.engine.checking import open_study
from esdcheck.readers.tree import Tree


def fields_in(folder, language=None, **scenario):
    """The fields of a dossier whose only scenario has these keys."""
    data = {"format": "1", "language": language, "scenarios": [{"id": "S1", **scenario}]}
    return open_study(Tree("dossier.yaml", data), StudyFolder(folder)).cases[0].fields


def faults_of(action, *arguments, **settings):
    """What a refusal says, a line a fault. Each must have its French too."""
    with pytest.raises(InputError) as refusal:
        action(*arguments, **settings)
    texts = [fault.as_text() for fault in refusal.value.faults]
    assert all(text.fr != text.en for text in texts)
    return [text.en.replace("\u202f", " ").replace("\u00a0", " ") for text in texts]


def write_workbook(path, sheets):
    """`sheets` maps names to rows. A `(value, format)` pair gives a cell its number format."""
    with xlsxwriter.Workbook(path) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for row, cells in enumerate(rows):
                for column, cell in enumerate(cells):
                    value, shown = cell if isinstance(cell, tuple) else (cell, None)
                    sheet.write(row, column, value, book.add_format({"num_format": shown}) if shown else None)
    return path


def write_archive(path, parts, compression=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(path, "w", compression) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return path

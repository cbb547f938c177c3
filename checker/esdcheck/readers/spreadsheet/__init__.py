"""Workbooks (xlsx, xls, ods) as sparse sheets of cells that know how they were formatted.

xlsx and ods are streamed here because the fast libraries return error cells and uncomputed formulas as empty, drop
number formats, and allocate the whole rectangle up to the farthest cell.
"""

from esdcheck.base.errors import Fault, InputError
from esdcheck.base.files import InputFile
from esdcheck.base.limits import MEGABYTE, Limit
from esdcheck.base.location import Location
from esdcheck.base.text import Text
from esdcheck.readers.archive import COMPOUND_FILE, XML_TAGS, is_encrypted_package, open_archive, refusing_damage
from esdcheck.readers.spreadsheet.cells import SMALLER, WORKBOOK_CELLS, Cell, Kind, Sheet, cell_name
from esdcheck.readers.spreadsheet.ods import read_ods
from esdcheck.readers.spreadsheet.xls import read_xls
from esdcheck.readers.spreadsheet.xlsx import read_xlsx

__all__ = ["SUFFIXES", "Cell", "Kind", "Sheet", "cell_name", "is_spreadsheet", "read_spreadsheet", "sheets_in"]

SUFFIXES = (".xlsx", ".xlsm", ".xls", ".ods")
WORKBOOK_SIZE = Limit(100 * MEGABYTE, Text("bytes in a workbook", "octets dans un classeur"), SMALLER)
WORKBOOK_UNZIPPED = Limit(
    400 * MEGABYTE, Text("bytes in a workbook once unzipped", "octets dans un classeur décompressé"), SMALLER
)
# A cell takes four tags, and tags are counted some fifty times faster than cells are read.
WORKBOOK_TAGS = Limit(4 * WORKBOOK_CELLS.most, Text("XML tags in a workbook", "balises XML dans un classeur"), SMALLER)


def read_spreadsheet(file: InputFile) -> list[Sheet]:
    """A workbook that people fill in, and so far smaller than a table of results."""
    return sheets_in(file.read(WORKBOOK_SIZE), file.location, XML_TAGS)


def is_spreadsheet(data: bytes) -> bool:
    """Exports often bear the wrong extension, so the content decides."""
    return data.startswith((b"PK\x03\x04", COMPOUND_FILE))


def sheets_in(data: bytes, location: Location, most_tags: Limit = WORKBOOK_TAGS) -> list[Sheet]:
    WORKBOOK_SIZE.enforce(len(data), location)
    if data.startswith(COMPOUND_FILE) and not is_encrypted_package(data):
        return read_xls(data, location)
    with open_archive(data, location, WORKBOOK_UNZIPPED, most_tags) as archive, refusing_damage(location):
        parts = archive.namelist()
        if "xl/workbook.xml" in parts:
            return read_xlsx(archive, location)
        if "META-INF/manifest.xml" in parts:
            return read_ods(archive, location)
    problem = Text("This is not a workbook that can be read.", "Ce fichier n’est pas un classeur lisible.")
    raise InputError(Fault(location, problem, Text("Save it as .xlsx.", "Enregistrez-le au format .xlsx.")))

"""Writing results: whole or not at all, and never over an input."""

import os
import re
from collections.abc import Iterable
from pathlib import Path

from esdcheck.base.errors import Fault, InputError
from esdcheck.base.location import Location
from esdcheck.base.text import Text

# Control codes move a terminal's cursor or break XML; direction overrides reorder what a reader sees.
_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    """Users' text with nothing in it that a terminal, a log or an XML parser would act on."""
    return _UNPRINTABLE.sub("\ufffd", text)


def one_line(text: str) -> str:
    """Printable text in which no CI server would read a command: on a line of its own, or `##[…]` anywhere."""
    return printable(re.sub(r"##(?=\w{0,8}\[)", "## ", re.sub(r"[\r\n\t]+", " ", text)))


def write_atomically(path: Path, data: bytes, inputs: Iterable[Path] = ()) -> None:
    place = Location(path.as_posix())
    if path.exists() and any(source.exists() and path.samefile(source) for source in inputs):
        problem = Text("This file is an input of the study.", "Ce fichier est une entrée de l’étude.")
        raise InputError(Fault(place, problem, Text("Choose another name.", "Choisissez un autre nom.")))
    draft = path.parent / f".{path.name}.{os.getpid()}.tmp"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            draft.write_bytes(data)
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        problem = Text("The file cannot be written ({cause}).", "Le fichier ne peut pas être écrit ({cause}).")
        remedy = Text(
            "Close it in other programs, or choose another place.",
            "Fermez-le dans les autres logiciels ou choisissez un autre emplacement.",
        )
        raise InputError(Fault(place, problem.format(cause=error.strerror), remedy)) from error

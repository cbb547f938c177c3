"""Finds the dossiers that a path stands for."""

import os
import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from esdcheck.base.errors import Fault, InputError
from esdcheck.base.files import StudyFolder, unreadable
from esdcheck.base.location import Location
from esdcheck.base.text import Text
from esdcheck.readers import yaml_tree
from esdcheck.readers.decoding import decode

DOSSIER_NAMES = ("dossier.yaml", "dossier.yml", "dossier.xlsx")

_FORMAT_LINE = re.compile(r"""^format *: *["']?\d+["']? *(#|$)""", re.MULTILINE)


def find_studies(path: Path) -> list[Path]:
    """A file stands for itself; a folder, for every dossier in or below it, in the order of their names."""
    place = Location(path.name or ".")
    if not os.path.exists(path):  # noqa: PTH110 - Path.exists raises on a name that is too long
        problem = Text("There is no such file or folder.", "Ce fichier ou ce répertoire est introuvable.")
        raise InputError(Fault(place, problem, Text("Check its name and case.", "Vérifiez son nom et sa casse.")))
    if not path.is_dir():
        return [path]
    try:
        found = list(_dossiers_in(path))
    except OSError as error:
        raise InputError(unreadable(place, error)) from error
    if not found:
        problem = Text("There is no dossier in or below this folder.", "Ce répertoire ne contient aucun dossier.")
        remedy = Text(
            "Call it dossier.yaml or dossier.xlsx, or give the file's own path. “esdcheck init” writes an empty one.",
            "Nommez-le dossier.yaml ou dossier.xlsx, ou donnez son chemin. « esdcheck init » en crée un vide.",
        )
        raise InputError(Fault(place, problem, remedy))
    return found


def absolute(path: Path) -> Path:
    """Without `..`, and with its links left as the user named them."""
    return Path(os.path.abspath(path))  # noqa: PTH100


def common_folder(paths: Sequence[Path]) -> Path | None:
    folders = [path if os.path.isdir(path) else path.parent for path in map(absolute, paths)]  # noqa: PTH112
    return Path(os.path.commonpath(folders)) if len({folder.anchor.lower() for folder in folders}) == 1 else None


def _dossiers_in(folder: Path) -> Iterator[Path]:
    entries = sorted((entry for entry in folder.iterdir() if not entry.name.startswith(".")), key=_natural_order)
    subfolders = [entry for entry in entries if entry.is_dir()]
    yield from (entry for entry in entries if _is_dossier(entry) and entry not in subfolders)
    for subfolder in subfolders:
        try:
            if not (subfolder.is_symlink() or (subfolder / "pyvenv.cfg").exists()):
                yield from _dossiers_in(subfolder)
        except OSError:
            # It may hold a dossier. Listed as one, it gets an error of its own and does not pass unseen.
            yield subfolder


def _is_dossier(path: Path) -> bool:
    if path.suffix.lower() not in (".yaml", ".yml") or path.name.lower() in DOSSIER_NAMES:
        return path.name.lower() in DOSSIER_NAMES
    try:
        file = StudyFolder.open(path)
        return bool(_FORMAT_LINE.search(decode(file.read(yaml_tree.SIZE), file.location)))
    except InputError:
        return False


def _natural_order(path: Path) -> tuple[str, str]:
    """The same on every system, with `tunnel-2` before `tunnel-10`."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(12), path.name.casefold()), path.name

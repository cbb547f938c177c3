"""Finds the dossiers that a path stands for."""

import os
from pathlib import Path

from esdcheck.base.errors import Fault, InputError
from esdcheck.base.location import Location
from esdcheck.base.text import Text

DOSSIER_NAMES = ("dossier.yaml", "dossier.yml", "dossier.xlsx")


def find_studies(path: Path) -> list[Path]:
    """A file stands for itself; a folder, for every dossier in or below it, in the order of their names."""
    if not os.path.isdir(path):  # noqa: PTH112 - Path.is_dir raises on a name that is too long
        return [path]
    found: list[Path] = []
    for folder, subfolders, files in os.walk(path):
        subfolders[:] = sorted(name for name in subfolders if not name.startswith("."))
        found += [Path(folder, name) for name in sorted(files) if name.lower() in DOSSIER_NAMES]
    if not found:
        problem = Text("There is no dossier in or below this folder.", "Ce répertoire ne contient aucun dossier.")
        remedy = Text(
            "Call it dossier.yaml or dossier.xlsx, or give the file's own path. “esdcheck init” writes an empty one.",
            "Nommez-le dossier.yaml ou dossier.xlsx, ou donnez son chemin. « esdcheck init » en crée un vide.",
        )
        raise InputError(Fault(Location(path.as_posix()), problem, remedy))
    return found

"""The kinds of study, and the files that can be checked alone. Each is imported only when it is met."""

import pkgutil
from collections.abc import Callable
from typing import Any, cast

from esdcheck.base.errors import Fault, InputError, excerpt, suggestion
from esdcheck.base.files import InputFile
from esdcheck.base.location import Location
from esdcheck.base.text import Text
from esdcheck.study import DossierStudy, Study

DEFAULT_KIND = "esd"
KINDS = {
    "esd": "esdcheck.esd.study:TunnelStudy",
    "iso13571": "esdcheck.iso13571.study:TenabilityStudy",
    "smoke": "esdcheck.smoke.study:SmokeStudy",
    "dam": "esdcheck.dam.study:DamStudy",
    "building": "esdcheck.building.study:BuildingStudy",
}
LONE_FILES = {
    ".fds": "esdcheck.esd.decks.study:lone_deck",
    **dict.fromkeys(
        (".pdf", ".docx", ".md", ".txt", ".doc", ".docm", ".odt", ".rtf"), "esdcheck.esd.wording.study:lone_report"
    ),
}


def study_class(kind: str, cited_at: Location | None = None) -> type[DossierStudy[Any]]:
    if kind not in KINDS:
        problem = Text("“{kind}” is not a known kind of study.", "« {kind} » n’est pas un type d’étude connu.")
        raise InputError(Fault(cited_at, problem.format(kind=excerpt(kind)), suggestion(kind, KINDS)))
    return cast(type[DossierStudy[Any]], pkgutil.resolve_name(KINDS[kind]))


def lone_study(file: InputFile) -> Study:
    return cast(Callable[[InputFile], Study], pkgutil.resolve_name(LONE_FILES[file.suffix]))(file)

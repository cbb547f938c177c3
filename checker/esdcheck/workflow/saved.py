"""Reads the JSON output back, and finds each study of one revision in another."""

import json
from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from pydantic import TypeAdapter, ValidationError

from esdcheck.base.errors import Fault, InputError, excerpt
from esdcheck.base.files import StudyFolder
from esdcheck.base.limits import MEGABYTE, Limit
from esdcheck.base.location import Location
from esdcheck.base.text import Text
from esdcheck.engine.discovery import DOSSIER_NAMES
from esdcheck.engine.revisions import JSON_FORMAT, Listed, SavedResult
from esdcheck.readers.decoding import decode

SAVED_BYTES = Limit(
    200 * MEGABYTE,
    Text("bytes in a saved JSON result", "octets dans un résultat JSON enregistré"),
    Text("Split the portfolio.", "Scindez le portefeuille."),
)
SAVED_VALUES = Limit(
    10_000_000, Text("values in a saved JSON result", "valeurs dans un résultat JSON enregistré"), SAVED_BYTES.remedy
)

_SAVE_AGAIN = Text(
    "Save it again with “esdcheck check PATH --report FILE.json”.",
    "Enregistrez-le à nouveau avec « esdcheck check CHEMIN --report FICHIER.json ».",
)


class Identity(NamedTuple):
    """What a study is known by."""

    name: str
    title: str | None


def read_saved(path: Path) -> list[SavedResult]:
    file = StudyFolder.open(path)
    text = decode(file.read(SAVED_BYTES), file.location)
    SAVED_VALUES.enforce(sum(map(text.count, ",[{")), file.location)
    return parse_saved(text, file.location)


def parse_saved(text: str, place: Location) -> list[SavedResult]:
    """Either shape: one dossier's or a portfolio's."""
    document = _document(text, place)
    if not isinstance(document, dict) or document.get("format") != JSON_FORMAT:
        raise _foreign(place, "format")
    try:
        saved = TypeAdapter[list[SavedResult]](Listed[SavedResult]).validate_python(
            document.get("dossiers", [document])
        )
    except ValidationError as error:
        raise _foreign(place, ".".join(map(str, error.errors()[0]["loc"][1:])) or "dossiers") from error
    if not saved:
        raise _foreign(place, "dossiers")
    return saved


def paired(old: Sequence[Identity], new: Sequence[Identity]) -> dict[int, int]:
    """The rank among the old of each new study that has one. In doubt, none: its findings then count as new."""
    if len(old) == len(new) == 1:
        return {0: 0}
    pairs: dict[int, int] = {}
    for key in _KEYS:
        olds, news = _by_key(old, key, set(pairs.values())), _by_key(new, key, set(pairs))
        pairs |= {ranks[0]: olds[value][0] for value, ranks in news.items() if len(ranks) == len(olds[value]) == 1}
    return pairs


def _home(study: Identity) -> PurePosixPath:
    """A dossier keeps its identity from YAML to workbook."""
    path = PurePosixPath(study.name)
    return path.parent if path.name.lower() in DOSSIER_NAMES else path


_KEYS: tuple[Callable[[Identity], Hashable], ...] = (
    lambda study: study.name,
    _home,
    # Named from another folder, or moved.
    lambda study: (_home(study).name, study.title),
    lambda study: study.title,
)


def _by_key(
    studies: Sequence[Identity], key: Callable[[Identity], Hashable], taken: set[int]
) -> dict[Hashable, list[int]]:
    ranks: dict[Hashable, list[int]] = defaultdict(list)
    for rank, study in enumerate(studies):
        if rank not in taken and (value := key(study)):
            ranks[value].append(rank)
    return ranks


def _document(text: str, place: Location) -> object:
    problem = Text("This is not valid JSON.", "Ce n’est pas du JSON valide.")
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        raise InputError(Fault(Location(place.file, error.lineno, error.colno), problem, _SAVE_AGAIN)) from error
    except (ValueError, RecursionError) as error:
        raise InputError(Fault(place, problem, _SAVE_AGAIN)) from error


def _foreign(place: Location, key: str) -> InputError:
    problem = Text(
        "This is not a result of esdcheck in format {format} (“{key}” is absent or wrong).",
        "Ce n’est pas un résultat d’esdcheck au format {format} (« {key} » est absent ou incorrect).",
    )
    return InputError(Fault(place, problem.format(format=JSON_FORMAT, key=excerpt(key)), _SAVE_AGAIN))

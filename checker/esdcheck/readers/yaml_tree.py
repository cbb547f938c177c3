"""YAML to a tree of text. Nothing is typed or constructed here, so `no` stays `no` and `1.10` stays `1.10`."""

import re
from collections.abc import Iterator
from typing import Any

from ruamel.yaml import YAML, events
from ruamel.yaml.error import YAMLError
from ruamel.yaml.reader import ReaderError

from esdcheck.base.errors import Fault, InputError, excerpt
from esdcheck.base.files import InputFile
from esdcheck.base.limits import MEGABYTE, Limit
from esdcheck.base.location import Location
from esdcheck.base.text import Text
from esdcheck.readers.decoding import decode
from esdcheck.readers.tree import KEEP_BULK_OUT, MOST_FAULTS, KeyPath, Tally, Tree
from esdcheck.readers.yaml_notes import notes_in

SIZE = Limit(MEGABYTE, Text("bytes in a YAML dossier", "octets par dossier YAML"), KEEP_BULK_OUT)

_NULLS = frozenset({"", "~", "null", "Null", "NULL"})
_MERGE_KEY = "<<"
_WHOLE_PART = re.compile(r"[-+−]?\d[\d \u00a0\u202f]*")
_DECIMALS = re.compile(r"\d+(?!\d|\.\d+$)(?P<unit>.*)")
# Word and Outlook turn the spaces that YAML needs into no-break ones.
_HARD_SPACES = re.compile(r"^[ \u00a0\u202f]*(?:-[ \u00a0\u202f]+)*(?:[\w-]+[ \u00a0\u202f]?:[ \u00a0\u202f]+)?", re.M)


def read_yaml(file: InputFile, *, notes: bool = False) -> Tree:
    return parse_yaml(decode(file.read(SIZE), file.location), file.name, notes=notes)


def parse_yaml(text: str, name: str, *, notes: bool = False) -> Tree:
    """`notes` also keeps the comments, at the cost of a second pass."""
    text = _HARD_SPACES.sub(lambda found: re.sub("[\u00a0\u202f]", " ", found[0]), text)
    try:
        tree = _Builder(name, text).tree()
    except YAMLError as error:
        # YAML allows a tab wherever it does not indent; the parser does not.
        if "'\\t'" in str(getattr(error, "problem", "")) and (spaced := _without_inner_tabs(text)) != text:
            return parse_yaml(spaced, name, notes=notes)
        raise InputError(_syntax_fault(name, text, error)) from error
    if notes:
        tree.notes = notes_in(text, tree)
    return tree


def _without_inner_tabs(text: str) -> str:
    lines = (line.rstrip(" \t") for line in text.split("\n"))
    return "\n".join(line.removesuffix(rest := line.lstrip(" \t")) + rest.replace("\t", " ") for line in lines)


def _events(text: str) -> Iterator[Any]:
    try:
        yield from YAML(typ="safe", pure=True).parse(text)
    except (ValueError, OverflowError, AssertionError) as error:
        # How the parser meets an escape beyond Unicode, or a version of YAML that does not exist.
        raise YAMLError(str(error)) from error


def _syntax_fault(name: str, text: str, error: YAMLError) -> Fault:
    cause = excerpt(getattr(error, "problem", None) or str(error).partition("\n")[0], 120)
    place = Location(name)
    if mark := getattr(error, "problem_mark", None):
        place = Location(name, mark.line + 1, mark.column + 1)
    elif isinstance(error, ReaderError):
        place = Location(name, text.count("\n", 0, error.position) + 1)
    remedy = next((remedy for sign, remedy in _REMEDIES.items() if sign in cause), _MIND_THE_SYNTAX)
    problem = Text("This is not valid YAML ({cause}).", "Ce n’est pas du YAML valide ({cause}).")
    return Fault(place, problem.format(cause=cause), remedy)


class _Builder:
    """Builds the tree from parser events, so that limits apply before anything large exists."""

    def __init__(self, name: str, text: str) -> None:
        self._name, self._text = name, text
        self._events = _events(text)
        self._next: Any = next(self._events)
        self._places: dict[KeyPath, Location] = {}
        self._anchors: dict[str, tuple[Any, KeyPath]] = {}
        self._tally = Tally()
        self._faults: list[Fault] = []

    def tree(self) -> Tree:
        data = None
        while not isinstance(self._next, events.StreamEndEvent):
            event = self._take()
            if isinstance(event, events.DocumentStartEvent):
                first = self._take()
                document = self._node(first, ())
                if data is not None and document is not None:
                    self._fault(first, _SECOND_DOCUMENT)
                data = data if document is None else document
        if self._faults:
            raise InputError(*self._faults)
        if not isinstance(data, dict):
            raise InputError(Fault(Location(self._name, 1), *_NO_KEYS))
        return Tree(self._name, data, self._places)

    def _take(self) -> Any:
        event, self._next = self._next, next(self._events, self._next)
        return event

    def _place(self, event: Any) -> Location:
        return Location(self._name, event.start_mark.line + 1, event.start_mark.column + 1)

    def _fault(self, event: Any, wording: tuple[Text, Text], **values: object) -> None:
        self._faults.append(Fault(self._place(event), wording[0].format(**values), wording[1].format(**values)))
        if len(self._faults) == MOST_FAULTS:
            raise InputError(*self._faults)

    def _record(self, path: KeyPath, place: Location, value: object) -> None:
        self._tally.count(path, value, place)
        self._places.setdefault(path, place)

    def _node(self, event: Any, path: KeyPath, in_flow: bool = False) -> Any:
        if isinstance(event, events.AliasEvent):
            if event.anchor not in self._anchors:
                self._fault(event, _UNKNOWN_ALIAS, name=excerpt(event.anchor))
                return None
            return self._copy(*self._anchors[event.anchor], path)
        is_section = isinstance(event, events.MappingStartEvent)
        self._record(path, self._place(event), {} if is_section else getattr(event, "value", None))
        value: Any
        if isinstance(event, events.ScalarEvent):
            value = self._scalar(event, path, in_flow)
        elif isinstance(event, events.SequenceStartEvent):
            value = []
            while not isinstance(item := self._take(), events.SequenceEndEvent):
                value.append(self._node(item, (*path, len(value)), bool(event.flow_style)))
        else:
            value = self._mapping(path, bool(event.flow_style))
        if event.anchor:
            self._anchors[event.anchor] = (value, path)
        return value

    def _scalar(self, event: Any, path: KeyPath, in_flow: bool) -> str | None:
        text: str = event.value
        if not event.style and text in _NULLS:
            return None
        if in_flow and not event.style and _WHOLE_PART.fullmatch(text) and (decimals := self._decimals_after(event)):
            # Inside brackets, YAML cuts "1,5" in two. A list of bare numbers is the one place where it may be meant.
            rest = self._take()
            if isinstance(path[-1], int) and not decimals["unit"]:
                self._fault(event, _SPLIT_NUMBER, whole=text, decimals=rest.value)
            elif isinstance(path[-1], str) and getattr(self._next, "value", None) == "":
                self._take()
            return f"{text},{rest.value}"
        if event.style == '"':
            # JSON escapes an emoji as two halves; a half alone could not be written out again.
            text = text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
        return text.strip() or None

    def _decimals_after(self, event: Any) -> re.Match[str] | None:
        after = self._next
        if not isinstance(after, events.ScalarEvent) or after.style:
            return None
        touching = self._text[event.end_mark.index : after.start_mark.index] == ","
        return _DECIMALS.match(after.value) if touching else None

    def _mapping(self, path: KeyPath, in_flow: bool) -> dict[str, Any]:
        mapping: dict[str, Any] = {}
        while not isinstance(key := self._take(), events.MappingEndEvent):
            if not isinstance(key, events.ScalarEvent):
                raise InputError(Fault(self._place(key), *_COMPLEX_KEY))
            name = key.value.strip()
            if name in mapping:
                self._fault(key, _DUPLICATE, name=excerpt(name), line=self._places[(*path, name)].line)
            self._places.setdefault((*path, name), self._place(key))
            mapping[name] = self._node(self._take(), (*path, name), in_flow)
        merged = mapping.pop(_MERGE_KEY, [])
        for rank, source in enumerate(merged) if isinstance(merged, list) else [(None, merged)]:
            origin = (*path, _MERGE_KEY) if rank is None else (*path, _MERGE_KEY, rank)
            if not isinstance(source, dict):
                raise InputError(Fault(self._places.get(origin, Location(self._name)), *_COMPLEX_KEY))
            for name in [name for name in source if name not in mapping]:
                mapping[name] = self._copy(source[name], (*origin, name), (*path, name))
        return mapping

    def _copy(self, value: Any, origin: KeyPath, path: KeyPath) -> Any:
        self._record(path, self._places.get(origin, Location(self._name)), value)
        if isinstance(value, dict):
            return {name: self._copy(child, (*origin, name), (*path, name)) for name, child in value.items()}
        if isinstance(value, list):
            return [self._copy(child, (*origin, rank), (*path, rank)) for rank, child in enumerate(value)]
        return value


_MIND_THE_SYNTAX = Text(
    "Indent with spaces, not tabs, close each bracket, and put text that holds “: ” or “#” in quotes.",
    "Indentez avec des espaces, sans tabulation, fermez chaque crochet et mettez entre guillemets droits "
    "un texte qui contient « : » ou « # ».",
)
_REMEDIES = {
    "escape": Text(
        "Write paths with “/”, or put text that holds a backslash in single quotes.",
        "Écrivez les chemins avec « / », ou mettez entre '' un texte qui contient une barre oblique inverse.",
    ),
    "unacceptable character": Text(
        "Remove this invisible character, or save the file again as UTF-8.",
        "Supprimez ce caractère invisible, ou enregistrez à nouveau le fichier en UTF-8.",
    ),
}
_NO_KEYS = (
    Text("This file holds no dossier.", "Ce fichier ne contient pas de dossier."),
    Text(
        "Start it with “format: 1”, or run “esdcheck init”.", "Commencez par « format: 1 » ou lancez « esdcheck init »."
    ),
)
_SECOND_DOCUMENT = (
    Text("A second YAML document starts here.", "Un second document YAML commence ici."),
    Text("Keep one dossier in a file.", "Ne gardez qu’un dossier par fichier."),
)
_UNKNOWN_ALIAS = (
    Text("The alias “{name}” names no complete anchor above it.", "L’alias « {name} » ne suit aucune ancre complète."),
    Text("Write the value out, or quote text that starts with “*”.", 'Écrivez la valeur, ou citez le texte entre "".'),
)
_COMPLEX_KEY = (
    Text("A key must be a plain name.", "Une clé doit être un simple nom."),
    Text("Write “name: value”.", "Écrivez « nom: valeur »."),
)
_DUPLICATE = (
    Text("The key “{name}” is already given on line {line}.", "La clé « {name} » figure déjà à la ligne {line}."),
    Text("Keep only one of the two.", "Ne gardez que l’une des deux."),
)
_SPLIT_NUMBER = (
    Text(
        "In a list, “{whole},{decimals}” may be one number or two.",
        "Dans une liste, « {whole},{decimals} » peut être un nombre ou deux.",
    ),
    Text(
        "Write {whole}.{decimals} for one, or a space after the comma for two.",
        "Écrivez {whole}.{decimals} pour un seul, ou une espace après la virgule pour deux.",
    ),
)

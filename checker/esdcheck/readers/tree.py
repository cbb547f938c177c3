"""A dossier as it was written: nested text, and the place of every value."""

from dataclasses import dataclass, field
from typing import Any

from esdcheck.base.limits import MEGABYTE, Limit
from esdcheck.base.location import Location
from esdcheck.base.text import Text

KeyPath = tuple[str | int, ...]

KEEP_BULK_OUT = Text(
    "Keep bulk data in tables beside the dossier.", "Placez les données volumineuses dans des tableaux."
)
DEPTH = Limit(
    32,
    Text("levels of nesting in a dossier", "niveaux d’imbrication par dossier"),
    Text("Check what each item is nested in.", "Vérifiez l’imbrication des éléments."),
)
VALUES = Limit(
    50_000, Text("values in a dossier, aliases expanded", "valeurs par dossier, alias développés"), KEEP_BULK_OUT
)
ITEMS = Limit(10_000, Text("sections and items in a dossier", "sections et éléments par dossier"), KEEP_BULK_OUT)
CHARACTERS = Limit(
    4 * MEGABYTE,
    Text("characters in a dossier, aliases expanded", "caractères par dossier, alias développés"),
    KEEP_BULK_OUT,
)
MOST_FAULTS = 50


@dataclass(slots=True)
class Tally:
    """Holds a tree to the limits while it grows."""

    values: int = 0
    items: int = 0
    characters: int = 0

    def count(self, path: KeyPath, value: object, place: Location) -> None:
        self.values += 1
        self.items += isinstance(value, dict)
        self.characters += len(value) if isinstance(value, str) else 0
        VALUES.enforce(self.values, place)
        ITEMS.enforce(self.items, place)
        CHARACTERS.enforce(self.characters, place)
        DEPTH.enforce(len(path), place)


@dataclass(slots=True)
class Tree:
    """`data` holds dicts, lists, text and None. YAML and workbooks both come to this."""

    file: str
    data: dict[str, Any]
    places: dict[KeyPath, Location] = field(default_factory=dict)
    notes: dict[KeyPath, str] = field(default_factory=dict)
    """The author's comments. Only a conversion reads them."""

    def locate(self, path: KeyPath) -> Location:
        """The place of a value or, where it is absent, of the nearest section that is there."""
        for length in range(len(path), -1, -1):
            if place := self.places.get(path[:length]):
                return place
        return Location(self.file)

    def key_name(self, path: KeyPath) -> str:
        """`scenarios[S2].duration`: items go by their id, which survives reordering, or else by rank from 1."""
        name = ""
        node: Any = self.data
        for step in path:
            if isinstance(step, int):
                node = node[step] if isinstance(node, list) and step < len(node) else None
                identifier = node.get("id") if isinstance(node, dict) else None
                name += f"[{identifier if isinstance(identifier, str) else step + 1}]"
            else:
                node = node.get(step) if isinstance(node, dict) else None
                name += f".{step}" if name else step
        return name

    def values(self) -> dict[str, str]:
        """Every written value under its key's name."""
        found: dict[str, str] = {}

        def visit(node: object, path: KeyPath) -> None:
            if isinstance(node, dict | list) and node:
                for step, child in node.items() if isinstance(node, dict) else enumerate(node):
                    visit(child, (*path, step))
            elif node not in (None, {}):
                found[self.key_name(path)] = str(node)

        visit(self.data, ())
        return found

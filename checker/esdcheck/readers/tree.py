"""A dossier as it was written: nested text, and the place of every value."""

from dataclasses import dataclass, field
from typing import Any

from esdcheck.base.location import Location

KeyPath = tuple[str | int, ...]


@dataclass(slots=True)
class Tree:
    """`data` holds dicts, lists, text and None. YAML and workbooks both come to this."""

    file: str
    data: dict[str, Any]
    places: dict[KeyPath, Location] = field(default_factory=dict)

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

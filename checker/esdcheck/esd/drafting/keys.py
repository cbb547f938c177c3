"""Keys as findings name them, `scenarios[S1].fire.position`, and the tree that they make."""

import re
from collections.abc import Iterator
from typing import Any

from esdcheck.base.text import LIST_SEPARATOR, Text
from esdcheck.dossier.shapes import ListOf, MappingOf, Record, Shape, TupleOf, Value, innermost
from esdcheck.dossier.values import CitedPath
from esdcheck.esd.model import TunnelDossier
from esdcheck.readers.tree import KeyPath

LIST_MARK, PAIR_MARK = ";", ", "
_STEP = re.compile(r"\.?(?P<name>[^.\[\]]+)|\[(?P<item>[^\[\]]+)\]")


class UnknownKey(LookupError):
    pass


def steps_of(key: str) -> Iterator[tuple[Shape, str, Shape, Text | None]]:
    """Each step with the shapes above and below it, and its label."""
    shape: Shape = Record(TunnelDossier)
    position = 0
    while position < len(key):
        if not (found := _STEP.match(key, position)):
            raise UnknownKey(key)
        above, position = shape, found.end()
        if isinstance(shape, Record) and found["name"] in shape.keys:
            entry = shape.keys[found["name"]]
            yield above, entry.name, (shape := entry.shape), entry.label
        elif isinstance(shape, MappingOf) and found["name"]:
            # The name of a scenario may hold a dot.
            position = len(key) if isinstance(shape.item, Value) else position
            yield above, key[found.start("name") : position], (shape := shape.item), None
        elif isinstance(shape, ListOf) and found["item"]:
            yield above, found["item"], (shape := shape.item), None
        else:
            raise UnknownKey(key)


def label_of(key: str, *, with_items: bool = True) -> Text:
    """`Detection (S1)`. An item that has only a rank is named with its list."""
    steps = list(steps_of(key))
    labels = [label for _, _, _, label in steps if label]
    is_ranked = len(steps) > 1 and steps[-2][1].isdigit() and "id" not in getattr(steps[-1][0], "keys", ())
    label = Text.join(LIST_SEPARATOR, labels[-2 if is_ranked else -1 :])
    return label + Text.of(f" ({items})") if with_items and (items := items_in(key)) else label


def items_in(key: str) -> str:
    return "/".join(step for _, step, _, label in steps_of(key) if label is None)


def is_a_file(key: str) -> bool:
    *_, (_, _, shape, _) = steps_of(key)
    return isinstance(value := innermost(shape), Value) and isinstance(value.scalar, CitedPath)


def generic(key: str) -> str:
    """Without its items: `scenarios.fire.position`."""
    return re.sub(r"\[[^\]]*\]|(?<=^synthesis\.lost)\..*|(?<=^traffic\.cases)\.[^\[]*", "", key)


def _data(shape: Shape, text: str) -> str | list[Any]:
    """`0 s, 1,5 m/s; 3 min, 3 m/s` is two pairs: a decimal comma has no space after it."""
    if isinstance(shape, TupleOf):
        return [part.strip() for part in text.split(PAIR_MARK)]
    if not isinstance(shape, ListOf) or (shape.constant and PAIR_MARK not in text):
        return text
    return [_data(shape.item, item.strip()) for item in text.split(LIST_MARK) if item.strip()]


class Builder:
    """Nested data from keys. Items of a list come in the order in which they are first met."""

    def __init__(self) -> None:
        self.data: dict[str, Any] = {}
        self._ranks: dict[KeyPath, dict[str, int]] = {}

    def put(self, key: str, text: str) -> KeyPath:
        node: Any = self.data
        path: KeyPath = ()
        *outer, (last_above, last, shape, _) = steps_of(key)
        item = shape.item if isinstance(shape, ListOf) else shape
        if isinstance(last_above, ListOf) or not isinstance(item, Value | TupleOf):
            raise UnknownKey(key)
        for above, step, below, _ in outer:
            if isinstance(above, ListOf):
                ranks = self._ranks.setdefault(path, {})
                if step not in ranks:
                    ranks[step] = len(node)
                    node.append({"id": step} if isinstance(below, Record) and "id" in below.keys else {})
                node, path = node[ranks[step]], (*path, ranks[step])
            else:
                node, path = node.setdefault(step, [] if isinstance(below, ListOf) else {}), (*path, step)
        node[last] = _data(shape, text)
        return (*path, last)

    def path_of(self, key: str) -> KeyPath:
        """Where a key without a value would stand or, if its item is not there, where the list does."""
        path: KeyPath = ()
        for above, step, _, _ in steps_of(key):
            if isinstance(above, ListOf) and step not in self._ranks.get(path, ()):
                break
            if isinstance(above, MappingOf) and not self._holds((*path, step)):
                break
            path = (*path, self._ranks[path][step] if isinstance(above, ListOf) else step)
        return path

    def _holds(self, path: KeyPath) -> bool:
        node: Any = self.data
        for step in path:
            if isinstance(node, list) != isinstance(step, int) or (isinstance(node, dict) and step not in node):
                return False
            node = node[step]
        return True

"""The comments of a YAML dossier, each with the key that it is about."""

import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator

from ruamel.yaml import YAML, events

from esdcheck.readers.tree import KeyPath, Tree

_COMMENT = re.compile(r"(?<!\S)#(.*)")


def notes_in(text: str, tree: Tree) -> dict[KeyPath, str]:
    """A comment is about the first key on its line or, failing that, below it. Those that open the file go to `()`."""
    starts: dict[int, KeyPath] = {}
    for path, place in tree.places.items():
        if place.line and "<<" not in path:
            starts.setdefault(place.line, path)
    lines = sorted(starts)
    notes: defaultdict[KeyPath, list[str]] = defaultdict(list)
    for line, comment in _comments(text):
        rank = bisect_left(lines, line)
        notes[starts[lines[rank]] if rank < len(lines) else ()].append(comment)
    return {path: "\n".join(comments) for path, comments in notes.items()}


def _comments(text: str) -> Iterator[tuple[int, str]]:
    outside, position = [], 0
    for event in YAML(typ="safe", pure=True).parse(text):
        if isinstance(event, events.ScalarEvent) and event.value:
            start, end = event.start_mark.index, event.end_mark.index
            if event.style in ("|", ">"):
                start = text.index("\n", start)
            outside += [text[position:start], text[start:end].replace("#", " ")]
            position = end
    for number, line in enumerate("".join([*outside, text[position:]]).split("\n"), 1):
        if (found := _COMMENT.search(line)) and found[1].strip():
            yield number, found[1].removeprefix(" ").rstrip()

"""How each scenario's smoke was worked out: the dimensions of its model, and the longest edge of its cells."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from esdcheck.esd.drafting.lexicon import has_words, words
from esdcheck.esd.drafting.statements import EVERY_SCENARIO, Statement
from esdcheck.quantities import Measure

_OF_3D = ("model.burning_faces", "model.one_d_first")


def dimensions(statements: Sequence[Statement]) -> Iterator[Statement]:
    """A model that is named with no scenario is that of all, unless the report has another."""
    said = [it.giving("model.dimensions") for it in statements if it.key == "~dimensions"]
    said = [replace(it, case=EVERY_SCENARIO) if has_words("^{other_scenarios}", it.passage.text) else it for it in said]
    yield from (it for it in said if it.case != EVERY_SCENARIO)
    general = [it for it in said if it.case == EVERY_SCENARIO and it.is_sure]
    used = {it.value for it in said if it.is_sure} | {"3" for it in statements if it.key in _OF_3D and it.is_sure}
    if len(used) > 1:
        general = [it for it in general if has_words("{all_scenarios}|{other_scenarios}", *it.passage.around)] or [
            replace(it, is_sure=False) for it in general
        ]
    if len({it.value for it in general}) > 1:
        # A 1D candidate would keep from every scenario what is said of the 3D runs.
        general = [replace(it, is_sure=False) for it in general if it.value == "3"]
    yield from general


def cell_sizes(statements: Sequence[Statement]) -> Iterator[Statement]:
    """Of a cell's three edges, or of a mesh that is finer near the fire, the longest."""
    by_passage: dict[object, list[Statement]] = {}
    for statement in (it for it in statements if it.key == "~cell"):
        by_passage.setdefault((id(statement.passage), statement.case), []).append(statement)
    for together in by_passage.values():
        longest = max(together, key=lambda it: it.measure.to("m"))
        if edges := words("{edges}").search(longest.passage.text):
            size = max(float(it.replace(",", ".")) for it in re.findall(r"\d+(?:[.,]\d+)?", edges[0]))
            yield longest.giving("model.cell_size", Measure.of(size, "cm" if "cm" in edges[0] else "m"))
        else:
            is_graded = has_words("{graded_mesh}", longest.passage.text)
            yield from (it.giving("model.cell_size") for it in ([longest] if is_graded else together))

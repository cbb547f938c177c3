"""The choices that a report lists in words: the diagrams that it draws, and what makes people turn back."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from esdcheck.esd.drafting.keys import LIST_MARK
from esdcheck.esd.drafting.lexicon import has_words, spans
from esdcheck.esd.drafting.statements import EVERY_SCENARIO, Statement

_QUANTITIES = ("visibility", "temperature", "toxicity", "radiation")


class _Diagrams(NamedTuple):
    """What one passage says of them."""

    statement: Statement
    drawn: frozenset[str]
    omitted: frozenset[str]

    @property
    def is_a_list(self) -> bool:
        """A remark on one diagram says nothing of the others."""
        text = self.statement.passage.text
        return len(self.drawn) > 1 or bool(self.omitted) or has_words("{only}|{a_caption}|{all_scenarios}", text)

    @property
    def is_complete(self) -> bool:
        text = self.statement.passage.text
        return not has_words("{shown_here}", text) and (bool(self.omitted) or has_words("{no_other_diagram}", text))


def diagrams(statements: Sequence[Statement]) -> Iterator[Statement]:
    """A scenario has those that are named for all, and its own. The list is preferred if it is said to be complete."""
    by_case: dict[object, list[_Diagrams]] = {EVERY_SCENARIO: []}
    for statement in (it for it in statements if it.key == "~diagrams" and it.is_sure):
        by_case.setdefault(statement.case, []).append(_diagrams_in(statement))
    general = by_case[EVERY_SCENARIO]
    for own in filter(None, by_case.values()):
        said = own if own is general else [*general, *own]
        omitted = {name for it in said for name in it.omitted}
        drawn = {name for it in said for name in it.drawn} or (set(_QUANTITIES) - omitted if omitted else set())
        if not drawn:
            continue
        best = max(said, key=lambda it: (it.drawn == drawn, it.is_complete, it.is_a_list))
        # No study leaves out the visibility: such a list was read in part.
        has_more = "visibility" not in drawn or bool(drawn & omitted)
        has_more = has_more or has_words("{filed_apart}|{unfinished}", *(it.statement.passage.text for it in said))
        is_sure = len(drawn) == len(_QUANTITIES) or (not has_more and any(it.is_a_list for it in said))
        listed = best.statement.giving("diagrams", _listed(drawn), is_sure=is_sure)
        yield replace(
            listed, case=own[0].statement.case, is_preferred=best.is_complete and best.drawn in (drawn, set())
        )


def turn_back(statements: Sequence[Statement]) -> Iterator[Statement]:
    """All the criteria that the assumptions name. Beside a negation, one may be named only to be ruled out."""
    criteria: dict[str, Statement] = {}
    is_sure = True
    for statement in (it for it in statements if it.key == "~turn_back" and it.is_sure and not it.case):
        clause = _turning_clause(statement.passage.text)
        named = [name for name in _QUANTITIES if has_words(f"{{turn_at_{name}}}", clause)]
        if named != ["visibility"] and has_words("{rules_out}", clause):
            named, is_sure = [name for name in named if name == "visibility"], is_sure and has_words("{only}", clause)
        criteria = dict.fromkeys(named, statement) | criteria
    if criteria:
        quoted = criteria[max(criteria, key=_QUANTITIES.index)]
        is_sure = is_sure and "visibility" in criteria
        yield quoted.giving("assumptions.turn_back.criteria", _listed(set(criteria)), is_sure=is_sure)


def _diagrams_in(statement: Statement) -> _Diagrams:
    text, drawn, omitted = statement.passage.text, set[str](), set[str]()
    for start, end in spans("{quantities}", text):
        before, after = text[:start].rpartition(";")[2], text[end:].partition(";")[0]
        named = {name for name in _QUANTITIES if has_words(f"{{of_{name}}}", text[start:end])}
        if has_words("{not_drawn_before}$", before) or has_words("^{not_drawn_after}", after):
            omitted |= named
        elif not drawn or has_words("{diagram} {~3}$|{overlaid} {~1}$", before) or has_words("^ {~3}{drawn}", after):
            drawn |= named
    is_all = not omitted and has_words("{four_diagrams}", text) and not (drawn and has_words("{only}", text))
    return _Diagrams(statement, frozenset(_QUANTITIES if is_all else drawn), frozenset(omitted))


def _turning_clause(text: str) -> str:
    """From where the sentence turns to the subject."""
    start = min((start for start, _ in spans("{turns_back}", text)), default=0)
    return re.split("[;:]", text[:start])[-1] + text[start:]


def _listed(names: set[str]) -> str:
    return f"{LIST_MARK} ".join(name for name in _QUANTITIES if name in names)

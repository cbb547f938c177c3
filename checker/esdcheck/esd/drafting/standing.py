"""Whose value a figure is, and of which scenario."""

import re
from enum import Enum, auto
from functools import lru_cache

from esdcheck.esd.drafting.cases import CaseName, CaseNames
from esdcheck.esd.drafting.lexicon import has_words, words
from esdcheck.esd.drafting.mentions import Mention
from esdcheck.esd.drafting.passages import Passage
from esdcheck.esd.drafting.titles import is_of_variants

UNNAMED_VARIANT = "?"
_OF_TRAFFIC = ("daily", "hourly", "number", "vehicles", "year", "share")
_MARKS = "(?P<others>{others}|{limit})|(?P<advised>{advises})|(?P<ours>{ours})"


class Standing(Enum):
    OURS = auto()
    DOUBTFUL = auto()
    OTHERS = auto()
    """The last study's, a neighbour's, a drill's, or what the operator aims at."""


def standing_of(mention: Mention, is_another: bool = False) -> Standing:
    """`is_another`: it is not about the same thing as the figure before it."""
    passage = mention.passage
    if (has_words("{instead} {~3}$", mention.before) and not is_another) or has_words(
        "^ {~4}(?:{others}|{limit})", re.split("[,;(]", mention.after)[0]
    ):
        is_kept = has_words("{ours}", mention.before) and not has_words("{instead}", mention.before)
        return Standing.OURS if is_kept else Standing.OTHERS
    # “60 min in 2012” is the last study's. A flow's year is its forecast.
    if mention.amount.family not in _OF_TRAFFIC and has_words("^ (?:en|in) {year}", mention.after):
        return Standing.OURS if has_words("{ours}", mention.before) else Standing.OTHERS
    if has_words("{set_aside}", mention.after) and not has_words("{ours}", passage.text):
        return Standing.OTHERS
    if has_words("{changed_from}$", mention.before) and has_words(
        "^ ?(?:à|to) (?!l'origine|l'allumage|t ?[0=])", passage.text[mention.amount.end :]
    ):
        return Standing.OTHERS
    return standing_in(passage, mention.earlier + mention.before)


def standing_in(passage: Passage, before: str) -> Standing:
    """The last mark before the words decides; else the table's, the paragraph's, and the heading's."""
    # An aside that has closed says nothing of what follows it.
    before = re.sub(r"\([^()]*\)|(?:contrairement|à la difference|unlike|par rapport|compared)[^,]*,", "", before)
    before = words("^{giving_reason}[^;]*,").sub("", before)
    if mark := _last_mark(before):
        is_followed = has_words("{followed}", passage.text) and not has_words(
            "{instead}|mais|but|toutefois|however", passage.text
        )
        if mark == "advised" and not is_followed:
            return Standing.DOUBTFUL
        return Standing.OTHERS if mark == "others" else Standing.OURS
    for text in (passage.head, *passage.labels):
        if mark := _last_mark(text):
            return Standing.OTHERS if has_words("{others}|{limit}", text) else Standing.OURS
    if has_words("{ours}", passage.text):
        return Standing.OURS
    is_compared = has_words("{ours}|compar\\w*|évolution|changes?", *passage.frames)
    if has_words("{elsewhere}", *passage.headings[:2]) or (
        has_words("{others}|{limit}", *passage.frames) and not is_compared
    ):
        return Standing.OTHERS
    is_carried = passage.table is None and _last_mark(passage.previous[-200:]) == "others"
    return Standing.DOUBTFUL if is_carried and has_words("{past}", passage.text) else Standing.OURS


def cases_of(mention: Mention, names: CaseNames) -> list[CaseName]:
    """Its own words come first. A list of figures goes with a list of cases, in order."""
    own = [uncompared(text) for text in (mention.after, mention.before)]
    attached = re.split(r"[,;](?!\d)", own[0])[0]
    named = names.named_in(attached if len(attached) < 60 else "") or names.named_in(own[1]) or names.named_in(attached)
    named = named or names.named_in(_last_names(uncompared(mention.earlier)))
    cases = cases_in(mention.passage, names, named, mention.own)
    if mention.count > 1 and len(cases) > 1:
        return cases[mention.rank : mention.rank + 1] if len(cases) == mention.count else []
    return cases


def cases_in(passage: Passage, names: CaseNames, named: list[CaseName], own: str) -> list[CaseName]:
    by_heading = next(filter(None, map(names.named_in, passage.headings)), list(passage.running))
    if any(name.sensitivity and CaseName(name.scenario) in by_heading for name in passage.running):
        by_heading = list(passage.running)
    variants = [name for name in by_heading if name.sensitivity]
    by_table = next(filter(None, map(names.named_in, (*passage.labels, *passage.frames))), [])
    in_row = [name for _, text in passage.row for name in names.named_in(text) if name.sensitivity]
    carried = names.named_in(_last_names(uncompared(passage.previous)))
    if by_heading and not any(name.sensitivity for name in carried):
        carried = []
    cases = named or by_table or (carried if len(carried) == 1 else []) or by_heading
    cases = [name for name in cases if name.sensitivity] or cases
    if any(name.sensitivity for name in cases):
        is_base = has_words("{base_case}", passage.head) or has_words("@ {~3}{base_case}|{base_case} {~2}@", own)
        return [CaseName(name.scenario) for name in cases] if is_base else cases
    # “90 s (180 s as a sensitivity)” speaks of one only within its brackets.
    sentence = re.sub(r"\([^()]*\)", "", passage.text)
    is_varied = has_words("{variant}", own, passage.head, *passage.labels, *passage.frames, sentence)
    is_varied = is_varied or any(map(is_of_variants, passage.headings[:3]))
    if not (is_varied or variants) or has_words("{base_case}", own, passage.head):
        return cases
    # In a sensitivity case's passage, its scenario is named only as what it varies.
    earlier = reversed(names.named_in(uncompared(passage.previous)))
    nearby = [*in_row, *(name for name in earlier if name.sensitivity), *variants]
    fitting = [name for name in nearby if not cases or CaseName(name.scenario) in cases]
    return fitting[:1] or [CaseName(name.scenario, UNNAMED_VARIANT) for name in cases or [CaseName("")]]


@lru_cache(maxsize=4096)
def _last_mark(text: str) -> str | None:
    return next((found.lastgroup for found in reversed(list(words(_MARKS).finditer(text)))), None)


def _last_names(text: str) -> str:
    return next(reversed(words("{case}").findall(text)), "")


def uncompared(text: str) -> str:
    return words("{comparison}").sub("", text) if has_words("{case}", text) else ""

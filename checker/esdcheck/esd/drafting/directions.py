"""Which way the people of a count had set off: by its words, by the report's legend, or by elimination."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from esdcheck.esd.drafting.amounts import unit_in
from esdcheck.esd.drafting.lexicon import has_words, words
from esdcheck.esd.drafting.passages import Passage
from esdcheck.esd.drafting.statements import Statement

LOST, WAYS = "~lost", ("~right_way", "~wrong_way")
_MOST_NOTES, _LONGEST_SIGN, _MOST_LABELS = 60, 14, 24
_EITHER = "(?P<wrong_way>{wrong_way})|(?P<right_way>{right_way})"


class Reading(NamedTuple):
    key: str
    is_sure: bool = True


def ways_in(text: str) -> list[str]:
    """In their order."""
    return list(dict.fromkeys(f"~{found.lastgroup}" for found in words(_EITHER).finditer(text)))


def ways_beside(gaps: Sequence[str]) -> list[Reading]:
    """Of counts that each have their direction, all before them or all after. One that has none is their sum."""
    leading = [ways_in(gap) * has_words("(?:{right_way}|{wrong_way})[\\s:=)]*$", gap) for gap in gaps[:-1]]
    own = leading if leading[-1] else [ways_in(gap) for gap in gaps[1:]]
    named = [way for ways in own for way in ways]
    if max(map(len, own)) == 1 and (len(own) == 1 or sorted(named) == list(WAYS)):
        return [Reading(ways[0] if ways else LOST) for ways in own]
    return []


class Legend:
    def __init__(self, statements: Sequence[Statement]) -> None:
        passages = (it.passage for it in statements if it.key == "~a_way")
        notes = (f"{it.row[0][1]} : {it.text}" if len(it.row) == 1 else it.text for it in passages)
        self._notes = list(dict.fromkeys(notes))[:_MOST_NOTES]
        self._of_pairs = [note for note in self._notes if has_words("{pair_note}", note)]

    def of_labels(self, labels: Sequence[str], passage: Passage) -> dict[str, Reading]:
        """What each line of a table counts. Those that count no losses are left out."""
        names = [it for it in list(dict.fromkeys(labels))[:_MOST_LABELS] if not counts_others(it)]
        ways = {it: found[0] for it in names if len(found := ways_in(it) or self._explained(it, passage)) == 1}
        # Beside those who are lost, a table may count all who went the same way.
        said = {way for name, way in ways.items() if has_words("{lost}", name)}
        readings = {name: Reading(way) for name, way in ways.items() if way not in said or has_words("{lost}", name)}
        others = [it for it in names if it not in ways]
        is_framed = has_words("{lost}", *passage.frames, *(head for head, _ in passage.row[:1]))
        if len(others) == 1 and (has_words("{of_which}", *ways) or (is_framed and len(set(labels)) == 1)):
            return readings | {others[0]: Reading(LOST)}
        unknown = [it for it in others if not _is_of_both(it)]
        lacking = [way for way in WAYS if way not in ways.values()]
        if len(unknown) == len(lacking) and (ways or is_framed or has_words("{lost}", *unknown)):
            readings |= {name: Reading(way, bool(ways)) for name, way in zip(unknown, lacking, strict=True)}
        # “People” alone may be all who are there.
        summing = "{lost}|{right_way}" + "|{total}|^all" * (is_framed or bool(readings))
        sums = [it for it in others if (has_words(summing, it) or (is_framed and not it))]
        return {it: Reading(LOST) for it in sums if it not in unknown or len(names) == 1} | readings

    def of_figures(self, numbers: Sequence[float], texts: Sequence[str], passage: Passage) -> list[Reading]:
        """Several counts in one cell: “12 / 7”, “19 (7)”, “12 + 7 = 19”."""
        if len(numbers) == 3 and 2 * max(numbers) == sum(numbers):
            parts = self._of_two(texts, passage, are_parts=True)
            sum_leads = numbers[0] == max(numbers) and not re.search("= ?@[^@]*$", texts[0])
            return [Reading(LOST), *parts] if sum_leads else [*parts, Reading(LOST)]
        return self._of_two(texts, passage) if len(numbers) == 2 else [Reading(LOST, False)] * len(numbers)

    def _of_two(self, texts: Sequence[str], passage: Passage, *, are_parts: bool = False) -> list[Reading]:
        """The nearest words that name a direction give the order. Without any, the usual order is only likely."""
        near = (*texts, *passage.frames, *(head for head, _ in passage.row[:1]))
        for text in (*near, *filter(passage.previous.__contains__, self._of_pairs), *self._agreed_note()):
            ways = ways_in(text)
            if len(ways) == 2:
                return [Reading(way) for way in ways]
            if ways and has_words("{of_which}", text) and not are_parts:
                return [Reading(LOST), Reading(ways[0])]
            if ways:
                is_sure = "+" in text and ways_in(text.rpartition("+")[2]) == ways
                return [Reading(way, is_sure) for way in sorted(WAYS, key=ways[0].__eq__)]
        return [Reading(way, False) for way in WAYS]

    def _agreed_note(self) -> list[str]:
        notes = [it for it in self._of_pairs if len(ways_in(it)) == 2] or self._of_pairs
        return notes[:1] if len({tuple(ways_in(it)) for it in notes}) == 1 else []

    def _explained(self, label: str, passage: Passage) -> list[str]:
        """The direction that a note gives to a sign of the firm's own: “I+ : …”, or “… (I+)”."""
        sign = words("{lost}|{people}").sub("", label).strip(" ,:()")
        if not 0 < len(sign) <= _LONGEST_SIGN or has_words("{total}", sign):
            return []
        own = re.escape(sign)
        meaning = re.compile(rf"(?<!\w){own} ?(?:[:=(]|designe|compte|denotes)([^;.()=:]*)|([^;.,()]{{1,60}})\({own}\)")
        found = (it for note in (*passage.frames, *self._notes) for it in meaning.finditer(note))
        return list({way for it in found for way in ways_in(it[1] or "")[:1] + ways_in(it[2] or "")[-1:]})


def _is_of_both(label: str) -> bool:
    rest = words("{lost}|{people}|{counted}").sub("", label)
    return len(ways_in(label)) == 2 or has_words("{total}|^all", label) or not re.search(r"[a-z\d+]|-$", rest)


def counts_others(label: str) -> bool:
    """Whether it counts those who are there, or saved, or anything but people."""
    unit = unit_in(label)
    if has_words("^{not_lost}|%", label) or (unit and unit[0] != "people" and not has_words("{zone}", label)):
        return True
    is_a_bound = has_words("{zone_label}", label) and not ways_in(label)
    return (is_a_bound or has_words("{not_lost}", label)) and not has_words("{lost}", label)

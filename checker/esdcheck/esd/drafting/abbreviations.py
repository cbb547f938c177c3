"""A report's own shorthand: the abbreviations that it coins, such as BD for “bonne direction”, and its times."""

import re
from collections.abc import Iterator

from esdcheck.base.text import Language
from esdcheck.esd.drafting.lexicon import folded, has_words, listed
from esdcheck.readers.documents import Document

# With a digit, it is the code of an event or a scenario.
_SHORT = "[A-Z]{2,6}"
_IN_BRACKETS = re.compile(rf"\(({_SHORT})\)")
_DEFINED = re.compile(rf"\b({_SHORT}) ?[:=] ([^;.:=,]{{4,70}})")
_SOUGHT = "{lost}|{right_way}|{wrong_way}|{exit}|{rescue}|{flowing}|{blocked}|{leaving}|{light}|{heavy}|{occupancy}"
# In French, “un car” is a coach, and a bare “car” means “because”.
_FRENCH_CAR = re.compile(r"(^|/|\b(?:un|le|du|au|par|chaque|\d+) |(?=\bcars\b))(cars?\b)")
_CUT_SHORT = re.compile(r"\b([a-z]{3,7})\.")
_COLON_TIME = re.compile(r"(?<![\d:])(\d\d?):([0-5]\d)(?![\d:])")
_MOST, _LONGEST = 60, 70
# In minutes: by then, some fire of the report has been detected.
_EARLY = 3


class Abbreviations:
    def __init__(self, document: Document, language: Language | None) -> None:
        self._is_french, self._counts_minutes = language == "fr", _counts_minutes(document)
        self._meanings: dict[str, str] = {}
        for short, long in _definitions(document):
            meaning = folded(long).strip()
            is_new = len(self._meanings) < _MOST and not has_words(_SOUGHT, short.lower())
            if is_new and len(meaning) <= _LONGEST and not re.search(r"\d", meaning) and has_words(_SOUGHT, meaning):
                self._meanings.setdefault(short.lower(), meaning)
        self._pattern = re.compile(rf"(?<![a-z0-9])(?:{'|'.join(self._meanings) or '(?!)'})(?![a-z0-9])")

    def spelt_out(self, text: str, plain: str) -> str:
        """`plain` is the folded text. Only capitals are abbreviations."""
        plain = self._pattern.sub(lambda it: self._meanings[it[0]] if text[it.start()].isupper() else it[0], plain)
        plain = _CUT_SHORT.sub(_in_full, _COLON_TIME.sub(r"\1'\2", plain) if self._counts_minutes else plain)
        return _FRENCH_CAR.sub(r"\1auto\2", plain) if self._is_french else plain


def _counts_minutes(document: Document) -> bool:
    """Whether `05:00` is five minutes. Times of day are seldom that early, and seldom all round."""
    times = {(int(one), int(other)) for block in document.blocks for one, other in _COLON_TIME.findall(block.text)}
    return (
        bool(times) and min(times)[0] <= _EARLY and 4 * sum(seconds % 5 == 0 for _, seconds in times) > 3 * len(times)
    )


def _in_full(found: re.Match[str]) -> str:
    return next((word for word in listed("cut_short") if word.startswith(found[1])), found[0])


def _definitions(document: Document) -> Iterator[tuple[str, str]]:
    for row in (row for table in document.tables for row in table.rows if len(row) in (2, 4)):
        for short, long in zip(row[::2], row[1::2], strict=True):
            shorts, longs = re.split(" ?[/,] ?", short.text), re.split(" ?[/,] ?", long.text)
            if all(re.fullmatch(_SHORT, it) for it in shorts):
                yield from zip(shorts, longs if len(longs) == len(shorts) else [long.text], strict=False)
    for block in document.blocks:
        yield from _DEFINED.findall(block.text)
        for found in _IN_BRACKETS.finditer(block.text):
            before = block.text[max(0, found.start() - _LONGEST) : found.start()]
            initials = [word.start() for word in re.finditer(r"\b\w{3,}", before)]
            # It stands for about as many words as it has letters, from one with its initial.
            starts = [at for at in initials[-len(found[1]) - 1 :] if folded(before[at]) == found[1][0].lower()]
            yield from ((found[1], before[start:]) for start in starts[:1])

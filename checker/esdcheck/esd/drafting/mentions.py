"""Each amount of a passage with its own words: those that belong to it and not to its neighbour."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from esdcheck.base.text import Language
from esdcheck.esd.drafting.amounts import Amount, amounts_in
from esdcheck.esd.drafting.passages import Passage

# Amounts of these families compete for the same words.
_ALIKE = {"position": "length", "chainage": "length", "people": "number", "flux": "temperature", "ratio": "share",
          "concentration": "temperature", "production": "share"}  # fmt: skip
_STRONG = re.compile(
    r" ?;|,? (?:puis|then|tandis que|alors que|la ou|while|whereas|mais|but)\b|, (?:et|and)\b| - (?=[a-z])"
    r"|(?:(?<![a-z])|(?<=[a-z]{5}))\. (?=[a-z])"
    r"|(?<=[a-z)]) [›>→·•|](?= ?$| [a-z])"
)
_COMMA, _AND = re.compile(r",(?!\d)"), re.compile(r" (?:et|ou|and|or) (?!\d)| (?:et|ou|and|or) $")
_LEADS_ON = re.compile(r"(?:\b(?:a|au|de|en|des|vers|apres|sur|at|by|in|of|after|for|to)|[:=+(-]) ?$|^.{0,4}$")
_OPENS = re.compile(
    r"\W*(?:(?:et|and|puis|then|enfin) )?(?:a|at|vers|des|apres|after|by|au bout de)? ?(?:t ?0? ?[+=] ?)?$"
)


@dataclass(frozen=True, slots=True)
class Mention:
    passage: Passage
    amount: Amount
    before: str
    after: str
    earlier: str
    """The sentence up to its own words."""
    amounts: tuple[Amount, ...]
    """All those of its passage."""
    rank: int = 0
    count: int = 1
    """So many amounts stand in its list, and share its words."""

    @property
    def kin(self) -> str:
        return _ALIKE.get(self.amount.family, self.amount.family)

    @property
    def own(self) -> str:
        return f"{self.before}@{self.after}"

    @property
    def near(self) -> tuple[str, ...]:
        return (self.own, *(f"{label} : @" for label in self.passage.labels))


def mentions_in(passage: Passage, language: Language | None) -> list[Mention]:
    families: dict[str, list[list[Amount]]] = {}
    for amount in (amounts := amounts_in(passage.text, language, passage.unit)):
        lists = families.setdefault(_ALIKE.get(amount.family, amount.family), [])
        follows = lists and (amount.is_listed or (amount.is_bound and lists[-1][-1].is_bound))
        if follows and amount.family == lists[-1][-1].family and amount.start - lists[-1][-1].end < 12:
            lists[-1].append(amount)
        else:
            lists.append([amount])
    mentions = (mention for lists in families.values() for mention in _parted(passage, lists, amounts))
    return sorted(mentions, key=lambda mention: mention.amount.start)


def _parted(passage: Passage, lists: list[list[Amount]], amounts: tuple[Amount, ...]) -> Iterator[Mention]:
    text, start = passage.text, 0
    for own, following in pairwise([*lists, []]):
        before, end = text[start : own[0].start], own[-1].end
        gap = text[end : following[0].start] if following else text[end:]
        words_follow = bool(_OPENS.fullmatch(before)) and not (start and before.strip(" ,") in ("et", "and"))
        cut = _cut(gap, words_follow) if following else len(gap)
        for rank, amount in enumerate(own):
            yield Mention(passage, amount, before, gap[:cut], text[:start], amounts, rank, len(own))
        start = end + (cut or 0)


def _cut(gap: str, words_follow: bool) -> int | None:
    """Where one amount's words end and the next one's begin. With no sign of it, both have them all."""
    if re.match(" ?:", gap) and (another := re.search(r"t ?0? ?[+=] ?$", gap)):
        return another.start()
    if (bracket := gap.rfind("(")) > gap.rfind(")") and bracket < 2:
        return 0
    if strong := list(_STRONG.finditer(gap)):
        return strong[-1 if words_follow else 0].start()
    commas, ands = ([found.start() for found in sign.finditer(gap)] for sign in (_COMMA, _AND))
    if words_follow:
        return max(commas + ands, default=None if _LEADS_ON.search(gap) else len(gap))
    return 0 if 0 in ands else commas[0] if commas else max(ands, default=None)

"""All that one report seems to state, before any of it is weighed against the rest."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import zip_longest
from typing import Any

from esdcheck.base.limits import Limit
from esdcheck.base.text import Language, Text
from esdcheck.esd.drafting import triggers
from esdcheck.esd.drafting.cases import CaseName, CaseNames
from esdcheck.esd.drafting.grammar import LOOSE, Meaning, meanings
from esdcheck.esd.drafting.lexicon import has_words, listed, spans, words
from esdcheck.esd.drafting.mentions import Mention, mentions_in
from esdcheck.esd.drafting.passages import Passage
from esdcheck.esd.drafting.sections import passages_of
from esdcheck.esd.drafting.standing import Standing, cases_in, cases_of, standing_in, standing_of, uncompared
from esdcheck.esd.drafting.tables import parts_of
from esdcheck.esd.wording.prose import Quote
from esdcheck.quantities import Measure
from esdcheck.readers.documents import Document, ReportTable
from esdcheck.readers.documents.model import SPLIT_IT

AMOUNTS = Limit(100_000, Text("figures in a report", "valeurs chiffrées par rapport"), SPLIT_IT)
EVERY_SCENARIO = CaseName("*")
_MOST_WEIGHED, _MOST_TRIGGERS = 200, 60

Value = Measure | str | tuple[Measure, ...] | tuple[tuple[Measure, Measure], ...]

_Hits = list[tuple[int, int, str]]


@dataclass(frozen=True, slots=True)
class Statement:
    key: str
    """In the dossier, or in `case` where there is one. A name after ~ has yet to be put together."""
    value: Value
    passage: Passage
    case: CaseName | None = None
    is_sure: bool = True
    is_preferred: bool = False
    mention: Mention | None = None
    is_ours: bool = True
    """Beyond doubt this study's, even if what it gives is not."""
    is_named: bool = True
    is_unlabelled: bool = False

    @property
    def quote(self) -> Quote:
        return self.passage.quote

    @property
    def measure(self) -> Measure:
        assert isinstance(self.value, Measure)
        return self.value

    def giving(self, key: str, value: Value | None = None, *, is_sure: bool = True) -> "Statement":
        return replace(self, key=key, value=self.value if value is None else value, is_sure=self.is_sure and is_sure)


def statements_in(document: Document, language: Language | None) -> list[Statement]:
    parts = parts_of(document)
    names, statements, count = CaseNames(document, parts, language), list[Statement](), 0
    tables = [(part, following) for part, following in zip_longest(parts, parts[1:]) if isinstance(part, ReportTable)]
    rated = [it for table, following in tables for it in triggers.rated_in(table, following, names, language)]
    statements += (Statement(f"triggers[{code}].{key}", value, passage) for code, key, value, passage in rated)
    codes = list(dict.fromkeys(code for code, *_ in rated))[:_MOST_TRIGGERS]
    for passage in passages_of(parts, names):
        mentions = mentions_in(passage, language)
        AMOUNTS.enforce(count := count + len(mentions), document.location)
        last: dict[str, list[Meaning]] = {}
        for mention in mentions:
            cases = cases_of(mention, names)
            found = list(meanings(mention, [it.topic for it in last.get(mention.kin, ())], bool(cases)))
            # “2 per car, against 1.5 per lorry” rejects neither.
            earlier = {it.key for it in last.get(mention.kin, ())} - {"*.~moment"}
            is_another = bool(earlier) and not {it.key for it in found} & earlier
            statements += _of_mention(mention, found, cases, is_another and any(it.topic.kinds for it in found))
            last[mention.kin] = [meaning for meaning in found if meaning.key != LOOSE]
        statements += [*_of_words(passage, names), *_of_trigger(passage, codes, names), *_of_likeness(passage, names)]
    return statements


def _of_likeness(passage: Passage, names: CaseNames) -> Iterator[Statement]:
    """“The same fire as in S2.”"""
    for subject in ("fire", "timeline") if has_words("{case}", passage.text) else ():
        for start, end in spans(f"{{same_{subject}}}[^;.]{{0,40}}{{case}}", passage.text):
            others, before = names.named_in(passage.text[start:end]), passage.text[:start]
            cases = cases_in(passage, names, names.named_in(before), before)
            if len(others) == len(cases) == 1 and others != cases:
                yield Statement(f"~like.{subject}", others[0].name, passage, cases[0])


def _of_trigger(passage: Passage, codes: Sequence[str], names: CaseNames) -> Iterator[Statement]:
    if len(named := triggers.named_in(passage, codes)) == 1:
        cases = cases_in(passage, names, names.named_in(uncompared(passage.text)), passage.text)
        yield from (Statement("trigger", named[0], passage, case) for case in cases if not case.sensitivity)


def _of_mention(mention: Mention, found: list[Meaning], cases: list[CaseName], is_another: bool) -> Iterator[Statement]:
    found = [meaning for meaning in found if meaning.key or meaning.topic.varies]
    if mention.amount.family in ("number", "dash") and not (cases and mention.passage.table):
        found = [meaning for meaning in found if meaning.key != LOOSE]
    if mention.passage.is_header and not has_words("{case}", mention.passage.text):
        # A header's other figures only name its cells.
        found = [meaning for meaning in found if meaning.key in ("traffic.horizon_year", "~visibility")]
    if not found or (standing := standing_of(mention, is_another)) is Standing.OTHERS:
        return
    passage, amount = mention.passage, mention.amount
    for topic, key, is_sure, is_named, is_unlabelled in found:
        is_sure = is_sure and standing is Standing.OURS and ("~" in key or not amount.is_bound)
        is_preferred = bool(topic.prefers and has_words(topic.prefers, *mention.near))
        statement = Statement(
            key,
            Measure.of(amount.magnitude, amount.unit or topic.unit),
            passage,
            None,
            is_sure,
            is_preferred,
            mention,
            standing is Standing.OURS,
            is_named,
            is_unlabelled,
        )
        varies = topic.varies and (key if topic.varies.startswith("~") else topic.varies)
        yield from _placed(statement, cases, varies if key == topic.key or key.startswith("~") else None, topic.shared)


def _of_words(passage: Passage, names: CaseNames) -> Iterator[Statement]:
    text = passage.text
    if not re.search("[a-z]", text) or (passage.is_header and not has_words("{case}", text)):
        return
    if has_words("^{answer}", text):
        # A cell that answers its label.
        text = " ".join(label for label in passage.labels if label != passage.head) + f" : {text}"
    elif has_words("^{answer}", *(cell for head, cell in passage.row if not has_words("^{remark_header}", head))):
        return
    has_case = bool(passage.running) or has_words("{case}", *passage.around, *passage.headings)
    for phrase, hits in _phrases_in(text, has_case):
        for start, end, value in _values_in(phrase, hits, text, passage):
            if (standing := standing_in(passage, text[:start])) is Standing.OTHERS:
                continue
            named = _named_beside(text[:start], text[end:], names)
            is_title = passage.is_title or passage.is_header or bool(passage.table or names.named_in(text[:12]))
            is_sure = standing is Standing.OURS and (is_title or not phrase.get("in_title"))
            statement = Statement(phrase["key"], value, passage, None, is_sure, is_preferred=passage.is_title)
            cases = cases_in(passage, names, named, text)
            yield from _placed(statement, cases, phrase.get("varies"), phrase.get("shared"))


@lru_cache(maxsize=8192)
def _phrases_in(text: str, has_case: bool) -> list[tuple[Mapping[str, Any], _Hits]]:
    """Those that have a value in the text. Most texts have none, and cells come back again and again."""
    sought = (it for it in listed("phrases") if has_case or "shared" in it or it["key"][:1] not in ("", "*"))
    found = (
        (it, [(*at.span(), value) for value, written in it["values"].items() for at in words(written).finditer(text)])
        for it in sought
    )
    return [(phrase, hits) for phrase, hits in found if hits]


def _named_beside(before: str, after: str, names: CaseNames) -> list[CaseName]:
    """“3D for S1” names its cases after it; else those of its clause come first."""
    own = re.split("[,;]| (?:et|and) (?![\ue000-\uefff])", after)[0]
    named = names.named_in(own) if has_words("^ (?:pour|for) {~1}{case}", own) else []
    return named or names.named_in(before.rpartition(";")[2]) or names.named_in(after)


def _values_in(phrase: Mapping[str, Any], hits: _Hits, text: str, passage: Passage) -> Iterator[tuple[int, int, str]]:
    """The hits that hold where they stand, each with its value."""
    near = (text, *passage.labels)
    if "beside" in phrase and not has_words(phrase["beside"], *near, *passage.frames):
        return
    if "unless" in phrase and has_words(phrase["unless"], *near):
        return
    if "needs" in phrase and not has_words(phrase["needs"], *passage.around):
        return
    for start, end, value in hits:
        is_inside = any(first <= start and end <= last and last - first > end - start for first, last, _ in hits)
        clause = re.split("[,;:]| (?:mais|but|et|and) ", text[:start])[-1]
        is_denied = has_words("{denial}$", clause) or has_words("^ ?{denied}|^{answered_no}", text[end:])
        if not is_inside and value != "nothing" and (answer := phrase.get("denied") if is_denied else value):
            yield start, end, answer


def _placed(statement: Statement, cases: list[CaseName], varies: str | None, shared: str | None) -> Iterator[Statement]:
    """The statement for each case that it is about, or for the study."""
    key, passage = statement.key.removeprefix("*."), statement.passage
    is_of_a_case = key != statement.key or bool(varies and varies.startswith("~"))
    if not cases and not is_of_a_case and key:
        yield statement
    elif not cases and shared and has_words(shared, "@", *passage.around):
        is_sure = statement.is_sure and not has_words("{unnamed_exception}", passage.text)
        yield replace(statement, key=key, case=EVERY_SCENARIO, is_sure=is_sure)
    elif not cases and varies and varies.startswith("~"):
        yield statement
    for case in cases:
        if case.sensitivity:
            yield from [replace(statement, key=varies, case=case)] if varies and case.scenario else []
        elif is_of_a_case:
            yield replace(statement, key=key, case=case)
        elif key.startswith("~"):
            yield replace(statement, case=case)
        elif key:
            # A scenario's story may tell of a result in the words of an assumption.
            is_kept = has_words("{ours}", passage.text)
            yield replace(statement, is_sure=statement.is_sure and is_kept, is_ours=statement.is_ours and is_kept)


def loose(statements: Sequence[Statement], *families: str) -> list[Statement]:
    """The figures of these families that no topic took."""
    return [it for it in statements if it.key == LOOSE and it.mention and it.mention.amount.family in families]


def weighed(statements: Sequence[Statement]) -> list[Statement]:
    """Of the statements of one key, those that count: each value once, where it is first stated."""
    sure = [statement for statement in statements if statement.is_sure]
    best = [statement for statement in sure if statement.is_preferred] or sure or list(statements)
    # An assumption that may be stated twice is worth a question, but a scenario's story is full of stray figures.
    best = [statement for statement in best if statement.is_named or not statement.case] or best
    distinct: list[Statement] = []
    for statement in best[:_MOST_WEIGHED]:
        if not any(is_same(statement.value, other.value) for other in distinct):
            distinct.append(statement)
    return distinct


def agreed(statements: Sequence[Statement], key: str, case: CaseName | None = None) -> Statement | None:
    """The one value that the report surely gives to a key."""
    return undisputed([statement for statement in statements if statement.key == key and statement.case == case])


def undisputed(statements: Sequence[Statement]) -> Statement | None:
    """Of statements of one key."""
    distinct = weighed(statements)
    return distinct[0] if len(distinct) == 1 and distinct[0].is_sure else None


def is_same(one: object, other: object) -> bool:
    if isinstance(one, Measure) and isinstance(other, Measure):
        return one.converts_to(other.unit) and one.compare(other) == 0
    if isinstance(one, tuple | list) and isinstance(other, tuple | list):
        return len(one) == len(other) and all(map(is_same, one, other))
    return one == other

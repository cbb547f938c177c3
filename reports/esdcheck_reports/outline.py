"""What goes where in a report: the findings grouped and ranked, and how many of them page one can hold."""

import math
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import TypeVar

from esdcheck.base.text import Language, Text
from esdcheck.engine.pack import RuleInfo
from esdcheck.engine.result import Finding, Result
from esdcheck.engine.verdict import Outcome
from esdcheck.study.exhibits import Table

K = TypeVar("K", bound=Hashable)

TO_SETTLE = (Outcome.ERROR, Outcome.DEVIATION, Outcome.MISSING)
_SPELT_OUT = (Outcome.ERROR, Outcome.DEVIATION, Outcome.JUSTIFIED)
_LISTED = (Outcome.MISSING, Outcome.PASS, Outcome.NOT_APPLICABLE)
TITLE_LETTERS, MESSAGE_LETTERS = 140, 190

# The layout of page one, in points, as templates/style.css sets it. Each estimate errs on the tall side.
_FREE_HEIGHT = 560
_TITLE_LINE, _TITLE_LETTERS_A_LINE = 21, 44
_LINE, _LETTERS_A_LINE, _LETTERS_A_HEADLINE = 10.2, 118, 92
_TABLE_TOP, _ROW, _HEADLINE_PADDING = 62, 13.2, 6
_FEWEST_HEADLINES, _MOST_HEADLINES, _MOST_LINES_OF_NOTES = 3, 15, 8


@dataclass(frozen=True)
class Group:
    """Findings of one rule that are shown together, the most serious first."""

    rule: RuleInfo
    findings: Sequence[Finding]

    @property
    def first(self) -> Finding:
        return self.findings[0]

    @property
    def subjects(self) -> list[str]:
        return list(dict.fromkeys(finding.subject for finding in self.findings if finding.subject))

    @property
    def anchor(self) -> str:
        return f"f-{self.first.fingerprint}"

    @property
    def headline(self) -> Text:
        """The first message, with the expected value if it does not say it."""
        message, expected = self.first.message, self.first.expected
        if expected is None or expected.en in message.en:
            return message
        return message + Text(" Expected: {value}.", " Attendu : {value}.").format(value=expected)

    @property
    def by_message(self) -> list["Group"]:
        return [Group(self.rule, same) for same in grouped(self.findings, lambda finding: finding.message).values()]

    @property
    def shared_remedy(self) -> Text | None:
        return self.first.remedy if all(other.remedy == self.first.remedy for other in self.findings) else None


@dataclass(frozen=True)
class SourceChapter:
    title: Text
    spelt_out: list[Group]
    listed: list[Group]


@dataclass(frozen=True)
class Outline:
    headlines: list[Group]
    left_out: int
    """Findings to settle that page one has no room for."""
    chapters: list[SourceChapter]
    questions: list[Group]


def outline_of(result: Result, language: Language) -> Outline:
    ranked = _groups(result, result.ranked(*TO_SETTLE))
    shown = _room_on_page_one(result, ranked, language)
    chapters = {rule.chapter: SourceChapter(rule.chapter, [], []) for rule in result.rules.values()}
    for group in _groups(result, result.ranked(*_SPELT_OUT)):
        chapters[group.rule.chapter].spelt_out.append(group)
    for group in _groups(result, result.ranked(*_LISTED)):
        chapters[group.rule.chapter].listed.append(group)
    return Outline(
        headlines=ranked[:shown],
        left_out=sum(len(group.findings) for group in ranked[shown:]),
        chapters=[chapter for chapter in chapters.values() if chapter.spelt_out or chapter.listed],
        questions=_groups(result, (finding for finding in result.findings if finding.outcome is Outcome.REVIEW)),
    )


def grouped(findings: Iterable[Finding], key: Callable[[Finding], K]) -> dict[K, list[Finding]]:
    groups = defaultdict(list)
    for finding in findings:
        groups[key(finding)].append(finding)
    return groups


def _groups(result: Result, findings: Iterable[Finding]) -> list[Group]:
    def likeness(finding: Finding) -> Hashable:
        return finding.rule, finding.outcome, finding.level, finding.direction, finding.in_baseline

    return [Group(result.rules[alike[0].rule], alike) for alike in grouped(findings, likeness).values()]


def _room_on_page_one(result: Result, ranked: Sequence[Group], language: Language) -> int:
    """The summary tables have the first claim: the ranked list is given in full further on."""
    title = min(len(result.title or result.path.name), TITLE_LETTERS)
    free = _FREE_HEIGHT - _TITLE_LINE * math.ceil(title / _TITLE_LETTERS_A_LINE)
    free -= sum(_height_of(table, language) for table in result.summary)
    notes = sum(0.3 + math.ceil(len(note[language]) / _LETTERS_A_HEADLINE) for note in result.notes)
    free -= _LINE * min(notes, _MOST_LINES_OF_NOTES)
    for count, group in enumerate(ranked[:_MOST_HEADLINES]):
        texts = [group.headline, *([group.first.impact.message] if group.first.impact else [])]
        lines = 1 + sum(math.ceil(min(len(text[language]), MESSAGE_LETTERS) / _LETTERS_A_HEADLINE) for text in texts)
        free -= _HEADLINE_PADDING + _LINE * lines
        if free < 0 and count >= _FEWEST_HEADLINES:
            return count
    return _MOST_HEADLINES


def _height_of(table: Table, language: Language) -> float:
    note = math.ceil(len(table.note[language]) / _LETTERS_A_LINE) if table.note else 0
    letters = (sum(len(cell[language]) + 3 for cell in row) for row in table.rows)
    more_lines = sum(count // int(0.8 * _LETTERS_A_LINE) for count in letters)
    return _TABLE_TOP + _ROW * len(table.rows) + _LINE * (note + more_lines)

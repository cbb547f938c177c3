"""A summary in GitHub-flavoured Markdown, for a job's page or a merge request."""

import re
from collections.abc import Iterator, Sequence

from esdcheck.base.output import one_line
from esdcheck.base.text import COLON, Language, Text
from esdcheck.engine.formats import Diff, Format, Run
from esdcheck.engine.result import Finding, Result
from esdcheck.engine.verdict import Outcome
from esdcheck.study.exhibits import Table
from esdcheck_reports import changes, gaps, words

# Markup, and the starts of bare links and emoji. An underscore inside a word is none.
_MARKUP = re.compile(
    r"[\\`*{}\[\]<>#|~&$]|(?<![^\W_])_|_(?![^\W_])|:(?=//|[a-z+][\w+-]{0,40}:)|(?<=www)\.|^[-+=]|(?<=\d)[.)](?= )", re.I
)
# A backslash does not keep a server from notifying @someone; a word joiner does.
_MENTION = str.maketrans({"@": "@\u2060"})
# GitHub drops a job summary above 1 MiB.
_MOST_FINDINGS = 200
_MOST_IN_A_PORTFOLIO = 5

_SECTIONS = (
    (Text("Deviations and gaps", "Écarts et manques"), (Outcome.ERROR, Outcome.DEVIATION, Outcome.MISSING)),
    (Text("Justified by the dossier", "Justifié par le dossier"), (Outcome.JUSTIFIED,)),
    (Text("To review", "À examiner"), (Outcome.REVIEW,)),
)


def escaped(text: str) -> str:
    return _MARKUP.sub(r"\\\g<0>", one_line(text).strip()).translate(_MENTION)


def render(run: Run) -> bytes:
    page = _Page(run.language)
    return _joined(page.portfolio(run) if run.is_portfolio else page.study(run.results[0]))


def render_diff(diff: Diff) -> bytes:
    return _joined(_Page(diff.language).diff(diff))


def _joined(blocks: Iterator[str]) -> bytes:
    return ("\n\n".join(filter(None, blocks)) + "\n").encode(errors="replace")


class _Page:
    def __init__(self, language: Language) -> None:
        self._language = language

    def study(self, result: Result) -> Iterator[str]:
        yield f"## {self._said(result.title or result.path.name)}"
        yield f"**{self._said(words.verdict_and_tally(result))}**"
        yield self._list([[fault.as_text()] for fault in result.faults])
        yield from map(self._said, words.remarks(result))
        absent = gaps.absent_keys(result)
        grouped = set(absent)
        for heading, outcomes in _SECTIONS:
            if findings := [finding for finding in result.ranked(*outcomes) if finding not in grouped]:
                yield f"### {self._said(heading)}"
                yield from self._findings(findings, _MOST_FINDINGS)
            if absent and Outcome.MISSING in outcomes:
                yield f"### {self._said(gaps.HEADING)}"
                yield self._list([[gap.section, *gap.keys] for gap in gaps.gaps(absent)])
                yield self._said(gaps.ADVISED_MARK)
        for table in result.summary:
            yield from self._table(table)

    def portfolio(self, run: Run) -> Iterator[str]:
        yield f"## {self._said(words.portfolio_verdict(run))}"
        for table in words.portfolio_tables(run):
            yield from self._table(table)
        for result in run.results:
            if words.needs_a_word(result):
                yield f"### {self._said(run.name_of(result))}"
                yield self._list([[fault.as_text()] for fault in result.faults[:_MOST_IN_A_PORTFOLIO]])
                yield from self._findings(words.urgent(result), _MOST_IN_A_PORTFOLIO)
                yield from map(self._said, words.portfolio_remarks(result))

    def diff(self, diff: Diff) -> Iterator[str]:
        for comparison in diff.comparisons:
            for rank, block in enumerate(changes.blocks(comparison, with_name=len(diff.comparisons) > 1)):
                yield f"{'###' if rank else '##'} {self._said(block.heading)}"
                yield self._list(block.items)

    def _said(self, text: Text | str) -> str:
        return escaped(Text.of(text)[self._language])

    def _list(self, items: Sequence[Sequence[Text | str]]) -> str:
        return "\n".join(
            f"{'  -' if rank else '-'} {self._said(line)}" for item in items for rank, line in enumerate(item)
        )

    def _findings(self, findings: Sequence[Finding], most: int) -> Iterator[str]:
        yield "\n".join(line for finding in findings[:most] for line in self._finding(finding))
        if len(findings) > most:
            yield self._said(words.MORE.format(count=len(findings) - most))
        if any(finding.impact for finding in findings[:most]):
            yield self._said(words.IMPACT_CAVEAT)

    def _finding(self, finding: Finding) -> Iterator[str]:
        about = [words.OUTCOMES[finding.outcome], words.qualifiers(finding), finding.location.as_text(), finding.clause]
        yield f"- **{self._said(words.name(finding.rule, finding.subject))}** ({self._said(Text.of(about))})"
        yield f"  - {self._said(finding.message)}"
        yield from (f"  - {self._said(label + COLON + text)}" for label, text in words.particulars(finding))

    def _table(self, table: Table) -> Iterator[str]:
        alignments = [":--" if rank < table.text_columns else "--:" for rank in range(len(table.columns))]
        header, *body = ([self._said(cell) for cell in row] for row in (table.columns, *table.rows))
        yield f"### {self._said(table.title)}"
        yield "\n".join(f"| {' | '.join(row)} |" for row in (header, alignments, *body))
        if table.note:
            yield self._said(table.note)


FORMAT = Format(render, render_diff=render_diff)

"""The terminal: deviations first, then the recomputed figures, then a one-line verdict."""

import io
from collections import defaultdict
from collections.abc import Iterable

from rich import box
from rich.console import Console
from rich.padding import Padding
from rich.table import Table as RichTable
from rich.text import Text as Styled

from esdcheck.base.output import one_line
from esdcheck.base.text import COLON, Text
from esdcheck.engine.formats import Format, Run
from esdcheck.engine.result import Finding, Result
from esdcheck.engine.verdict import Outcome
from esdcheck.study.exhibits import Table
from esdcheck_reports import words

_STYLES = {
    Outcome.ERROR: "bold magenta",
    Outcome.DEVIATION: "bold red",
    Outcome.MISSING: "bold yellow",
    Outcome.REVIEW: "cyan",
    Outcome.JUSTIFIED: "blue",
    Outcome.PASS: "green",
    Outcome.NOT_APPLICABLE: "dim",
}


def render(run: Run) -> bytes:
    screen = _Screen(run)
    for result in run.results:
        screen.result(result)
    return screen.text().encode(errors="replace")


class _Screen:
    def __init__(self, run: Run) -> None:
        self._run, self._buffer = run, io.StringIO()
        self._console = Console(
            file=self._buffer, force_terminal=run.colour, width=run.width, markup=False, highlight=False, emoji=False
        )

    def text(self) -> str:
        return "".join(line.rstrip() + "\n" for line in self._buffer.getvalue().splitlines())

    def result(self, result: Result) -> None:
        self._line(Text.of(result.title or result.path.name), "bold")
        for finding in result.ranked(Outcome.ERROR, Outcome.DEVIATION, Outcome.MISSING):
            self._finding(finding)
        self._questions(result.ranked(Outcome.REVIEW))
        for table in result.summary:
            self._table(table)
        for note in result.notes:
            self._line(note, "dim")
        self._line(
            words.verdict(result) + " (" + words.tally(result) + ")", "bold red" if result.exit_code else "bold green"
        )

    def _said(self, text: Text) -> str:
        return one_line(text[self._run.language])

    def _line(self, text: Text, style: str = "", indent: int = 0) -> None:
        self._console.print(Padding(Styled(self._said(text), style), (0, 0, 0, indent), expand=False))

    def _finding(self, finding: Finding) -> None:
        name = Text.join(" ", filter(None, (finding.rule, finding.subject)))
        self._line(
            words.OUTCOMES[finding.outcome] + " " + name + " (" + words.qualifiers(finding) + ")",
            _STYLES[finding.outcome],
        )
        self._line(finding.location.as_text() + ", " + finding.clause, "dim", 2)
        self._line(finding.message, indent=2)
        for label, text in (
            (words.FOUND, finding.found),
            (words.EXPECTED, finding.expected),
            (words.REMEDY, finding.remedy),
        ):
            if text:
                self._line(label + COLON + text, indent=2)

    def _questions(self, findings: Iterable[Finding]) -> None:
        by_rule: dict[str, list[Finding]] = defaultdict(list)
        for finding in findings:
            by_rule[finding.rule].append(finding)
        for rule, group in by_rule.items():
            self._line(words.OUTCOMES[Outcome.REVIEW] + f" {rule} " + group[0].message)

    def _table(self, table: Table) -> None:
        grid = RichTable(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
        for rank, column in enumerate(table.columns):
            grid.add_column(
                self._said(column), justify="left" if rank < table.text_columns else "right", overflow="fold"
            )
        for row in table.rows:
            grid.add_row(*map(self._said, row))
        self._line(table.title, "bold")
        self._console.print(grid)


FORMAT = Format(render)

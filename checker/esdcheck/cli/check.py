"""`esdcheck check`."""

import datetime
import shutil
import sys
from pathlib import Path
from typing import TYPE_CHECKING

import click

from esdcheck.base.output import write_atomically
from esdcheck.base.text import Language
from esdcheck.cli.console import emit, language_option, said, speak

if TYPE_CHECKING:
    from esdcheck.engine.result import FailOn


@click.command(help=said("Check a study.", "Vérifie une étude."))
@click.argument("path", type=click.Path(path_type=Path))
@click.option("--format", "format_name", default="text")
@click.option("--report", "reports", multiple=True, type=click.Path(path_type=Path))
@language_option
@click.option("--fail-on", type=click.Choice(["required", "advised", "never"]), default="required")
@click.option("--select", multiple=True)
@click.option("--ignore", multiple=True)
@click.option("--no-justifications", is_flag=True)
@click.option("--today", type=click.DateTime(["%Y-%m-%d"]))
@click.option("-v", "--verbose", is_flag=True)
def check(
    path: Path,
    format_name: str,
    reports: tuple[Path, ...],
    language: Language | None,
    fail_on: "FailOn",
    select: tuple[str, ...],
    ignore: tuple[str, ...],
    no_justifications: bool,
    today: datetime.datetime | None,
    verbose: bool,
) -> None:
    from esdcheck.engine import checking
    from esdcheck.engine.formats import Run, format_named, format_of

    shown, written = format_named(format_name), {report: format_of(report) for report in reports}
    result = checking.check(
        path,
        select=select,
        ignore=ignore,
        fail_on=fail_on,
        justifications=not no_justifications,
        today=today.date() if today else None,
        details=any(format.needs_details for format in (shown, *written.values())),
    )
    language = speak(result.language)
    emit(
        shown.render(
            Run((result,), language, verbose, sys.stdout.isatty(), shutil.get_terminal_size((100, 40)).columns)
        )
    )
    for report, format in written.items():
        inputs = [result.path.parent / source.file for source in result.inputs]
        write_atomically(report, format.render(Run((result,), language, verbose)), inputs)
    sys.exit(result.exit_code)

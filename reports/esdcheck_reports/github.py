"""GitHub Actions workflow commands, which annotate the files of a pull request."""

from esdcheck.base.output import one_line
from esdcheck.engine.formats import Format, Run
from esdcheck_reports import words
from esdcheck_reports.annotations import Annotation, annotations

_DATA = str.maketrans({"%": "%25", "\r": "%0D", "\n": "%0A"})
_PROPERTY = _DATA | str.maketrans({":": "%3A", ",": "%2C"})


def render(run: Run) -> bytes:
    verdict = words.portfolio_verdict(run) if run.is_portfolio else words.verdict_and_tally(run.results[0])
    lines = [*map(_command, annotations(run)), verdict[run.language]]
    return "".join(f"{line}\n" for line in lines).encode(errors="replace")


def _command(annotation: Annotation) -> str:
    place = annotation.location
    properties = {"file": place.file, "line": place.line, "col": place.line and place.column, "title": annotation.title}
    written = ",".join(
        f"{name}={one_line(str(value)).translate(_PROPERTY)}" for name, value in properties.items() if value
    )
    return f"::{annotation.severity} {written}::{annotation.text.translate(_DATA)}"


FORMAT = Format(render, for_machines=True)

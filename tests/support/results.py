"""Results made by hand, for the tests of the report."""

from dataclasses import replace
from html.parser import HTMLParser
from pathlib import Path

from esdcheck import Finding, Level, Location, Outcome, Result, Text
from esdcheck.engine.pack import RuleInfo
from esdcheck.quantities import Source

SOURCE = Source("Guide", Text("The guide, 2023", "Le guide, 2023"))


def finding(rule, outcome=Outcome.DEVIATION, **changes):
    message = Text(f"Message of {rule}.", f"Message de {rule}.")
    place, remedy = Location("dossier.yaml", 7), Text.of(f"Mend {rule}.")
    return replace(Finding(rule, outcome, Level.REQUIRED, None, message, place, "Guide §1", remedy, rule), **changes)


def result_of(*findings, path="dossier.yaml", **changes):
    """A rule's chapter is the first letter of its id."""
    rules = {
        id: RuleInfo(
            id, Level.REQUIRED, SOURCE, "1", *(Text.of(t) for t in (f"Chapter {id[0]}", f"Title {id}", *"???"))
        )
        for id in sorted({finding.rule for finding in findings})
    }
    return Result(Path(path), "esd", findings=findings, rules=rules, **changes)


class Page(HTMLParser):
    """The tags of a page, and the words that a reader sees, between single spaces."""

    def __init__(self, html):
        super().__init__()
        self.tags, self._pieces = [], []
        self.feed(html)
        self.text = " ".join("".join(self._pieces).split())

    def handle_starttag(self, tag, attrs):
        self.tags.append((tag, dict(attrs)))
        self._pieces.append(" " if tag in ("td", "th", "br") else "")

    def handle_data(self, data):
        if self.lasttag != "style":
            self._pieces.append(data)

    def values(self, attribute):
        return [attributes[attribute] for _, attributes in self.tags if attribute in attributes]

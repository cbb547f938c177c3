"""The keys that a dossier lacks, by section: what a new dossier's author fills in next."""

import re
from collections import defaultdict
from dataclasses import dataclass

from esdcheck.base.location import Location
from esdcheck.base.text import Text
from esdcheck.engine.result import Finding, Result
from esdcheck.engine.verdict import Level, Outcome

HEADING = Text("To fill in next", "À renseigner")
ADVISED_MARK = Text("* advised, not required.", "* conseillé, non requis.")

_FEW = 3
_ITEM = re.compile(r"\[([^\]]*)\]")


@dataclass(frozen=True)
class Gap:
    section: str
    location: Location
    keys: tuple[str, ...]
    """A line for each set of items that lack the same keys: `[S1, S2] duration, fire.curve`."""


def absent_keys(result: Result) -> list[Finding]:
    """The findings to group. A few are better shown in full, and so is what a deck or a document lacks."""
    absent = [
        finding
        for finding in result.findings
        if finding.outcome is Outcome.MISSING and finding.key and finding.location.file == result.path.name
    ]
    return absent if result.stated and len(absent) > _FEW else []


def gaps(absent: list[Finding]) -> list[Gap]:
    """In the dossier's order where it has the section, and otherwise in the order of the source's clauses."""
    sections: dict[str, list[Finding]] = defaultdict(list)
    for finding in absent:
        sections[_split(finding)[0]].append(finding)
    found = [Gap(section, _first_place(group), _keys(group)) for section, group in sections.items()]
    return sorted(found, key=lambda gap: gap.location.line or 0)


def _split(finding: Finding) -> tuple[str, str]:
    section, _, key = _ITEM.sub("", finding.key or "").partition(".")
    return section, key


def _first_place(findings: list[Finding]) -> Location:
    return min((finding.location for finding in findings), key=lambda place: place.line or 0)


def _keys(findings: list[Finding]) -> tuple[str, ...]:
    by_key: dict[str, list[Finding]] = defaultdict(list)
    for finding in findings:
        by_key[_split(finding)[1]].append(finding)
    by_items: dict[tuple[str, ...], list[str]] = defaultdict(list)
    for key, group in by_key.items():
        items = dict.fromkeys("/".join(_ITEM.findall(finding.key or "")) for finding in group)
        mark = "*" if all(finding.level is Level.ADVISED for finding in group) else ""
        by_items[tuple(filter(None, items))].append((key or _split(group[0])[0]) + mark)
    return tuple((f"[{', '.join(items)}] " if items else "") + ", ".join(keys) for items, keys in by_items.items())

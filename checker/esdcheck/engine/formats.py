"""Output formats, found through the `esdcheck.formats` entry points."""

from collections.abc import Callable
from dataclasses import dataclass
from importlib.metadata import entry_points
from pathlib import Path
from typing import Literal, cast

from esdcheck.base.errors import Fault, InputError, excerpt, suggestion
from esdcheck.base.text import Language, Text
from esdcheck.engine.result import Result

_SUFFIXES = {"txt": "text", "htm": "html", "md": "markdown", "xml": "junit"}


@dataclass(frozen=True)
class Run:
    """What a format is given: one result or a portfolio's, and how to show them."""

    results: tuple[Result, ...]
    language: Language = "en"
    verbose: bool = False
    colour: bool = False
    width: int = 100

    @property
    def is_portfolio(self) -> bool:
        return len(self.results) > 1

    @property
    def exit_code(self) -> int:
        return max((result.exit_code for result in self.results), default=2)

    @property
    def verdict(self) -> Literal["pass", "fail"]:
        return "fail" if self.exit_code else "pass"


@dataclass(frozen=True)
class Format:
    render: Callable[[Run], bytes]
    needs_details: bool = False
    is_binary: bool = False


def format_named(name: str) -> Format:
    points = entry_points(group="esdcheck.formats")
    if name not in points.names:
        problem = Text("“{name}” is not a known format.", "« {name} » n’est pas un format connu.")
        raise InputError(Fault(None, problem.format(name=excerpt(name)), suggestion(name, sorted(points.names))))
    return cast(Format, points[name].load())


def format_of(path: Path) -> Format:
    """By suffix. Two suffixes name a format that has none of its own: `quality.gitlab.json`."""
    *_, inner, suffix = ["", "", *(suffix[1:].lower() for suffix in path.suffixes)]
    if suffix == "json" and inner in ("gitlab", "sarif"):
        return format_named(inner)
    return format_named(_SUFFIXES.get(suffix, suffix))

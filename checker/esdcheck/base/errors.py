"""Input that cannot be used: every fault has a place, a cause and a remedy."""

import difflib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from esdcheck.base.location import Location
from esdcheck.base.text import COLON, Text


@dataclass(frozen=True, slots=True)
class Fault:
    location: Location | None
    problem: Text
    remedy: Text

    def as_text(self) -> Text:
        place = self.location.as_text() + COLON if self.location else Text.of("")
        return place + self.problem + " " + self.remedy


class InputError(Exception):
    """Unusable input or wrong usage, with all the faults that were found."""

    def __init__(self, *faults: Fault) -> None:
        super().__init__(*faults)
        self.faults = faults

    def __str__(self) -> str:
        return "\n".join(fault.as_text().en for fault in self.faults)


class BadValueError(ValueError):
    """One unreadable value. Whoever knows where it stands turns it into a fault."""

    def __init__(self, problem: Text, remedy: Text) -> None:
        super().__init__(problem, remedy)
        self.problem, self.remedy = problem, remedy

    def __str__(self) -> str:
        return f"{self.problem.en} {self.remedy.en}"

    def at(self, location: Location | None) -> Fault:
        return Fault(location, self.problem, self.remedy)


class Faults:
    """Gathers the faults of several readings, so that users see them in one go."""

    def __init__(self) -> None:
        self._found: dict[Fault, None] = {}

    def add(self, *faults: Fault) -> None:
        self._found.update(dict.fromkeys(faults))

    @contextmanager
    def gathered(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.add(*error.faults)

    def raise_any(self) -> None:
        if self._found:
            raise InputError(*self._found)


def excerpt(text: str, length: int = 60) -> str:
    """Users' text, on one line and short enough to quote."""
    flat = " ".join(text[: 4 * length].split())
    return flat if len(flat) <= length else flat[: length - 1] + "…"


def suggestion(written: str, known: Iterable[str], otherwise: Text | None = None) -> Text:
    """The nearest known name, or else all of them."""
    names = {name.lower(): name for name in known}
    if nearest := difflib.get_close_matches(written[:100].lower(), names, n=1):
        return Text("Did you mean “{name}”?", "Vouliez-vous dire « {name} » ?").format(name=names[nearest[0]])
    return otherwise or Text("Choose among: {names}.", "Choisissez parmi : {names}.").format(names=list(names.values()))

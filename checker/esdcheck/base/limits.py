"""Bounds on what a stranger's file may cost. Each reader declares its own, well above real use."""

from dataclasses import dataclass

from esdcheck.base.errors import Fault, InputError
from esdcheck.base.location import Location
from esdcheck.base.text import Text

MEGABYTE = 1_000_000


@dataclass(frozen=True, slots=True)
class Limit:
    most: int
    what: Text
    """What is counted, in the plural: `pages in a report`."""
    remedy: Text

    def enforce(self, count: float, location: Location | None) -> None:
        if count > self.most:
            problem = Text("The limit of {most} {what} is passed.", "La limite de {most} {what} est dépassée.")
            raise InputError(Fault(location, problem.format(most=float(self.most), what=self.what), self.remedy))

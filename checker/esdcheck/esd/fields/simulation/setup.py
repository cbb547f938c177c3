"""What the results cannot say for themselves."""

from dataclasses import dataclass
from typing import Literal

from esdcheck.base.files import InputFile
from esdcheck.esd import guidance


@dataclass(frozen=True)
class Setup:
    """Where the tunnel lies in FDS's coordinates, in metres, and how finely to sample it."""

    axis: Literal["x", "y"] = "x"
    origin: float = 0.0
    floor: float = 0.0
    across: tuple[float, float] | None = None
    """The tube's two sides, where the meshes also hold another tube or the open air."""
    deck: InputFile | None = None
    """Serves where the deck that the .smv file names is not beside it."""
    step: float | None = None
    interval: float | None = None

    @property
    def along(self) -> int:
        return "xy".index(self.axis)

    @property
    def sideways(self) -> int:
        return 1 - self.along

    @property
    def head_level(self) -> float:
        return self.floor + guidance.head_height.to("m")

"""Fields from the slices of an FDS run, as §5.3.1 asks: at 2 m, averaged across, obstructions left out."""

from esdcheck.esd.fields.simulation.extraction import off_head_height, read_simulation
from esdcheck.esd.fields.simulation.setup import Setup

__all__ = ["Setup", "off_head_height", "read_simulation"]

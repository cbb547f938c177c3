"""The benchmark for C, from the tunnel's exits and the lights that guide people to them (§5.1.2)."""

from dataclasses import dataclass

import numpy as np

from esdcheck.esd import guidance
from esdcheck.esd.model import Tunnel
from esdcheck.quantities import Measure


@dataclass(frozen=True, slots=True)
class ContrastBenchmark:
    """C up to `safe` passes; above that and up to `arguable`, the text can be read either way."""

    safe: float
    arguable: float
    is_given: bool = True
    """False where the guidance has no benchmark for the largest spacing."""


def contrast_benchmark(tunnel: Tunnel) -> ContrastBenchmark:
    lowest, highest = float(guidance.contrast_without_exits), float(guidance.contrast.high)
    length = tunnel.length.need().to("m")
    # Portals end a spacing; an exit that stands at one is no exit in between.
    spacings = np.diff(np.unique(np.round([0.0, *(exit.to("m") for exit in tunnel.exits.need()), length], 6)))
    if len(spacings) < 2:
        return ContrastBenchmark(lowest, lowest)
    largest, smallest = float(spacings.max()), float(spacings.min())
    if not tunnel.flash_lights.need():
        return ContrastBenchmark(lowest, highest, is_given=False)
    safe, arguable = (_at_spacing(spacing, tunnel.chevrons.need()) for spacing in (largest, smallest))
    return ContrastBenchmark(safe or lowest, arguable or highest, is_given=safe is not None)


def _at_spacing(spacing: float, has_chevrons: bool) -> float | None:
    spacings = [benchmark.exit_spacing.to("m") for benchmark in guidance.contrast_with_chevrons]
    contrasts = [float(benchmark.contrast) for benchmark in guidance.contrast_with_chevrons]
    if Measure.of(spacing, "m").compare(guidance.contrast_with_chevrons[-1].exit_spacing) > 0:
        return None
    bare = guidance.contrast_with_flash_lights
    chevrons_add = np.interp(bare.exit_spacing.to("m"), spacings, contrasts) - float(bare.contrast)
    return float(np.interp(spacing, spacings, contrasts) - (0 if has_chevrons else chevrons_add))

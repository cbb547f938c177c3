"""What a barrier earns. Each function raises `Absent` for a key that it needs and the dossier lacks."""

from esdcheck.dam.arithmetic import human_level
from esdcheck.dam.model import Barrier, Scenario


def level_of(barrier: Barrier) -> int:
    """The level that is claimed, but for a human barrier no more than its deductions leave."""
    claimed = barrier.confidence.need()
    if claimed and barrier.type.need() == "human":
        return min(claimed, human_level(entry.need() for entry in barrier.deductions.entries()))
    return claimed


def is_in_time(barrier: Barrier, scenario: Scenario) -> bool:
    response = barrier.response_time.need()
    return response.magnitude == 0 or response.compare(scenario.kinetics.need()) <= 0

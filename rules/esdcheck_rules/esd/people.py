"""§5 and §5.1: the duration of a scenario, and the movement of people."""

from esdcheck.esd import guidance
from esdcheck.esd.model import Scenario
from esdcheck.rule import ABOVE, REQUIRED, Verdict, within
from esdcheck_rules.esd import pack


@pack.rule("esd.scenario-duration", clause="5", level=REQUIRED)
def scenario_duration(scenario: Scenario) -> Verdict:
    return within(scenario.duration, guidance.scenario_duration, safe_side=ABOVE)

"""The annual frequency of a triggering event (§4.1.1)."""

from esdcheck.esd import guidance
from esdcheck.esd.model import Trigger, TunnelDossier


def annual_frequency(trigger: Trigger, dossier: TunnelDossier) -> float:
    """Rate × daily traffic of that vehicle type × 365 × length."""
    rate = trigger.rate.need().to("1/km")
    daily = getattr(dossier.traffic.daily, trigger.vehicle.need()).need().to("1/day")
    return float(rate * daily * float(guidance.days_a_year) * dossier.tunnel.length.need().to("km"))

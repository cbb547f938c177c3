"""The tunnel dossier, format 1."""

from esdcheck.esd.model.assumptions import Assumptions, Combustion, Tenability
from esdcheck.esd.model.dossier import Conclusion, Synthesis, TunnelDossier
from esdcheck.esd.model.hazards import Matrix, Trigger
from esdcheck.esd.model.scenario import Declared, Fire, FireModel, Group, Scenario, Sensitivity
from esdcheck.esd.model.tunnel import Stream, Traffic, Tunnel

__all__ = [
    "Assumptions", "Combustion", "Conclusion", "Declared", "Fire", "FireModel", "Group", "Matrix", "Scenario",
    "Sensitivity", "Stream", "Synthesis", "Tenability", "Traffic", "Trigger", "Tunnel", "TunnelDossier",
]  # fmt: skip

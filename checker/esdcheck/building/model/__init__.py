"""The building dossier: one optional section for each method."""

from esdcheck.building.model.costs import Baldwin, Protection, ThorSedin
from esdcheck.building.model.factors import Eric, EricRisk, Sia
from esdcheck.building.model.spread import Gsa, GsaEvent, Stage, State, StateTransitions
from esdcheck.dossier import Dossier, Entry, key, section

__all__ = [
    "Baldwin", "BuildingDossier", "Eric", "EricRisk", "Gsa", "GsaEvent", "Protection", "Sia", "Stage", "State",
    "StateTransitions", "ThorSedin",
]  # fmt: skip


class BuildingDossier(Dossier):
    sia: Entry[list[Sia]] = key("SIA 81 variants", "Variantes SIA 81", "III.1.1")
    eric: Entry[list[Eric]] = key("ERIC variants", "Variantes ERIC", "III.1.2")
    gsa: Gsa = section("GSA method", "Méthode GSA", "III.2.1")
    thor_sedin: ThorSedin = section("Thor and Sedin", "Thor et Sedin", "IV.1.2")
    baldwin: Baldwin = section("Baldwin", "Baldwin", "IV.2")
    state_transitions: StateTransitions = section("State transitions", "Transitions d’état", "IV.3")

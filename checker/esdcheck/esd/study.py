"""A tunnel study: its dossier, its fields and its replays."""

from esdcheck.esd.model import TunnelDossier
from esdcheck.study import DossierStudy


class TunnelStudy(DossierStudy[TunnelDossier]):
    model = TunnelDossier

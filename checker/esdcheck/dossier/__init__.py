"""Typed dossiers whose values know their key and their place. Each kind of study builds its model from these."""

from esdcheck.dossier.entry import Absent, Entry
from esdcheck.dossier.root import FORMAT, Dossier, Justification
from esdcheck.dossier.section import Section, key, section

__all__ = ["FORMAT", "Absent", "Dossier", "Entry", "Justification", "Section", "key", "section"]

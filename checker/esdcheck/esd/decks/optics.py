"""The constants with which FDS turns soot into extinction and visibility."""

from typing import NamedTuple

from esdcheck.base.location import Location
from esdcheck.base.text import Text
from esdcheck.esd.decks import fds_defaults
from esdcheck.readers.fds import Deck

SOOT_EXTINCTION = "MASS_EXTINCTION_COEFFICIENT"


class Constant(NamedTuple):
    value: float
    location: Location


def optical_constant(deck: Deck, key: str) -> Constant:
    """FDS 6 keeps them on &MISC and on the &SPEC of soot; FDS 5 kept them on &REAC."""
    soot = [record for record in deck.all("SPEC") if record.text("ID") == "SOOT"]
    for record in reversed([*deck.all("REAC"), *deck.all("MISC"), *soot]):
        if (value := record.number(key)) is not None:
            if value <= 0:
                record.refuse(key, Text("Give a value above 0.", "Donnez une valeur supérieure à 0."))
            return Constant(value, record.location_of(key))
    return Constant(fds_defaults.OPTICS[key], deck.location)

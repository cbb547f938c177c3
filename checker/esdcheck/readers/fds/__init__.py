"""FDS input files, read as FDS reads them."""

from esdcheck.readers.fds.deck import Deck, read_deck
from esdcheck.readers.fds.power_log import PowerLog, read_power_log
from esdcheck.readers.fds.record import Record
from esdcheck.readers.fds.scanner import Slip, SlipKind

__all__ = ["Deck", "PowerLog", "Record", "Slip", "SlipKind", "read_deck", "read_power_log"]

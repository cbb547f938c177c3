"""The _hrr.csv file in which FDS logs the power that a run achieved."""

from dataclasses import dataclass

import numpy as np

from esdcheck.base.arrays import Floats
from esdcheck.base.errors import Fault, InputError
from esdcheck.base.files import InputFile
from esdcheck.base.location import Location
from esdcheck.base.text import Text


@dataclass(frozen=True, eq=False)
class PowerLog:
    """`means[i]` is the mean power, in kW, from `edges[i]` to `edges[i + 1]`, in seconds."""

    location: Location
    edges: Floats
    means: Floats


def read_power_log(file: InputFile) -> PowerLog:
    # Imported here: most decks come without a log, and tables are slow to import.
    from esdcheck.readers.tables import Column, read_table

    # FDS_HRR_Time is the heading of FDS 5.
    columns = (
        Column("Time", "s", ("FDS_HRR_Time",), least=-1e9, most=1e9),
        Column("HRR", "kW", least=-1e12, most=1e12),
    )
    values = read_table(file, columns).values
    # A restarted run writes again the times since its last restart file: the later rows hold.
    times = values["Time"]
    holds = times < np.append(np.minimum.accumulate(times[::-1])[::-1][1:], np.inf)
    if holds.sum() < 2:
        problem = Text("This log covers no time.", "Ce relevé ne couvre aucune durée.")
        remedy = Text("Give the log of the whole run.", "Fournissez le relevé du calcul entier.")
        raise InputError(Fault(file.location, problem, remedy))
    return PowerLog(file.location, times[holds], values["HRR"][holds][1:])

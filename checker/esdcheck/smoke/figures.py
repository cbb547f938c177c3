"""The figures of the warehouse smoke method, each once."""

from esdcheck.base.text import Text
from esdcheck.quantities import Source

NALDEO = Source(
    "Naldeo 2025",
    Text(
        "Naldeo report N2500061-200-DE001-B on the dispersion of fire smoke, February 2025, which applies INERIS "
        "Omega 16 and the circular of 10 May 2010",
        "Rapport Naldeo N2500061-200-DE001-B sur la dispersion de fumées d’incendie, février 2025, qui applique "
        "l’Oméga 16 de l’INERIS et la circulaire du 10 mai 2010",
    ),
)

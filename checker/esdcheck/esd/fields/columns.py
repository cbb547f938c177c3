"""The columns of a field table, as engineers and their tools head them."""

from dataclasses import replace
from itertools import product

from esdcheck.esd.fields.grid import REQUIRED, UNITS
from esdcheck.readers.tables import Column

_AT_HEAD_HEIGHT = ("", "2 m", "z 2", "z 2 m", "h 2 m", "hauteur homme", "head height")
_MEAN = ("", "moyen", "moyenne", "mean", "average")
_AT_CEILING = ("ceiling", "plafond", "sous plafond", "voûte", "sous voûte", "under ceiling", "couche haute")
_EXTINCTION = (
    *("extinction", "extinction coefficient", "coef extinction", "coeff extinction", "light extinction"),
    *("K", "opacité", "opacity", "opacité K", "extinction K", "extinction coefficient K", "coef extinction K"),
    *("opacité fumées", "opacité air", "coefficient opacité", "smoke extinction", "smoke opacity"),
)
_VISIBILITY = (
    "visibility",
    "visibilité",
    "distance visibilité",
    "dist visibilité",
    "visibility distance",
    "vis",
    "visi",
)
_TEMPERATURE = ("temperature", "T", "temp", "air temperature", "T air", "Tair", "gas temperature", "température gaz")
_RADIATION = (
    *("radiation", "rayonnement", "rayonnement thermique", "thermal radiation", "flux", "flux radiatif"),
    *("flux rayonné", "flux rayonnement", "flux thermique", "flux chaleur", "heat flux", "radiation flux"),
    *("radiative flux", "radiative heat flux", "radiant flux", "radiant heat flux"),
)
# Far above any fire, and low enough that no product of them overflows.
_MOST = 1e9


def _phrases(*choices: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(" ".join(words) for words in product(*choices))


def _field(name: str, *spellings: str, least: float = 0, most: float = _MOST) -> Column:
    return Column(name, UNITS[name], _phrases(spellings, _AT_HEAD_HEIGHT, _MEAN), name in REQUIRED, least, most=most)


def _gas(name: str, english: str, french: str, most: float) -> Column:
    measures = ("", "concentration", "conc", "teneur", "taux", "toxicité", "volume fraction", "fraction volumique")
    return _field(name, *_phrases((name, english, french), measures), most=most)


TIME = Column(
    "time",
    "s",
    (
        *("t", "temps", "instant", "temps t", "time t", "durée"),
        *("temps écoulé", "temps simulation", "elapsed time", "simulation time"),
    ),
    least=-_MOST,
    most=_MOST,
)
POSITION = Column(
    "x",
    "m",
    (
        *_phrases(("abscisse", "abscissa", "position", "distance"), ("", "x", "tunnel", "PM")),
        *("abscisse curviligne", "abscisse longitudinale", "position longitudinale", "chainage", "station"),
        *("PM [m]", "P.M. [m]", "point métrique [m]", "PK [km]", "P.K. [km]", "point kilométrique [km]"),
    ),
    least=-_MOST,
    most=_MOST,
)
VISIBILITY = Column(
    "visibility",
    "m",
    _phrases(_VISIBILITY, _AT_HEAD_HEIGHT, _MEAN),
    required=False,
    above=0,
)
QUANTITIES = (
    replace(_field("extinction", *_EXTINCTION), or_else=VISIBILITY.name),
    VISIBILITY,
    _field("temperature", *_TEMPERATURE, least=-273.15),
    _gas("co", "carbon monoxide", "monoxyde de carbone", 1e6),
    _field("radiation", *_phrases(_RADIATION, ("", "reçu", "incident"))),
    _gas("co2", "carbon dioxide", "dioxyde de carbone", 100),
    _gas("hcn", "hydrogen cyanide", "cyanure d’hydrogène", 1e6),
    Column("extinction_ceiling", "1/m", _phrases(_EXTINCTION, _AT_CEILING), required=False, least=0, most=_MOST),
)
AXES = (TIME, POSITION)
LONG_FORM = (*AXES, *QUANTITIES)

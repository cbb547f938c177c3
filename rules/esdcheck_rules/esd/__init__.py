"""The rules of the CETU guidance: by chapter.

A module holds all the checks of its rules, on the dossier, the deck and the text; their explanations are in the TOML
file beside it. `assumptions` writes the checks that follow from the declaration of an assumption.
"""

from esdcheck.esd import guidance
from esdcheck.esd.assumptions import FIGURES
from esdcheck.esd.opinion import thresholds
from esdcheck.rule import Pack, Text

pack = Pack(
    kind="esd",
    source=guidance.CETU,
    package=__name__,
    figures=vars(thresholds) | FIGURES,
    chapters={
        "2": Text("§2 General framework", "§2 Généralités"),
        "3": Text("§3 Functional description", "§3 Description fonctionnelle"),
        "4": Text("§4 Hazards and choice of scenarios", "§4 Identification des dangers et choix des scénarios"),
        "5": Text("§5 Analysis of the scenarios", "§5 Analyse des scénarios"),
        "5.1": Text("§5.1 Movement of people", "§5.1 Déplacement des personnes"),
        "5.2": Text("§5.2 Fire modelling", "§5.2 Modélisation de l’incendie"),
        "5.3": Text("§5.3 Diagrams", "§5.3 Graphiques supports de l’analyse"),
        "5.4": Text("§5.4 Principles of the analysis", "§5.4 Principes de l’analyse"),
        "6": Text("§6 Conclusion", "§6 Conclusion"),
    },
)

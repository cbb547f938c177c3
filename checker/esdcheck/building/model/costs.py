"""The two methods that weigh spending against losses. Amounts are plain numbers, all in one currency."""

from collections.abc import Iterator
from typing import Annotated

from esdcheck.base.errors import Fault
from esdcheck.base.text import Text
from esdcheck.dossier import Entry, Section, key, section
from esdcheck.dossier.values import In, Share
from esdcheck.quantities import Measure

Amount = Annotated[Measure, In("", most=1e15)]
Minutes = Annotated[Measure, In("min", most=1e6)]

_THOR, _BALDWIN = "IV.1.2", "IV.2"


class ProtectionDeclared(Section):
    expected_loss: Entry[Amount] = key("Expected loss", "Pertes prévues", _THOR)
    worth: Entry[Amount] = key("Greatest worthwhile spending", "Investissement maximal", _THOR)
    worth_after_sprinklers: Entry[Amount] = key(
        "Greatest worthwhile spending after sprinklers", "Investissement maximal après sprinkleurs", _THOR
    )


class Protection(Section):
    success: Entry[Share] = key("Probability of success", "Probabilité de succès", _THOR)
    cost: Entry[Amount] = key("Cost", "Coût", _THOR)
    declared: ProtectionDeclared = section("Declared results", "Résultats déclarés", _THOR)


class ThorSedin(Section):
    fire_probability: Entry[Share] = key(
        "Probability of a fire in the building's life", "Probabilité d’incendie sur la vie du bâtiment", _THOR
    )
    building_value: Entry[Amount] = key("Value of the building", "Valeur du bâtiment", _THOR)
    contents_value: Entry[Amount] = key("Value of the contents", "Valeur du contenu", _THOR)
    sprinklers: Protection = section("Sprinklers", "Sprinkleurs", _THOR)
    compartments: Protection = section("Compartments", "Compartimentage", _THOR)
    fire_resistance: Protection = section("Fire resistance", "Résistance au feu", _THOR)

    def faults(self) -> Iterator[Fault]:
        if (entry := self.sprinklers.declared.worth_after_sprinklers).given:
            problem = Text("This key is for the other protections.", "Cette clé vaut pour les autres mesures.")
            yield entry.fault(problem, Text("Write “worth”.", "Écrivez « worth »."))


class BaldwinDeclared(Section):
    best_resistance: Entry[Minutes] = key("Best fire resistance", "Résistance au feu optimale", _BALDWIN)
    total_cost: Entry[Amount] = key("Least total cost", "Coût total minimal", _BALDWIN)


class Baldwin(Section):
    fixed_cost: Entry[Amount] = key("Fixed cost A", "Coût fixe A", _BALDWIN)
    resistance_cost: Entry[Annotated[Measure, In("1/min", least=1e-9, most=1e15)]] = key(
        "Cost per unit of resistance B", "Coût par unité de résistance B", _BALDWIN
    )
    fire_probability: Entry[Annotated[Measure, In("1/year", most=1)]] = key(
        "Yearly probability of a fire P", "Probabilité annuelle d’incendie P", _BALDWIN
    )
    flashover_probability: Entry[Share] = key("Probability of flashover P0", "Probabilité de flash-over P0", _BALDWIN)
    damage: Entry[Amount] = key("Damage if the structure fails D", "Dommages en cas de ruine D", _BALDWIN)
    discounted_life: Entry[Annotated[Measure, In("year", most=1000)]] = key(
        "Discounted life φ", "Facteur d’amortissement φ", _BALDWIN
    )
    mean_severity: Entry[Annotated[Measure, In("min", least=0.001, most=1e6)]] = key(
        "Mean fire severity S0", "Sévérité moyenne d’incendie S0", _BALDWIN
    )
    declared: BaldwinDeclared = section("Declared results", "Résultats déclarés", _BALDWIN)

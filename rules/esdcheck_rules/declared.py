"""Verdicts that dam and building rules share: a declared figure against the recomputed one."""

import math
from collections.abc import Iterable
from dataclasses import replace

from esdcheck.probability.printed import Fit
from esdcheck.probability.sheet import Declared
from esdcheck.rule import (
    ABOVE,
    BELOW,
    Measure,
    Text,
    Verdict,
    deviates,
    direction_of,
    not_applicable,
    passes,
    review,
    together,
)

NOTHING_DECLARED = not_applicable(Text("No result is declared.", "Aucun résultat n’est déclaré."))

_BOTH = Text("{label}: {found} declared, {ours} recomputed.", "{label} : {found} selon l’étude, {ours} au recalcul.")
_OTHER_UNIT = Text(" The two are not in the same unit.", " Les deux ne sont pas dans la même unité.")
_COARSE = Text(
    " Is this gap only rounding? There are too few digits to tell.",
    " Cet écart n’est-il qu’un arrondi ? Il y a trop peu de chiffres pour en juger.",
)
_MORE_DIGITS = Text("Declare the figure with one more digit.", "Déclarez la valeur avec un chiffre de plus.")


def as_recomputed(lines: Iterable[Declared]) -> list[Verdict]:
    """One finding for one calculation: a slip at one step shows in all the later ones."""
    return together(map(_judged, lines)) or [NOTHING_DECLARED]


def beside(value: Measure, other: Measure) -> Measure:
    """The value with enough digits to tell it from the other: 0.999956 must not show as 1 against 0.99999."""
    if not math.isfinite(value.magnitude):
        return value
    gap = abs(value.magnitude - other.to(value.unit))
    step = 10.0 ** (math.floor(math.log10(gap)) - 1) if value.compare(other) else other.step_in(value.unit)
    return replace(value, step=min(step, abs(value.magnitude)))


def _judged(line: Declared) -> Verdict:
    found = line.entry.need()
    if not found.converts_to(line.recomputed.unit):
        message = _BOTH.format(label=line.label, found=found, ours=line.recomputed) + _OTHER_UNIT
        return deviates(message, line.entry, found, line.recomputed)
    ours = beside(Measure(line.recomputed.to(found.unit), found.unit), found)
    message = _BOTH.format(label=line.label, found=found, ours=ours)
    if line.fit is Fit.EXPLAINED:
        return passes(message, line.entry, found, ours)
    if line.fit is Fit.COARSE:
        return review(message + _COARSE, line.entry, found, ours, remedy=_MORE_DIGITS)
    safe_side = None if line.safe_above is None else ABOVE if line.safe_above else BELOW
    return deviates(message, line.entry, found, ours, direction_of(found.compare(ours), safe_side))

"""§5.2.4: the fields hold what the declared fire gives. Only what physics rules out gates; the rest is asked."""

from collections.abc import Iterator
from typing import NamedTuple

from esdcheck.engine.verdict import Outcome
from esdcheck.esd.cases import Case
from esdcheck.esd.fields.grid import Fields
from esdcheck.esd.opinion import thresholds
from esdcheck.esd.opinion.amounts import SmokeAmounts, SweptStretch
from esdcheck.esd.opinion.contents import Share, contents_of, product_shares
from esdcheck.esd.opinion.opinions import SecondOpinion
from esdcheck.esd.smoke_model.assumed import AssumedValues, products_of
from esdcheck.rule import OPTIMISTIC, REQUIRED, Measure, Range, Text, Verdict, deviates, not_applicable, passes, review
from esdcheck_rules.esd import balance_words as words
from esdcheck_rules.esd import pack
from esdcheck_rules.esd.fields_fire import SOUND_FIELDS, fire_place


class Imbalance(NamedTuple):
    message: Text
    share: Measure
    is_ruled_out: bool


@pack.rule("esd.fields-balance", clause="5.2.4", level=REQUIRED, requires=SOUND_FIELDS, recomputes=True)
def fields_balance(opinion: SecondOpinion) -> Iterator[Verdict]:
    if (fields := opinion.fields) is None or fields.absent:
        return
    combustion, at = opinion.case.dossier.assumptions.combustion, fields.location
    products = products_of(combustion, AssumedValues())
    contents, smoke = contents_of(fields, products), opinion.smoke
    amounts = SmokeAmounts(fields, contents, smoke, opinion.knows_airflow) if smoke else None
    found = list(_of_products(product_shares(fields, contents, products), amounts, combustion.fuel.given))
    if amounts:
        found += [*_of_swept_smoke(opinion, fields, amounts), *_of_layered_smoke(opinion, amounts)]
        found += [*_of_heat(amounts), *_of_radiation(amounts)]
    yields = (combustion.heat_of_combustion, combustion.soot_yield, combustion.co_yield)
    unknown = [*_unknown(opinion), *([words.NO_YIELDS] if found and not all(each.given for each in yields) else [])]
    if words.NO_YIELDS not in unknown and (certain := [each for each in found if each.is_ruled_out]):
        direction = OPTIMISTIC if float(certain[0].share) < 1 else None
        yield deviates(Text.join(" ", (each.message for each in certain)), at, certain[0].share, direction=direction)
    elif found:
        question = Text.join(" ", [*(each.message for each in found), words.EXPLAINED, *unknown])
        yield review(question, at, found[0].share)
    elif opinion.obstacle and _lacks_what_others_report(opinion.case):
        yield not_applicable(opinion.obstacle, at)
    elif unknown:
        yield review(Text.join(" ", [words.PARTLY_JUDGED, *unknown]), at, remedy=words.ADD_IT)
    else:
        yield passes(words.HOLDS if opinion.knows_airflow else words.PARTLY_JUDGED, at)


def _lacks_what_others_report(case: Case) -> bool:
    scenario = case.scenario
    needed = (case.dossier.tunnel.length, scenario.duration, scenario.fire.position, scenario.fire.curve)
    return any(entry.value is None for entry in needed)


def _unknown(opinion: SecondOpinion) -> Iterator[Text]:
    if opinion.obstacle:
        yield opinion.obstacle
    elif opinion.modelled and opinion.modelled.airflow == "unknown":
        yield words.NO_AIRFLOW
    section = opinion.case.dossier.tunnel.section.value
    if section and section.compare(thresholds.largest_section) > 0 and not (opinion.modelled and opinion.deck):
        yield words.LARGE_SECTION.format(section=section)


def _short(
    wording: Text, share: float, bounds: Range, *, may_gate: bool = True, **names: object
) -> Iterator[Imbalance]:
    if share < float(bounds.high):
        yield _imbalance(wording, share, may_gate and share < float(bounds.low), **names)


def _imbalance(wording: Text, share: float, is_ruled_out: bool, **names: object) -> Imbalance:
    shown = Measure.of(round(100 * share, 0 if share >= 0.1 else 1), "%")
    return Imbalance(wording.format(share=shown, **names), shown, is_ruled_out)


def _of_products(
    shares: dict[tuple[str, str], Share], amounts: SmokeAmounts | None, knows_fuel: bool
) -> Iterator[Imbalance]:
    bounds, told = thresholds.product_ratio, set()
    for (name, other), share in shares.items():
        if name in told or (name == "co2" and not knows_fuel):
            continue
        names = {"name": words.NAMES[name], "other": words.NAMES[other]}
        if share.usual < float(bounds.high):
            told.add(name)
            # Where there is enough of this one, there is too much of the other, which harms nobody.
            stretches = amounts.swept(name) if amounts else []
            enough = min((each.smoke for each in stretches), default=0)
            enough = enough if stretches or not knows_fuel else shares.get((name, "co2"), Share(0, 0)).usual
            yield from _short(words.RATIO, share.usual, bounds, may_gate=enough < float(bounds.high), **names)
        elif share.worst < float(bounds.low):
            told.add(name)
            yield _imbalance(words.FOR_A_WHILE + words.RATIO, share.worst, False, **names)


def _of_swept_smoke(opinion: SecondOpinion, fields: Fields, amounts: SmokeAmounts) -> list[Imbalance]:
    if not (stretches := amounts.swept("soot")):
        return []
    best, least = max(stretches, key=lambda each: each.smoke), min(stretches, key=lambda each: each.smoke)
    if found := list(_short(words.SWEPT, best.smoke, thresholds.swept_smoke, may_gate=not _is_layered(best))):
        return found
    if least.smoke < float(thresholds.swept_smoke.low):
        is_hole = _is_hole(stretches, stretches.index(least), opinion)
        found.append(_imbalance(words.HOLE, least.smoke, is_hole, x=opinion.case.dossier.tunnel.at(round(least.x))))
    # Too much smoke is on the safe side, unless it is another fire's.
    is_another = any(verdict.outcome is Outcome.DEVIATION for verdict in fire_place(opinion, fields))
    if least.smoke > float(thresholds.excess_smoke):
        found.append(_imbalance(words.SWEPT_EXCESS, least.smoke, is_another))
    elif is_another and (upwind := amounts.upwind() or 0) > float(thresholds.swept_smoke.low):
        found.append(_imbalance(words.UPWIND, upwind, True))
    return found


def _is_layered(stretch: SweptStretch) -> bool:
    return stretch.ceiling is not None and stretch.ceiling >= float(thresholds.layered_ceiling)


def _is_hole(stretches: list[SweptStretch], rank: int, opinion: SecondOpinion) -> bool:
    """The smoke is neither above people's heads there, nor gone through an extraction that we were not told of."""
    here = stretches[rank]
    before, after = (
        any(each.smoke >= float(thresholds.swept_smoke.low) for each in part)
        for part in (stretches[:rank], stretches[rank + 1 :])
    )
    is_mixed = before or (here.ceiling is not None and here.ceiling < float(thresholds.ceiling_smoke.low))
    is_kept = after or (opinion.modelled is not None and opinion.modelled.airflow == "deck")
    return here.smoke < float(thresholds.layered_smoke.high) and not _is_layered(here) and is_mixed and is_kept


def _of_layered_smoke(opinion: SecondOpinion, amounts: SmokeAmounts) -> Iterator[Imbalance]:
    """Head height may be clear under a layer. The ceiling cannot be, and the flames still radiate."""
    ceiling, head, bounds = amounts.near_fire("ceiling"), amounts.near_fire("soot"), thresholds.ceiling_smoke
    # A ceiling column thinner than head height is a wrong column, not missing smoke.
    if ceiling and head:
        ceiling = Share(max(ceiling.usual, head.usual), max(ceiling.worst, head.worst))
    faint = any(_of_radiation(amounts))
    if ceiling and ceiling.usual < float(bounds.high):
        yield from _short(words.CEILING, ceiling.usual, bounds)
    elif ceiling and ceiling.worst < float(bounds.low):
        is_imposed = opinion.knows_airflow and opinion.modelled is not None and opinion.modelled.airflow == "deck"
        yield _imbalance(words.FOR_A_WHILE + words.CEILING, ceiling.worst, is_imposed)
    elif head and head.usual < float(thresholds.layered_smoke.high):
        wording = words.HEAD if ceiling else words.HEAD + words.NO_CEILING
        yield from _short(wording, head.usual, thresholds.layered_smoke, may_gate=faint)
    elif (lower := amounts.at_head_height()) and lower.worst < float(thresholds.layered_smoke.high):
        yield _imbalance(words.FOR_A_WHILE + words.LOWER_HALF, lower.worst, False)


def _of_heat(amounts: SmokeAmounts) -> Iterator[Imbalance]:
    swept, always = amounts.heat(is_swept=True), amounts.heat(is_swept=False)
    if swept and swept.usual < float(thresholds.swept_heat.high):
        yield from _short(words.HEAT, swept.usual, thresholds.swept_heat)
    elif always and always.usual < float(thresholds.layered_heat.high):
        yield from _short(words.HEAT, always.usual, thresholds.layered_heat)
    elif always and always.worst < float(thresholds.layered_heat.high) / 2:
        yield _imbalance(words.FOR_A_WHILE + words.HEAT, always.worst, False)


def _of_radiation(amounts: SmokeAmounts) -> Iterator[Imbalance]:
    if (share := amounts.radiation()) is not None and share < float(thresholds.faint_radiation):
        yield _imbalance(words.RADIATION, share / float(thresholds.faint_radiation), False)

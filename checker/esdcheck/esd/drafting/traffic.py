"""The cases of traffic, and the one that each scenario uses."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from esdcheck.base.text import Language
from esdcheck.esd.drafting.amounts import amounts_in
from esdcheck.esd.drafting.flows import LONGEST_VALUE, VEHICLES, StreamValue, readings_in
from esdcheck.esd.drafting.lexicon import folded, has_words, words
from esdcheck.esd.drafting.statements import Statement, agreed
from esdcheck.quantities import Measure

_STATES, _DIRECTIONS = ("flowing", "blocked"), ("increasing", "decreasing")
_MOST_CASES, _LONGEST_NAME, _FARTHEST_HORIZON = 12, 40, 50


def traffic_cases(statements: Sequence[Statement], language: Language | None) -> Iterator[Statement]:
    """The only case of its state is named after it, and others as the report names them."""
    cases: dict[str, list[StreamValue]] = {}
    for reading in readings_in(statements, language):
        cases.setdefault(reading.name, []).append(reading)
    cases = {name: _with_state(name, own) for name, own in list(cases.items())[:_MOST_CASES]}
    uses = [it for it in statements if it.key == "~traffic" and it.case and not it.case.sensitivity]
    uses = [it.giving(it.key, is_sure=it.passage.table is None or len(it.passage.text) <= LONGEST_VALUE) for it in uses]
    for use in (it for it in uses if it.is_sure and it.value in _STATES):
        if str(use.value) not in map(_state, cases.values()):
            cases[str(use.value)] = [StreamValue("", "", use.giving("state"))]
    states = [_state(own) for own in cases.values()]
    ids = {name: it if states.count(it) == 1 else _id(name) or it for name, it in zip(cases, states, strict=True)}
    first = next((it.direction for own in cases.values() for it in own if it.direction), "")
    for name, own in cases.items():
        for rank, stream in enumerate(_streams(own, first, statements), 1):
            yield from (replace(it, key=f"traffic.cases.{ids[name]}[{rank}].{it.key}", case=None) for it in stream)
    # “At peak hour” means flowing, unless that hour is the blocked case.
    is_peak_blocked = any(it == "blocked" and has_words("{flowing}", folded(name)) for name, it in ids.items())
    for use in uses:
        is_vague = is_peak_blocked and use.value == "flowing" and not has_words("{free_flow}", use.passage.text)
        yield use.giving("traffic", is_sure=use.value in ids.values() and not is_vague)
    yield from _named_by_scenarios(statements, ids)


def counted_horizon(statements: Sequence[Statement]) -> Iterator[Statement]:
    """“Ten years after the opening”, where the report does not name that year."""
    opening = agreed(statements, "opening_year")
    years = {it.measure.magnitude for it in statements if it.key == "traffic.horizon_year"}
    if opening and years <= {opening.measure.magnitude}:
        for said in (it for it in statements if it.key == "~horizon" and not it.case):
            delays = " ; ".join(words("{later_by}|{years_later}").findall(said.passage.text))
            counts = [it.magnitude for it in amounts_in(re.sub(r"(?:ans|annees|years)\b", "", delays), None)]
            for count in [it for it in counts if it <= _FARTHEST_HORIZON] if said.value == "later" else [0]:
                yield said.giving("traffic.horizon_year", Measure.of(opening.measure.magnitude + count))


def _with_state(name: str, own: list[StreamValue]) -> list[StreamValue]:
    """Traffic that has a flow and is not said to be blocked is flowing."""
    if any(it.statement.key == "state" for it in own):
        return own
    state = "blocked" if has_words("{stopped}", folded(name)) else "flowing"
    return [StreamValue(name, "", own[0].statement.giving("state", state)), *own]


def _state(own: Sequence[StreamValue]) -> str:
    return min(str(it.statement.value) for it in own if it.statement.key == "state")


def _id(name: str) -> str:
    short = re.search(r"\(([A-Z][A-Z\d]{1,4})\)", name)
    return " ".join(re.findall(r"[\w'’-]+", short[1] if short else re.split(r"[(,:]| [-–] ", name)[0]))[:_LONGEST_NAME]


def _streams(own: Sequence[StreamValue], first: str, statements: Sequence[Statement]) -> Iterator[list[Statement]]:
    """One for each direction. What a case does not give is taken from the rest of the report."""
    ways, source = agreed(statements, "~ways"), own[0].statement
    named = list(
        dict.fromkeys(it.direction for it in own if it.direction and not has_words("{both_ways}", it.direction))
    )
    is_two_way = len(named) > 1 or bool(ways and ways.value == "two")
    labels = named if len(named) > 1 else [*named, "", ""][: 1 + (is_two_way and not named)]
    # Two directions of a one-way road lie in two tubes, of which the study may take only one.
    is_sure = len(labels) < 2 or (len(labels) == 2 and not (ways and ways.value == "one"))
    is_oriented = bool(ways or named or agreed(statements, "~heading"))
    for rank, (label, direction) in enumerate(zip(labels, _directions(labels, statements), strict=False)):
        parts = [it.statement for it in own if it.direction in (label, "") or not label]
        parts = [it.giving(it.key, is_sure=_is_of_the_stream(it, bool(label) or not is_two_way)) for it in parts]
        if rank and len(own) == 1 and source.value == "blocked":
            # A jam may hold up one direction only.
            parts = [source.giving("state", is_sure=False)]
        given, is_blocked = {it.key for it in parts}, any(it.value == "blocked" for it in parts)
        parts = [it for it in parts if not (is_blocked and it.key == "speed")]
        parts += [source.giving("direction", direction, is_sure=labels[0] in (first, ""))] if is_oriented else []
        parts += _lanes(_nearest("~lanes", source, statements), is_two_way) if "lanes" not in given else []
        if "speed" not in given and not is_blocked:
            parts += (it.giving("speed") for it in _nearest("~traffic_speed", source, statements))
        yield [it.giving(it.key, is_sure=is_sure) for it in parts]


def _directions(labels: Sequence[str], statements: Sequence[Statement]) -> Sequence[str]:
    """The first runs from the first portal, unless the report says that it runs against the chainage."""
    said, chainage = agreed(statements, "~heading"), agreed(statements, "tunnel.chainage")
    falls = has_words("{down_the_chainage}", labels[0]) or has_words("{up_the_chainage}", *labels[1:])
    falls = falls or bool(len(labels) == 1 and said and said.value == "decreasing")
    is_said = falls or has_words("{up_the_chainage}", labels[0]) or bool(len(labels) == 1 and said)
    return _DIRECTIONS[:: -1 if is_said and falls != bool(chainage and chainage.value == "decreasing") else 1]


def _is_of_the_stream(statement: Statement, has_own_direction: bool) -> bool:
    """Not of one lane only, nor of both directions."""
    if statement.key in VEHICLES and has_words("{per_lane}", statement.passage.text, *statement.passage.labels):
        return False
    is_shared = statement.key in VEHICLES or (statement.key == "lanes" and statement.measure.magnitude > 1)
    return has_own_direction or not is_shared or _is_each_way(statement)


def _nearest(key: str, source: Statement, statements: Sequence[Statement]) -> list[Statement]:
    """Those of the section on traffic, or else of the whole report. What a table gives to one case is no default."""
    table = None if source.mention else source.passage.table
    found = [it for it in statements if it.key == key and not it.case and not (table and it.passage.table is table)]
    near = [it for it in found if it.passage.headings == source.passage.headings and it.is_sure]
    return near or [
        it for it in found if it.mention and not has_words("(?:sur|des|on|both) (?:les )?@", it.mention.own)
    ]


def _lanes(statements: Sequence[Statement], is_two_way: bool) -> Iterator[Statement]:
    for statement in statements:
        lanes = statement.measure.magnitude / (2 if is_two_way and not _is_each_way(statement) else 1)
        yield statement.giving("lanes", Measure.of(lanes), is_sure=lanes.is_integer())


def _is_each_way(statement: Statement) -> bool:
    return has_words("{each_way}", *statement.passage.around)


def _named_by_scenarios(statements: Sequence[Statement], ids: Mapping[str, str]) -> Iterator[Statement]:
    """A name other than an hour's initials counts as a whole cell, in quotation marks, or after a word for traffic."""
    passages = {(it.case, it.passage.text): it for it in statements if it.case and not it.case.sensitivity}
    for name, id in ((name, id) for name, id in ids.items() if _id(name) and name not in _STATES):
        written = folded(_id(name)).replace("-", " ")
        pattern = written if re.fullmatch("H[A-Z0-9]+", _id(name)) else f"^{written}$|{{names_traffic}}{written}"
        for statement in passages.values():
            passage = statement.passage
            cells = [cell for head, cell in passage.row if has_words("{traffic_word}", head)]
            if has_words(pattern, passage.text, *cells, *passage.headings[:1]) and not has_words(
                "{comparison}|mêmes?|same", passage.text
            ):
                yield Statement("traffic", id, passage, statement.case, is_preferred=True)

"""A scenario's air velocity: the one that is established and, where each figure has its time, its history."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from esdcheck.esd.drafting.amounts import amounts_in, unit_in
from esdcheck.esd.drafting.bearings import Bearings, written_sign
from esdcheck.esd.drafting.lexicon import has_words, words
from esdcheck.esd.drafting.statements import Statement
from esdcheck.quantities import Measure

_ESTABLISHED, _HISTORY = "model.air_velocity", "ventilation.air_velocity"


class _Time(NamedTuple):
    seconds: float
    since: float = 0
    """When the change began, if the time is counted from then."""


class Velocities:
    """Of one scenario. `start` is that of its smoke control, and `settled` says when the flow is established."""

    def __init__(self, bearings: Bearings, start: Statement | None, settled: Statement | None) -> None:
        self._bearings, self._start = bearings, start.measure.to("s") if start else None
        clock = start.mention.amount if start and start.mention else None
        self._ignition = clock.magnitude - (self._start or 0) if clock and clock.is_time_of_day else None
        self._settled = self._times(settled.passage.text, settled, 0)[:1] if settled else []

    def statements(self, figures: Sequence[Statement]) -> Iterator[Statement]:
        labelled = {it.quote for it in figures if not it.is_unlabelled}
        points, untimed = self._points(self._signed([it for it in figures if it.quote in labelled or not labelled]))
        if not points or not points[-1][0]:
            # The velocity at the start lasts only if no smoke control changes it.
            yield from (it.giving(_ESTABLISHED, is_sure=not (self._start or untimed)) for _, it in points)
            yield from (it.giving(_ESTABLISHED) for it in untimed)
            return
        # What is only held for a while is not the whole of it.
        is_whole = len(points) == 1 or points[0][1] is not points[-1][1]
        for it in (points[-1][1], *untimed):
            yield replace(it.giving(_ESTABLISHED, is_sure=is_whole), is_named=True)
        if not points[0][0]:
            history = {(Measure.of(time, "s"), it.measure): None for time, it in points}
            is_sure = all(it.is_sure for _, it in points) and len(dict(points)) == len(history) and not untimed
            yield points[0][1].giving(_HISTORY, tuple(history), is_sure=is_sure and is_whole)

    def _signed(self, figures: Sequence[Statement]) -> Iterator[Statement]:
        """A figure that has neither a sign nor a direction goes the way of the one before."""
        way, has_signs = self._bearings.traffic or 1, any(map(written_sign, figures))
        owns = [words("{blows} [^,@]*(?=,|$)").sub("", _sentence(it)) for it in figures]
        directions = {it[0] for own in owns for it in words("{towards}|{air_rising}|{air_falling}").finditer(own)}
        for figure, own in zip(figures, owns, strict=True):
            assert figure.mention
            size = abs(figure.measure.to("m/s"))
            said = self._bearings.way(own)
            if has_signs:
                way = (written_sign(figure) or 1) * self._bearings.plus
            elif said or has_words("{reversed}", own):
                way = said or 0
            elif said is not None:
                # In a one-way tube, air that only ever goes one way goes with the traffic.
                way = self._bearings.traffic * (len(directions) < 2)
            is_a_range = figure.mention.amount.is_bound and not _is_a_change(figure)
            signed = Measure.of((way or 1) * size + 0.0, "m/s")
            yield figure.giving(figure.key, signed, is_sure=bool(way or not size) and not is_a_range)

    def _points(self, figures: Iterator[Statement]) -> tuple[list[tuple[float, Statement]], list[Statement]]:
        """The figures that have a time, in its order, and those that have none and say something else."""
        points: list[tuple[float, Statement]] = []
        untimed: list[Statement] = []
        for figure in figures:
            times = self._times_of(figure, points[-1][0] if points else 0)
            if not times and points and not points[-1][0]:
                times = self._settled
            if times and times[0].seconds and not points and len(untimed) == 1:
                # “Of 1 m/s, it is brought to 3 m/s at 4 min.”
                points.append((0, untimed.pop()))
            if times and points and points[-1][0] < times[0].since:
                points.append((times[0].since, points[-1][1]))
            points += ((time.seconds, figure) for time in times)
            untimed += [] if times else [figure]
        later = [it.value for time, it in points if time]
        return sorted(points, key=lambda it: it[0]), [it for it in untimed if it.value not in later]

    def _times_of(self, figure: Statement, last: float) -> list[_Time]:
        """From its own words, its column or its row. A velocity that is held has two."""
        assert figure.mention
        mention, stub = figure.mention, [text for _, text in figure.passage.row[:1]]
        if _is_a_change(figure) and not mention.rank:
            return [_Time(0)]
        own = _sentence(figure)
        texts = (own, figure.passage.head, *stub)
        times = next(filter(None, (self._times(text, figure, last) for text in texts)), [])
        if self._start and has_words("@[^@]*{held_until} {~3}{ventilation}" + "|{at_the_start}" * (not times), own):
            times = [_Time(self._start)]
        if len(times) == 1 and has_words("{held_until}", own):
            return [_Time(last), *times]
        is_initial = has_words("{at_first}", own, *figure.passage.labels, *stub) and not _is_a_change(figure)
        return times[:2] or [_Time(0)] * is_initial

    def _times(self, text: str, source: Statement, last: float) -> list[_Time]:
        table, times = source.passage.table, []
        # A row of times may head the columns, with their unit in the corner.
        unit = unit_in(table.rows[0][0].text.lower()) if table and text == source.passage.head else None
        for amount in (it for it in amounts_in(text, None, unit) if it.family == "time"):
            around = f"{text[: amount.start]}@{text[amount.end :]}"
            since: float | None = 0
            if amount.is_time_of_day:
                since = None if self._ignition is None else -self._ignition
            elif has_words("{after_the_start}", around):
                since = self._start
            elif has_words("{lapse}", around):
                since = last or self._start
            elif has_words("{not_an_instant}", around):
                since = None
            times += [] if since is None else [_Time(since + amount.measure.to("s"), since)]
        return times


def _sentence(figure: Statement) -> str:
    """Its own words, within its sentence: a cell may hold several."""
    assert figure.mention
    return next(sentence for sentence in figure.mention.own.split(". ") if "@" in sentence)


def _is_a_change(figure: Statement) -> bool:
    """“1 → 3 m/s” is no range, and “1 / 3” under “initial / final” is no list."""
    passage = figure.passage
    return bool(figure.mention and figure.mention.count == 2 and has_words("{change}", passage.text, *passage.labels))

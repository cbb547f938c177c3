"""A scenario's air velocity: the one that is established and, where each figure has its time, its history."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from esdcheck.esd.drafting.amounts import amounts_in, unit_in
from esdcheck.esd.drafting.bearings import Bearings, written_sign
from esdcheck.esd.drafting.lexicon import has_words, words
from esdcheck.esd.drafting.statements import Statement
from esdcheck.quantities import Measure

_MOST_FIGURES = 12


class Airflow:
    """Of one scenario. `start` is that of its smoke control, and `settled` says when the flow is established."""

    def __init__(self, bearings: Bearings, start: Statement | None, settled: Statement | None) -> None:
        self._bearings, self._start = bearings, start.measure.to("s") if start else None
        amount = start.mention.amount if start and start.mention else None
        # The timeline has shown whether `02:30` is an hour of the day.
        self._is_by_the_clock = not amount or (amount.is_time_of_day and amount.magnitude / 60 != self._start)
        self._settled = self._times(settled.passage.text, settled, None) if settled else []

    def statements(self, figures: Sequence[Statement]) -> Iterator[Statement]:
        named = {it.passage.quote for it in figures if not it.is_unlabelled}
        figures = [it for it in figures if it.passage.quote in named or not named][:_MOST_FIGURES]
        points: list[tuple[float, Statement]] = []
        untimed = []
        for figure in self._signed(figures):
            times = self._times_of(figure, points[-1][0] if points else None)
            points += ((time, figure) for time in times)
            untimed += [] if times else [figure]
        untimed = [it for it in untimed if it.value not in [point.value for time, point in points if time]]
        if len(untimed) == 1 and points and self._settled:
            points.append((self._settled[0], untimed.pop()))
        history = sorted({(time, it.measure.magnitude) for time, it in points})
        if history and history[-1][0]:
            yield from self._of_history(history, [it for _, it in sorted(points, key=lambda it: it[0])], untimed)
        elif untimed:
            yield from (it.giving("model.air_velocity") for it in untimed)
        else:
            # The velocity at the start lasts only if no smoke control changes it.
            yield from (it.giving("model.air_velocity", is_sure=self._start is None) for _, it in points)

    def _of_history(
        self, history: Sequence[tuple[float, float]], timed: Sequence[Statement], untimed: Sequence[Statement]
    ) -> Iterator[Statement]:
        yield from (replace(it, key="model.air_velocity", is_named=True) for it in (timed[-1], *untimed))
        if len(timed) > 1 and not history[0][0]:
            is_sure = all(it.is_sure for it in timed) and len(dict(history)) == len(history) and not untimed
            pairs = tuple((Measure.of(time, "s"), Measure.of(velocity, "m/s")) for time, velocity in history)
            yield timed[0].giving("ventilation.air_velocity", pairs, is_sure=is_sure)

    def _signed(self, figures: Sequence[Statement]) -> Iterator[Statement]:
        """A figure that has neither a sign nor a direction goes the way of the one before."""
        last, has_signs = self._bearings.traffic or 1, any(map(written_sign, figures))
        for figure in figures:
            assert figure.mention
            own, size = figure.mention.own, abs(figure.measure.to("m/s"))
            if has_signs:
                way = (written_sign(figure) or 1) * self._bearings.plus
            elif (said := self._bearings.way(own)) is None:
                way = 0 if has_words("{reversed}", own) else last
            else:
                # Towards a place that is not known, a lone figure is still a speed.
                way = said or int(len(figures) == 1)
            is_sure = bool(way or not size) and not figure.mention.amount.is_bound
            yield figure.giving(figure.key, Measure.of((way or 1) * size + 0.0, "m/s"), is_sure=is_sure)
            last = way

    def _times_of(self, figure: Statement, last: float | None) -> list[float]:
        """From its own words, its row or its column. A velocity that is held has two."""
        assert figure.mention
        mention, passage = figure.mention, figure.passage
        times = self._times(mention.own, figure, last)
        if has_words("{until} {~3}{ventilation}", mention.after) and self._start:
            times = [self._start]
        if len(times) == 1 and has_words("{until}", mention.own):
            return [last or 0, *times]
        if not times and passage.table:
            cells = [f"{passage.head} @", *(text for head, text in passage.row[:1] if not has_words("{air}", text))]
            times = next(filter(None, (self._times(text, figure, last) for text in cells)), [])
        is_initial = has_words("{initial}", *mention.near, *(text for _, text in passage.row[:1]))
        return times[:2] or [0] * is_initial

    def _times(self, text: str, source: Statement, last: float | None) -> list[float]:
        """In seconds from the start of the fire."""
        table, times = source.passage.table, []
        unit = unit_in(table.rows[0][0].text.lower()) if table and text.startswith(source.passage.head) else None
        for amount in (it for it in amounts_in(text, None, unit) if it.family == "time"):
            seconds = amount.measure.to("s") / (60 if amount.is_time_of_day else 1)
            around = f"{text[: amount.start]}@{text[amount.end :]}"
            origin: float | None = 0
            if words("@ {after} {~4}{ventilation}").search(around):
                origin = self._start
            elif has_words("{lapse}", around):
                origin = last or self._start
            elif has_words("{not_an_instant}", around) or (amount.is_time_of_day and self._is_by_the_clock):
                origin = None
            times += [] if origin is None else [origin + seconds]
        return times

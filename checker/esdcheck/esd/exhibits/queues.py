"""The queue, with its formula and the figures put into it (§5.1.1)."""

import math
from collections.abc import Iterator

from esdcheck.base.text import Text
from esdcheck.esd.cases import Case, Queue
from esdcheck.esd.exhibits.shown import people, stretch
from esdcheck.esd.replay.inputs import SAME_PLACE
from esdcheck.esd.replay.queue import Ranks
from esdcheck.study.exhibits import Exhibit, Paragraph, Table

_HOUR = 3600
_TITLE = Text("Queue and people exposed", "File d’attente et usagers exposés")
_VEHICLES, _PEOPLE = Text("Vehicles", "Véhicules"), Text("People", "Usagers")
_SYMBOLS = Text(
    "Vehicles = N·n, length = N·e and people = vehicles × occupancy, for N ranks of n vehicles, e = {spacing} m apart.",
    "Véhicules = N·n, longueur = N·e et usagers = véhicules × occupation, pour N rangs de n véhicules distants de "
    "e = {spacing} m.",
)
_BLOCKED = Text(
    "Stream {rank} stands on both sides of the fire, at x in a tube of length L:",
    "Le flux {rank} est à l’arrêt de part et d’autre du foyer, situé en x dans un tube de longueur L :",
)
_BLOCKED_RANKS = Text.of("N = ⌊x/e⌋ + ⌊(L − x)/e⌋ = ⌊{x}/{e}⌋ + ⌊{rest}/{e}⌋ = {ranks}")
_FLOWING = Text(
    "Stream {rank} flows at q = {q} veh/h and v = {v} m/s, a rank every h = n/q = {h} s. It enters D = {d} m from the "
    "fire, until the closure at t = {t} s:",
    "Le flux {rank} s’écoule à q = {q} véh/h et v = {v} m/s, soit un rang toutes les h = n/q = {h} s. Il entre à "
    "D = {d} m du foyer, jusqu’à la fermeture à t = {t} s :",
)
_FLOWING_RANKS = Text(
    "N = min(⌊(D + v·t)/(h·v)⌋, ⌊D/e⌋) = min({arriving}, {fitting}) = {ranks}",
    "N = min(⌊(D + v·t)/(h·v)⌋ ; ⌊D/e⌋) = min({arriving} ; {fitting}) = {ranks}",
)
_SMOKE = Text(
    "Smoke stops drivers earlier, which leaves N = {ranks} in the tube.",
    "La fumée arrête les conducteurs plus tôt, ce qui laisse N = {ranks} dans le tube.",
)
_NO_FLOW = Text("Stream {rank} carries no traffic.", "Le flux {rank} ne porte aucun trafic.")


def queue_exhibits(case: Case) -> list[Exhibit]:
    queue = case.main.queue
    if queue.streams is None:
        return [_groups(queue)]
    length, fire = case.dossier.tunnel.length.need().to("m"), case.scenario.fire.position.need().to("m")
    formulas = (line for rank, ranks in enumerate(queue.streams, 1) for line in _working(rank, ranks, length, fire))
    return [_streams(case, queue.streams), *map(Paragraph, formulas)]


def _groups(queue: Queue) -> Table:
    stops = queue.added
    rows = (
        (stretch(x, x), bool(is_bus), people(count))
        for x, is_bus, count in zip(stops.x, stops.is_bus, stops.people, strict=True)
    )
    note = Text("The dossier places these groups itself.", "Le dossier place lui-même ces groupes.")
    return Table.of(_TITLE, (Text.of("Position"), Text.of("Bus"), _PEOPLE), rows, note, text_columns=2)


def _streams(case: Case, streams: tuple[Ranks, ...]) -> Table:
    columns = (
        Text("Stream", "Flux"),
        Text("Stopped at", "Arrêté en"),
        Text("Lanes n", "Voies n"),
        Text("Ranks N", "Rangs N"),
        Text("Occupancy", "Occupation"),
        _VEHICLES,
        Text("Length (m)", "Longueur (m)"),
        _PEOPLE,
    )
    rows: list[tuple[object, ...]] = [_row(rank, ranks) for rank, ranks in enumerate(streams, 1)]
    queue, declared, blank = case.main.queue, case.declared, ("",) * 4
    if len(streams) != 1:
        rows.append((Text.of("Total"), *blank, queue.vehicles, queue.length, people(queue.people)))
    length = declared.queue_length.value
    stated = (declared.vehicles.value, None if length is None else length.to("m"), declared.people.value)
    if any(value is not None for value in stated):
        rows.append((Text("Declared", "Déclaré"), *blank, *stated))
    return Table.of(_TITLE, columns, rows, _SYMBOLS.format(spacing=case.main.behaviour.spacing), text_columns=2)


def _row(rank: int, ranks: Ranks) -> tuple[object, ...]:
    count = len(ranks.x)
    if ranks.flow is None:
        state = Text("blocked", "bloqué")
    else:
        state = Text("rising x", "x croissants") if ranks.flow.heading > 0 else Text("falling x", "x décroissants")
    return (
        Text.of(f"{rank}, ") + state,
        stretch(ranks.x.min(), ranks.x.max()) if count else None,
        ranks.lanes,
        count,
        ranks.occupancy,
        count * ranks.lanes,
        count * ranks.spacing,
        people(count * ranks.lanes * ranks.occupancy),
    )


def _working(rank: int, ranks: Ranks, length: float, fire: float) -> Iterator[Text]:
    flow, headway, approach, count = ranks.flow, ranks.headway, ranks.approach, len(ranks.x)
    if flow is None or approach is None:
        yield _BLOCKED.format(rank=rank)
        yield _BLOCKED_RANKS.format(x=fire, rest=length - fire, e=ranks.spacing, ranks=count)
    elif headway is None:
        yield _NO_FLOW.format(rank=rank)
    else:
        hourly = (flow.light + flow.heavy) * _HOUR
        yield _FLOWING.format(rank=rank, q=hourly, v=flow.speed, h=headway, d=approach, t=flow.closure)
        arriving = math.floor((approach + flow.speed * flow.closure + SAME_PLACE) / (headway * flow.speed))
        fitting = math.floor((approach + SAME_PLACE) / ranks.spacing)
        yield _FLOWING_RANKS.format(arriving=arriving, fitting=fitting, ranks=min(arriving, fitting))
        if count < min(arriving, fitting):
            yield _SMOKE.format(ranks=count)

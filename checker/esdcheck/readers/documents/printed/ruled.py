"""Tables whose columns are parted by rules. Where a rule is absent, two places are one cell."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise, product

from esdcheck.readers.documents.printed.model import FoundTable, Span, Stroke
from esdcheck.readers.documents.printed.rows import GOES_ON, is_ruled_between

# Rules closer than this touch, or are one double rule.
_NEAR = 3.5
# The grid of a chart is mostly empty.
_FEWEST_FILLED = 0.25
_MOST_RULES, _MOST_PLACES = 1_500, 6_000
_TALLEST_TITLE = 26


def ruled_tables(spans: Sequence[Span], flat: Sequence[Stroke], standing: Sequence[Stroke]) -> Iterator[FoundTable]:
    if len(flat) + len(standing) > _MOST_RULES:
        return
    free = list(spans)
    # The smallest first, since a frame may hold a table.
    for floors, walls in sorted(_networks(flat, standing), key=lambda net: net[0][-1].at - net[0][0].at):
        if table := _table(free, floors, walls, flat):
            taken = set(table.spans)
            free = [span for span in free if span not in taken]
            yield table


def _networks(flat: Sequence[Stroke], standing: Sequence[Stroke]) -> list[tuple[list[Stroke], list[Stroke]]]:
    """The sets of rules that touch one another."""
    levels = [stroke.at for stroke in flat]
    networks: list[tuple[set[Stroke], list[Stroke]]] = []
    for wall in standing:
        near = flat[bisect_left(levels, wall.start - _NEAR) : bisect_right(levels, wall.end + _NEAR)]
        floors, walls = {floor for floor in near if floor.start - _NEAR <= wall.at <= floor.end + _NEAR}, [wall]
        for other in [network for network in networks if not network[0].isdisjoint(floors)]:
            networks.remove(other)
            floors, walls = floors | other[0], walls + other[1]
        if floors:
            networks.append((floors, walls))
    whole: list[tuple[list[Stroke], list[Stroke]]] = []
    for rules, walls in sorted((sorted(floors), walls) for floors, walls in networks):
        if whole and _is_title_between(whole[-1][0][-1], rules[0], whole[-1][1] + walls):
            above = whole.pop()
            rules, walls = above[0] + rules, above[1] + walls
        whole.append((rules, walls))
    return whole


def _is_title_between(upper: Stroke, lower: Stroke, walls: list[Stroke]) -> bool:
    """In a table without side borders, a row across it cuts every standing rule."""
    is_alike = abs(upper.start - lower.start) + abs(upper.end - lower.end) < _NEAR
    return is_alike and 0 < lower.at - upper.at < _TALLEST_TITLE and min(walls).at > upper.start + _NEAR


def _edges(rules: Sequence[Stroke], across: Sequence[Stroke]) -> list[float]:
    """A table may have no outer border, so the ends of the rules across count too."""
    ends = min(stroke.start for stroke in across), max(stroke.end for stroke in across)
    places = sorted([*(stroke.at for stroke in rules), *ends])
    return [places[0], *(place for last, place in pairwise(places) if place - last > _NEAR)]


def _drawn(rules: Iterable[Stroke], edges: list[float], across: list[float]) -> set[tuple[int, int]]:
    """The edge and the row, or column, of each side of a cell that is drawn."""
    middles = [(one + other) / 2 for one, other in pairwise(across)]
    return {
        (bisect_right(edges, rule.at) - 1, rank)
        for rule in rules
        for rank in range(bisect_left(middles, rule.start), bisect_right(middles, rule.end))
    }


def _table(
    spans: Sequence[Span], floors: list[Stroke], walls: list[Stroke], flat: Sequence[Stroke]
) -> FoundTable | None:
    xs, ys = _edges(walls, floors), _edges(floors, walls)
    if len(xs) < 3 or not 0 < len(xs) * (len(ys) - 1) <= _MOST_PLACES:
        return None
    parted = _drawn(walls, xs, ys)
    parted |= _parted_by_space(spans, xs, ys, parted)
    rows = _empty_cells(len(ys) - 1, len(xs) - 1, _drawn(floors, ys, xs), parted)
    for span in spans:
        x, y = span.middle
        if xs[0] < x < xs[-1] and ys[0] < y < ys[-1]:
            rows[bisect_right(ys, y) - 1][bisect_right(xs, x) - 1].append(span)
    cells = {id(cell): cell for row in rows for cell in row}.values()
    filled = sum(map(bool, cells))
    has_columns = any(len({id(cell) for cell in row if cell}) > 1 for row in rows)
    if not has_columns or filled < _FEWEST_FILLED * len(cells):
        return None
    rows = [row for rank, band in enumerate(rows) for row in _rows_in(band, rows[max(rank - 1, 0) : rank + 2])]
    return FoundTable([*_header_above(spans, xs, ys, flat), *rows], list(pairwise(xs)), is_ruled=True)


def _header_above(
    spans: Sequence[Span], xs: list[float], ys: list[float], flat: Sequence[Stroke]
) -> list[list[list[Span]]]:
    """A shaded header may have no rules of its own. Its words stand just over the columns, and across none."""
    height = min(_TALLEST_TITLE, *(1.5 * (below - above) for above, below in pairwise(ys)))
    over = [span for span in spans if ys[0] - height < span.middle[1] < ys[0] and xs[0] < span.middle[0] < xs[-1]]
    over = [span for span in over if not is_ruled_between(flat, span.base, ys[0] - _NEAR, span.middle[0])]
    header: list[list[Span]] = [[] for _ in xs[1:]]
    for span in over:
        header[bisect_right(xs, span.middle[0]) - 1].append(span)
    is_across = any(span.left < x - _NEAR and x + _NEAR < span.right for span in over for x in xs)
    return [header] if not is_across and sum(map(bool, header)) >= max(2, len(header) - 1) else []


def _parted_by_space(
    spans: Sequence[Span], xs: list[float], ys: list[float], walls: set[tuple[int, int]]
) -> set[tuple[int, int]]:
    """A striped table may draw the sides of every other row only. No merged cell has a gap just at a column's edge."""
    rows: dict[int, list[Span]] = {}
    for span in spans:
        x, y = span.middle
        if xs[0] < x < xs[-1] and ys[0] < y < ys[-1]:
            rows.setdefault(bisect_right(ys, y) - 1, []).append(span)
    parted: set[tuple[int, int]] = set()
    inner = range(1, len(xs) - 1)
    for row, own in rows.items():
        filled = {bisect_right(xs, span.middle[0]) - 1 for span in own}
        crossed = {
            edge for it in own for edge in range(bisect_right(xs, it.left), bisect_right(xs, it.right + it.size / 4))
        }
        is_bare = len(filled) > 1 and not any((edge, row) in walls for edge in inner)
        parted |= {(edge, row) for edge in inner if edge not in crossed and (is_bare or {edge - 1, edge} <= filled)}
    return parted


def _empty_cells(
    height: int, width: int, floors: set[tuple[int, int]], walls: set[tuple[int, int]]
) -> list[list[list[Span]]]:
    rows: list[list[list[Span]]] = [[] for _ in range(height)]
    for row, column in product(range(height), range(width)):
        if column and (column, row) not in walls:
            rows[row].append(rows[row][-1])
        else:
            rows[row].append(rows[row - 1][column] if row and (row, column) not in floors else [])
    return rows


def _rows_in(band: list[list[Span]], around: list[list[list[Span]]]) -> list[list[list[Span]]]:
    """Some tables rule only their header, or groups of rows. The file goes back to the left for each row."""
    shared = {id(cell) for row in around if row is not band for cell in row}
    columns = {span: rank for rank, cell in enumerate(band) if id(cell) not in shared for span in cell}
    passes: list[list[Span]] = []
    for span in sorted(columns, key=lambda span: span.rank):
        if not passes or columns[span] < columns[passes[-1][-1]]:
            passes.append([])
        passes[-1].append(span)
    ranks = dict.fromkeys(passes[0], 0) if passes else {}
    count = 1
    for above, spans in pairwise(passes):
        is_lower = min(span.base for span in spans) > above[-1].base + spans[0].size / 2
        # Other programs draw a row line by line.
        is_wrapped = all(GOES_ON.match(span.text) for span in spans) or columns[spans[0]] == columns[spans[-1]]
        count += is_lower and not is_wrapped
        ranks.update(dict.fromkeys(spans, count - 1))
    if count == 1:
        return [band]
    parts: dict[int, list[list[Span]]] = {id(cell): [[] for _ in range(count)] for cell in band}
    for span, column in columns.items():
        parts[id(band[column])][ranks[span]].append(span)
    # A label may stand once for all the rows of its group.
    whole = shared | ({id(band[0])} if band[0] and not any(parts[id(band[0])][1:]) else set())
    return [[cell if id(cell) in whole else parts[id(cell)][rank] for cell in band] for rank in range(count)]

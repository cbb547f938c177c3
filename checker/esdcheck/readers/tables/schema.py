"""Every table goes through a pandera schema, built from its columns and validated lazily."""

from collections.abc import Iterator, Mapping
from functools import partial

import numpy as np
import polars as pl

from esdcheck.base.arrays import Indices
from esdcheck.base.errors import BadValueError, Fault, excerpt
from esdcheck.base.text import Text
from esdcheck.quantities import Measure
from esdcheck.readers.tables.values import SHOWN, Values

_BOUNDS = {
    "least": (pl.Expr.ge, Text("of at least {bound}", "d’au moins {bound}")),
    "above": (pl.Expr.gt, Text("above {bound}", "supérieure à {bound}")),
    "most": (pl.Expr.le, Text("of at most {bound}", "d’au plus {bound}")),
}


def faults_of(table: Mapping[str, Values], key: tuple[str, ...] = ()) -> Iterator[Fault]:
    """Cells that are empty, unreadable or impossible, and rows that repeat the key of an earlier one."""
    conditions = {name: _conditions(name, values) for name, values in table.items()}
    if key:
        conditions[key[0]]["unique"] = pl.struct(key).is_first_distinct() | pl.any_horizontal(pl.col(key).is_nan())
    frame = pl.DataFrame({name: values.numbers for name, values in table.items()})
    for name in _failing_columns(frame, conditions):
        values = table[name]
        for holds in frame.select(**conditions[name]):
            ranks = np.flatnonzero(~holds.to_numpy())
            if holds.name == "number":
                yield from values.unread(ranks)
            elif holds.name == "unique":
                yield from values.faults(ranks, partial(_repeated, [table[part] for part in key]))
            else:
                yield from values.faults(ranks, partial(_impossible, values, holds.name))


def holes_in(first: Values, second: Values) -> Iterator[Fault]:
    """The pairs of values of two columns that no row has."""
    if np.isnan(first.numbers).any() or np.isnan(second.numbers).any():
        return
    (down, rows), (across, columns) = (np.unique(part.numbers, return_inverse=True) for part in (first, second))
    points, ranks = np.unique(rows * len(across) + columns, return_index=True)
    if not (count := len(down) * len(across) - len(points)):
        return
    remedy = Text("Give every {second} for every {first}.", "Donnez tous les couples de {first} et de {second}.")
    remedy = remedy.format(first=excerpt(first.heading.text), second=excerpt(second.heading.text))
    # A value that one row alone has is more likely a slip than all the other rows are.
    for part, own, others in ((first, rows, across), (second, columns, down)):
        lone = Text("Only this row has the value {value}.", "Seule cette ligne porte la valeur {value}.")
        for rank in np.flatnonzero(np.bincount(own)[own] == 1)[: SHOWN if len(others) > 2 else 0]:
            yield part.heading.fault(lone.format(value=part.written(rank)), remedy, part.locate(rank))
    hole = int(np.argmax(np.append(points != np.arange(len(points)), True)))
    row, column = divmod(hole, len(across))
    problem = Text(
        "The grid of {down} × {across} points is incomplete (rows lacking: {count}; the first is {a} × {b}).",
        "La grille de {down} × {across} points est incomplète (lignes manquantes : {count} ; la première : {a} × {b}).",
    ).format(
        down=float(len(down)),
        across=float(len(across)),
        count=float(count),
        a=Measure.of(down[row], first.column.unit),
        b=Measure.of(across[column], second.column.unit),
    )
    yield Fault(first.locate(ranks[min(hole, len(ranks) - 1)]), problem, remedy)


def _conditions(name: str, values: Values) -> dict[str, pl.Expr]:
    number = pl.col(name)
    bounds = {check: (holds, getattr(values.column, check)) for check, (holds, _) in _BOUNDS.items()}
    return {
        "number": number.is_not_nan(),
        **{
            check: holds(number, bound) | number.is_nan()
            for check, (holds, bound) in bounds.items()
            if bound is not None
        },
    }


def _failing_columns(frame: pl.DataFrame, conditions: Mapping[str, Mapping[str, pl.Expr]]) -> list[str]:
    import pandera.polars as pa
    from pandera.errors import SchemaErrors

    def column(*checks: pl.Expr) -> pa.Column:
        # One answer a column: listing a million failing cells would cost pandera far more than reading them.
        holds = pl.all_horizontal(checks).all()
        return pa.Column(pl.Float64, pa.Check(lambda _: bool(frame.select(holds).item())), nullable=True)

    schema = pa.DataFrameSchema({name: column(*checks.values()) for name, checks in conditions.items()}, strict=True)
    try:
        schema.validate(frame, lazy=True)
    except SchemaErrors as errors:
        return [error.schema.name for error in errors.schema_errors]
    return []


def _impossible(values: Values, check: str, rank: int) -> BadValueError:
    bound = Measure.of(getattr(values.column, check), values.column.unit)
    problem = Text("{value} is not physically possible.", "{value} est physiquement impossible.")
    remedy = Text("Check the unit, and give a value {wanted}.", "Vérifiez l’unité et donnez une valeur {wanted}.")
    return BadValueError(
        problem.format(value=values.written(rank)), remedy.format(wanted=_BOUNDS[check][1].format(bound=bound))
    )


def _repeated(key: list[Values], rank: int) -> BadValueError:
    same: Indices = np.flatnonzero(np.logical_and.reduce([part.numbers == part.numbers[rank] for part in key]))
    point = [Measure.of(part.numbers[rank], part.column.unit) for part in key]
    problem = Text("{point} is given twice: see {first}.", "{point} figure deux fois : voir {first}.")
    remedy = Text("Keep only one of them.", "N’en gardez qu’une occurrence.")
    return BadValueError(problem.format(point=Text.join(" × ", point), first=key[0].locate(same[0])), remedy)

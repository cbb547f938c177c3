"""The figures of each method under their JSON keys. Those of a method that cannot be computed are null."""

from collections.abc import Iterable
from typing import Any

from esdcheck.building.baldwin import BaldwinMethod
from esdcheck.building.eric import EricFigures, EricMethod
from esdcheck.building.gsa import GsaFigures, GsaMethod
from esdcheck.building.method import Method
from esdcheck.building.sia import SiaFigures, SiaMethod
from esdcheck.building.states import StatesMethod
from esdcheck.building.thor_sedin import ThorSedinMethod


def of(methods: Iterable[Method[Any, Any]]) -> dict[str, Any]:
    results: dict[str, Any] = {}
    for method in methods:
        match method:
            case SiaMethod():
                results.setdefault("sia", {})[method.section.subject] = _named(SiaFigures._fields, method.found)
            case EricMethod():
                results.setdefault("eric", {})[method.section.subject] = _named(EricFigures._fields, method.found)
            case GsaMethod():
                results["gsa"] = _named(GsaFigures._fields, method.found)
            case ThorSedinMethod():
                results["thor_sedin"] = _thor_sedin(method)
            case BaldwinMethod():
                results["baldwin"] = _baldwin(method)
            case StatesMethod():
                results["state_transitions"] = _states(method)
    return results


def _named(names: tuple[str, ...], values: Iterable[object] | None) -> dict[str, Any]:
    return dict(zip(names, values, strict=True)) if values else dict.fromkeys(names)


def _thor_sedin(method: ThorSedinMethod) -> dict[str, Any]:
    if (found := method.found) is None:
        return dict.fromkeys(("unprotected_loss", *method.protections))
    return {"unprotected_loss": found.unprotected_loss} | {
        name: each._asdict() for name, each in found.benefits.items()
    }


def _baldwin(method: BaldwinMethod) -> dict[str, Any]:
    found = method.found
    values = found and (found.best_resistance, found.numerical_minimum, found.total_cost)
    return _named(("best_resistance_min", "numerical_minimum_min", "total_cost"), values)


def _states(method: StatesMethod) -> dict[str, Any]:
    names = ("times_s", "states", "caught_probability")
    if (found := method.found) is None:
        return _named(names, None)
    states = {
        name: _named(("escape_time_s", "late_escape_time_s"), found.escapes.get(name)) | {"probability": row.tolist()}
        for name, row in found.probabilities.items()
    }
    return _named(names, (found.times.tolist(), states, found.caught))

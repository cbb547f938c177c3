"""The chance of at least one of several independent events, without losing the small ones."""

import math
from collections.abc import Iterable


def any_of(probabilities: Iterable[float]) -> float:
    """1 − Π(1 − p). Written that way, it would keep four digits of a p of 1e-12."""
    return -math.expm1(math.fsum(map(_log_of_none, probabilities))) + 0.0


def at_least_once(probability: float, count: float) -> float:
    """1 − (1 − p)ⁿ, over so many kilometres or structures."""
    return -math.expm1(count * _log_of_none(probability)) + 0.0


def _log_of_none(probability: float) -> float:
    return -math.inf if probability >= 1 else math.log1p(-probability)

"""Loads the vocabulary. Its README explains the notation."""

import re
import tomllib
from functools import cache, lru_cache
from importlib import resources
from itertools import repeat
from typing import Any

from esdcheck.esd.wording.prose import fold

# Of two topics whose labels cover the same words, the earlier wins.
_SUBJECTS = ("words", "units", "tunnel", "traffic", "people", "tenability", "combustion", "scenarios", "model", "air",
             "losses")  # fmt: skip
_NAMED = re.compile(r"\{([a-z_]+)\}")
_ANY_WORDS = re.compile(r"\{~(\d+)\}")
_KEPT = re.compile("[⁻⁰¹²³⁴⁵⁶⁷⁸⁹″]")
_RESERVED = re.compile("[@¤¦\ue000-\uf8ff]")
_EDGE = r"(?<![a-z](?=[a-z]))"


def folded(text: str) -> str:
    """Letter for letter. Exponents stay raised, or 3.10³ would read as 3.103."""
    if text.isascii():
        return text.lower().replace("@", " ")
    plain = _RESERVED.sub(" ", fold(text)).replace("′", "'").lower()
    for found in _KEPT.finditer(text):
        plain = plain[: found.start()] + found[0] + plain[found.end() :]
    return plain


@cache
def listed(name: str) -> Any:
    return _written()[name]


@cache
def words(pattern: str) -> re.Pattern[str]:
    return re.compile(f"{_EDGE}(?:{translated(pattern)}){_EDGE}")


def has_words(pattern: str, *texts: str) -> bool:
    return any(map(spans, repeat(pattern), texts))


@lru_cache(maxsize=50_000)
def spans(pattern: str, text: str) -> tuple[tuple[int, int], ...]:
    """Where the words stand. Headings, labels and short cells come back again and again."""
    return tuple(map(re.Match.span, words(pattern).finditer(text)))


def translated(pattern: str) -> str:
    plain = "".join(fold(char) if char.isalpha() and not char.isascii() else char for char in pattern).replace(
        " ", "[ -]"
    )
    return _NAMED.sub(lambda name: _list(name[1]), _ANY_WORDS.sub(r"(?:[^\\s;@]{1,25} ){0,\1}?(?:[a-z]{1,2}')?", plain))


@cache
def _list(name: str) -> str:
    return "(?:" + translated("|".join(listed("words")[name])) + ")"


def _with_whole_patterns(part: Any, name: str = "") -> Any:
    """A long pattern is written as a list of its alternatives."""
    if isinstance(part, dict):
        return {key: _with_whole_patterns(value, key) for key, value in part.items()}
    if not isinstance(part, list) or name in ("of", "unnamed", "range"):
        return part
    return list(map(_with_whole_patterns, part)) if isinstance(part[0], dict) else "|".join(part)


@cache
def _written() -> dict[str, Any]:
    whole: dict[str, Any] = {}
    for subject in _SUBJECTS:
        text = (resources.files(__package__) / "vocabulary" / f"{subject}.toml").read_text("utf-8")
        for name, part in tomllib.loads(text).items():
            part = _with_whole_patterns(part) if name in ("topics", "phrases") else part
            if isinstance(part, list):
                whole.setdefault(name, []).extend(part)
            else:
                assert not part.keys() & whole.setdefault(name, {}), f"{subject}.toml repeats a name"
                whole[name] |= part
    return whole

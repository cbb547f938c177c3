"""The words of a dossier's choices, in both languages."""

import tomllib
from collections.abc import Mapping
from functools import cache
from importlib import resources

from pydantic import AfterValidator

from esdcheck.base.errors import suggestion
from esdcheck.base.folding import without_case_or_accents
from esdcheck.base.text import LANGUAGES, Text

_LONGEST_CHOICE = 200
# The guidance has two words for these.
_SYNONYMS = {"autocar": "coach", "autocar de tourisme": "coach"}


def in_french(choice: str, key: str) -> str:
    """`key` is the last step of the dossier's key. A choice without a word, such as a class, stays as it is."""
    words = _french_words()
    return words.get(f"{key}.{choice}") or words.get(choice, choice)


@cache
def choice_words(choices: tuple[str, ...], key: str) -> dict[str, Text]:
    return {name: Text(name.replace("_", " "), in_french(name, key)) for name in choices}


def choice_named(text: str, choices: Mapping[str, Text]) -> str | None:
    """The choice that these words name, in either language and whatever their case or accents."""
    if text in choices:
        return text
    if not choices or len(text) > _LONGEST_CHOICE:
        return None
    typed = folded(text)
    if _SYNONYMS.get(typed) in choices:
        return _SYNONYMS[typed]
    return next((name for name, words in choices.items() for each in LANGUAGES if folded(words[each]) == typed), None)


def other_choices(written: str, choices: tuple[str, ...], key: str) -> Text:
    """The remedy for a refused choice, with the choices in the reader's language."""
    return Text(suggestion(written, choices).en, suggestion(written, [in_french(name, key) for name in choices]).fr)


def in_either_language(choices: tuple[str, ...], key: str = "") -> AfterValidator:
    """For a key that takes any text: “moyenne” must not be judged as another answer than “mean”."""

    def read(text: str) -> str:
        return text if text in choices else choice_named(text, choice_words(choices, key)) or text

    return AfterValidator(read)


def folded(text: str) -> str:
    return " ".join(without_case_or_accents(text[:_LONGEST_CHOICE]).replace("’", "'").replace("_", " ").split())


@cache
def _french_words() -> dict[str, str]:
    return tomllib.loads(resources.files("esdcheck.dossier").joinpath("choices.toml").read_text("utf-8"))

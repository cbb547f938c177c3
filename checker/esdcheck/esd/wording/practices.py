"""Finds the sentences that follow a practice which the guidance warns against."""

from dataclasses import dataclass

from esdcheck.esd.wording.prose import Prose, Quote
from esdcheck.esd.wording.vocabulary import cues, fits, table


@dataclass(frozen=True, slots=True)
class Use:
    quote: Quote
    is_plain: bool
    """Otherwise only a person can tell."""


def uses_of(practice: str, prose: Prose) -> list[Use]:
    """In the order of the text. A sentence counts once, by its plainest cue."""
    by_sentence: dict[int, Use] = {}
    for cue in cues("practice", practice):
        for found in cue.occurrences(prose):
            sentence = prose.sentence_at(*found.span())[0]
            if sentence in by_sentence and by_sentence[sentence].is_plain:
                continue
            setting = prose.setting(*found.span())
            if meaning := cue.read(setting):
                is_plain = meaning == "plain" and not any(fits(hedge, setting) for hedge in table("hedge"))
                by_sentence[sentence] = Use(prose.quote(*found.span()), is_plain)
    return [use for _, use in sorted(by_sentence.items())]

"""A study is of the tunnel as it will be authorised, which may not be the tunnel as it opened or as it stands."""

from collections.abc import Sequence
from dataclasses import replace

from esdcheck.esd.drafting.lexicon import has_words
from esdcheck.esd.drafting.statements import Statement, agreed


def in_reference_state(statements: Sequence[Statement]) -> list[Statement]:
    stage = agreed(statements, "stage")
    if stage and stage.value == "renewal":
        # The year that counts is not that in which the tunnel opened.
        statements = [it for it in statements if it.key != "opening_year" or it.is_preferred]
    has_works = any(it.key == "~works" for it in statements)
    return [replace(it, is_sure=False, is_ours=False) if has_works and _is_of_today(it) else it for it in statements]


def _is_of_today(statement: Statement) -> bool:
    passage, mention = statement.passage, statement.mention
    said = (mention.earlier + mention.before) if mention else passage.text
    is_of_the_tube = statement.key.startswith(("tunnel.", "~exit.", "~fan."))
    return is_of_the_tube and has_words("{today}(?!.{0,900}{after_works})", said, *passage.labels)

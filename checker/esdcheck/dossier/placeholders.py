"""Free text that only fills its key: “à compléter”, “ok”, “RAS”."""

import re

from esdcheck.base.folding import without_case_or_accents

LEAST_WORDS_IN_A_REASON = 3

_UNWRITTEN = re.compile(r"\W*+(?:todo|tbd|[aà] (?:compl[ée]ter|faire|renseigner|r[ée]diger|venir))?\W*", re.IGNORECASE)
# Without accents. A text is a placeholder only if it has no other word, so these may be ordinary ones.
_FILLER = re.compile(
    r"ok(?:ay)?|ras|na|nc|nd|nr|so|x+|todo|tb[cd]|fixme|wip|(?:bla)+|test|toto|azerty|qwerty|asdf|lorem|ipsum|dolor|"
    r"sit|amet|oui|non|yes|no|nil|null|none|nothing|neant|rien|aucune?|signaler|declarer|objet|applicable|concernee?|"
    r"idem|ditto|same|cf|voir|see|vue?|seen|lu|dessus|dessous|above|below|rapport|report|etude|study|dossier|texte?|"
    r"(?:valid|accept|justifi|approuv|approv|verifi|not|check|agre)(?:e|ee|es|ed)|accord|daccord|conforme|compliant|"
    r"fait|done|bon|bien|good|fine|completer|completed|faire|renseigner|rediger|venir|definir|preciser|confirmer|"
    r"defined|confirmed|cours|attente|pending|later|tard|commentaires?|comments?|remarques?|justification|motif|reason"
)
_LINK = re.compile(
    r"[a-z]|ce|ci|de|du|en|est|et|il|la|le|les|moi|nous|par|pas|plus|pour|sans|tout|tres|"
    r"all|and|be|by|for|is|it|me|not|the|this|to|us|very"
)


def is_unwritten(text: str) -> bool:
    """A dash, or a note to write it later."""
    return bool(_UNWRITTEN.fullmatch(text))


def is_placeholder(text: str) -> bool:
    words = _words(text)
    others = [word for word in words if not _FILLER.fullmatch(word)]
    return not words or (len(others) < len(words) and all(map(_LINK.fullmatch, others)))


def is_a_reason(text: str) -> bool:
    """More than a word or two, however often they are repeated."""
    distinct = {"".join(_words(piece)) for piece in text.split()} - {""}
    has_substance = any(len(set(word)) > 2 and not word.isdigit() for word in _words(text))
    return len(distinct) >= LEAST_WORDS_IN_A_REASON and has_substance and not is_placeholder(text)


def _words(text: str) -> list[str]:
    plain = without_case_or_accents(text)
    # “R.A.S.” and “n/a” are one word each.
    return re.findall(r"[^\W_]+", re.sub(r"(?<=\b\w)[./] ?(?=\w\b)", "", plain))

"""Text as it is compared, whatever its case and its accents."""

import unicodedata


def without_case_or_accents(text: str) -> str:
    """Invisible characters go too, and ligatures are spelt out, so the length may change."""
    letters = unicodedata.normalize("NFKD", text).casefold()
    return "".join(letter for letter in letters if unicodedata.category(letter) not in ("Mn", "Cf"))

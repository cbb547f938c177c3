"""What all commands share: the language, the output streams, and errors without a traceback."""

import sys
from collections.abc import Iterable

import click

from esdcheck.base.errors import Fault
from esdcheck.base.output import one_line
from esdcheck.base.text import LANGUAGES, Language, Text, system_language

_LANGUAGE = "esdcheck.language"


def said(en: str, fr: str) -> str:
    """Help text, in the system's language."""
    return Text(en, fr)[system_language()]


def speak(language: Language | None) -> Language:
    """Use this language from now on, unless one was chosen before. Returns the one in use."""
    chosen = click.get_current_context().meta
    if language:
        chosen.setdefault(_LANGUAGE, language)
    return chosen.get(_LANGUAGE) or system_language()


language_option = click.option(
    "--lang",
    "language",
    type=click.Choice(LANGUAGES),
    callback=lambda context, option, language: language and speak(language),
    help=said("Language of the output.", "Langue de la sortie."),
)


def emit(output: str | bytes, *, err: bool = False) -> None:
    """Pipes and files get UTF-8 on every system; Windows would otherwise pick a code page that lacks our symbols."""
    stream = sys.stderr if err else sys.stdout
    data = output.encode(errors="replace") if isinstance(output, str) else output
    click.echo(data.decode() if stream.isatty() else data, nl=False, err=err)


def tell(message: Text) -> None:
    """A remark for the person at the terminal, kept out of the output proper."""
    emit(one_line(message[speak(None)]) + "\n", err=True)


def tell_faults(faults: Iterable[Fault]) -> None:
    for fault in faults:
        tell(Text("error: ", "erreur\u00a0: ") + fault.as_text())

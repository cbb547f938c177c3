"""Wrong usage in French. click words it in English only."""

import click

from esdcheck.base.errors import Fault
from esdcheck.base.text import Text


def usage_fault(error: click.UsageError) -> Fault:
    command = error.ctx.command_path if error.ctx else "esdcheck"
    remedy = Text("See “{command} --help”.", "Voir « {command} --help ».").format(command=command)
    return Fault(None, Text(error.format_message(), _in_french(error)), remedy)


def _in_french(error: click.UsageError) -> str:
    if isinstance(error, click.NoSuchOption):
        nearest = f" Vouliez-vous dire {' ou '.join(error.possibilities)} ?" if error.possibilities else ""
        return f"L’option {error.option_name} n’existe pas.{nearest}"
    if isinstance(error, click.BadOptionUsage):
        return f"L’option {error.option_name} n’a pas le nombre de valeurs attendu."
    if isinstance(error, click.BadParameter) and error.param:
        name = (
            error.param.opts[-1] if isinstance(error.param, click.Option) else error.param.metavar or error.param.name
        )
        if isinstance(error, click.MissingParameter):
            return f"Il manque {name}."
        choices = error.param.type.choices if isinstance(error.param.type, click.Choice) else ()
        return f"La valeur de {name} ne convient pas." + (
            f" Choisissez parmi : {', '.join(choices)}." if choices else ""
        )
    return f"Commande incorrecte ({error.format_message().rstrip('.')})."

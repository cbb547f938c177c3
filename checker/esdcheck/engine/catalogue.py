"""The installed rules, found through the `esdcheck.packs` entry points."""

from collections.abc import Iterable, Sequence
from fnmatch import fnmatchcase
from functools import cache
from importlib.metadata import EntryPoint, entry_points

from esdcheck.base.errors import Fault, InputError, excerpt, suggestion
from esdcheck.base.text import Text
from esdcheck.engine.justifications import STALE
from esdcheck.engine.kinds import KINDS
from esdcheck.engine.pack import Rule, RuleInfo


@cache
def rules_for(kind: str) -> tuple[Rule, ...]:
    """Our pack for this kind, then any house packs. An entry point named after another kind is not even imported."""
    points = sorted(entry_points(group="esdcheck.packs"), key=lambda point: (point.name != kind, point.name))
    rules: dict[str, Rule] = {}
    for point in points:
        for rule in _load(point, kind) if point.name == kind or point.name not in KINDS else ():
            if rules.setdefault(rule.info.id, rule) is not rule:
                raise _broken(point, f"{rule.info.id} is already a rule")
    return tuple(rules.values())


def listed_rules(kinds: Iterable[str] = KINDS) -> list[RuleInfo]:
    return [*(rule.info for kind in kinds for rule in rules_for(kind)), STALE]


def matching(patterns: Sequence[str], kind: str) -> set[str]:
    """The rules of this kind that ids such as `esd.exit-delay` or `esd.matrix-*` name. An unknown id is an error."""
    own = [info.id for info in listed_rules([kind])]
    for pattern in patterns:
        if not _matches(own, pattern):
            # One configuration may serve a portfolio of several kinds.
            known = [info.id for info in listed_rules()]
            if not _matches(known, pattern):
                raise unknown_rule(pattern, known)
    return {id for pattern in patterns for id in _matches(own, pattern)}


def unknown_rule(id: str, known: Sequence[str]) -> InputError:
    problem = Text("There is no rule “{id}”.", "La règle « {id} » n’existe pas.").format(id=excerpt(id))
    return InputError(Fault(None, problem, suggestion(id, known, otherwise=_SEE_THE_LIST)))


def _matches(ids: Sequence[str], pattern: str) -> list[str]:
    return [id for id in ids if fnmatchcase(id, pattern)]


def _load(point: EntryPoint, kind: str) -> list[Rule]:
    try:
        pack = point.load()
        return list(pack.rules) if pack.kind == kind else []
    except Exception as error:
        raise _broken(point, f"{type(error).__name__}: {error}") from error


def _broken(point: EntryPoint, cause: str) -> InputError:
    problem = Text(
        "The rule pack “{name}” does not load ({cause}).", "Le jeu de règles « {name} » ne se charge pas ({cause})."
    )
    remedy = Text("Repair or uninstall it.", "Réparez-le ou désinstallez-le.")
    return InputError(Fault(None, problem.format(name=point.name, cause=excerpt(cause, 300)), remedy))


_SEE_THE_LIST = Text("“esdcheck rules” lists them.", "« esdcheck rules » en donne la liste.")

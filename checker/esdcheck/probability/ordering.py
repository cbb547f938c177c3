"""The order in which things that feed each other can be computed."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from graphlib import CycleError, TopologicalSorter
from typing import TypeVar

from esdcheck.base.errors import excerpt
from esdcheck.base.text import Text

Name = TypeVar("Name", bound=Hashable)


def loop_in(inputs: Mapping[Name, Sequence[Name]]) -> list[Name]:
    """One cycle, with its first member again at the end; empty if there is none."""
    try:
        TopologicalSorter(inputs).prepare()
    except CycleError as error:
        return list(error.args[1])
    return []


def circular(loop: Iterable[str | None]) -> tuple[Text, Text]:
    """The problem and the remedy, for the names along a cycle."""
    problem = Text("An event depends on itself: {path}.", "Un événement dépend de lui-même : {path}.")
    remedy = Text("Remove one of these links.", "Supprimez l’un de ces liens.")
    return problem.format(path=excerpt(" → ".join(map(str, loop)), 200)), remedy


def inputs_first(inputs: Mapping[Name, Sequence[Name]]) -> list[Name]:
    """The keys, each after its inputs. Unlike graphlib's order, this one keeps the members of a branch together."""
    used = {name for names in inputs.values() for name in names}
    pending = [(name, False) for name in reversed(list(inputs)) if name not in used]
    ordered: list[Name] = []
    met: set[Name] = set()
    while pending:
        name, is_ready = pending.pop()
        if is_ready:
            ordered.append(name)
        elif name in inputs and name not in met:
            met.add(name)
            pending += [(name, True), *((below, False) for below in reversed(inputs[name]))]
    return ordered

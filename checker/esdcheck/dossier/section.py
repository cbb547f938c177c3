"""A group of keys, and the labels that messages, templates and workbooks give them."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from pydantic import BaseModel, ConfigDict, Field, PrivateAttr, model_validator
from pydantic.fields import FieldInfo

from esdcheck.base.errors import Fault
from esdcheck.base.text import Text
from esdcheck.dossier.entry import Entry, Placed, Provenance


@dataclass(frozen=True, slots=True)
class About:
    label: Text
    clause: str | None = None
    choices: tuple[str, ...] = ()
    """Usual answers for free text. Unlike a `Literal`, another answer loads, and a rule judges it."""


def key(en: str, fr: str, clause: str | None = None, *, choices: Iterable[str] = (), name: str | None = None) -> Any:
    """Declare an `Entry`. `name` is how dossiers spell it, where Python cannot (`from`, `class`)."""
    return _field(Field(default_factory=Entry, alias=name, title=en), About(Text(en, fr), clause, tuple(choices)))


def section(en: str, fr: str, clause: str | None = None) -> Any:
    """Declare a nested section. It always exists; `given` says whether the author wrote it."""
    return _field(Field(default_factory=dict, validate_default=True, title=en), About(Text(en, fr), clause))


def about(field: FieldInfo) -> About:
    return next(item for item in field.metadata if isinstance(item, About))


def _field(field: Any, description: About) -> Any:
    field.metadata.append(description)
    return field


class Section(BaseModel, Placed):
    model_config = ConfigDict(extra="forbid", defer_build=True)

    _provenance: Provenance = PrivateAttr()
    _subject: str | None = PrivateAttr(None)

    __hash__ = object.__hash__

    def __eq__(self, other: object) -> bool:
        return self is other

    @model_validator(mode="before")
    @classmethod
    def _empty_is_absent(cls, written: object) -> object:
        return {} if written is None else written

    @property
    def provenance(self) -> Provenance:
        return self._provenance

    @property
    def subject(self) -> str | None:
        """What findings about this section name: `S1`, `S1/bus`, or None for the study as a whole."""
        return self._subject

    @property
    def given(self) -> bool:
        return any(getattr(self, name).given for name in type(self).model_fields)

    def faults(self) -> Iterable[Fault]:
        """Contradictions between this section's values that make it unusable. What a rule can judge is no fault."""
        return ()

    def sections(self) -> Iterator["Section"]:
        """This section and all those below it, in the model's order."""
        yield self
        for name in type(self).model_fields:
            child = getattr(self, name)
            for _, nested in _sections_in(child.value if isinstance(child, Entry) else child, ()):
                yield from nested.sections()

    def entries(self) -> Iterator[Entry[Any]]:
        """This section's own keys."""
        return (child for name in type(self).model_fields if isinstance(child := getattr(self, name), Entry))

    def bind(self, provenance: Provenance, subject: str | None = None) -> None:
        """Tell every value where it stands. Called once, by the loader."""
        identifier = getattr(self, "id", None)
        if isinstance(identifier, Entry) and provenance.path:
            rank = provenance.path[-1]
            own = identifier.value or f"#{rank + 1 if isinstance(rank, int) else rank}"
            subject = f"{subject}/{own}" if subject else str(own)
        self._provenance, self._subject = provenance, subject
        for name, field in type(self).model_fields.items():
            child, path, label = getattr(self, name), (*provenance.path, field.alias or name), about(field).label
            if isinstance(child, Entry):
                child = child.value
                self.__dict__[name] = Entry(child, Provenance(provenance.tree, path, label))
            for below, nested in _sections_in(child, path):
                nested.bind(Provenance(provenance.tree, below, label), subject)


def _sections_in(value: object, path: tuple[str | int, ...]) -> Iterator[tuple[tuple[str | int, ...], Section]]:
    if isinstance(value, Section):
        yield path, value
    elif isinstance(value, list | tuple | dict):
        for step, child in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _sections_in(child, (*path, step))

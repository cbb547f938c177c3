"""The dossier that a report states: a value where all its passages agree, and candidates where they do not."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from esdcheck.base.errors import Fault, Faults, InputError, excerpt
from esdcheck.base.location import Location
from esdcheck.base.text import Language, Text
from esdcheck.dossier import FORMAT
from esdcheck.dossier.loading import load_dossier
from esdcheck.esd.drafting.assembly import assembled
from esdcheck.esd.drafting.bearings import Bearings
from esdcheck.esd.drafting.borrowing import with_borrowed
from esdcheck.esd.drafting.cases import CaseName
from esdcheck.esd.drafting.fire_curves import with_curves
from esdcheck.esd.drafting.inference import inferred, with_events, with_fires
from esdcheck.esd.drafting.keys import LIST_MARK, PAIR_MARK, Builder, UnknownKey, is_a_file, label_of
from esdcheck.esd.drafting.losses import Losses
from esdcheck.esd.drafting.positions import Survey
from esdcheck.esd.drafting.queues import with_totals
from esdcheck.esd.drafting.reference_state import in_reference_state
from esdcheck.esd.drafting.standing import UNNAMED_VARIANT
from esdcheck.esd.drafting.statements import EVERY_SCENARIO, Statement, Value, statements_in, weighed
from esdcheck.esd.drafting.timeline import is_moment, timed
from esdcheck.esd.model import TunnelDossier
from esdcheck.readers.documents import Document
from esdcheck.readers.tree import Tree

_MOST_CANDIDATES = 6
_QUOTED = Text("{place}: “{quotation}”", "{place} : « {quotation} »")
_IN_DOUBT = Text("In doubt, {label}. The report may say:", "À trancher, {label}. Le rapport peut dire :")


@dataclass(frozen=True, slots=True)
class Candidate:
    value: str
    location: Location
    quotation: str

    def as_text(self) -> Text:
        return Text.of(f"{self.value} (") + _QUOTED.format(place=self.location, quotation=self.quotation) + ")"


@dataclass(frozen=True, slots=True)
class DraftedValue:
    key: str
    """As findings name it: `scenarios[S1].fire.position`."""
    value: str | None = None
    """As a dossier writes it, with `;` between the items of a list. None where it is in doubt or was not found."""
    location: Location | None = None
    quotation: str | None = None
    candidates: tuple[Candidate, ...] = ()
    is_overridden: bool = False

    @property
    def label(self) -> Text:
        return label_of(self.key)

    @property
    def sources(self) -> tuple[Candidate, ...]:
        """The passage that gives the value, or else the candidates."""
        if self.value is not None and self.location and self.quotation:
            return (Candidate(self.value, self.location, self.quotation),)
        return self.candidates

    def note(self) -> Text | None:
        if self.value is not None:
            if self.is_overridden:
                return Text("Given by the reviewer.", "Donné par le relecteur.")
            return _QUOTED.format(place=self.location, quotation=self.quotation)
        listed = (Text.of("- ") + candidate.as_text() for candidate in self.candidates)
        return Text.join("\n", [_IN_DOUBT.format(label=self.label), *listed]) if self.candidates else None


class ReportDraft:
    """Of one or several documents of a study. `overrides` gives values by key, or None to take one out."""

    def __init__(
        self,
        documents: Sequence[Document],
        language: Language | None,
        home: Location,
        overrides: Mapping[str, str | None] | None = None,
    ) -> None:
        self.documents, self.language, self._home = documents, language, home
        statements = [statement for document in documents for statement in statements_in(document, language)]
        for refined in (_with_named_variants, in_reference_state, with_fires, with_totals):
            statements = refined(statements)
        survey = Survey(statements)
        placed = list(survey.statements())
        others = [it for it in statements if not (it.key.endswith(".position") or is_moment(it))]
        statements = with_events(with_borrowed(with_curves([*others, *placed, *timed(statements)]), language))
        self.losses = Losses(statements, survey, language)
        statements += [*assembled(statements, language), *self.losses.statements(), *inferred(statements)]
        self.one_way = Bearings(statements).traffic
        """1 if all traffic comes from the first portal, −1 if it goes there, and otherwise 0."""
        self.names_scenarios = any(it.case not in (None, EVERY_SCENARIO) and it.key[0] != "~" for it in statements)
        self.statements = _by_key(statement for statement in statements if not statement.key.startswith("~"))
        self.values = {key: self._drafted(key, found) for key, found in self.statements.items()}
        self._keep_loadable({})
        if overrides:
            self._override(overrides)

    @cached_property
    def dossier(self) -> TunnelDossier:
        return load_dossier(self.tree(), TunnelDossier, Faults())

    def tree(self, language: Language | None = None) -> Tree:
        """Each value stands where the report states it and, given a language, has a note that quotes the report."""
        builder = self._builder()
        tree = Tree(self._home.file, builder.data)
        for drafted in self.values.values():
            path = builder.path_of(drafted.key)
            if drafted.value is not None and drafted.location:
                tree.places[path] = drafted.location
                # What is said of a scenario as a whole points to its first value.
                for length in range(2, len(path)):
                    tree.places.setdefault(path[:length], drafted.location)
            if language and (note := drafted.note()):
                tree.notes[path] = "\n".join(filter(None, (tree.notes.get(path), note[language])))
        return tree

    def _builder(self) -> Builder:
        builder = Builder()
        builder.data |= {"format": str(FORMAT), "kind": "esd"} | ({"language": self.language} if self.language else {})
        for key, drafted in self.values.items():
            if drafted.value is not None:
                builder.put(key, drafted.value)
            elif key.startswith("scenarios["):
                scenario = key.partition("]")[0]
                builder.put(f"{scenario}].id", scenario.partition("[")[2])
        return builder

    def _drafted(self, key: str, statements: Sequence[Statement]) -> DraftedValue:
        distinct = weighed(statements)
        found = [Candidate(self._written(it.value), it.quote.location, it.quote.text) for it in distinct]
        if len(distinct) == 1 and distinct[0].is_sure:
            return DraftedValue(key, found[0].value, found[0].location, found[0].quotation)
        return DraftedValue(key, candidates=tuple(found[:_MOST_CANDIDATES]))

    def _written(self, value: Value, mark: str = f"{LIST_MARK} ") -> str:
        if isinstance(value, tuple):
            return mark.join(self._written(item, PAIR_MARK) for item in value)
        written = " ".join(Text.of(value)[self.language or "en"].replace("\u202f", "").split())
        # 1,234 can mean a thousand and more: a fourth decimal settles it.
        return re.sub(r"^[1-9]\d{0,2}[.,]\d{3}(?!\d)", r"\g<0>0", written)

    def _override(self, overrides: Mapping[str, str | None]) -> None:
        for key, text in overrides.items():
            try:
                Builder().put(key, "")
                if key in ("format", "kind") or is_a_file(key):
                    raise UnknownKey(key)
            except (UnknownKey, ValueError):
                problem = Text("“{key}” is no value of a draft.", "« {key} » n’est pas une valeur du brouillon.")
                remedy = Text("Name it as the draft does.", "Nommez-la comme le fait le brouillon.")
                raise InputError(Fault(self._home, problem.format(key=excerpt(key)), remedy)) from None
            old, text = self.values.get(key, DraftedValue(key)), (text or "").strip() or None
            source = next((it for it in old.sources if it.value == text), None)
            self.values[key] = DraftedValue(key, text, is_overridden=True)
            if source:
                self.values[key] = replace(self.values[key], location=source.location, quotation=source.quotation)
        self._keep_loadable(overrides)

    def _keep_loadable(self, overrides: Mapping[str, str | None]) -> None:
        """A value that a dossier would refuse, such as a fire outside the tunnel, was likely misread."""
        while True:
            builder = self._builder()
            keys = {builder.path_of(key): key for key, it in self.values.items() if it.value is not None}
            probe = Tree("", builder.data, {path: Location(key) for path, key in keys.items()})
            faults = Faults()
            try:
                load_dossier(probe, TunnelDossier, faults)
                faults.raise_any()
                return
            except InputError as error:
                refused = {fault.location.file if fault.location else "": fault for fault in error.faults}
            if mine := [replace(it, location=self._home) for key, it in refused.items() if key in overrides]:
                raise InputError(*mine)
            for key in [key for key in refused if key] or keys.values():
                self.values[key] = DraftedValue(key, candidates=self.values[key].sources)


def _with_named_variants(statements: Sequence[Statement]) -> list[Statement]:
    """A sensitivity case without a name is known by its section, and numbered within its scenario."""
    sections: dict[str, list[object]] = {}
    named = []
    for statement in statements:
        if statement.case and statement.case.sensitivity == UNNAMED_VARIANT:
            known = sections.setdefault(statement.case.scenario, [])
            if (section := statement.passage.headings) not in known:
                known.append(section)
            statement = replace(statement, case=CaseName(statement.case.scenario, f"V{known.index(section) + 1}"))
        named.append(statement)
    return named


def _by_key(statements: Iterable[Statement]) -> dict[str, list[Statement]]:
    """What is said of every scenario holds for each that has no sure value of its own."""
    by_case: dict[CaseName | None, dict[str, list[Statement]]] = {None: {}}
    for statement in statements:
        by_case.setdefault(statement.case, {}).setdefault(statement.key, []).append(statement)
    shared, by_key = by_case.pop(EVERY_SCENARIO, {}), by_case.pop(None)
    cases = sorted(filter(None, by_case), key=CaseName.order) or [CaseName("S1")] * ("duration" in shared)
    for case in cases:
        own = by_case.get(case, {})
        for key, general in _for(case, own, shared):
            own[key] = [*own.get(key, ()), *general]
        by_key |= {f"{case.key}.{key}": found for key, found in own.items()}
    return by_key


def _for(
    case: CaseName, own: Mapping[str, list[Statement]], shared: Mapping[str, list[Statement]]
) -> Iterator[tuple[str, list[Statement]]]:
    is_flat = any(it.value == "1" for it in own.get("model.dimensions", shared.get("model.dimensions", ())))
    for key, general in () if case.sensitivity or "event.kind" in own else shared.items():
        is_of_3d = key in ("model.cell_size", "model.burning_zones", "model.burning_faces", "model.one_d_first")
        if not any(it.is_sure and it.is_named for it in own.get(key, ())) and not (is_flat and is_of_3d):
            yield key, general

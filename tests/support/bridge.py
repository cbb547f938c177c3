"""A toy kind of study with rules of its own, so that tests of the engine and formats need no real rule."""

import copy
from dataclasses import replace
from pathlib import Path

import pytest
from ruamel.yaml import YAML

from esdcheck.dossier import Dossier, Entry, Section, key, section
from esdcheck.dossier.values import Flag, Length, Speed
from esdcheck.engine.kinds import KINDS
from esdcheck.engine.verdict import Impact, Outcome
from esdcheck.rule import (
    ABOVE,
    ADVISED,
    BELOW,
    REQUIRED,
    Explanation,
    Measure,
    Pack,
    Source,
    Text,
    Verdict,
    at_least,
    equal,
    not_applicable,
    passes,
    review,
    same,
    stated,
)
from esdcheck.study import DossierStudy
from esdcheck.study.exhibits import Table
from support import _put

CLEAN = {
    "format": 1,
    "kind": "bridge",
    "title": "Pont Neuf",
    "deck": {"width": "3 m", "railing": "1 m", "lit": True, "owner": "Ville"},
    "spans": [{"id": "A", "length": "20 m", "speed": "1 m/s"}, {"id": "B", "length": "30 m", "speed": "1 m/s"}],
}


class Deck(Section):
    width: Entry[Length] = key("Width", "Largeur")
    railing: Entry[Length] = key("Railing", "Garde-corps")
    lit: Entry[Flag] = key("Lighting", "Éclairage")
    owner: Entry[str] = key("Owner", "Propriétaire")


class Span(Section):
    id: Entry[str] = key("Name", "Nom")
    length: Entry[Length] = key("Length", "Longueur")
    speed: Entry[Speed] = key("Speed", "Vitesse")


class BridgeDossier(Dossier):
    deck: Deck = section("Deck", "Tablier")
    spans: Entry[list[Span]] = key("Spans", "Travées")
    notes: Entry[str] = key("Notes", "Notes")
    doubt: Entry[str] = key("Doubt", "Doute")


class BridgeStudy(DossierStudy[BridgeDossier]):
    model = BridgeDossier

    def __init__(self, dossier, folder):
        super().__init__(dossier, folder)
        if dossier.notes.given:
            folder.file(dossier.notes.value, dossier.notes.location)

    def results(self):
        spans = (span for span in self.dossier.spans.each() if span.length.given)
        return {"spans": {span.id.value: {"lost": span.length.value.to("m") / 10} for span in spans}}

    def summary(self):
        rows = [(name, figures["lost"]) for name, figures in self.results()["spans"].items()]
        return [Table.of(Text("Losses", "Pertes"), [Text("span", "travée"), Text("lost", "perdus")], rows)] * bool(rows)


pack = Pack("bridge", Source("CODE", Text("Bridge code", "Code des ponts")))


def rule(name, clause, level=REQUIRED, requires=()):
    words = Explanation(
        Text.of(name.capitalize()), Text("What.", "Quoi."), Text("Why.", "Pourquoi."), Text("Mend it.", "Corrigez.")
    )
    return pack.rule(f"bridge.{name}", clause=clause, level=level, requires=requires, explanation=words)


@rule("width", "1")
def width(deck: Deck) -> Verdict:
    return equal(deck.width, Measure.of(3, "m"), safe_side=ABOVE)


@rule("railing", "2", requires=["bridge.width"])
def railing(deck: Deck) -> Verdict:
    return at_least(deck.railing, Measure.of(1, "m"))


@rule("lighting", "3", ADVISED)
def lighting(deck: Deck) -> Verdict:
    return same(deck.lit, True)


@rule("owner", "4")
def owner(deck: Deck) -> Verdict:
    if deck.owner.value == "crash":
        raise ZeroDivisionError("on purpose")
    return stated(deck.owner)


@rule("length", "5")
def length(span: Span) -> Verdict:
    return at_least(span.length, Measure.of(10, "m"))


@rule("speed", "6", requires=["bridge.length"])
def speed(span: Span) -> Verdict:
    verdict = equal(span.speed, Measure.of(1, "m/s"), safe_side=BELOW)
    if verdict.outcome is not Outcome.DEVIATION:
        return verdict
    lost = span.length.need().to("m") / 10
    message = Text("{lost} more people are lost.", "{lost} usagers de plus sont perdus.").format(lost=lost)
    return replace(verdict, impact=Impact(lost, None, span.subject, message))


@rule("surface", "7")
def surface(span: Span, deck: Deck) -> Verdict:
    return passes(Text("{x} wide.", "Large de {x}.").format(x=deck.width.need()), span)


@rule("doubt", "8", ADVISED)
def doubt(dossier: BridgeDossier) -> Verdict:
    if not dossier.doubt.given:
        return not_applicable(Text("No doubt.", "Aucun doute."))
    question = Text("Is this right: {doubt}?", "Est-ce exact : {doubt} ?").format(doubt=dossier.doubt.value)
    return review(question, dossier.doubt, dossier.doubt.value)


def install(folder, name, target):
    """What an installer leaves of a distribution that has a pack of rules."""
    metadata = folder / f"{name}_rules-1.0.dist-info"
    metadata.mkdir(parents=True)
    (metadata / "METADATA").write_text(f"Metadata-Version: 2.1\nName: {name}-rules\nVersion: 1.0\n")
    (metadata / "entry_points.txt").write_text(f"[esdcheck.packs]\n{name} = {target}\n")


def write_bridge(folder, changes=None, name="dossier.yaml"):
    """The clean dossier with some values changed, a value a line: `{"spans.0.speed": "2 m/s", "deck.lit": None}`."""
    data = copy.deepcopy(CLEAN)
    for dotted, value in (changes or {}).items():
        _put(data, dotted.split("."), value)
    path = Path(folder, name)
    path.parent.mkdir(parents=True, exist_ok=True)
    yaml = YAML(typ="rt")
    yaml.width = 10_000
    yaml.dump(data, path)
    return path


@pytest.fixture
def bridge(tmp_path, tmp_path_factory, monkeypatch):
    """Installs the toy kind, and works in an empty folder. Gives `write_bridge`."""
    site = tmp_path_factory.mktemp("site")
    install(site, "bridge", "support.bridge:pack")
    monkeypatch.syspath_prepend(site)
    monkeypatch.setitem(KINDS, "bridge", "support.bridge:BridgeStudy")
    monkeypatch.chdir(tmp_path)
    # A worker would not know this kind.
    monkeypatch.setattr("esdcheck.workflow.portfolio.usable_cores", lambda: 1)
    return write_bridge


def findings_of(document, rule):
    return [finding for finding in document["findings"] if finding["rule"] == rule]


# Text that would act as a command, a link, a tag or a formula if it were not escaped.
AWKWARD = "a\n::error::b ##[error]c \x1b[31m <b>&amp;</b> [d](https://example.org) | *e* {0} 100%0A @f"

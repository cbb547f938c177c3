"""Whatever a dossier holds comes back the same from YAML and from a workbook."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from esdcheck.dossier import Dossier, Entry, Section, key
from esdcheck.dossier.shapes import ListOf, MappingOf, Record, TupleOf
from esdcheck.dossier.values import CalendarDay, In, WholeNumber, YesOrNo
from esdcheck.dossier.workbook.cells import choices_of
from esdcheck.dossier.workbook.drawing import write_workbook
from esdcheck.dossier.workbook.layout import layout_of
from esdcheck.dossier.yaml_writing import write_yaml
from esdcheck.engine.dossier_file import model_of
from esdcheck.engine.kinds import KINDS
from esdcheck.readers.tree import Tree
from esdcheck.readers.yaml_tree import parse_yaml
from support.workbooks import Sample, loaded, read_bytes, tree_of

NESTED = """
tube: {length: 2.50 km, exits: [200 m, "0,4 km", PM 450], span: [1 m, 2 m], lit: false}
share: 0.50
flow: 1 900 véh/h
rate: 1e-4
cases:
  - id: "2"
    delay: 1 min 30 s
    curve: [[0 s, 0 MW], [10 min, 30.0 MW]]
    variants: [{id: bus, zones: [{from: 5 m, people: 2}, {from: 1 m}]}, {zones: []}]
  - {id: "1.10", delay: 7.9e-2 h, curve: [], variants: [{id: bus, zones: [{people: 7}]}]}
  - {people: 0, variants: [{id: a/b, zones: [{people: 1}]}]}
losses: {S2: 3, S1: 0}
streams: {pointe: [{people: 1}, {people: 2}], nuit: []}
limits: {co: {low: 1 m, high: 2 m}, hcl: {}}
matrix: [[1, 2], [], [3]]
batches: [[{people: 1}, {people: 2}], [{people: 3}]]
tree:
  logic: or
  inputs:
    - {logic: and, inputs: [{chance: 0.1}, {inputs: [{chance: 20 %}], otherwise: {chance: 0.5}}]}
    - {chance: 0.3}
  otherwise: {otherwise: {inputs: [{chance: 1}]}}
justifications: []
"""
AWKWARD = [
    "=1+1", "+33 1", "-x", "@a", "'a", "null", "~", "none", "aucun", "[]", "moyenne", "Mean", "007", "1,5", '"a"',
    'a "b"; c', '"', "a; b", "a, b", "a: b", "a #b", "one\ntwo", "one\n\n  two\n# three", "Note\u00a0: x\n\u00a0y",
    "a\tb", "a\x07b\u2028c", "_x0041_", "<r>&</r>", "http://example.invalid", "{=A1}", "visibilité, température",
]  # fmt: skip


def through_both(data, model=Sample, language="fr"):
    tree = Tree("dossier.yaml", data)
    return parse_yaml(write_yaml(tree, model), "").data, read_bytes(write_workbook(tree, model, language), model).data


@pytest.mark.parametrize("language", ["fr", "en"])
def test_any_nesting_keeps_its_order_units_and_precision(language):
    tree = tree_of(NESTED)
    loaded(tree)
    for copy in through_both(tree.data, language=language):
        assert copy == tree.data
        assert list(copy["losses"]) == ["S2", "S1"]


class Wording(Section):
    free: Entry[str] = key("Free", "Libre")
    usual: Entry[str] = key("Usual", "Usuel", choices=("mean", "max"))
    texts: Entry[list[str]] = key("Texts", "Textes")
    words: Entry[list[str]] = key("Words", "Mots", choices=("visibility", "temperature"))


class Wordings(Dossier):
    named: Entry[dict[str, Wording]] = key("Named", "Nommés")


def assert_kept(texts):
    named = {text: {"free": text, "usual": text, "texts": [text], "words": [text, "visibility"]} for text in texts}
    data = {"format": "1", "named": named | {"all": {"texts": texts, "words": texts[:1]}}}
    assert through_both(data, Wordings) == (data, data)


def test_text_stays_text():
    assert_kept(AWKWARD)


@settings(max_examples=15)
@given(st.lists(st.text(" \n\t\"';,:#-[]{}|>&*!%\\é1a\u00a0", min_size=1, max_size=8).map(str.strip).filter(bool)))
def test_lists_of_any_text(texts):
    assert_kept(texts)


def test_comments_become_notes_and_come_back():
    text = (
        "remark: 'a # b'  # source\ncases:\n  # the worst\n  - id: S1\n    delay: 9 s  # measured\ngaps: [a]\n# end\n"
    )
    tree = tree_of(text)
    assert tree.notes == {
        ("remark",): "source",
        ("cases", 0): "the worst",
        ("cases", 0, "delay"): "measured",
        (): "end",
    }
    back = read_bytes(write_workbook(tree, Sample, "en"))
    assert back.notes == {("remark",): "source", ("cases", 0): "the worst\ndelay: measured", (): "end"}
    assert parse_yaml(write_yaml(back, Sample), "", notes=True).notes == back.notes


def test_a_note_beside_an_empty_cell_keeps_its_key():
    tree = Tree("", {"format": "1"}, notes={("tube", "length"): "to be measured"})
    assert write_yaml(tree, Sample) == "format: 1\n\ntube:\n  # to be measured\n  length:\n"


def filled(shape, rank=0, above=()):
    """Data with every key of a shape, and two items in every list."""
    match shape:
        case Record() if above.count(shape) < 2:
            children = {name: filled(each.shape, rank, (*above, shape)) for name, each in shape.keys.items()}
            return {name: child for name, child in children.items() if child}
        case Record():
            return None
        case ListOf():
            return [item for rank in range(2) if (item := filled(shape.item, rank, above))]
        case MappingOf():
            return {name: filled(shape.item, rank, above) for name in shape.name.choices[:2] or ("b", "a")}
        case TupleOf():
            return [filled(item, rank, above) for item in shape.items]
    match shape.scalar:
        case In(unit=unit):
            return f"0.{rank + 5} {unit}".strip()
        case WholeNumber(least=least):
            return str(least)
        case YesOrNo():
            return ("true", "false")[rank]
        case CalendarDay():
            return "2030-01-02"
    return shape.choices[-rank] if shape.choices else f"text {rank}"


@pytest.mark.parametrize("kind", KINDS)
def test_every_key_of_every_kind(kind):
    model = model_of(kind)
    data = filled(Record(model))
    assert through_both(data, model) == (data, data)


@pytest.mark.parametrize("kind", KINDS)
def test_no_two_choices_share_a_word(kind):
    layout = layout_of(model_of(kind))
    for field in (field for tab in layout.tabs for field in tab.fields):
        words = [word for text in choices_of(field).values() for word in {text.en, text.fr}]
        assert len(words) == len(set(words)), field.key

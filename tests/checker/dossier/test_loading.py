"""From a tree to a typed dossier."""

import datetime

import pytest

from esdcheck.base.errors import Faults, InputError
from esdcheck.dossier import Absent
from esdcheck.dossier.loading import load_dossier
from esdcheck.esd.model import TunnelDossier
from esdcheck.readers.yaml_tree import parse_yaml
from support.workbooks import Sample, loaded, tree_of


def faults_of(text):
    with pytest.raises(InputError) as caught:
        loaded(tree_of(text))
    return caught.value.faults


def test_values_are_typed_in_the_dossiers_language():
    dossier = loaded(tree_of("language: fr\ndelay: 1,500 min\nday: 02/01/2030\ntube: {lit: Oui}\nshare: 50 %"))
    assert dossier.delay.need().to("s") == 90
    assert dossier.day.need() == datetime.date(2030, 1, 2)
    assert dossier.tube.lit.need() is True
    assert float(dossier.share.need()) == 0.5


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("tube: {lenght: 6 m}", "tube.lenght: This key is not known. Did you mean “length”?"),
        ("state: bloked", "state: “bloked” is not a known choice. Did you mean “blocked”?"),
        ("delay: 90", "delay: The value has no unit."),
        ("delay: -1 s", "delay: “-1 s” is not a possible value here."),
        ("delay: 1,500 s", "may mean 1.5 or 1500"),
        ("share: 50", "of at most 1"),
        ("losses: {S1: 1.5}", "losses.S1: “1.5” is not a possible value here."),
        ("tube: {lit: maybe}", "neither yes nor no"),
        ("day: 02/01/2030", "is not a date"),
        ("gaps: one", "Write a list"),
        ('gaps: [""]', "gaps[1]: This item is empty."),
        ("losses: {S1: }", "losses.S1: This item is empty."),
        ("tube: 600 m", "Write keys under it"),
        ("remark: {a: b}", "Write one value"),
        ("cases: [{id: S1, curve: [[1 s]]}]", "cases[S1].curve[1][2]"),
        ("cases: [{id: S1}, {id: S1}]", "already used"),
        ("tree: {inputs: [{logik: or}]}", "Did you mean “logic”?"),
        ("justifications: [{rule: x}]", "justifications[1].reason: A justification needs this key."),
        ("justifications: [{rule: x, reason: TODO}]", "justifications[1].reason: A justification needs this key."),
    ],
)
def test_a_fault_names_its_key_line_and_remedy(text, said):
    (fault,) = faults_of(text)
    assert said in fault.as_text().en
    assert fault.location.line == 2


@pytest.mark.parametrize(("text", "said"), [("title: x", "is absent"), ("format: 2", "Format “2” is not known")])
def test_the_format_must_be_known(text, said):
    with pytest.raises(InputError, match=said):
        loaded(parse_yaml(text, "d.yaml"))


def test_all_faults_show_at_once_and_what_is_sound_still_loads():
    faults = Faults()
    dossier = load_dossier(tree_of("delay: x\ntube: {length: 6 m, exits: [1 m, 2], oops: 1}"), Sample, faults)
    assert (dossier.tube.length.given, dossier.tube.exits.given, dossier.delay.given) == (True, False, False)
    with pytest.raises(InputError) as caught:
        faults.raise_any()
    assert len(caught.value.faults) == 3


def test_a_flood_of_faults_is_cut_short():
    faults = faults_of("".join(f"key{n}: 1\n" for n in range(60)))
    assert (len(faults), faults[-1].problem.en) == (51, "10 more faults follow.")


def test_an_absent_value_names_its_key_and_is_neither_true_nor_false():
    (case,) = loaded(tree_of("cases:\n  - id: S1\n    people: 0")).cases.need()
    assert (case.people.given, case.people.need(), case.curve.each()) == (True, 0, [])
    with pytest.raises(Absent) as caught:
        case.delay.need()
    place = caught.value.place
    assert (place.key, place.location.line, place.caption.fr) == ("cases[S1].delay", 3, "Délai")
    with pytest.raises(TypeError):
        bool(case.people)


def test_an_empty_list_is_given_and_an_empty_section_is_not():
    dossier = loaded(tree_of("gaps: []\ntube:\ndiagrams:"))
    assert (dossier.gaps.given, dossier.tube.given, dossier.diagrams.given) == (True, False, False)


def test_items_have_their_own_keys_places_and_subjects():
    text = "tube:\n  exits:\n    - 1 m\n    - 2 m\nlosses: {S1: 3}\ncases: [{id: S1, variants: [{id: bus}, {}]}]"
    dossier = loaded(tree_of(text))
    last = dossier.tube.exits.entries()[-1]
    assert (last.key, last.location.line) == ("tube.exits[2]", 5)
    assert (dossier.losses.under("S1").value, dossier.losses.under("S2").key) == (3, "losses.S2")
    assert [section.subject for section in dossier.sections()] == [None, None, "S1", "S1/bus", "S1/#2"]


@pytest.mark.parametrize("item", ["{}", "~"])
def test_empty_items_count_with_the_sections_that_they_imply(item):
    """A scenario has four sections of its own, so 2,500 make more than 10,000."""
    tree = parse_yaml(f"format: 1\nscenarios: [{', '.join([item] * 2_500)}]", "dossier.yaml")
    with pytest.raises(InputError, match="sections and items"):
        load_dossier(tree, TunnelDossier, Faults())

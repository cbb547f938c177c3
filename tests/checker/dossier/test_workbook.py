"""Workbooks as people fill them in and rearrange them."""

import datetime
import io

import openpyxl
import pytest

from esdcheck.base.errors import InputError
from esdcheck.dossier.workbook.drawing import write_workbook
from esdcheck.readers.tree import ITEMS
from esdcheck.readers.yaml_tree import parse_yaml
from support import DATA
from support.workbooks import Edited, Sample, loaded, read_bytes, tree_of

CASES = "cases: [{id: S1, delay: 5 s, variants: [{id: a}]}, {id: S2, variants: [{id: a}, {id: b}]}]"


def refusal(edited):
    with pytest.raises(InputError) as caught:
        loaded(edited.tree())
    (fault,) = caught.value.faults
    return fault


def test_the_template_shows_labels_units_clauses_and_choices_but_no_value():
    edited = Edited(language="fr")
    assert [edited.beside("Longueur", n).value for n in (1, 2, 3)] == [None, "m", "§2.3"]
    assert edited.beside("Débit", 2).value == "véh/h"
    lists = {str(rule.sqref): rule.formula1 for rule in edited.book["Dossier"].data_validations.dataValidation}
    assert lists[edited.beside("État").coordinate] == '"fluide,bloqué"'
    assert edited.tree().data == {"format": "1"}


def test_nothing_that_we_write_is_a_formula_and_the_bytes_never_vary():
    tree = tree_of("remark: =1+1  # =2+2\ngaps: ['{=A1}']\nlosses: {=A1: 1}")
    written = write_workbook(tree, Sample, "en")
    book = openpyxl.load_workbook(io.BytesIO(written))
    assert {cell.data_type for sheet in book for row in sheet.iter_rows() for cell in row} == {"s", "n"}
    assert written == write_workbook(tree, Sample, "en")


def test_a_workbook_of_the_first_layout_still_reads():
    expected = parse_yaml((DATA / "stored" / "layout-1.yaml").read_text("utf-8"), "")
    assert read_bytes((DATA / "stored" / "layout-1.xlsx").read_bytes()).data == expected.data


@pytest.mark.parametrize(
    ("label", "typed", "shown_as", "key", "read"),
    [
        ("Exit delay", 90, "General", "delay", "90 s"),
        ("Exit delay", " 1,50 ", "@", "delay", "1,50 s"),
        ("Exit delay", "1.5 min", "@", "delay", "1.5 min"),
        ("Exit delay", datetime.time(0, 1, 30), "h:mm:ss", "delay", "0:01:30"),
        ("Share", 0.5, "0%", "share", "50 %"),
        ("Share", 0.1 + 0.2, "General", "share", "0.3"),
        ("Rate", 1e-4, "0.00E+00", "rate", "0.0001"),
        ("Day", datetime.date(2030, 1, 2), "dd/mm/yyyy", "day", "2030-01-02"),
        ("Remark", 12, "General", "remark", "12"),
        ("State", "BLOQUE ", "@", "state", "blocked"),
        ("Transverse", "Moyenne", "@", "transverse", "mean"),
        ("Transverse", "median", "@", "transverse", "median"),
        ("Diagrams", "visibilité, Temperature", "@", "diagrams", ["visibility", "temperature"]),
        ("Gaps", "a, b;c\nd;", "@", "gaps", ["a, b", "c", "d"]),
        ("Gaps", "Néant", "@", "gaps", []),
        ("Cases", "none", "@", "cases", []),
        ("Losses", "aucun", "@", "losses", {}),
        ("Exits", "200; 0,4 km", "@", "tube", {"exits": ["200 m", "0,4 km"]}),
        ("Lit", True, "General", "tube", {"lit": "true"}),
        ("Lit", "Non", "@", "tube", {"lit": "false"}),
    ],
)
def test_what_is_typed(label, typed, shown_as, key, read):
    edited = Edited()
    cell = edited.beside(label)
    cell.value, cell.number_format = typed, shown_as
    tree = edited.tree()
    assert tree.data == {"format": "1", key: read}
    loaded(tree)


@pytest.mark.parametrize(
    ("label", "typed", "shown_as", "cause"),
    [
        ("Exit delay", "=60+30", "General", "no saved result"),
        ("Exit delay", "#DIV/0!", "General", "#DIV/0!"),
        ("Remark", "#REF!", "General", "#REF!"),
        ("Exit delay", datetime.time(1, 30), "h:mm", "may mean 90 s or 90 min"),
        ("Exit delay", datetime.date(2026, 5, 1), "d-mmm", "made a date"),
        ("Exit delay", 0.9, "0%", "where a duration is needed"),
        ("Exit delay", "-3", "@", "Exit delay: “-3 s” is not a possible value"),
        ("Exit delay", "Sans objet", "@", "is not a value"),
        ("Exits", "200, 400", "@", "not a number"),
        ("State", "jammed", "@", "not a known choice"),
        ("Cases", "S1", "@", "cannot stand here"),
        ("Tube", "600", "@", "beside a heading"),
    ],
)
def test_what_cannot_be_read_is_refused_at_its_cell(label, typed, shown_as, cause):
    edited = Edited()
    cell = edited.beside(label)
    cell.value, cell.number_format = typed, shown_as
    fault = refusal(edited)
    assert cause in fault.problem.en
    assert (fault.location.sheet, fault.location.cell) == ("Dossier", cell.coordinate)


def test_a_stored_number_is_never_ambiguous():
    edited = Edited("language: fr")
    edited.beside("Flow").value = 1.855
    assert loaded(edited.tree()).flow.need().magnitude == 1.855


def test_a_bare_number_takes_the_unit_that_the_sheet_shows():
    edited = Edited("delay: 2 min")
    assert (edited.beside("Exit delay").value, edited.beside("Exit delay", 2).value) == (2, "min")
    edited.beside("Exit delay", 2).value = "h"
    assert edited.tree().data["delay"] == "2 h"
    edited.beside("Exit delay", 2).value = None
    assert "no unit" in refusal(edited).problem.en


def test_values_present_and_absent_are_placed_by_sheet_and_cell():
    edited = Edited(CASES)
    dossier = loaded(edited.tree())
    first, second = dossier.cases.need()
    for entry, sheet, cell in (
        (first.delay, "Cases", edited.under("Cases", "Delay")),
        (second.delay, "Cases", edited.under("Cases", "Delay", 1)),
        (second.curve, "Curve", edited.under("Curve", "Belongs to (Cases)")),
        (dossier.tube.length, "Dossier", edited.beside("Length")),
    ):
        assert (entry.location.sheet, entry.location.cell) == (sheet, cell.coordinate)


def test_rows_are_added_anywhere_and_tied_to_their_item():
    edited = Edited(CASES)
    for item, parent in ((200, "S2/a"), (3, "b"), (7, "S2/a")):
        edited.under("Zones", "Belongs to (Variants)", item).value = parent
        edited.under("Zones", "From", item).value = item
    variants = edited.tree().data["cases"][1]["variants"]
    assert [variant["zones"] for variant in variants] == [[{"from": "7 m"}, {"from": "200 m"}], [{"from": "3 m"}]]


@pytest.mark.parametrize(("parent", "cause"), [(None, "Nothing says"), ("S9", "does not exist"), ("a", "several")])
def test_a_row_that_belongs_to_no_single_item_is_refused(parent, cause):
    edited = Edited(CASES)
    edited.under("Zones", "Belongs to (Variants)").value = parent
    edited.under("Zones", "People").value = 3
    assert cause in refusal(edited).problem.en


def test_rows_that_belong_to_each_other_are_refused():
    edited = Edited("tree: {inputs: [{chance: 1}]}")
    edited.under("Inputs", "Belongs to").value = edited.under("Inputs", "Reference").value
    assert "does not exist" in refusal(edited).problem.en


def test_half_a_pair_and_a_repeated_name_are_refused():
    edited = Edited("cases: [{id: S1, curve: [[0 s, 1 MW]]}]")
    edited.under("Curve", "Power").value = None
    assert refusal(edited).location.cell == edited.under("Curve", "Power").coordinate
    edited = Edited("losses: {S1: 1, S2: 2}")
    edited.under("Losses", "Name", 1).value = "S1"
    assert "already given" in refusal(edited).problem.en


def merge(first, last):
    first.parent.merge_cells(f"{first.coordinate}:{last.coordinate}")


def test_a_cell_merged_over_items_serves_each_and_one_over_fields_is_refused():
    edited = Edited(CASES)
    merge(edited.under("Cases", "Delay"), edited.under("Cases", "Delay", 5))
    assert [case["delay"] for case in edited.tree().data["cases"]] == ["5 s", "5 s"]
    edited = Edited(CASES)
    merge(edited.under("Cases", "Delay"), edited.under("Cases", "People"))
    assert "merged over several fields" in refusal(edited).problem.en


def test_sheets_may_be_renamed_moved_shifted_hidden_and_added_to():
    edited = Edited(CASES)
    edited.label("Cases", "Delay").value = "My own label"
    sheet = edited.book["Cases"]
    sheet.insert_rows(1, 2)
    sheet.insert_cols(1)
    sheet.insert_cols(4)
    sheet["C1"] = "A title of my own"
    sheet.title, sheet.sheet_state = "Mes cas", "hidden"
    edited.book.move_sheet("Dossier", 3)
    edited.book.create_sheet("Calculs")["A1"] = "#N/A"
    edited.book.remove(edited.book["Matrix"])
    assert edited.tree().data == tree_of(CASES).data


def _value_in_an_inserted_row(edited):
    cell = edited.beside("Exits")
    row = cell.row + 1
    cell.parent.insert_rows(row)
    cell.parent.cell(row, cell.column, 400)


def _cells_moved_without_their_keys(edited):
    row = edited.beside("Length").row
    edited.book["Dossier"].move_range(f"B{row + 1}:G{row + 1}", rows=-1)


@pytest.mark.parametrize(
    ("edit", "cause"),
    [
        (_value_in_an_inserted_row, "in no field"),
        (_cells_moved_without_their_keys, "moved away"),
        (lambda edited: edited.book["Variants"].delete_cols(1), "lost its hidden"),
        (lambda edited: edited.book["Variants"].delete_rows(1), "lost its hidden"),
        (lambda edited: edited.book["Dossier"].delete_cols(3), "column of values"),
        (lambda edited: edited.book.copy_worksheet(edited.book["Cases"]), "repeats the sheet"),
        (lambda edited: edited.book.remove(edited.book["Dossier"]), "holds no dossier"),
        (lambda edited: edited.book["Cases"].cell(1, 1, "esdcheck/2/rows/cases"), "layout that is not known"),
        (lambda edited: edited.book["Cases"].cell(1, 1, "esdcheck/1/rows/later"), "“later” is not known"),
        (lambda edited: edited.book["Cases"].cell(1, 3, "later"), "“later” is not known"),
        (lambda edited: edited.book["Cases"].cell(1, 4, "delay"), "stands twice"),
    ],
)
def test_an_edit_that_would_hide_a_value_is_refused(edit, cause):
    edited = Edited(CASES)
    edit(edited)
    assert cause in refusal(edited).problem.en


def test_too_many_items_are_refused():
    edited = Edited()
    first = edited.under("Cases", "People")
    for item in range(ITEMS.most):
        first.offset(item, 0).value = 1
    assert "sections and items" in refusal(edited).problem.en


def test_a_long_text_merged_over_many_items_is_refused():
    edited = Edited()
    first = edited.under("Cases", "Identifier")
    for item in range(200):
        first.offset(item, 2).value = 1
    first.value = "x" * 30_000
    merge(first, first.offset(199, 0))
    assert "characters in a dossier" in refusal(edited).problem.en


def test_too_deep_a_chain_of_rows_is_refused():
    edited = Edited()
    parent, reference = edited.under("Inputs", "Belongs to"), edited.under("Inputs", "Reference")
    for item in range(40):
        parent.offset(item, 0).value, reference.offset(item, 0).value = f"G{item}" if item else None, f"G{item + 1}"
    assert "levels of nesting" in refusal(edited).problem.en

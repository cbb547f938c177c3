from pathlib import Path

import openpyxl
import pytest
from openpyxl.comments import Comment

from support import run

FLAWED = {"deck.width": "2 m", "deck.lit": False, "doubt": "the piers"}
SHEET = "review.xlsx"
ANSWER, DECISION = "Author's answer", "Reviewer's decision"


def write(*arguments):
    return run("check", *arguments, "--report", SHEET)


def rows():
    headings, *body = openpyxl.load_workbook(SHEET).worksheets[0].values
    return [dict(zip(headings, row, strict=True)) for row in body]


def edit(change):
    book = openpyxl.load_workbook(SHEET)
    change(book.worksheets[0])
    book.save(SHEET)


def fill(number, texts):
    def change(sheet):
        headings = [cell.value for cell in sheet[1]]
        for heading, text in texts.items():
            sheet.cell(number + 1, headings.index(heading) + 1, text)

    edit(change)


def test_a_row_for_each_finding_that_calls_for_an_answer(bridge):
    write(bridge(".", FLAWED))
    assert [(row["Rule"], row["Outcome"], row[ANSWER], row[DECISION]) for row in rows()] == [
        ("bridge.width", "deviation", None, None),
        ("bridge.lighting", "deviation", None, None),
        ("bridge.doubt", "to review", None, None),
    ]


def test_the_same_input_gives_the_same_bytes(bridge):
    write(bridge(".", FLAWED))
    first = Path(SHEET).read_bytes()
    write(".")
    assert Path(SHEET).read_bytes() == first


@pytest.mark.parametrize("text", ["=1+1", "{=1+1}", "https://example.org", "<r><t>a</t></r>", "<r>&</r>"])
def test_users_text_stays_text(bridge, text):
    write(bridge(".", {"doubt": text}))
    [cell] = [cell for cell in openpyxl.load_workbook(SHEET).worksheets[0][2] if cell.value == text]
    assert (cell.data_type, cell.hyperlink) == ("s", None)


def test_answers_follow_their_finding_into_another_row_and_language(bridge):
    write(bridge(".", FLAWED))
    fill(2, {ANSWER: "Lit in\n2031", DECISION: "accepted"})
    write(bridge(".", FLAWED | {"deck.width": "3 m"}), "--lang", "fr")
    first = rows()[0]
    assert (first["Règle"], first["Réponse de l’auteur"]) == ("bridge.lighting", "Lit in\n2031")
    assert (first["Décision du relecteur"], first["Historique"]) == ("accepted", None)


def test_a_decision_on_another_value_is_flagged_and_stays_so(bridge):
    write(bridge(".", FLAWED))
    fill(1, {DECISION: "accepted"})
    for _ in range(2):
        write(bridge(".", FLAWED | {"deck.width": "1 m"}))
        assert (
            rows()[0]["History"]
            == "CHANGED since it was answered. It was: deviation, Width: 2\u00a0m instead of 3\u00a0m."
        )


def test_an_answer_outlives_its_finding_and_a_broken_dossier(bridge):
    write(bridge(".", {"spans.1.length": "9 m"}))
    fill(1, {ANSWER: "A culvert"})
    for changes, outcome in (
        ({"deck.width": "3"}, "deviation"),
        ({"spans.1": None}, "no longer reported"),
        ({}, "pass"),
    ):
        write(bridge(".", changes))
        assert [(row["Outcome"], row[ANSWER]) for row in rows() if row["Rule"]] == [(outcome, "A culvert")]


def test_added_columns_and_rows_and_merged_answers_are_kept(bridge):
    def change(sheet):
        sheet["T1"], sheet["T2"], sheet["E9"], sheet["F3"] = "Second round", "Still no", "A point of ours", "Both"
        sheet.merge_cells("F3:F4")

    write(bridge(".", FLAWED))
    edit(change)
    write(".")
    assert [(row["Second round"], row[ANSWER]) for row in rows()[:3]] == [
        ("Still no", None),
        (None, "Both"),
        (None, "Both"),
    ]
    assert rows()[3]["Finding"] == "A point of ours"


def test_answers_stay_with_their_own_dossier(bridge):
    bridge("all/a", {"deck.width": "2 m"}), bridge("all/b", {"deck.width": "2 m"})
    write("all")
    fill(2, {ANSWER: "Only b"})
    write("all/b", "all/a")
    assert [(row["Dossier"], row[ANSWER]) for row in rows()] == [("b/dossier.yaml", "Only b"), ("a/dossier.yaml", None)]


@pytest.mark.parametrize(
    "change",
    [
        lambda sheet: sheet.parent.create_sheet("Ours").append(["work"]),
        lambda sheet: setattr(sheet["F2"], "comment", Comment("See me", "")),
        lambda sheet: sheet.delete_cols(14),
    ],
    ids=["added sheet", "comment", "no fingerprints"],
)
def test_work_that_could_not_be_kept_is_never_overwritten(bridge, change):
    write(bridge(".", FLAWED))
    edit(change)
    before = Path(SHEET).read_bytes()
    assert write(".").exit_code == 2
    assert Path(SHEET).read_bytes() == before

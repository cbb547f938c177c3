"""What users stored with an earlier release opens whole. The dossier workbook is tested with its reader."""

import json
import shutil

import openpyxl

from support import DATA, run, run_json

STORED = DATA / "stored"
DOSSIER = STORED / "dossier-1.yaml"


def test_a_dossier_keeps_its_values_and_its_findings_their_fingerprints():
    then, now = json.loads((STORED / "result-1.json").read_text("utf-8")), run_json(DOSSIER)
    assert now["stated"] == then["stated"]
    assert then.keys() <= now.keys()
    outcomes = {finding["fingerprint"]: finding["outcome"] for finding in now["findings"]}
    assert [outcomes[finding["fingerprint"]] for finding in then["findings"]] == ["missing", "justified", "deviation"]


def test_a_result_serves_as_the_old_side_of_a_diff():
    changes = json.loads(run("diff", STORED / "result-1.json", DOSSIER, "--format", "json").stdout)
    assert (changes["old"]["verdict"], changes["assumptions"], changes["gone"]) == ("fail", [], [])


def test_a_review_sheet_keeps_its_answers(tmp_path):
    sheet = shutil.copy(STORED / "review-1.xlsx", tmp_path)
    assert run("check", DOSSIER, "--report", sheet).exit_code == 1
    (answered,) = (row for row in openpyxl.load_workbook(sheet).worksheets[0].values if "We will take 90 s." in row)
    assert "esd.exit-delay" in answered

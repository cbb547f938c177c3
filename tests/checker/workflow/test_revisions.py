"""Baselines and `esdcheck diff`."""

import json
from pathlib import Path

import pytest

from support import run, run_json
from support.snapshots import assert_snapshot

OLD = {"deck.width": "2 m", "deck.lit": False, "spans.0.speed": "2 m/s"}
NEW = OLD | {"deck.width": "1 m", "deck.lit": True, "deck.owner": None, "spans.1.length": "45 m"}


def save(*arguments, name="old.json"):
    run("check", *arguments, "--report", name)
    return name


def diff(*arguments):
    return json.loads(run("diff", *arguments, "--format", "json").stdout)


def rules(changes):
    return [change["rule"] for change in changes]


@pytest.mark.parametrize(
    ("changes", "gating"),
    [
        ({}, []),
        ({"title": "Renamed", "spans.1.length": "40 m"}, []),
        ({"deck.owner": None}, ["bridge.owner"]),
        ({"deck.width": "1 m"}, ["bridge.width"]),
        ({"deck.width": "1.99999 m"}, ["bridge.width"]),
        ({"spans.0.speed": None}, ["bridge.speed"]),
        ({"spans.1.speed": "2 m/s"}, ["bridge.speed"]),
        pytest.param({"spans.0.length": "50 m"}, ["bridge.speed"], id="same value, greater impact"),
        pytest.param({"spans.0.length": "15 m"}, [], id="same value, lesser impact"),
    ],
)
@pytest.mark.parametrize("language", ["en", "fr"])
def test_only_new_or_changed_findings_gate(bridge, changes, gating, language):
    save(bridge("old", OLD), "--lang", language)
    path = bridge("new", OLD | changes)
    path.write_text("# moved\n" + path.read_text())
    document = run_json(path, "--baseline", "old.json")
    assert rules(finding for finding in document["findings"] if finding["gates"]) == gating
    assert document["verdict"] == ("fail" if gating else "pass")


@pytest.mark.parametrize("edit", [{"level": "advised"}, {"outcome": "justified"}, {"direction": "conservative"}])
def test_a_finding_that_became_more_serious_is_new(bridge, edit):
    saved = run_json(bridge(".", {"deck.width": "2 m"}))
    saved["findings"][0] |= edit
    Path("old.json").write_text(json.dumps(saved))
    assert run("check", ".", "--baseline", "old.json").exit_code == 1


def test_a_baseline_hides_no_crash(bridge):
    assert run("check", ".", "--baseline", save(bridge(".", {"deck.owner": "crash"}))).exit_code == 2


def test_known_findings_stay_in_sight(bridge):
    said = run("check", ".", "--baseline", save(bridge(".", OLD))).stdout
    assert "In the baseline\n  bridge.speed A: Speed: 2" in said
    assert "PASS: no gating finding; 3 in the baseline" in said


def test_a_new_fault_gates_even_in_a_rule_that_waits_for_a_known_finding(bridge):
    save(bridge(".", OLD))
    document = run_json(bridge(".", OLD | {"deck.railing": "0.5 m"}), "--baseline", "old.json")
    assert [finding["rule"] for finding in document["findings"] if finding["gates"]] == ["bridge.railing"]


def test_a_fault_that_already_waited_stays_known(bridge):
    save(bridge(".", OLD | {"deck.railing": "0.5 m"}))
    assert run("check", ".", "--baseline", "old.json").exit_code == 0


def test_either_shape_serves_either_run(bridge):
    bridge("all/a", OLD | {"title": "A"}), bridge("all/b", OLD | {"title": "B"})
    assert run("check", "all/b", "--baseline", save("all")).exit_code == 0
    assert run("check", "all", "--baseline", "old.json").exit_code == 0
    assert run("check", ".", "--baseline", "old.json").exit_code == 0
    document = run_json("all", "--baseline", save("all/b"))
    assert [entry["verdict"] for entry in document["dossiers"]] == ["fail", "pass"]


def test_one_dossiers_baseline_does_not_excuse_its_copy(bridge):
    bridge("all/a", OLD), bridge("all/b")
    save("all")
    bridge("all/b", OLD), bridge("all/c", OLD)
    document = run_json("all", "--baseline", "old.json")
    assert [entry["verdict"] for entry in document["dossiers"]] == ["pass", "fail", "fail"]


def test_dossiers_of_one_title_are_told_apart_by_their_folder(bridge):
    bridge("all/a", OLD), bridge("all/b")
    save("all")
    assert run("check", "all/a", "--baseline", "old.json").exit_code == 0
    assert run("check", bridge("all/b", OLD), "--baseline", "old.json").exit_code == 1


def test_a_result_redirected_by_powershell_is_read(bridge):
    Path("old.json").write_text(run("check", bridge(".", OLD), "--format", "json").stdout, "utf-16")
    assert run("check", ".", "--baseline", "old.json").exit_code == 0


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ("", "old.json:1:1: This is not valid JSON"),
        ('{"format": 1,\n "findings": [', "old.json:2:15: This is not valid JSON"),
        pytest.param("[" * 100_000, "not valid JSON", id="deep"),
        ("[]", "“format” is absent or wrong"),
        ('{"format": 2}', "“format” is absent or wrong"),
        ('{"format": 1, "dossiers": []}', "“dossiers”"),
        ('{"format": 1, "dossiers": 3}', "“dossiers”"),
        ('{"format": 1, "dossier": "a", "verdict": "pass", "findings": [{}]}', "“findings.0.rule”"),
    ],
)
def test_malformed_json_is_a_clear_error(bridge, text, says):
    Path("old.json").write_text(text)
    for arguments in (["check", bridge("."), "--baseline", "old.json"], ["diff", "old.json", "."]):
        outcome = run(*arguments)
        assert outcome.exit_code == 2
        assert says in outcome.stderr


def test_diff_gives_findings_assumptions_and_losses(bridge):
    changes = diff(bridge("old", OLD), bridge("new", NEW))
    assert rules(changes["appeared"]) == ["bridge.owner"]
    assert rules(changes["gone"]) == ["bridge.lighting"]
    assert rules(changes["changed"]) == ["bridge.width"]
    assert {"key": "deck.owner", "old": "Ville", "new": None} in changes["assumptions"]
    assert len(changes["assumptions"]) == 4
    assert changes["losses"] == [{"key": "spans.B.lost", "old": 3, "new": 4.5}]


def test_a_saved_result_stands_for_its_dossier(bridge):
    old, new = bridge("old", OLD), bridge("new", NEW)
    assert diff(save(old), save(new, name="new.json")) == diff(old, new) == diff("old.json", new)


def test_language_layout_and_units_are_no_change(bridge):
    save(bridge("old", OLD | {"deck.lit": True}), "--lang", "fr")
    path = bridge("new", OLD | {"deck.lit": "oui"})
    path.write_text("# moved\n" + path.read_text().replace("30 m", "0.03 km"))
    assert run("diff", "old.json", path).stdout == "No change. Verdict: fail\n"


def test_a_rule_switched_off_is_not_a_finding_mended(bridge):
    path = bridge(".", OLD)
    said = run("diff", path, save(path, "--ignore", "bridge.lighting")).stdout
    assert "now: not checked: the rule is off" in said


def test_a_changed_file_is_named(bridge):
    for folder in ("old", "new"):
        bridge(folder, {"notes": "notes.md"}).with_name("notes.md").write_text(folder)
    assert [change["key"] for change in diff("old", "new")["files"]] == ["notes.md"]


def test_a_broken_revision_is_not_compared(bridge):
    outcome = run("diff", bridge("old", OLD), bridge("new", {"deck.width": "wide"}))
    assert outcome.exit_code == 2
    assert outcome.stdout.startswith("Not compared: unusable input\n  now: dossier.yaml:5")


def test_portfolios_are_compared_dossier_by_dossier(bridge):
    bridge("old/a", OLD), bridge("old/b", {"title": "B"}), bridge("new/a", NEW), bridge("new/c", {"title": "C"})
    a, c, b = diff("old", "new")["dossiers"]
    assert rules(a["appeared"]) == ["bridge.owner"]
    assert (c["dossier"], c["old"], b["dossier"], b["new"]) == ("c/dossier.yaml", None, "b/dossier.yaml", None)


@pytest.mark.parametrize(
    ("format", "language", "name"), [("text", "fr", "diff.fr.txt"), ("markdown", "en", "diff.en.md")]
)
def test_wording(bridge, format, language, name):
    outcome = run("diff", bridge("old", OLD), bridge("new", NEW), "--format", format, "--lang", language)
    assert outcome.exit_code == 0
    assert_snapshot(name, outcome.stdout)

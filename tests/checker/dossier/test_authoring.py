"""`esdcheck init`, `convert` and `schema`, through the command line."""

import json
import re
import shutil

import jsonschema
import pytest
from ruamel.yaml import YAML

from esdcheck.base.files import StudyFolder
from esdcheck.dossier.reference import as_json_schema, as_markdown
from esdcheck.engine.dossier_file import read_tree
from esdcheck.engine.kinds import KINDS
from esdcheck.readers.yaml_tree import parse_yaml
from support import FIXTURES, run, run_json
from support.workbooks import Sample

TUNNEL = FIXTURES / "valfictif"


def tree_in(path):
    return read_tree(StudyFolder.open(path), notes=True)


def stated(path):
    return tree_in(path).values()


def written(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f"format: 1\n{text}\n", encoding="utf-8")
    return path


@pytest.mark.parametrize("kind", KINDS)
def test_a_new_dossier_is_empty_and_valid_for_editors_and_stays_so_with_its_blocks_uncommented(tmp_path, kind):
    assert run("init", tmp_path, "--kind", kind, "--lang", "fr").exit_code == 0
    assert stated(tmp_path / "dossier.yaml") == {"format": "1", "kind": kind, "language": "fr"}
    text = (tmp_path / "dossier.yaml").read_text("utf-8")
    schema = json.loads((tmp_path / re.match(r"# yaml-language-server: \$schema=(.+)", text)[1]).read_text("utf-8"))
    jsonschema.validate(YAML().load(text), schema)
    uncommented = parse_yaml(re.sub(r"(?m)^ [ #]*", lambda found: found[0].replace("# ", ""), text), "")
    assert "rule" in uncommented.data["justifications"][0]
    jsonschema.validate(uncommented.data | {"format": 1}, schema)


@pytest.mark.parametrize("options", [(), ("--xlsx",)])
def test_the_first_check_fails_and_places_what_is_missing(tmp_path, options):
    run("init", tmp_path, *options)
    result = run_json(tmp_path)
    missing = [finding for finding in result["findings"] if finding["outcome"] == "missing"]
    assert result["verdict"] == "fail"
    assert missing
    assert all(finding["location"].get("sheet" if options else "line") for finding in missing)


@pytest.mark.parametrize("name", ["dossier.yaml", "dossier.xlsx"])
def test_a_deck_fills_in_what_it_says_and_follows_the_dossier(tmp_path, name):
    options = ["--xlsx"] if name.endswith("xlsx") else []
    assert "pl30.fds" in run("init", tmp_path, "--from", TUNNEL / "models" / "pl30.fds", *options).stderr
    values = stated(tmp_path / name)
    assert values["assumptions.combustion.soot_yield"] == "0.04"
    assert values["scenarios[S1].fire.curve[2][2]"] == "30 MW"
    assert (tmp_path / values["scenarios[S1].model.deck"]).is_file()


def test_nothing_is_replaced_without_force_and_the_source_never(tmp_path):
    source, other = written(tmp_path / "dossier.yaml", "title: mine"), written(tmp_path / "other.yaml", "title: other")
    for arguments in (("init", tmp_path), ("convert", other, source), ("convert", source, source, "--force")):
        assert run(*arguments).exit_code == 2
    assert sorted(path.name for path in tmp_path.iterdir()) == ["dossier.yaml", "other.yaml"]
    assert stated(source)["title"] == "mine"
    assert run("convert", other, source, "--force").exit_code == 0
    assert stated(source)["title"] == "other"


@pytest.mark.parametrize(
    ("text", "target", "said"),
    [
        ("tunnel: {length: 600}", "out.xlsx", "has no unit"),
        ("tunel: {}", "out.xlsx", "Did you mean “tunnel”?"),
        ("kind: dams", "out.xlsx", "Did you mean “dam”?"),
        ("title: x", "out.csv", "End the name with"),
        (f"title: {'x' * 40_000}", "out.xlsx", "title would not survive"),
        ("triggers: [{id: a}, {}]", "out.xlsx", "triggers[2] would not survive"),
    ],
    ids=["no unit", "key", "kind", "extension", "long text", "empty item"],
)
def test_a_conversion_that_would_change_something_writes_nothing(tmp_path, text, target, said):
    result = run("convert", written(tmp_path / "in.yaml", text), tmp_path / target)
    assert (result.exit_code, (tmp_path / target).exists()) == (2, False)
    assert said in result.stderr


@pytest.mark.parametrize("fixture", ["dam-flawed", "warehouse-flawed", "building-flawed", "tenability-flawed"])
def test_a_workbook_gives_the_findings_of_its_yaml(tmp_path, fixture):
    shutil.copytree(FIXTURES / fixture, tmp_path, dirs_exist_ok=True)
    assert run("convert", tmp_path / "dossier.yaml", tmp_path / "dossier.xlsx").exit_code == 0
    first, second = (run_json(tmp_path / name) for name in ("dossier.yaml", "dossier.xlsx"))
    said = [[(each["rule"], each["outcome"], each["message"]) for each in one["findings"]] for one in (first, second)]
    assert (said[0], first["results"]) == (said[1], second["results"])


def test_the_example_goes_there_and_back(tmp_path):
    run("convert", TUNNEL / "dossier.yaml", tmp_path / "a.xlsx")
    run("convert", tmp_path / "a.xlsx", tmp_path / "b.yaml")
    before, after = tree_in(TUNNEL / "dossier.yaml"), tree_in(tmp_path / "b.yaml")
    assert (after.data, after.notes[()]) == (before.data, before.notes[()])


def test_only_the_authors_comments_become_notes(tmp_path):
    run("init", tmp_path)
    source = tmp_path / "dossier.yaml"
    source.write_text(source.read_text("utf-8").replace("  length:", "  # From the plans.\n  length: 6 m"), "utf-8")
    run("convert", source, tmp_path / "a.xlsx")
    assert tree_in(tmp_path / "a.xlsx").notes == {("tunnel", "length"): "From the plans."}


def test_cited_paths_follow_within_a_repository_and_are_named_outside_one(tmp_path):
    source = written(tmp_path / "study" / "dossier.yaml", "title: a.md\ndocuments: [a.md]")
    (tmp_path / "study" / "a.md").write_text("text")
    assert "Copy these" in run("convert", source, tmp_path / "out" / "first.yaml").stderr
    (tmp_path / ".git").mkdir()
    run("convert", source, tmp_path / "out" / "second.yaml")
    assert tree_in(tmp_path / "out" / "second.yaml").data == {
        "format": "1",
        "title": "a.md",
        "documents": ["../study/a.md"],
    }


@pytest.mark.parametrize("path", sorted(FIXTURES.glob("*/dossier.yaml")), ids=lambda path: path.parent.name)
def test_the_schema_accepts_the_examples_as_an_editor_reads_them(path):
    dossier = json.loads(json.dumps(YAML(typ="safe").load(path), default=str))
    jsonschema.validate(dossier, json.loads(run("schema", "--kind", dossier.get("kind", "esd")).stdout))


@pytest.mark.parametrize(
    "wrong", [{"lenght": 1}, {"tube": {"length": 600}}, {"state": "x"}, {"tree": {"inputs": [{"logic": "x"}]}}]
)
def test_the_schema_flags_slips(wrong):
    validator = jsonschema.Draft7Validator(json.loads(as_json_schema(Sample, "sample", "en")))
    assert validator.is_valid({"format": 1})
    assert not validator.is_valid({"format": 1} | wrong)


def test_the_reference_lists_nested_keys_once():
    page = as_markdown(Sample, "sample", "en")
    assert "| `cases[].delay` | Delay | in s | §5.1 |" in page
    assert "| `state` | State | flowing \\| blocked |  |" in page
    assert "| `tree.inputs` | Inputs | list, with the keys of `tree` |  |" in page

import json
import subprocess
import sys
from pathlib import Path

import pytest

import esdcheck
from esdcheck.base.errors import Fault, InputError
from esdcheck.base.text import Text
from esdcheck.engine.formats import Format
from support import run, run_json


@pytest.fixture
def nothing_is_checked(monkeypatch):
    monkeypatch.setattr("esdcheck.workflow.portfolio.check", lambda *_, **__: pytest.fail("a study was read"))


def raising(error):
    def fail(*arguments, **options):
        raise error

    return fail


def test_help_and_version_import_no_library_but_click():
    script = (
        "import sys; before = set(sys.modules); from esdcheck.cli import main\n"
        "for option in ('--help', '--version'): main([option], standalone_mode=False)\n"
        "print(*(set(sys.modules) - before), file=sys.stderr)"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    loaded = [name.split(".") for name in done.stderr.split()]
    assert {name[0] for name in loaded} - sys.stdlib_module_names == {"click", "esdcheck"}
    assert {name[1] for name in loaded if name[0] == "esdcheck" and name[1:]} == {"base", "cli"}
    assert done.stdout.endswith(f"esdcheck {esdcheck.__version__}\n")


@pytest.mark.parametrize(
    ("stated", "options", "system", "text", "machine"),
    [
        (None, [], "fr_FR.UTF-8", "SUCCÈS", "en"),
        (None, [], "C", "PASS", "en"),
        ("fr", [], "C", "SUCCÈS", "fr"),
        ("fr", ["--lang", "en"], "fr_FR.UTF-8", "PASS", "en"),
    ],
)
def test_language(bridge, monkeypatch, stated, options, system, text, machine):
    monkeypatch.setenv("LC_ALL", system)
    path = bridge(".", {"language": stated})
    assert text in run("check", path, "--report", "out.json", *options).stdout
    assert run_json(path, *options)["language"] == machine
    assert json.loads(Path("out.json").read_bytes()) == run_json(path, *options)


def test_faults_go_to_stderr_in_the_dossiers_language(bridge):
    outcome = run("check", bridge("study", {"language": "fr", "deck.width": "3", "deck.railing": "1 s"}))
    assert (outcome.exit_code, outcome.stdout) == (2, "")
    assert [line[:30] for line in outcome.stderr.splitlines()] == [
        "erreur\u00a0: study/dossier.yaml:5:",
        "erreur\u00a0: study/dossier.yaml:6:",
    ]


@pytest.mark.parametrize("path", ["absent.yaml", "absent/dossier.yaml", "empty", "x" * 300])
def test_a_path_with_no_study_still_gives_json(bridge, tmp_path, path):
    Path("empty").mkdir()
    outcome = run("check", tmp_path / path, "--format", "json")
    document = json.loads(outcome.stdout)
    assert (outcome.exit_code, document["verdict"], document["findings"]) == (2, "fail", [])
    assert Path(path).name in document["error"]
    assert tmp_path.name not in outcome.stdout


def test_reports_are_chosen_by_suffix(bridge):
    starts = {
        "a.json": b"{",
        "a.SARIF": b'{\n "$schema"',
        "v1.2.gitlab.json": b"[",
        "a.xml": b"<?xml",
        "new/a.md": b"## ",
    }
    run("check", bridge("."), *(f"--report={name}" for name in starts))
    for name, start in starts.items():
        assert Path(name).read_bytes().startswith(start)


@pytest.mark.usefixtures("nothing_is_checked")
@pytest.mark.parametrize(
    ("options", "says"),
    [
        ("--report out.docx", ".pdf, .html"),
        ("--report out", ".pdf, .html"),
        ("--report dossier.xlsx", "name of a dossier"),
        ("--report folder.md", "is a folder"),
        ("--report old.json --baseline old.json", "is an input"),
        ("--format sariff", "Did you mean “sarif”"),
        ("--ignore bridge.widht", "Did you mean “bridge.width”"),
        ("--config a.toml --no-config", "contradict"),
        ("--config absent.toml", "absent.toml"),
        ("--baseline absent.json", "absent.json"),
    ],
)
def test_wrong_usage_is_refused_before_any_study_is_read(bridge, options, says):
    Path("folder.md").mkdir()
    Path("old.json").touch()
    outcome = run("check", bridge("."), *options.split())
    assert outcome.exit_code == 2
    assert says in outcome.stderr


@pytest.mark.usefixtures("nothing_is_checked")
def test_a_format_that_lacks_its_library_is_refused_early(bridge, monkeypatch):
    absent = InputError(Fault(None, Text.of("No Pango."), Text.of("Install it.")))
    monkeypatch.setattr("esdcheck_reports.markdown.FORMAT", Format(bytes, require=raising(absent)))
    assert "No Pango." in run("check", bridge("."), "--report", "out.md").stderr


@pytest.mark.parametrize("damage", ["", "unknown: key\n", "a: [\n"])
def test_a_cited_file_is_never_overwritten(bridge, damage):
    path = bridge(".", {"notes": "notes.md"})
    path.write_text(path.read_text() + damage)
    Path("notes.md").write_text("mine")
    assert run("check", path, "--report", "notes.md", "--report", "out.json").exit_code == 2
    assert Path("notes.md").read_text() == "mine"
    assert Path("out.json").exists()


def test_a_broken_dossier_replaces_its_earlier_report(bridge):
    run("check", bridge("."), "--report", "out.md")
    run("check", bridge(".", {"deck.width": "wide"}), "--report", "out.md")
    assert "NOT CHECKED" in Path("out.md").read_text("utf-8")


def test_ctrl_c_while_writing_leaves_the_old_report(bridge, monkeypatch, tmp_path):
    path = bridge(".")
    Path("out.json").write_text("old")
    monkeypatch.setattr(Path, "replace", raising(KeyboardInterrupt()))
    outcome = run("check", path, "--report", "out.json")
    assert (outcome.exit_code, outcome.stderr) == (130, "Interrupted.\n")
    assert sorted(file.name for file in tmp_path.iterdir()) == ["dossier.yaml", "out.json"]
    assert Path("out.json").read_text() == "old"


@pytest.mark.parametrize("where", ["esdcheck.workflow.portfolio.check", "esdcheck_reports.words.tally"])
def test_our_own_crash_exits_with_2(bridge, monkeypatch, where):
    monkeypatch.delenv("ESDCHECK_TRACEBACK")
    monkeypatch.setattr(where, raising(KeyError("oops")))
    outcome = run("check", bridge("."))
    assert outcome.exit_code == 2
    assert "esdcheck crashed (KeyError: 'oops')" in outcome.stderr


@pytest.mark.parametrize(
    ("arguments", "english", "french"),
    [
        (["check"], "Missing argument", "Il manque"),
        (["check", "x", "--formt", "json"], "--format", "Vouliez-vous dire --format"),
        (["check", "x", "--fail-on", "all"], "'advised'", "Choisissez parmi : required, advised, never"),
        (["check", "x", "--report"], "requires an argument", "nombre de valeurs"),
    ],
)
def test_wrong_usage_is_told_in_the_systems_language(arguments, english, french, monkeypatch):
    for locale, expected in (("C", english), ("fr_FR.UTF-8", french)):
        monkeypatch.setenv("LC_ALL", locale)
        done = run(*arguments)
        assert done.exit_code == 2
        assert expected in done.stderr

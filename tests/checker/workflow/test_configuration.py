from pathlib import Path

import pytest

import esdcheck
from support import run, run_json

NARROW = {"deck.width": "2 m"}
IGNORE = 'ignore = ["bridge.width"]\n'


def configure(text, folder=".", encoding="utf-8"):
    Path(folder, "esdcheck.toml").write_text(text, encoding)


@pytest.mark.parametrize(
    ("text", "options", "status"),
    [
        (IGNORE, "", 0),
        ('ignore = "bridge.owner, bridge.w*"', "", 0),
        ('select = ["bridge.owner"]', "", 0),
        ('fail-on = "never"', "", 0),
        (IGNORE, "--no-config", 1),
        (IGNORE, "--select bridge.width", 1),
        (IGNORE, "--ignore bridge.owner", 0),
        ('fail-on = "never"', "--fail-on required", 1),
        ("not toml", "--no-config", 1),
    ],
)
def test_the_file_and_the_command_line(bridge, text, options, status):
    configure(text)
    assert run("check", bridge("study", NARROW), *options.split()).exit_code == status


@pytest.mark.parametrize("format", ["text", "json", "sarif", "junit", "github", "gitlab", "markdown"])
@pytest.mark.parametrize("paths", [["study"], ["study", "other"]])
def test_every_format_says_what_is_off_and_by_which_file(bridge, format, paths):
    bridge("study", NARROW), bridge("other")
    configure(IGNORE, "study")
    said = run("check", *paths, "--format", format).stdout
    assert "esdcheck.toml applies (ignore = bridge.width). --no-config disregards it." in said


def test_a_softened_verdict_says_so(bridge):
    configure('fail-on = "never"\nignore = ["bridge.owner"]')
    verdict = run("check", bridge(".", NARROW)).stdout.splitlines()[-1]
    assert verdict.startswith("PASS: no gating finding; fail-on never; 1 rule switched off")


def test_each_dossier_takes_the_nearest_file(bridge):
    bridge("all/a"), bridge("all/b")
    configure(IGNORE, "all")
    configure('ignore = ["bridge.owner"]', "all/b")
    a, b = run_json("all")["dossiers"]
    assert (a["switched_off"], b["switched_off"]) == (["bridge.width"], ["bridge.owner"])
    assert a["notes"][0].startswith("../esdcheck.toml applies")


def test_the_search_stops_at_the_repository(bridge):
    path = bridge("above/repository/study")
    Path("above/repository/.git").mkdir()
    configure(IGNORE, "above")
    assert run_json(path)["switched_off"] == []


def test_the_working_folders_file_serves_a_study_that_has_none(bridge, monkeypatch):
    path = bridge("study").absolute()
    Path("desk").mkdir()
    monkeypatch.chdir("desk")
    configure(IGNORE)
    assert run_json(path)["notes"][0].startswith("./esdcheck.toml applies")
    configure("not toml")
    assert run("check", path).stderr.startswith("error: ./esdcheck.toml: ")


def test_a_named_file_stands_in_for_the_studys_own(bridge):
    configure(IGNORE)
    Path("ours.toml").write_text('ignore = ["bridge.owner"]')
    assert run_json(bridge("."), "--config", "ours.toml")["switched_off"] == ["bridge.owner"]


def test_the_python_api_reads_no_file(bridge):
    configure(IGNORE)
    path = bridge(".", NARROW)
    assert esdcheck.check(path).exit_code == esdcheck.check_all([path])[0].exit_code == 1


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_file_saved_on_windows(bridge, encoding):
    configure(f"# écarté\n{IGNORE}".replace("\n", "\r\n"), encoding=encoding)
    assert run_json(bridge("."))["switched_off"] == ["bridge.width"]


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ('ignore = ["bridge.widht"]', "ignore: There is no rule “bridge.widht”"),
        ('fail_on = "never"', "Did you mean “fail-on”"),
        ('fail-on = "nevr"', "Did you mean “never”"),
        ("fail-on = []", "not a known choice"),
        ("select = [1]", "select is not a list of rules"),
        ("ignore = [bridge.width]", "not valid TOML (Invalid value (at line 1"),
        pytest.param("a = " + "[" * 20_000, "not valid TOML", id="deep"),
        pytest.param("#" * 60_000, "limit", id="large"),
    ],
)
def test_a_faulty_file_is_an_error(bridge, text, says):
    configure(text)
    outcome = run("check", bridge("."))
    assert outcome.exit_code == 2
    assert outcome.stderr.startswith("error: esdcheck.toml: ")
    assert says in outcome.stderr

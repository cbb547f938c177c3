"""The Python API, and the house rules of docs/python-api.md, installed through their entry point."""

import json
import os
import re
import subprocess
import sys
import tomllib

import pytest

import esdcheck
from esdcheck.engine.catalogue import rules_for
from support import FIXTURES, ROOT, run
from support.bridge import install


def example(language, containing):
    page = (ROOT / "docs" / "python-api.md").read_text("utf-8")
    [block] = [block for block in re.findall(rf"```{language}\n(.*?)```", page, re.DOTALL) if containing in block]
    return block


def test_a_house_pack_gives_its_finding_beside_ours(tmp_path):
    (tmp_path / "house_rules.py").write_text(example("python", "Pack("), "utf-8")
    [(name, target)] = tomllib.loads(example("toml", "esdcheck.packs"))["project"]["entry-points"][
        "esdcheck.packs"
    ].items()
    install(tmp_path, name, target)
    command = [sys.executable, "-m", "esdcheck", "check", FIXTURES / "valfictif", "--format", "json"]
    done = subprocess.run(command, env=os.environ | {"PYTHONPATH": str(tmp_path)}, capture_output=True)
    gating = [finding for finding in json.loads(done.stdout)["findings"] if finding["gates"]]
    # The four scenarios have their alarm at 4, 2, 2 and 5 min; the house allows 4.
    assert [(finding["rule"], finding["subject"], finding["found"]) for finding in gating] == [
        ("house.alarm", "S4", "5\u00a0min")
    ]
    assert done.returncode == 1


def test_a_pack_that_does_not_load_is_an_error(bridge, tmp_path, monkeypatch):
    install(tmp_path / "site", "house", "no_such_module:pack")
    monkeypatch.syspath_prepend(tmp_path / "site")
    rules_for.cache_clear()
    outcome = run("check", bridge("study"))
    assert outcome.exit_code == 2
    assert "The rule pack “house” does not load" in outcome.stderr


def test_every_public_name_is_there():
    assert all(getattr(esdcheck, name) for name in esdcheck.__all__)
    with pytest.raises(AttributeError):
        esdcheck.judge  # noqa: B018


def test_check_raises_where_check_all_carries_on(bridge):
    broken, sound = bridge("a", {"deck.width": "3"}), bridge("b")
    with pytest.raises(esdcheck.InputError) as raised:
        esdcheck.check(broken)
    results = esdcheck.check_all([broken, sound])
    assert [(result.exit_code, result.faults) for result in results] == [(2, raised.value.faults), (0, ())]


def test_render_gives_what_the_command_gives(bridge):
    path = bridge(".", {"language": "fr", "deck.width": "2 m"})
    assert esdcheck.render(esdcheck.check(path), "json") == run("check", path, "--format", "json").stdout_bytes


def test_rules_are_listed_and_explained(bridge):
    assert re.search(r"bridge\.lighting +advised +Lighting \(CODE §3\)", run("rules", "--kind", "bridge").stdout)
    assert json.loads(run("rules", "--kind", "bridge", "--format", "json").stdout)[0]["id"] == "bridge.width"
    assert "Que faire\n  Corrigez." in run("explain", "bridge.width", "--lang", "fr").stdout
    assert "Did you mean “bridge.width”" in run("explain", "bridge.widht").stderr

"""An assumption is declared once, and a rule is kept together."""

import json
import os
import shutil
import subprocess
import sys
from dataclasses import fields

import pytest

from esdcheck.engine.catalogue import rules_for
from esdcheck.engine.kinds import KINDS
from esdcheck.esd.assumptions import ASSUMPTIONS
from esdcheck.esd.replay.inputs import Behaviour
from esdcheck.rule import REQUIRED, Explanation, Pack, Source, Text, passes
from support import ROOT

DECLARATION = """
    door_delay: Entry[Duration] = assumption(
        "Door delay", "Délai de porte", AssumptionRule("esd.door-delay"), CETU.figure("7 s", "5.1.2"), ABOVE
    )
"""
WORDS = '\n["esd.door-delay"]\n' + "".join(
    f'{part}.{language} = "{{door_delay}}"\n'
    for part in ("title", "what", "why", "remedy")
    for language in ("en", "fr")
)
TOPIC = '\n[topics.door]\nof = ["time"]\nlabel = "porte en @"\nkey = "assumptions.door_delay"\n'


def test_a_new_assumption_needs_only_its_declaration_and_its_words(tmp_path):
    for package in ("checker/esdcheck", "rules/esdcheck_rules"):
        shutil.copytree(ROOT / package, tmp_path / package.partition("/")[2])
    for name, added in (
        ("esdcheck/esd/model/assumptions.py", DECLARATION),
        ("esdcheck_rules/esd/assumptions.toml", WORDS),
        ("esdcheck/esd/drafting/vocabulary/people.toml", TOPIC),
    ):
        with (tmp_path / name).open("a", encoding="utf-8") as file:
            file.write(added)

    def esdcheck(*arguments):
        command, environment = (
            [sys.executable, "-m", "esdcheck", *arguments],
            os.environ | {"PYTHONPATH": str(tmp_path)},
        )
        return subprocess.run(command, env=environment, cwd=tmp_path, capture_output=True).stdout

    (tmp_path / "etude.md").write_text("Les usagers ouvrent la porte en 4 s.", "utf-8")
    (tmp_path / "a.yaml").write_text("format: 1\ndocuments: [etude.md]\nassumptions: {door_delay: 5 s}", "utf-8")
    printed = esdcheck("check", "a.yaml", "--format", "json", "--select", "esd.door-delay,esd.text-matches")
    found = {
        each["rule"]: (each["outcome"], each["direction"], each["found"]) for each in json.loads(printed)["findings"]
    }
    assert found == {
        "esd.door-delay": ("deviation", "optimistic", "5\u00a0s"),
        "esd.text-matches": ("review", None, "4\u00a0s"),
    }
    esdcheck("init", "new", "--lang", "fr")
    assert "door_delay:  # Délai de porte" in (tmp_path / "new" / "dossier.yaml").read_text("utf-8")


def test_each_replay_parameter_is_set_by_one_assumption():
    parameters = [each.parameter for each in ASSUMPTIONS.values() if each.parameter]
    assert len(set(parameters)) == len(parameters)
    assert set(parameters) <= {field.name for field in fields(Behaviour)}


@pytest.mark.parametrize("kind", KINDS)
def test_the_checks_of_a_rule_stand_in_one_module(kind):
    for rule in rules_for(kind):
        written = {check.__module__ for check in rule.checks} - {"esdcheck_rules.esd.assumptions"}
        assert len(written) <= 1, rule.info.id


@pytest.mark.parametrize(
    ("explanation", "message"),
    [(None, "rule house.bare has no texts"), (Explanation(*[Text.of("{nowhere}")] * 4), "which is no figure")],
)
def test_a_rule_without_its_texts_says_so(explanation, message):
    pack = Pack(kind="esd", source=Source("House", Text.of("House")))
    pack.rule("house.bare", clause="1", level=REQUIRED, explanation=explanation)(lambda: passes(Text.of("Holds.")))
    with pytest.raises(ValueError, match=message):
        _ = pack.rules

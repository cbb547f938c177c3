"""Runs the data cases in `<kind>/*.yaml`.

A file names a `base` dossier and lists `cases` under each rule. A case may `set` values of the base (null removes
one) and says what the rule's most serious finding then `is`. It may also pin that finding's `subject`, `direction`
and `level`, a piece of what it `says` in English, and the `count` of findings with that outcome.
"""

from pathlib import Path

import pytest

from esdcheck import Location, Outcome
from esdcheck.engine.checking import judge
from esdcheck.readers.yaml_tree import parse_yaml
from support import ROOT, study_of

HERE = Path(__file__).parent
CASE_KEYS = {"set", "is", "subject", "direction", "level", "says", "count"}


def cases():
    for path in sorted(HERE.glob("*/*.yaml")):
        written = parse_yaml(path.read_text("utf-8"), path.name).data
        for rule, listed in written["cases"].items():
            for rank, case in enumerate(listed, 1):
                yield pytest.param(
                    path.parent.name, ROOT / written["base"], rule, case, id=f"{rule}-{path.stem}-{rank}"
                )


@pytest.mark.parametrize(("kind", "base", "rule", "case"), list(cases()))
def test_case(kind, base, rule, case):
    assert case.keys() <= CASE_KEYS
    result = judge(study_of(base, case.get("set")), kind, Location(base.name), select=[rule])
    worst = result.ranked()[0]
    assert worst.outcome == Outcome(case["is"]), worst.message.en
    for name in case.keys() & {"subject", "direction", "level"}:
        assert getattr(worst, name) == case[name]
    assert case.get("says", "") in " ".join(worst.message.en.split())
    if "count" in case:
        assert result.counts[worst.outcome] == int(case["count"])

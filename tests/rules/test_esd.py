"""What the data cases cannot say: whole fixtures, impacts, and tables with a wrong unit."""

import pytest

import esdcheck
from esdcheck import Location, Outcome
from esdcheck.engine.checking import judge
from support import DATA, FIXTURES, study_of

CASES = DATA / "evacuation"
EXAMPLE = FIXTURES / "valfictif" / "dossier.yaml"


def judged(path, changes, *rules):
    return judge(study_of(path, changes), "esd", Location(path.name), select=rules)


def test_the_example_is_clean():
    result = esdcheck.check(EXAMPLE, fail_on="advised")
    assert (result.exit_code, result.ranked(Outcome.DEVIATION, Outcome.MISSING)) == (0, [])


def test_the_flawed_revision_shows_each_of_its_flaws_once():
    result = esdcheck.check(FIXTURES / "valfictif-flawed")
    assert result.exit_code == 1
    assert sorted(finding.rule.removeprefix("esd.") for finding in result.gating) == [
        "alarm-sensitivity", "conclusion", "contrast-value", "danger-zones", "deck-matches", "exit-delay",
        "loss-recomputed", "matrix-acceptability", "return-period", "scenario-duration", "soot-yield",
        "tenability-thresholds", "traffic-by-vehicle", "traffic-horizon", "walking-speed",
    ]  # fmt: skip
    assert [finding.rule for finding in result.ranked(Outcome.JUSTIFIED)] == ["esd.bus-occupancy"]
    assert result.ranked()[0].rule == "esd.exit-delay"


def test_the_impact_of_a_deviating_assumption():
    speeds = dict.fromkeys(("absent", "hindered", "clear"), "1 m/s")
    (finding,) = judged(CASES / "blind-toxic.yaml", {"assumptions.walking_speed": speeds}, "esd.walking-speed").findings
    assert finding.impact.lost == 2
    assert finding.impact.message.en == "With the guidance's speeds, 2 more people are lost (S)."
    # 50 m at 0.3 m/s, against the wrong way's 48.5 m there and 98.5 m back at 1 m/s.
    assert finding.impact.last_out_s == pytest.approx(50 / 0.3 - 147, abs=1.5)


def test_each_assumption_is_replayed_alone():
    changes = {"assumptions.exit_delay": "60 s", "assumptions.wrong_way_share": "0 %"}
    result = judged(CASES / "blind-toxic.yaml", changes, "esd.exit-delay", "esd.wrong-way-share")
    assert [(f.rule, f.impact.lost) for f in result.ranked()] == [("esd.wrong-way-share", 2), ("esd.exit-delay", 0)]
    assert result.ranked()[1].impact.last_out_s == pytest.approx(30)


def test_a_conservative_part_does_not_excuse_an_optimistic_one():
    # A sight of 1.25 m is no longer absent, so nobody goes the wrong way.
    changes = {"assumptions.visibility": {"absent_below": "1 m", "clear_from": "20 m"}}
    (finding,) = judged(CASES / "blind-toxic.yaml", changes, "esd.visibility-classes").findings
    assert (finding.direction, finding.level, finding.impact.lost) == ("optimistic", "required", 2)


@pytest.mark.parametrize(
    ("changes", "rule"),
    [
        ({"assumptions.contrast.value": "8"}, "esd.contrast-range"),
        ({"assumptions.contrast.value": None}, "esd.contrast-range"),
        ({"assumptions.tenability.0.co": "3000 ppm"}, "esd.coupled-thresholds"),
        ({"assumptions.exit_delay": None}, "esd.exit-delay"),
        ({"scenarios.0.fields": None}, "esd.fields-cover"),
        ({"scenarios.3.declared.lost": None}, "esd.loss-table"),
        ({"traffic.cases.pointe.0.light": "45600 veh/day"}, "esd.traffic-hourly"),
        ({"triggers.1.annual_frequency": "9.9e-5 /an"}, "esd.trigger-frequency"),
    ],
)
def test_one_cause_gives_one_finding(changes, rule):
    assert [finding.rule for finding in judged(EXAMPLE, changes).gating] == [rule]


@pytest.mark.parametrize(
    ("start", "end", "guess"),
    [
        ("0,288,0,0.4", "3,450,900,6", "kelvin"),
        ("0,15,0,0.4", "3,180,0.0009,6", "a fraction"),
        ("0,15,0,390", "3,180,900,600", "W/m²"),
    ],
)
def test_a_column_in_the_wrong_unit_is_caught(start, end, guess, tmp_path):
    header = (CASES / "hot.csv").read_text("utf-8").splitlines()[0]
    rows = [f"{time},{x},{values}" for time, values in ((0, start), (1800, end)) for x in (0, 1000)]
    (tmp_path / "hot.csv").write_text("\n".join([header, *rows]), "utf-8")
    (tmp_path / "dossier.yaml").write_bytes((CASES / "hot.yaml").read_bytes())
    (finding,) = esdcheck.check(tmp_path, select=["esd.fields-cover"]).gating
    assert guess in finding.message.en

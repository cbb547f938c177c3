"""A report checked alone, as a draft."""

import json

import pytest

import esdcheck
from esdcheck import Outcome
from esdcheck.base.provenance import is_ours
from support import run
from support.documents import write_text

SOUND = "# Hypothèses\n\nDans le tunnel, les usagers quittent leur véhicule en 90 s.\n"
LOSSES = """# Scénario S1

| Zone | Pertes, bonne direction | Pertes, mauvaise direction | Total |
|---|---|---|---|
| 0 à 200 m | 3 | 2 | {row} |
| 200 à 400 m | 2 | 0 | 2 |
| Total | {column} | 2 | {all} |

# Synthèse

| Scénario | Pertes |
|---|---|
| S1 | {synthesis} |

# Conclusion

{conclusion}
"""
IN_ALL = {"row": 5, "column": 5, "all": 7, "synthesis": 7, "conclusion": "Le scénario S1 compte 7 victimes."}


@pytest.fixture
def report(tmp_path):
    return lambda text: write_text(tmp_path / "etude.md", text)


def checklist(result):
    return {item["key"].removeprefix("assumptions."): item for item in result.results["checklist"]}


def test_what_is_not_found_is_asked_and_never_gates(report):
    result = esdcheck.check(report(SOUND))
    assert (result.exit_code, result.verdict, result.counts[Outcome.MISSING]) == (0, "pass", 0)
    absent = {item["rule"] for item in result.results["checklist"] if item["status"] == "not-found"}
    asked = {finding.rule for finding in result.ranked(Outcome.REVIEW)}
    # One question asks for the scenarios, and one for the whole reaction.
    assert absent - asked == {"esd.scenario-duration", "esd.soot-yield", "esd.co-yield", "esd.combustion-realistic"}
    assert {"esd.scenario-count", "esd.model-inputs"} <= asked
    assert (result.partial.found, result.partial.sought) == (1, len(result.results["checklist"]))


def test_the_checklist_gives_each_value_its_place_and_its_outcome(report):
    text = SOUND + "\nIls marchent à 1,2 m/s.\n\nLes grandeurs sont lues à 1,8 m du sol.\n"
    items = checklist(esdcheck.check(report(text)))
    found = {name: (items[name]["status"], (items[name]["location"] or {}).get("line")) for name in items}
    assert found["exit_delay"] == ("agrees", 3)
    assert found["walking_speed.clear"] == ("doubtful", 5)
    assert found["head_height"] == ("departs", 7)
    assert found["queue_spacing"] == ("not-found", None)


def test_a_value_stated_in_two_ways_is_a_question_that_quotes_both(report):
    result = esdcheck.check(report(SOUND + "\nLe délai de sortie est de 60 s."), select=["esd.exit-delay"])
    (finding,) = result.findings
    assert (finding.outcome, result.exit_code) == (Outcome.REVIEW, 0)
    assert "véhicule en 90 s" in finding.message.en
    assert "est de 60 s" in finding.message.en


def test_what_the_draft_lacks_is_not_held_against_the_study(report):
    text = "Les sirènes alertent les usagers.\n\n# Scénario 1\n\nLe calcul dure 20 min."
    rules = ["esd.scenario-count", "esd.alarm-sensitivity"]
    result = esdcheck.check(report(text), select=rules, fail_on="advised")
    assert [finding.outcome for finding in result.findings] == [Outcome.REVIEW] * 2


@pytest.mark.parametrize("language", ["en", "fr"])
@pytest.mark.parametrize("format", ["text", "markdown", "github", "gitlab", "sarif", "junit", "html"])
def test_no_format_says_that_a_report_passes(report, format, language):
    said = run("check", report(SOUND), "--format", format, "--lang", language).stdout
    assert "PASS" not in said
    assert "SUCC" not in said
    assert {"en": "PARTIAL REVIEW", "fr": "EXAMEN PARTIEL"}[language] in said.upper()


@pytest.mark.parametrize("name", ["out.txt", "out.md", "out.github"])
@pytest.mark.parametrize(("delay", "language"), [("90 s", "en"), ("90 s", "fr"), ("30 s", "en"), ("30 s", "fr")])
def test_the_outputs_are_known_as_ours(report, tmp_path, name, delay, language):
    text = SOUND.replace("90 s", delay) + LOSSES.format(**IN_ALL)
    run("check", report(text), "--report", tmp_path / name, "--lang", language)
    assert is_ours(tmp_path / name)


def test_json_keeps_its_verdict_and_says_how_much_was_found(report):
    printed = json.loads(run("check", report(SOUND), "--format", "json").stdout)
    assert (printed["verdict"], printed["partial"]["found"]) == ("pass", 1)
    assert printed["results"]["draft"]["assumptions.exit_delay"]["value"] == "90 s"


@pytest.mark.parametrize(
    ("change", "rule", "outcome"),
    [
        ({}, "text-consistent", "pass"),
        ({"conclusion": "Dans le scénario S1, 5 usagers sont perdus."}, "text-consistent", "deviation"),
        ({"conclusion": "Aucun usager ne perd sa capacité d'auto-évacuation."}, "text-consistent", "deviation"),
        ({"conclusion": "La file est courte. Aucun usager n'est alors perdu."}, "text-consistent", "review"),
        ({"conclusion": "Le feu le plus grave fait 4 victimes."}, "text-consistent", "review"),
        ({"conclusion": "En trafic fluide, aucun usager n'est perdu."}, "text-consistent", "pass"),
        ({"row": 4, "all": 6}, "text-consistent", "deviation"),
        ({"column": 3}, "text-consistent", "deviation"),
        ({}, "synthesis", "pass"),
        ({"synthesis": 5}, "synthesis", "deviation"),
    ],
)
def test_contradictions(report, change, rule, outcome):
    result = esdcheck.check(report(LOSSES.format(**IN_ALL | change)), select=[f"esd.{rule}"])
    assert result.ranked()[0].outcome == outcome


@pytest.mark.parametrize(("total", "outcome"), [("21 500", "not-applicable"), ("25 000", "review")])
def test_another_total_that_is_not_the_sum_of_its_rows_is_a_question(report, total, outcome):
    text = f"| Catégorie | Trafic |\n|---|---|\n| VL | 20 000 |\n| PL | 1 500 |\n| dont TMD | 40 |\n| Total | {total} |"
    assert esdcheck.check(report(text), select=["esd.text-consistent"]).ranked()[0].outcome == outcome


def test_each_drafted_value_is_held_against_a_dossier(report, tmp_path):
    report(
        "Le tunnel mesure 400 m.\n\n" + LOSSES.format(**IN_ALL).replace("S1\n", "S1\n\nLe foyer atteint 15 MW.\n", 1)
    )
    scenario = "{id: S1, fire: {curve: [[0 s, 0 MW], [5 min, 8 MW]]}, declared: {lost: [%s]}}"
    zones = "{from: 200 m, to: 400 m, right_way: 2, wrong_way: 0}, {from: 0 m, to: 200 m, right_way: 1, wrong_way: 2}"
    keys = f"format: 1\ndocuments: [etude.md]\ntunnel: {{length: 0.4 km}}\nscenarios: [{scenario % zones}]"
    result = esdcheck.check(write_text(tmp_path / "dossier.yaml", keys), select=["esd.text-matches"])
    assert [(it.outcome, it.found.en[:2], it.expected.en[0]) for it in result.findings] == [
        ("review", "15", "8"),
        ("review", "3", "1"),
    ]


@pytest.mark.parametrize("heading", ["", "# Conclusion", "# Scénario S1"])
@pytest.mark.parametrize(("lost", "questions"), [(3, 1), (0, 0)])
def test_a_text_that_loses_nobody_is_held_against_the_declared_losses(report, tmp_path, heading, lost, questions):
    report(f"{heading}\n\nAucun usager ne perd sa capacité d'auto-évacuation.")
    zone = f"{{from: 0 m, to: 200 m, right_way: {lost}, wrong_way: 0}}"
    keys = f"format: 1\ndocuments: [etude.md]\nscenarios: [{{id: S1, declared: {{lost: [{zone}]}}}}]"
    result = esdcheck.check(write_text(tmp_path / "dossier.yaml", keys), select=["esd.text-matches"])
    assert len(result.ranked("review")) == questions


def test_a_reviewer_corrects_the_draft_and_checks_again(report):
    path, key = report(SOUND.replace("90", "30")), "assumptions.exit_delay"
    drafted = {value.key: value for value in esdcheck.drafted_values(path)}
    assert (drafted[key].value, drafted[key].location.line, drafted[key].label.fr[:5]) == ("30 s", 3, "Délai")
    assert drafted["assumptions.head_height"].value is None
    assert esdcheck.check(path).exit_code == 1
    corrected = esdcheck.check(path, overrides={key: "90 s"})
    assert corrected.exit_code == 0
    assert any(key in note.en for note in corrected.notes)
    assert checklist(esdcheck.check(path, overrides={key: None}))["exit_delay"]["status"] == "not-found"
    assert b"exit_delay: 2 min" in esdcheck.drafted_dossier(path, overrides={key: "2 min"})


@pytest.mark.parametrize(
    "overrides", [{"assumptions.exit_delay": "3 m"}, {"nothing": "1"}, {"tunnel": "1"}, {"documents": "etude.md"}]
)
def test_a_faulty_correction_is_refused(report, overrides):
    with pytest.raises(esdcheck.InputError, match=next(iter(overrides))):
        esdcheck.check(report(SOUND), overrides=overrides)


def test_losses_are_estimated_where_the_report_says_enough(report):
    tunnel = "Le tunnel unidirectionnel mesure 600 m, pour une section de 50 m². Les issues sont aux PM 200 et 400."
    tunnel += " Elles ont des feux-flash et des chevrons."
    scenario = (
        "Le foyer, au PM 390, atteint 100 MW en 2 min. Le courant d'air est de {} m/s. Le calcul dure 20 min. "
        "La file, de 180 m, compte 36 véhicules, soit 54 usagers."
    )
    text = f"{tunnel}\n\n# Scénario 1\n\n{scenario.format(4)}\n\n# Scénario 2\n\n{scenario.format(-2)}"
    result = esdcheck.check(report(text + "\n\n# Scénario 3\n\nLe calcul dure 20 min."))
    away, onto, unknown = (case["estimate"] for case in result.results["scenarios"].values())
    # Smoke that is blown onto the queue costs more than smoke that is blown away from it.
    assert away["lost"] < onto["lost"] <= 54.01
    assert unknown is None
    assert result.exit_code == 0
    assert [note.en[:23] for note in result.notes[2:4]] == ["For the estimate of S1,", "No estimate for S3: “Po"]
    assert not [it for it in result.findings if it.rule == "esd.queue-recomputed" and it.outcome is Outcome.PASS]


@pytest.mark.parametrize(("level", "outcomes"), [("80", ["review"]), ("100", ["deviation", "review"])])
def test_a_threshold_that_is_not_found_is_never_told_as_omitted(report, level, outcomes):
    path = report(f"Le seuil retenu est de {level} °C pendant 15 min.")
    *stated, asked = findings = esdcheck.check(path, select=["esd.tenability-thresholds"]).findings
    assert [finding.outcome for finding in findings] == outcomes
    assert "ppm" in asked.message.en
    assert "not found" in asked.message.en
    assert not any("ppm" in finding.message.en + finding.found.en for finding in stated)


@pytest.mark.parametrize(
    ("sentence", "rule", "outcome"),
    [
        ("Seuls les diagrammes de visibilité et de CO sont tracés.", "esd.four-diagrams", Outcome.DEVIATION),
        ("Voyez les diagrammes de visibilité et de CO.", "esd.four-diagrams", Outcome.REVIEW),
        ("Seuls les diagrammes de visibilité et de CO sont tracés ici.", "esd.four-diagrams", Outcome.REVIEW),
        ("Seul le diagramme de visibilité est tracé, le reste est en annexe.", "esd.four-diagrams", Outcome.REVIEW),
        ("Les grandeurs sont lues sur l'axe du tube.", "esd.transverse-mean", Outcome.DEVIATION),
        ("Les usagers font demi-tour à la vue du feu ou à 50 °C.", "esd.turn-back", Outcome.DEVIATION),
        ("Le calcul 3D se fait sans étape 1D.", "esd.one-d-first", Outcome.DEVIATION),
        ("Le foyer 3D brûle en une seule zone.", "esd.fire-zones", Outcome.DEVIATION),
    ],
)
def test_a_choice_in_words_deviates_only_beyond_doubt(report, sentence, rule, outcome):
    text = f"{SOUND}\n{sentence}\n\n# Scénario S1\n\nLe feu atteint 30 MW.\n"
    (finding,) = (it for it in esdcheck.check(report(text), select=[rule]).findings if sentence in it.message.en)
    assert (finding.outcome, finding.location.line) == (outcome, 5)

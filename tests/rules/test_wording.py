"""The text's rules, on reports alone and with a dossier."""

import shutil
from dataclasses import replace

import pytest

import esdcheck
from esdcheck import Outcome
from esdcheck.esd.wording import vocabulary
from support import FIXTURES, THIRD_PARTY, needs_third_party, run
from support.documents import FULL_PAGE_PICTURE, PASSWORD, printed, write_pdf, write_text

STUDY = (FIXTURES / "valfictif" / "etude.md").read_text("utf-8")
OFFENCE = "Le feu de PL a un temps de retour de 250 ans."
PRACTICES = (
    "return-period",
    "danger-zones",
    "matrix-acceptability",
    "matrix-use",
    "risk-indicator",
    "traffic-by-vehicle",
)


def findings(path, rule):
    return list(esdcheck.check(path, select=[f"esd.{rule}"]).findings)


def outcomes(path, rule):
    return [finding.outcome for finding in findings(path, rule)]


@pytest.fixture
def report(tmp_path):
    return lambda text: write_text(tmp_path / "rapport.md", text)


@pytest.fixture
def dossier(tmp_path):
    return lambda keys: write_text(tmp_path / "dossier.yaml", "format: 1\nlanguage: fr\n" + keys)


def test_a_sound_report_has_no_deviation_and_says_that_it_was_alone(report):
    result = esdcheck.check(report(STUDY))
    passed = {finding.rule for finding in result.findings if finding.outcome is Outcome.PASS}
    assert passed >= {f"esd.{rule}" for rule in (*PRACTICES, "chapters", "unread-text", "exit-delay", "walking-speed")}
    assert (result.exit_code, result.language) == (0, "fr")
    assert result.ranked(Outcome.DEVIATION, Outcome.MISSING, Outcome.ERROR) == []
    assert "checked alone" in result.notes[0].en


def test_a_finding_quotes_its_sentence_and_keeps_its_fingerprint_on_another_page(tmp_path):
    first = write_pdf(tmp_path / "a.pdf", printed(f"Le tube est court. {OFFENCE} Il est rare."))
    (before,) = findings(first, "return-period")
    moved = write_pdf(first, printed("Une page de plus."), printed(*OFFENCE.replace("re", "re-\n").split("\n")))
    (after,) = findings(moved, "return-period")
    assert (before.outcome, before.location.page, after.location.page) == (Outcome.DEVIATION, 1, 2)
    assert f"“{OFFENCE}”" in before.message.en
    assert before.fingerprint == after.fingerprint


@pytest.mark.parametrize(
    ("text", "rule", "outcome"),
    [
        ("# Assainissement\n\n| Période de retour (ans) | Débit |\n| 10 | 120 |", "return-period", "pass"),
        ("# Fréquences\n\n| Événement | Période de retour |\n| Feu de PL | 120 |", "return-period", "deviation"),
        ("Le bassin reçoit les pluies. La période de retour est de 10 ans.", "return-period", "pass"),
        (f"Le CETU déconseille le temps de retour. {OFFENCE}", "return-period", "deviation"),
        (f"L'étude précédente écrivait : « {OFFENCE} »", "return-period", "review"),
        ("Figure 2 : matrice\n\n| Rouge | Risque inacceptable |", "matrix-acceptability", "deviation"),
        ("# Itinéraires TMD\n\nLa courbe F/N figure en annexe.", "risk-indicator", "pass"),
        ("Les usagers quittent la zone de danger¹ à pied.", "danger-zones", "pass"),
    ],
)
def test_the_surroundings_count(report, text, rule, outcome):
    assert outcomes(report(text), rule) == [outcome]


def test_endless_repeats_are_summed_up_and_endless_variety_is_refused(report, monkeypatch):
    found = findings(report(f"{OFFENCE}\n\n" * 150), "return-period")
    assert len(found) == 101
    assert found[-1].message.en.endswith("More sentences like it: 49.")
    monkeypatch.setattr(vocabulary, "CUES", replace(vocabulary.CUES, most=20))
    with pytest.raises(esdcheck.InputError, match="limit of 20 terms"):
        findings(report(" ".join(OFFENCE.replace("250", str(years)) for years in range(21))), "return-period")


@pytest.mark.parametrize(
    ("old", "new", "outcome"),
    [
        ("1. État de référence", "1. Présentation de l'ouvrage", "pass"),
        ("1. État de référence", "1. L'ouvrage après travaux", "pass"),
        ("8. Conclusion", "8. Ce qu'il faut en conclure", "pass"),
        ("## ", "", "pass"),
        ("## 2. Description fonctionnelle", "", "deviation"),
        ("## 2. Description fonctionnelle", "Suit la description fonctionnelle.", "review"),
        ("## 8. Conclusion", "8. Conclusion ........ 42", "review"),
    ],
)
def test_chapters(report, old, new, outcome):
    assert outcomes(report(STUDY.replace(old, new)), "chapters") == [outcome]


def test_a_report_with_an_unread_page_passes_no_rule(tmp_path):
    result = esdcheck.check(write_pdf(tmp_path / "a.pdf", printed("Le tube est court."), FULL_PAGE_PICTURE))
    assert [(finding.rule, finding.location.page) for finding in result.gating] == [("esd.unread-text", 2)]
    assert not result.counts[Outcome.PASS]


def test_a_report_in_another_language_passes_no_rule(report):
    result = esdcheck.check(report("Ein Brand hat eine Wiederkehrperiode von hundert Jahren. " * 50))
    assert (result.exit_code, result.counts[Outcome.PASS]) == (1, 0)


def test_a_lone_scan_is_unusable(tmp_path):
    answer = run("check", write_pdf(tmp_path / "a.pdf", FULL_PAGE_PICTURE), "--lang", "fr")
    assert answer.exit_code == 2
    assert "Non lue" in answer.output


def test_an_encrypted_document_of_a_dossier_is_missing(tmp_path, dossier):
    write_pdf(tmp_path / "a.pdf", printed(OFFENCE), trailer=PASSWORD)
    path = dossier("documents: [a.pdf]")
    assert outcomes(path, "unread-text") == ["missing"]
    assert outcomes(path, "return-period") == outcomes(path, "chapters") == ["not-applicable"]


@pytest.mark.parametrize(("pages", "outcome"), [("2", "justified"), ("3", "missing")])
def test_a_justification_can_name_the_unread_pages(tmp_path, dossier, pages, outcome):
    write_pdf(tmp_path / "a.pdf", printed("Le tube est court."), b"")
    keys = f"documents: [a.pdf]\njustifications: [{{rule: esd.unread-text, reason: Page sans texte, value: '{pages}'}}]"
    assert outcomes(dossier(keys), "unread-text") == [outcome]


def test_the_own_text_of_a_dossier_is_read_but_not_its_justifications(dossier):
    keys = f"scenarios:\n  - id: S1\n    justification: {OFFENCE}\njustifications: [{{rule: x, reason: {OFFENCE}}}]"
    (finding,) = findings(dossier(keys), "return-period")
    assert (finding.outcome, finding.location.file, finding.location.line) == ("deviation", "dossier.yaml", 5)


def test_a_dossier_without_documents_does_not_pass(dossier):
    assert [outcomes(dossier(""), rule) for rule in ("chapters", "return-period")] == [["missing"], ["review"]]


@pytest.mark.parametrize(
    ("sentence", "rule", "outcome", "says"),
    [
        ("Ils marchent à 1 m/s en visibilité absente.", "walking-speed", "deviation", "1 m/s instead of 0.3 m/s"),
        ("Ils marchent à 1,2 m/s.", "walking-speed", "review", "The report may say 1.2 m/s"),
        ("Le délai de sortie est de 1 min 30 s.", "exit-delay", "pass", "90 s"),
        ("Les scénarios durent 30 min.", "scenario-duration", "pass", "30 min"),
        ("Les scénarios durent 19 min.", "scenario-duration", "deviation", "19 min"),
        ("Le seuil retenu est de 80 °C pendant 30 min.", "tenability-thresholds", "deviation", "80 °C for 30 min"),
        ("Le seuil retenu est de 100 °C pendant 10 min.", "tenability-thresholds", "deviation", "100 °C for 10 min"),
        ("Le seuil retenu est de 60 °C pendant 10 min.", "tenability-thresholds", "review", "60 °C for 10 min"),
        ("Le coefficient C vaut 8.", "contrast-range", "deviation", "Coefficient C: 8"),
        # 0.08 / 24 MJ/kg and 0.07 / 42 MJ/kg.
        ("Soot yield 8 %, heat of combustion 24 MJ/kg.", "soot-yield", "deviation", "3.333 g/MJ"),
        ("Soot yield 7 %, heat of combustion 42 MJ/kg.", "soot-yield", "pass", "1.667 g/MJ"),
    ],
)
def test_a_lone_report_is_held_against_the_guidance(report, sentence, rule, outcome, says):
    finding = esdcheck.check(report(f"# Hypothèses\n\n{sentence}"), select=[f"esd.{rule}"]).ranked()[0]
    assert (finding.outcome, finding.location.line) == (outcome, 3)
    assert says in " ".join(finding.message.en.split())
    assert sentence in finding.message.fr


def test_text_that_disagrees_with_the_dossier(report, dossier):
    report("Le délai de sortie est de 1 min. Ils marchent à 1 m/s en visibilité claire. Le coefficient C vaut 4.")
    path = dossier("documents: [rapport.md]\nassumptions: {exit_delay: 90 s, walking_speed: {clear: 3.6 km/h}}")
    (finding,) = findings(path, "text-matches")
    assert (finding.outcome, finding.location.file) == ("review", "rapport.md")
    assert "1 min in the text, 90 s in the dossier (assumptions.exit_delay)" in " ".join(finding.message.en.split())
    assert outcomes(dossier("documents: [rapport.md]\nassumptions: {exit_delay: 60 s}"), "text-matches") == ["pass"]


@pytest.mark.parametrize("language", ["fr", "en"])
def test_our_own_explanations_follow_no_such_practice(report, language):
    explained = [run("explain", f"esd.{rule}", "--lang", language).stdout for rule in PRACTICES]
    assert esdcheck.check(report("\n\n".join(explained))).gating == []


@needs_third_party
def test_published_documents(tmp_path):
    for source in sorted((THIRD_PARTY / "sources").glob("*.txt")):
        result = esdcheck.check(shutil.copy(source, tmp_path))
        # The guidance describes each practice that it warns against; the others have nothing to do with them.
        unwanted = () if source.name.startswith("cetu") else (Outcome.REVIEW,)
        assert result.ranked(Outcome.DEVIATION, Outcome.MISSING, Outcome.ERROR, *unwanted) == []

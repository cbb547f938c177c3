"""`init --from` a report."""

import shutil

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import esdcheck
from support import DATA, FIXTURES, run
from support.documents import write_text

REPORT = """# Ouvrage

Le tunnel mesure 600 m. Le délai de sortie est de 90 s. Les usagers quittent leur véhicule en 60 s.

# Scénario S1

Le foyer atteint 30 MW au PM 250.

# Scénario S2

Le foyer atteint 8 MW au PM 900.
"""
PASSAGES = [
    line.split("\t")[0]
    for file in sorted((DATA / "reports/sentences").glob("*.tsv"))
    for line in file.read_text("utf-8").splitlines()[1:]
]


def stated(folder):
    return esdcheck.check(folder, select=["esd.unread-text"]).stated


@pytest.mark.parametrize("options", [[], ["--xlsx"], ["--lang", "en"]])
def test_the_draft_loads_and_leaves_doubts_empty(tmp_path, options):
    answer = run("init", tmp_path / "new", "--from", write_text(tmp_path / "etude.md", REPORT), *options)
    values = stated(tmp_path / "new")
    assert answer.exit_code == 0
    assert (values["tunnel.length"], values["scenarios[S1].fire.position"]) == ("600 m", "250 m")
    assert values["documents[1]"] == "etude.md"
    # One is stated twice, and the other lies outside the tunnel.
    assert not values.keys() & {"assumptions.exit_delay", "scenarios[S2].fire.position"}


def test_each_value_has_its_place_and_its_quotation(tmp_path):
    run("init", tmp_path, "--from", write_text(tmp_path / "etude.md", REPORT))
    written = " ".join((tmp_path / "dossier.yaml").read_text("utf-8").split())
    assert "# etude.md:3 : « Le tunnel mesure 600 m. » length: 600 m" in written
    assert "# - 90 s (etude.md:3 : « Le délai de sortie est de 90 s. »)" in written
    assert "véhicule en 60 s. ») exit_delay: #" in written


def test_reports_and_decks_add_up(tmp_path):
    annex = write_text(tmp_path / "annexe.md", "Le coefficient C vaut 5.")
    deck = shutil.copy(FIXTURES / "valfictif/models/vl8.fds", tmp_path)
    run("init", tmp_path, "--from", write_text(tmp_path / "etude.md", REPORT), "--from", annex, "--from", deck)
    values = stated(tmp_path / "dossier.yaml")
    assert (values["assumptions.contrast.value"], values["scenarios[S2].model.deck"]) == ("5", "vl8.fds")
    assert values["scenarios[S2].fire.peak"] == "8 MW"


def test_the_guidance_fills_only_what_the_report_leaves_unsaid(tmp_path):
    run("init", tmp_path, "--from", write_text(tmp_path / "etude.md", REPORT), "--guidance")
    values = stated(tmp_path / "dossier.yaml")
    assert "assumptions.head_height" in values
    assert "assumptions.exit_delay" not in values


@settings(max_examples=15, deadline=None, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.lists(st.sampled_from(PASSAGES), min_size=5, max_size=40))
def test_any_draft_loads(tmp_path, passages):
    report = write_text(tmp_path / "etude.md", "\n\n".join(["Le tunnel.", *passages]).replace("\\n", "\n"))
    assert not esdcheck.check(report).counts["error"]
    (tmp_path / "dossier.yaml").write_bytes(esdcheck.drafted_dossier(report))
    assert stated(tmp_path / "dossier.yaml")["kind"] == "esd"


@pytest.mark.parametrize(
    ("key", "text"),
    [
        ("tunnel.slope", "0 m, 1,5 %; 400 m, -2 %"),
        ("scenarios[S1].ventilation.air_velocity", "0 s, 1,5 m/s; 3 min, 3 m/s"),
        ("scenarios[S3].fire.curve", "0 s, 0 MW; 5 min, 8,5 MW"),
    ],
)
def test_a_list_of_pairs_can_be_given(tmp_path, key, text):
    report = write_text(tmp_path / "etude.md", REPORT)
    assert esdcheck.check(report, overrides={key: text}).results["draft"][key]["value"] == text
    (tmp_path / "dossier.yaml").write_bytes(esdcheck.drafted_dossier(report, overrides={key: text}))
    assert any(it.startswith(f"{key}[2]") for it in stated(tmp_path / "dossier.yaml"))


@pytest.mark.parametrize("text", ["0 m, 1 %; 2 %", "0 m, 1 %, 2 %", "1 %; 2 %", "400 m, 1 %; 0 m, 2 %"])
def test_a_faulty_list_of_pairs_is_refused(tmp_path, text):
    with pytest.raises(esdcheck.InputError):
        esdcheck.check(write_text(tmp_path / "etude.md", REPORT), overrides={"tunnel.slope": text})


VENTILATED = """# Ouvrage

Le tunnel unidirectionnel va du PR 8+100 au PR 8+800, soit 700 m, pour une section de 50 m². La route monte à 1,5 %
jusqu'au PR 8+400, puis descend à 2 %. Les issues, aux PR 8+330 et 8+560, ont des feux-flash et des chevrons.
Une batterie de 4 accélérateurs de 900 N est au PR 8+180.

# Scénario 1

Le foyer, au PR 8+500, atteint 30 MW en 5 min. Le désenfumage démarre à 120 s. Le courant d'air vaut 1,5 m/s au départ,
puis 3 m/s à t = 180 s. Le calcul dure 20 min. La file, de 180 m, compte 36 véhicules, soit 54 usagers.
"""


@pytest.mark.parametrize("options", [[], ["--xlsx"], ["--lang", "en"]])
def test_lists_of_pairs_are_written_out(tmp_path, options):
    assert (
        run("init", tmp_path / "new", "--from", write_text(tmp_path / "etude.md", VENTILATED), *options).exit_code == 0
    )
    values = stated(tmp_path / "new")
    assert (values["tunnel.slope[2][1]"], values["tunnel.slope[2][2]"]) == ("PR 8+400", "-2 %")
    assert values["scenarios[S1].ventilation.air_velocity[1][2]"] == "1,5 m/s"


def test_losses_are_estimated_with_the_drafted_airflow(tmp_path):
    result = esdcheck.check(write_text(tmp_path / "etude.md", VENTILATED))
    assert result.results["draft"]["scenarios[S1].ventilation.air_velocity"]["value"] == "0 s, 1,5 m/s; 180 s, 3 m/s"
    assert result.results["scenarios"]["S1"]["estimate"]["lost"] < 54

"""The grammar against labelled sentences and a whole report. The labels are model-labelled."""

import pytest

from esdcheck.dossier.shapes import Value
from esdcheck.esd.assumptions import ASSUMPTIONS
from esdcheck.esd.drafting.draft import ReportDraft
from esdcheck.esd.drafting.grammar import topics_of
from esdcheck.esd.drafting.keys import steps_of
from esdcheck.esd.drafting.lexicon import listed, words
from esdcheck.esd.wording.study import Report
from support import DATA
from support.documents import read, write_text
from support.scoring import measure, same, score

SENTENCES = [
    pytest.param(*line.split("\t"), id=f"{file.name}:{number}")
    for file in sorted((DATA / "reports/sentences").glob("*.tsv"))
    for number, line in enumerate(file.read_text("utf-8").splitlines()[1:], 2)
]


@pytest.mark.parametrize(("text", "stated"), SENTENCES)
def test_what_a_passage_states(tmp_path, text, stated):
    """`?key` is in doubt. A backslash and an n part the lines of a passage."""
    document = read(write_text(tmp_path / "report.md", text.replace("\\n", "\n")))
    draft = ReportDraft([document], Report(document).language, document.location)
    values = {key.removeprefix("assumptions."): drafted.value for key, drafted in draft.values.items()}
    wanted = dict(pair.split("=") for pair in stated.split("; ") if "=" in pair)
    assert {key for key, value in values.items() if value is not None} == wanted.keys()
    for key, value in wanted.items():
        found = [measure(part, draft.language) for part in values[key].split(";")]
        assert same(found, [measure(part, "en") for part in value.split("|")]), key
    for doubt in (part[1:] for part in stated.split("; ") if part[0] == "?"):
        assert any(key.startswith(doubt) and value is None for key, value in values.items())


def test_a_whole_report_is_drafted_as_its_key_says():
    counts, _ = score(DATA / "reports/brumelanne.docx", DATA / "reports/brumelanne.tsv")
    assert (counts["found"], counts["departures_found"], counts["wrong"]) == (counts["numbers"], 8, 0)


def test_each_key_of_the_grammar_is_a_value_of_the_dossier():
    topics = [part for topic in topics_of() for part in (topic, *topic.kinds)]
    keys = [*(it.key for it in topics), *(kind.name for it in topics for kind in it.kinds)]
    keys += [phrase["key"] for phrase in listed("phrases")]
    keys += [f"*.sensitivities[a].{varies}" for varies in (it.varies for it in topics) if varies]
    for key in (key for key in keys if key and "~" not in key):
        *_, (_, _, shape, _) = steps_of(key.replace("*", "scenarios[S1]"))
        assert isinstance(shape, Value), key


def test_each_assumption_is_looked_for():
    keys = {key for topic in topics_of() for key in (topic.key, *(kind.name for kind in topic.kinds)) if key}
    keys = {key.replace("*", "scenarios") for key in keys} | {phrase["key"] for phrase in listed("phrases")}
    put_together = {"visibility.absent_below", "visibility.clear_from", "combustion.soot_yield", "combustion.co_yield"}
    assert {name for name, it in ASSUMPTIONS.items() if it.guidance is not None and it.key not in keys} == put_together


def test_each_list_of_words_is_well_formed():
    assert not any(words(f"{{{name}}}").fullmatch("zzz") for name in listed("words"))

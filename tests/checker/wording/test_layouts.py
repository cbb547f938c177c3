"""A PDF is read as it is seen, however its pages are laid out."""

import docx
import pytest

from esdcheck.readers.documents import Role
from support.documents import printed, read, texts, write_pdf

FULL = "Le tube porte deux voies de circulation dans le même sens et un trottoir"
TEXT = f"<p>{FULL}. {FULL}. {FULL}.</p>"
STYLE = (
    "@page {size: 170mm 190mm; margin: 25mm} html {font: 10pt sans-serif} table {border-collapse: collapse} "
    "td, th {padding: 2pt 8pt; vertical-align: top; text-align: left} .row {display: flex; gap: 8pt} .row > * {flex: 1}"
)


@pytest.fixture
def typeset(tmp_path):
    import weasyprint

    def document(body, style=""):
        weasyprint.HTML(string=f"<style>{STYLE} {style}</style>{body}").write_pdf(tmp_path / "a.pdf")
        return read(tmp_path / "a.pdf")

    return document


def html(rows):
    return "<table>" + "".join("<tr><td>" + "<td>".join(row) for row in rows) + "</table>"


def grids(document):
    return [(it.header_rows, [[cell.text for cell in row] for row in it.rows]) for it in document.tables]


def at(x, y, text, size=11):
    return b"q 1 0 0 1 %.1f 0 cm\n%sQ\n" % (x - 60, printed(text, top=y, size=size))


def test_a_no_break_space_drawn_apart_opens_no_cell(tmp_path):
    def line(y):
        return b"BT /F 11 Tf 60 %d Td 3 Tw (il marche dans le tube sur 10) Tj [-278 (m de long)] TJ ET\n" % y

    path = write_pdf(tmp_path / "a.pdf", b"".join(map(line, (700, 686, 672))))
    assert texts(path) == [" ".join(["il marche dans le tube sur 10 m de long"] * 3)]


def test_a_sign_drawn_after_its_line_goes_back_to_its_place(tmp_path):
    drawing = b"BT /F 10 Tf 60 700 Td [(Un volume de 10 m) -333 ( par seconde.)] TJ ET\n" + at(146.7, 700, "³", 10)
    assert texts(write_pdf(tmp_path / "a.pdf", drawing)) == ["Un volume de 10 m³ par seconde."]


def test_an_exponent_may_be_hardly_smaller(typeset):
    assert typeset("Pour 10<sup>8</sup> km.", "sup {font-size: 9.5pt}").blocks[0].text == "Pour 10⁸ km."


def test_a_timeline_has_no_header_and_leaves_the_next_paragraph(typeset):
    rows = [["10 h 00", f"{FULL}."], ["10 h 01", f"{FULL}."], ["10 h 03", "Fin."]]
    document = typeset(
        html(rows) + TEXT,
        "td {padding: 0 30pt 0 0} td:first-child {white-space: nowrap} p {margin: 0}p {text-indent: 50pt}",
    )
    assert grids(document) == [(0, rows)]


@pytest.mark.parametrize("style", ["", "td {border: .5pt solid}", "td {text-align: center}"])
def test_key_figures_are_pairs(typeset, style):
    pairs = [["de tunnel", "1 280 m"], ["ouverture visée", "2031"], ["cas simulés", "6"]]
    cards = [f"<b style='font-size: 20pt'>{figure}</b><br>{caption}" for caption, figure in pairs]
    assert grids(typeset(TEXT + html([cards]) + TEXT, style)) == [(0, pairs)]


def test_labels_over_their_values_are_pairs(typeset):
    pairs = [["Véhicule", "Camion"], ["Puissance", "30 MW"], ["Trafic", "Fluide"], ["Durée", "20 min"]]
    cards = [f"<small>{label}</small><br><b>{value}</b>" for label, value in pairs]
    assert grids(typeset(TEXT + html([cards[:2], cards[2:]]))) == [(0, pairs)]


def test_heads_in_two_types_are_no_cards(typeset):
    heads = ["<b>Cas</b><br><small>étudié</small>", "<b>Puissance</b><br><small>en MW</small>"]
    document = typeset(TEXT + html([heads, ["S1", "8"], ["S2", "30"]]), "td {border: .5pt solid}")
    assert grids(document) == [(1, [["Cas étudié", "Puissance en MW"], ["S1", "8"], ["S2", "30"]])]


def test_cards_with_a_title_are_blocks(typeset):
    written = ["Cas 1 · Voiture", "Trafic fluide, 8 MW", "Cas 2 · Camion", "Trafic bloqué, 30 MW"] * 2
    cards = [f"<b>{title}</b><br>{text}" for title, text in zip(written[::2], written[1::2], strict=True)]
    blocks = typeset(TEXT + html([cards[:2], cards[2:]]), "td {padding: 8pt}").blocks[1:]
    assert [it.text for it in blocks] == written
    assert blocks[3].headings == ("Cas 2 · Camion",)


def test_a_first_cell_may_change_its_type(typeset):
    rows = [[f"<b>R{rank}</b><br>cas 2", "Départ tardif", "6"] for rank in (1, 2, 3)]
    ((_, found),) = grids(typeset(html(rows)))
    assert found == [[f"R{rank} cas 2", "Départ tardif", "6"] for rank in (1, 2, 3)]


def test_a_list_of_bars(tmp_path):
    rows = [[f"Cas {rank}", str(count)] for rank, count in enumerate([0, 0, 0, 6, 13, 3])]
    drawing = b"".join(
        at(60, 600 - 20 * rank, label) + at(200 + 15 * int(count), 600 - 20 * rank, count)
        for rank, (label, count) in enumerate(rows)
    )
    assert grids(read(write_pdf(tmp_path / "a.pdf", drawing))) == [(0, rows)]


def test_a_sparse_matrix_with_an_empty_corner(typeset):
    rows = [["", "Mineur", "Critique", "Majeur"], ["A", "E1", "", ""], ["B", "", "E2", ""], ["C", "", "", "E3"]]
    assert grids(typeset(html(rows), "td {padding: 2pt 16pt}")) == [(1, rows)]


def test_rules_may_part_only_groups_of_rows(typeset):
    rows = [["Cas", "Zone", "Pertes"], *(it for case in "ABC" for it in ([case, "Amont", "0"], ["»", "Aval", "2"]))]
    style = "table {border: .5pt solid} td {border-left: .5pt solid} tr:nth-child(odd) {border-bottom: .5pt solid}"
    ((_, found),) = grids(typeset(html(rows), style))
    assert found[1:] == [it for case in "ABC" for it in ([case, "Amont", "0"], [case, "Aval", "2"])]


def test_bold_values_make_no_header(typeset):
    rows = [["Foyer", "Camion"], ["Puissance", "30 MW"], ["Durée", "20 min"]]
    assert grids(typeset(html(rows), "td + td {font-weight: bold}")) == [(0, rows)]


def test_a_table_runs_on_to_the_next_column(typeset):
    rows = [[f"Étape {rank}", f"{rank} min"] for rank in range(24)]
    assert grids(typeset(TEXT * 2 + html(rows), "body {columns: 2; column-fill: auto; height: 135mm}")) == [(0, rows)]


def test_a_note_under_a_table_stays_in_its_chapter(typeset):
    body = (
        f"<h2>1 Données</h2>{TEXT * 4}{html([['Alerte *', '30'], ['Fermeture *', '90']])}<small>* En secondes.</small>"
    )
    note = typeset(body).blocks[-1]
    assert (note.text, note.headings) == ("* En secondes.", ("1 Données",))


def test_a_footnote_may_have_a_large_number(tmp_path):
    drawing = printed(FULL, f"{FULL}.") + at(60, 100, "1") + at(69, 100, "Voir le guide", 8)
    assert read(write_pdf(tmp_path / "a.pdf", drawing)).blocks[-1].role is Role.ASIDE


def test_a_header_may_name_the_chapter(tmp_path):
    pages = [
        printed(f"{FULL}.", top=700) + at(60, 786, it, 8) + at(60, 750, "Suite.") for it in ("Un", "Deux", "Trois")
    ]
    blocks = read(write_pdf(tmp_path / "a.pdf", *pages)).blocks
    assert {"Un", "Deux", "Trois"} <= {it.text for it in blocks if it.role is Role.ASIDE}


def test_an_item_in_lower_case_ends_no_earlier_line(tmp_path):
    written = ["Vue en plan", "", f"{FULL} :", "a) le jour ;", "b) la nuit ;", "c) le soir.", "", "et ailleurs."]
    assert texts(write_pdf(tmp_path / "a.pdf", printed(*written))) == list(filter(None, written))


def test_a_sentence_runs_over_a_page_after_a_semicolon(tmp_path):
    pages = printed(f"{FULL} ;", top=100), printed("il est éclairé.")
    assert texts(write_pdf(tmp_path / "a.pdf", *pages)) == [f"{FULL} ; il est éclairé."]


def test_sections_stand_under_their_chapter(typeset):
    titles = ["<h1>I. Ouvrage</h1>", "<h1>II. Cas</h1>", "<h3>1) Feux</h3>", "<p><i>Sinistre II. — Le camion</i>"]
    last = typeset("".join(title + TEXT for title in titles)).blocks[-1]
    assert last.headings == ("II. Cas", "1) Feux", "Sinistre II. — Le camion")


def test_the_labels_of_a_chart_are_no_heading(tmp_path):
    (block,) = read(write_pdf(tmp_path / "a.pdf", printed("CP1 CP2 CP3 CP4"))).blocks
    assert block.role is Role.LABEL


@pytest.mark.parametrize("caption", ["Tableau B. — Débits", "Encart 4 | Débits", "État n° 2. — Débits"])
def test_other_ways_to_number_a_table(typeset, caption):
    assert typeset(f"<p>{caption}</p>" + html([["VL", "600"], ["PL", "400"]])).tables[0].caption == caption


def test_a_bold_table_of_contents_in_word_holds_no_heading(tmp_path):
    written = docx.Document()
    written.add_paragraph().add_run("1 Objet\t3").bold = True
    written.save(tmp_path / "a.docx")
    assert [(it.text, it.role) for it in read(tmp_path / "a.docx").blocks] == [("1 Objet 3", Role.PROSE)]


def test_a_banner_drawn_last_heads_its_page(tmp_path):
    drawing = printed(f"{FULL}.", f"{FULL}.", top=700) + printed("Scénario 2", top=760, size=18)
    blocks = read(write_pdf(tmp_path / "a.pdf", drawing)).blocks
    assert (blocks[0].text, blocks[-1].headings) == ("Scénario 2", ("Scénario 2",))

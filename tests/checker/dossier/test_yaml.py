"""YAML as editors and Windows save it, and as strangers may write it."""

import codecs

import pytest

from esdcheck.base.errors import InputError
from esdcheck.base.files import StudyFolder
from esdcheck.readers import yaml_tree
from esdcheck.readers.yaml_tree import parse_yaml, read_yaml

TEXT = "title: Étude à 20 °C\ntunnel:\n  section: 54 m²\n"


def read(tmp_path, data):
    (tmp_path / "dossier.yaml").write_bytes(data)
    return read_yaml(StudyFolder.open(tmp_path / "dossier.yaml"))


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "cp850"]
)
def test_encodings_and_line_ends(tmp_path, encoding, line_end):
    tree = read(tmp_path, TEXT.replace("\n", line_end).encode(encoding))
    assert tree.data == {"title": "Étude à 20 °C", "tunnel": {"section": "54 m²"}}
    assert tree.locate(("tunnel", "section")).line == 3


def test_a_line_added_in_another_encoding_spoils_nothing(tmp_path):
    tree = read(tmp_path, TEXT.encode() + "stage: créé".encode("cp1252"))
    assert tree.values() == {"title": "Étude à 20 °C", "tunnel.section": "54 m²", "stage": "créé"}


def test_a_flood_of_faults_is_cut_short():
    with pytest.raises(InputError) as caught:
        parse_yaml("a: 1\n" * 200, "d.yaml")
    assert len(caught.value.faults) == 50


@pytest.mark.parametrize("data", [b"PK\x03\x04\x00\x00\x00\x01", codecs.BOM_UTF16_LE + b"a"])
def test_what_is_not_text_is_refused(tmp_path, data):
    with pytest.raises(InputError, match="not a text file"):
        read(tmp_path, data)


@pytest.mark.parametrize(
    ("text", "data"),
    [
        ("a: no\nb: 1.10\nc: 007\nd: 1:30", {"a": "no", "b": "1.10", "c": "007", "d": "1:30"}),
        ("a:\nb: ~\nc: ''\nd: 'null'\ne: []", {"a": None, "b": None, "c": None, "d": "null", "e": []}),
        ("a: {b: 1,5 m, c: 2,5}", {"a": {"b": "1,5 m", "c": "2,5"}}),
        ("a: [0,3 m/s, 1 m/s]", {"a": ["0,3 m/s", "1 m/s"]}),
        ("a\u00a0:\n\u00a0\u00a0b:\u00a01\u00a0m", {"a": {"b": "1\u00a0m"}}),
        ("a: &x {b: 1, c: 2}\nd: {<<: *x, c: 3}", {"a": {"b": "1", "c": "2"}, "d": {"b": "1", "c": "3"}}),
        ('a: "\\ud83d\\ude00 \\ud83d"', {"a": "\U0001f600 \ufffd"}),
        ("---\na: 1\n...\n---\n", {"a": "1"}),
        ("a: !!python/name:os.getcwd x", {"a": "x"}),
        ("a:\t1\t# aligned\nb: 2\t\n\t\nc: 3", {"a": "1", "b": "2", "c": "3"}),
    ],
)
def test_scalars_stay_as_written(text, data):
    assert parse_yaml(text, "d.yaml").data == data


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("a: 1\nb: 2\na: 3", 3, "already given on line 1"),
        ("a:\n\tb: 1", 2, "not valid YAML"),
        ("a: 1\nb: x: y", 2, "not valid YAML"),
        ("a: 1\nb: x\x07", 2, "not valid YAML"),
        ('a: 1\nb: "C:\\Users\\x"', 2, "not valid YAML"),
        ("a: [1,5, 2]", 1, "one number or two"),
        ("a: &x [*x]", 1, "no complete anchor"),
        ("a: 1\n---\na: 2", 3, "second YAML document"),
        ("[a]: 1", 1, "plain name"),
        ("", 1, "holds no dossier"),
        ("- a", 1, "holds no dossier"),
    ],
)
def test_faults_are_placed(text, line, cause):
    with pytest.raises(InputError, match=cause) as caught:
        parse_yaml(text, "d.yaml")
    assert caught.value.faults[0].location.line == line


@pytest.mark.parametrize(
    "text", ['a: "\\UFFFFFFFF"', 'a: "\\U00110000"', "%YAML 9.9\n---\na: 1", "%YAML 1.3\n---\na: 1"]
)
def test_what_trips_the_parser_is_a_fault(text):
    with pytest.raises(InputError, match="not valid YAML"):
        parse_yaml(text, "d.yaml")


@pytest.mark.parametrize(
    ("text", "limit"),
    [
        ("a: " + "[" * 5000, "levels of nesting"),
        ("a0: &a0 [x]\n" + "".join(f"a{n + 1}: &a{n + 1} [{f'*a{n}, ' * 9}]\n" for n in range(12)), "values in a"),
        (f"a: &a {'x' * 50_000}\nb: [{'*a, ' * 100}]", "characters in a dossier"),
        (f"a: &a [{'{}, ' * 200}]\nb: [{'*a, ' * 100}]", "sections and items"),
        ("#" * (yaml_tree.SIZE.most + 1), "bytes in a YAML dossier"),
    ],
    ids=["nesting", "aliases", "long alias", "items", "size"],
)
def test_limits(tmp_path, text, limit):
    with pytest.raises(InputError, match=limit):
        read(tmp_path, text.encode())


def test_keys_are_named_by_id_or_rank_and_absent_ones_placed_at_their_section():
    tree = parse_yaml("s:\n  - id: S1\n  - x: [a]\n", "d.yaml")
    assert tree.values() == {"s[S1].id": "S1", "s[2].x[1]": "a"}
    assert tree.locate(("s", 1, "fire", "position")).line == 3

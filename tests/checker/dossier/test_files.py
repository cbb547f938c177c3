"""No path leads out of a study, and outputs are whole or absent."""

import os
import unicodedata
from pathlib import Path

import pytest

from esdcheck.base.errors import InputError
from esdcheck.base.files import StudyFolder
from esdcheck.base.output import write_atomically


@pytest.fixture
def study(tmp_path):
    (tmp_path / "study" / "fields").mkdir(parents=True)
    (tmp_path / "study" / "fields" / "S1.csv").write_text("inside")
    (tmp_path / "outside.csv").write_text("outside")
    return tmp_path / "study"


@pytest.mark.parametrize("written", ["fields/S1.csv", "fields\\S1.csv", "./fields/../fields/S1.csv"])
def test_a_file_has_one_name_however_it_is_cited(study, written):
    assert StudyFolder(study).file(written, None).name == "fields/S1.csv"


def test_accents_match_composed_or_not(study):
    (study / unicodedata.normalize("NFD", "étude.md")).write_text("text")
    assert StudyFolder(study).file("étude.md", None).path.read_text() == "text"


@pytest.mark.parametrize("written", ["../outside.csv", "..\\outside.csv", "C:\\a.csv", "C:a.csv", "{root}/outside.csv"])
def test_a_path_may_not_leave_the_folder(study, written):
    with pytest.raises(InputError, match="leads out of the study"):
        StudyFolder(study).file(written.format(root=study.parent), None)


@pytest.mark.skipif(os.name == "nt", reason="links need a privilege on Windows")
def test_nor_may_a_link(study):
    (study / "link.csv").symlink_to(study.parent / "outside.csv")
    with pytest.raises(InputError, match="leads out of the study"):
        StudyFolder(study).file("link.csv", None)


def test_a_repository_is_open_but_for_its_own_records(study):
    (study.parent / ".git").mkdir()
    (study.parent / ".git" / "config").write_text("")
    assert StudyFolder(study).file("../outside.csv", None).name == "../outside.csv"
    with pytest.raises(InputError, match="leads out of the study"):
        StudyFolder(study).file("../.git/config", None)


@pytest.mark.parametrize("written", ["absent.csv", "fields", "a\x00b", "x" * 5000], ids=range(4))
def test_what_is_no_file_is_a_fault(study, written):
    with pytest.raises(InputError, match="There is no file"):
        StudyFolder(study).file(written, None)


def test_an_input_is_never_overwritten(study):
    source = study / "fields" / "S1.csv"
    with pytest.raises(InputError, match="is an input"):
        write_atomically(study / "fields" / ".." / "fields" / "S1.csv", b"new", [source])
    assert source.read_text() == "inside"


@pytest.mark.parametrize(("cause", "raised"), [(PermissionError, InputError), (KeyboardInterrupt, KeyboardInterrupt)])
def test_a_failed_write_leaves_the_old_file_and_nothing_else(study, monkeypatch, cause, raised):
    def fail(self, target):
        raise cause

    monkeypatch.setattr(Path, "replace", fail)
    with pytest.raises(raised):
        write_atomically(study / "fields" / "S1.csv", b"new")
    assert {path.name: path.read_text() for path in (study / "fields").iterdir()} == {"S1.csv": "inside"}

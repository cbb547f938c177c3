import contextlib
import os
import re
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import esdcheck
from esdcheck.engine.discovery import find_studies
from esdcheck.workflow.workers import in_parallel
from support import FIXTURES, run, run_json


def names(document):
    return [entry["dossier"] for entry in document["dossiers"]]


def test_a_folder_stands_for_its_dossiers_in_natural_order(bridge):
    for folder in ("t-10", "T-2", "t-2b/deep", ".hidden", "venv"):
        bridge(folder)
    bridge(".", name="variante.yml")
    Path("venv/pyvenv.cfg").touch()
    Path("compose.yaml").write_text("services:\n  format: 1\n")
    found = [path.as_posix() for path in find_studies(Path())]
    assert found == ["variante.yml", "T-2/dossier.yaml", "t-2b/deep/dossier.yaml", "t-10/dossier.yaml"]


def test_the_order_given_is_kept_past_a_broken_dossier(bridge, tmp_path):
    bridge("c"), bridge("b", {"deck.width": "wide"}), bridge("a", {"deck.width": "2 m"})
    paths = [tmp_path / name for name in ("c", "b", "absent", "a")]
    document = run_json(*paths)
    assert names(document) == ["c/dossier.yaml", "b/dossier.yaml", "absent", "a/dossier.yaml"]
    assert [entry["verdict"] for entry in document["dossiers"]] == ["pass", "fail", "fail", "fail"]
    assert [bool(entry["error"]) for entry in document["dossiers"]] == [False, True, True, False]
    assert document["dossiers"][1]["findings"] == []
    assert run("check", *paths).exit_code == 2


def test_a_portfolio_gives_the_same_bytes_wherever_it_is(bridge, tmp_path):
    bridge("here/a"), bridge("here/b", {"deck.width": "wide"})
    copy = shutil.copytree("here", tmp_path / "far" / "away")
    assert run_json("here") == run_json(copy)


def test_a_folder_that_cannot_be_listed_is_not_passed_over(bridge, monkeypatch):
    bridge("a"), bridge("locked")
    iterdir = Path.iterdir

    def refusing(folder):
        if folder.name == "locked":
            raise PermissionError(13, "Permission denied")
        return iterdir(folder)

    monkeypatch.setattr(Path, "iterdir", refusing)
    assert "Permission denied" in run_json(".")["dossiers"][1]["error"]


def test_a_dossier_and_its_converted_twin_are_one_study(bridge):
    assert run("convert", bridge("."), "dossier.xlsx").exit_code == 0
    document = run_json(".")
    assert (document["dossier"], document["notes"]) == (
        "dossier.yaml",
        ["dossier.yaml and dossier.xlsx give the same result."],
    )


def test_a_twin_that_differs_cannot_hide_behind_the_other(bridge):
    run("convert", bridge(".", {"deck.width": "2 m"}), "dossier.xlsx")
    bridge(".")
    outcome = run("check", ".")
    assert outcome.exit_code == 1
    assert "do not give the same result" in outcome.stdout
    assert names(run_json(".")) == ["dossier.yaml", "dossier.xlsx"]


def test_workers_give_what_one_process_gives():
    paths = [FIXTURES / name / "dossier.yaml" for name in ("dam-flawed", "absent", "building")]
    alone, together = (esdcheck.check_all(paths, jobs=jobs) for jobs in (1, 2))
    assert [result.path for result in together] == paths
    assert esdcheck.render(together, "json") == esdcheck.render(alone, "json")


def test_an_item_that_kills_its_worker_costs_no_other(monkeypatch):
    monkeypatch.delenv("POLARS_MAX_THREADS", raising=False)
    items = ["1 + 1", "__import__('os')._exit(1)", "__import__('os').environ['POLARS_MAX_THREADS']", "2 + 2"]
    assert dict(in_parallel(eval, items, 2)) == {0: 2, 1: None, 2: "1", 3: 4}
    assert "POLARS_MAX_THREADS" not in os.environ


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_progress_shows_on_a_terminal_and_ctrl_c_stops_cleanly(tmp_path):
    screen, terminal = os.openpty()
    paths = [FIXTURES / "dam"] * 2000
    command = [sys.executable, "-m", "esdcheck", "check", "--jobs", "2", "--report", tmp_path / "out.json", *paths]
    environment = os.environ | {"TERM": "xterm"}
    process = subprocess.Popen(
        command,
        stdout=subprocess.DEVNULL,
        stderr=terminal,
        env=environment,
        start_new_session=True,
        # A job started in the background is deaf to Ctrl-C, and hands that down.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    os.close(terminal)
    shown = b""
    with open(screen, "rb", buffering=0) as stream, process:  # noqa: PTH123
        while not re.search(rb"[1-9]\d*/2000", shown):
            shown += stream.read(4096)
        os.killpg(process.pid, signal.SIGINT)
        # Ends only once the workers, which hold the terminal too, are gone.
        with contextlib.suppress(OSError):
            while more := stream.read(4096):
                shown += more
        assert process.wait() == 130
    assert b"Traceback" not in shown
    assert not list(tmp_path.iterdir())

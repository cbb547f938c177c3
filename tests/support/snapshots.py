"""Wording is held against the files in tests/snapshots. `UPDATE_SNAPSHOTS=1 pytest` rewrites them: read the diff."""

import difflib
import os

from support import ROOT


def assert_snapshot(name, text):
    assert_current(ROOT / "tests" / "snapshots" / name, text)


def assert_current(path, text):
    if os.environ.get("UPDATE_SNAPSHOTS"):
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(text.encode())
    changes = list(
        difflib.unified_diff(path.read_text("utf-8").splitlines(), text.splitlines(), path.name, lineterm="")
    )
    assert not changes, "\n".join([*changes, "If this is intended, run pytest with UPDATE_SNAPSHOTS=1."])

"""Wording is held against the files in tests/snapshots. `UPDATE_SNAPSHOTS=1 pytest` rewrites them: read the diff."""

import difflib
import os

from support import ROOT


def assert_snapshot(name, text):
    path = ROOT / "tests" / "snapshots" / name
    if os.environ.get("UPDATE_SNAPSHOTS"):
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(text.encode())
    changes = list(difflib.unified_diff(path.read_text("utf-8").splitlines(), text.splitlines(), name, lineterm=""))
    assert not changes, "\n".join([*changes, "If this is intended, run pytest with UPDATE_SNAPSHOTS=1."])

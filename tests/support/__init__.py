"""What several tests share."""

import copy
import json
from pathlib import Path

import pytest
from click.testing import CliRunner

from esdcheck.base.files import StudyFolder
from esdcheck.cli import main
from esdcheck.engine.checking import open_study
from esdcheck.readers.tree import Tree
from esdcheck.readers.yaml_tree import read_yaml

ROOT = Path(__file__).parents[2]
FIXTURES = ROOT / "fixtures"
DATA = ROOT / "tests" / "data"
# Published documents and other people's FDS files may not be redistributed: they sit beside the checkout, if at all.
THIRD_PARTY = ROOT.parent / "shared"
needs_third_party = pytest.mark.skipif(not THIRD_PARTY.is_dir(), reason="the third-party files are not on this machine")

_opened = {}


def run(*arguments):
    """The command line, in this process. A traceback fails the test."""
    return CliRunner().invoke(main, [str(argument) for argument in arguments], catch_exceptions=False)


def run_json(*arguments):
    return json.loads(run("check", *arguments, "--format", "json").stdout)


def study_of(path, changes=None):
    """A dossier with some values changed: `{"scenarios.0.duration": "10 min", "tunnel.exits": None}`.

    The files that it cites are read once for all tests.
    """
    if path not in _opened:
        file = StudyFolder.open(path)
        _opened[path] = (read_yaml(file), file.folder)
    tree, folder = _opened[path]
    data = copy.deepcopy(tree.data)
    for dotted, value in (changes or {}).items():
        _put(data, dotted.split("."), copy.deepcopy(value))
    return open_study(Tree(tree.file, data, tree.places), folder)


def _put(node, steps, value):
    step = int(steps[0]) if isinstance(node, list) else steps[0]
    if len(steps) > 1:
        _put(node[step] if isinstance(node, list) else node.setdefault(step, {}), steps[1:], value)
    elif isinstance(node, list):
        node[step : step + 1] = [] if value is None else [value]
    else:
        node[step] = value

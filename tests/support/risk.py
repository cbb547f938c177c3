"""Small dam and building dossiers, written in a test."""

import json

import esdcheck


def checked(folder, kind, **keys):
    path = folder / "dossier.yaml"
    path.write_text(json.dumps({"format": 1, "kind": kind, **keys}), "utf-8")
    return esdcheck.check(path, details=True)


def deviations(result):
    return {(finding.rule, finding.subject) for finding in result.findings if finding.is_open}

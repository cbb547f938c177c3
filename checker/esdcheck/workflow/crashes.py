"""Our own faults. A traceback would exit with 1, which a CI job reads as a finding."""

import os

from esdcheck.base.errors import Fault, excerpt
from esdcheck.base.location import Location
from esdcheck.base.text import Text


def crash_fault(error: Exception, location: Location | None = None) -> Fault:
    if os.environ.get("ESDCHECK_TRACEBACK"):
        raise error
    problem = Text("esdcheck crashed ({cause}).", "esdcheck a échoué ({cause}).")
    remedy = Text(
        "Run it again with ESDCHECK_TRACEBACK=1 in the environment, and send the output to its authors.",
        "Relancez-le avec la variable d’environnement ESDCHECK_TRACEBACK=1 et envoyez la sortie à ses auteurs.",
    )
    return Fault(location, problem.format(cause=excerpt(f"{type(error).__name__}: {error}", 200)), remedy)

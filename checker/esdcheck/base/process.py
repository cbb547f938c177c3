"""Settings for a process of our own. The Python API leaves its caller's process alone."""

import atexit
import gc
import os

_ALLOCATIONS_BETWEEN_COLLECTIONS = 100_000


def tune_for_a_short_run() -> None:
    """Call before numpy is imported. Together these save a quarter of a small command's time."""
    # We multiply no large matrices, and the library's threads spin while they wait.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Imports make many objects and little garbage; at exit there is no point in looking for any.
    gc.set_threshold(_ALLOCATIONS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)

"""Times things side by side. Needs Linux, for each process's peak memory and for pinning cores."""

import os
import subprocess
import sys
import time
from statistics import median
from typing import NamedTuple

ESDCHECK = [sys.executable, "-m", "esdcheck"]
# A child starts with its parent's peak memory, so a small process in between does the measuring.
_MEASURER = """
import os, resource, subprocess, sys, time
os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[: int(sys.argv[1]) or None])
start = time.perf_counter()
status = subprocess.run(sys.argv[2:], stdout=subprocess.DEVNULL).returncode
print(status, time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024)
"""


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def process(*command, cores=0):
    """A whole process. Exit status 1 is a study with findings, which is work done."""
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}

    def run():
        arguments = [sys.executable, "-c", _MEASURER, str(cores), *map(str, command)]
        done = subprocess.run(arguments, capture_output=True, text=True, env=environment, check=True)
        status, seconds, megabytes = done.stdout.split()
        if status not in ("0", "1") or "Traceback" in done.stderr:
            raise RuntimeError(f"{command} failed: {done.stderr}")
        return Cost(float(seconds), float(megabytes))

    return run


def call(function):
    def run():
        start = time.perf_counter()
        function()
        return Cost(time.perf_counter() - start, float("nan"))

    return run


def side_by_side(*jobs, rounds=5, warm_up=True):
    """The median cost of each job. They take turns, so that a busy moment weighs on all alike."""
    for job in jobs if warm_up else ():
        job()
    costs = zip(*([job() for job in jobs] for _ in range(rounds)), strict=True)
    return [Cost(*map(median, zip(*own, strict=True))) for own in costs]

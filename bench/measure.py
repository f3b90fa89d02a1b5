"""Measuring time and memory."""
import os
import platform
import re
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path

from osgeo import gdal

from native import library

CPU_COUNT = len(os.sched_getaffinity(0))


def best_seconds(work: Callable[[], object], clock: Callable[[], float] = time.perf_counter,
                 runs: int = 5, budget: float = 0.5) -> float:
    """The shortest of several runs. No further run starts once `budget` seconds are spent."""
    times: list[float] = []
    while len(times) < runs and (not times or sum(times) < budget):
        start = clock()
        work()
        times.append(clock() - start)
    return min(times)


def cpu_seconds(work: Callable[[], object]) -> float:
    """Processor time, which means something on a busy machine too."""
    return best_seconds(work, time.process_time)


def process_counter(file: str, name: str) -> int:
    """A number that Linux keeps about this process."""
    return int(re.findall(rf"^{name}:\s*(\d+)", Path("/proc/self", file).read_text(), re.M)[0])


def time_and_memory(work: Callable[[], object],
                    clock: Callable[[], float] = time.perf_counter) -> tuple[float, int]:
    """One run: its seconds, and by how many bytes it raised the resident memory at its peak."""
    library("c").malloc_trim(0)
    Path("/proc/self/clear_refs").write_text("5")  # forgets the peak so far
    before = process_counter("status", "VmRSS")
    seconds = best_seconds(work, clock, runs=1)
    return seconds, 1024 * max(0, process_counter("status", "VmHWM") - before)


def run_command(*command: str | Path) -> tuple[float, int]:
    """A program's seconds from start to exit, and its peak resident bytes."""
    start = time.perf_counter()
    # A child of this process would inherit our own peak, so GNU time stands between.
    result = subprocess.run(["/usr/bin/time", "--format=%M", *command], stderr=subprocess.PIPE,
                            text=True)
    if result.returncode != 0:
        sys.exit(f"{command[0]} failed:\n{result.stderr}")
    return time.perf_counter() - start, 1024 * int(result.stderr.split()[-1])


def describe_machine() -> str:
    models = re.findall(r"^model name\s*: (.*)", Path("/proc/cpuinfo").read_text(), re.M)
    system = platform.freedesktop_os_release()["PRETTY_NAME"]
    return (f"Measured on {CPU_COUNT} cores of {models[0] if models else platform.machine()}, "
            f"{system}, GDAL {gdal.__version__}.")

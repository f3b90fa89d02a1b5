"""Runs the programs of release 1.0, which scripts/check-compatibility has built."""
import os
import pickle
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

from helpers import BUILD

OLD_TREE = Path(os.environ["HIC_RELEASED"])
OLD_BUILD = OLD_TREE / "build"
SAMPLES = OLD_TREE / "samples"

# Prefixes for a command. hic-env keeps the paths that it finds, which here lead to today's build.
OLD = ("env", "-u", "LD_LIBRARY_PATH", "-u", "GDAL_DRIVER_PATH", "-u", "MAGICK_CODER_MODULE_PATH",
       "-u", "MAGICK_CONFIGURE_PATH", OLD_BUILD / "hic-env")
OLD_ON_NEW_LIBRARY = (*OLD, "env", f"LD_LIBRARY_PATH={BUILD}/.libs")


def built_file(build, name):
    return (build / ".libs" / name).resolve()


@contextmanager
def gdal_process(prefix, driver_build, library_build):
    """Gives a function that calls one of gdal_calls.py in a process with these builds loaded."""
    command = [*prefix, sys.executable, Path(__file__).with_name("gdal_calls.py")]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        def call(function, *arguments):
            pickle.dump((function.__name__, arguments), process.stdin)
            process.stdin.flush()
            result = pickle.load(process.stdout)
            if isinstance(result, Exception):
                raise result
            return result

        assert pickle.load(process.stdout) == {built_file(driver_build, "gdal_HIC.so"),
                                               built_file(library_build, "libhic.so")}
        yield call

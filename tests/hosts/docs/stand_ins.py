"""The commands of the manual that a test cannot run in full: why not, and what is checked instead.

Each is replaced by a program that only notes its arguments. The real script is then run with them,
and stopped once it has accepted them. Any other command is run to its end.
"""
import argparse
import multiprocessing
import re
import runpy
import shutil
import signal
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from fnmatch import fnmatch
from functools import cache
from itertools import dropwhile
from pathlib import Path
from unittest import mock

from helpers import BUILD, ROOT, attempt, run

STOPPER = Path(__file__).with_name("stop_at_first_program.sh")
FOR_READING_ARGUMENTS = ("basename", "cat", "dirname", "realpath")


class Parsed(Exception):
    """Stops a script once it has accepted its arguments."""


def parses(script, arguments):
    parse = argparse.ArgumentParser.parse_args

    def parse_and_stop(parser):
        parse(parser, arguments)
        raise Parsed

    sys.path.insert(0, str(script.parent))
    with mock.patch.object(argparse.ArgumentParser, "parse_args", parse_and_stop):
        try:
            runpy.run_path(str(script), run_name="__main__")
        except (Parsed, SystemExit) as stop:
            return isinstance(stop, Parsed)
    return False


@cache
def other_process():
    """One for all Python scripts: their imports are slow, and change how GDAL reports errors."""
    return ProcessPoolExecutor(1, multiprocessing.get_context("spawn"))


def shell_script_accepts(name, arguments):
    """It runs as if by root, in a copy of the scripts' folder."""
    with tempfile.TemporaryDirectory() as folder:
        checkout, programs = Path(folder, "hic"), Path(folder, "bin")
        shutil.copytree(ROOT / "scripts", checkout / "scripts")
        for path in (word for word in arguments if "/" in word and word[0] != "/"):
            if (ROOT / path).exists():  # a script may check that a source exists
                (checkout / path).parent.mkdir(parents=True, exist_ok=True)
                (checkout / path).touch()
        programs.mkdir()
        for program in FOR_READING_ARGUMENTS:
            (programs / program).symlink_to(shutil.which(program))
        result = attempt(name, *arguments, cwd=checkout, start_new_session=True,
                         env={"PATH": programs, "BASH_ENV": STOPPER, "EUID": "0", "HOME": folder})
    return result.returncode in (0, -signal.SIGKILL)


def script_takes(name, arguments):
    interpreter = (ROOT / name).read_text().partition("\n")[0]
    if re.fullmatch("#!.*python3", interpreter):
        assert other_process().submit(parses, ROOT / name, arguments).result(), (name, arguments)
        return
    assert interpreter == "#!/bin/bash", f"{name} cannot be run as a command"
    assert shell_script_accepts(name, arguments), (name, arguments)
    assert not arguments or not shell_script_accepts(name, ["--no-such-option", *arguments]), (
        f"{name} starts its work before it has checked its arguments")


def fresh_root_takes(name, arguments):
    script_takes(name, arguments)
    command = list(dropwhile(lambda word: not word.startswith("scripts/"), arguments))
    check(command[0], command[1:])


def configure_takes(_, arguments):
    run(ROOT / "configure", "--enable-option-checking=fatal", *arguments, "--version")


def make_has_targets(_, arguments):
    for word in arguments:
        if not re.match(r"-|build$|\w+=", word):
            assert f"\n{word}:" in (BUILD / "Makefile").read_text(), word


def packages_are_ours(_, arguments):
    built = re.findall(r"^Package: (\S+)", (ROOT / "debian/control").read_text(), re.MULTILINE)
    for word in arguments:
        if word.endswith(".deb"):
            assert any(fnmatch(f"{name}_1_any.deb", Path(word).name) for name in built), word


def sudo_runs_a_stand_in(_, arguments):
    check(arguments[0], arguments[1:])


def opens_hic_files(_, arguments):
    assert arguments
    for name in arguments:
        run("gdalinfo", "-if", "HIC", name)


def nothing_of_ours(*_):
    """The command and its arguments are the system's."""


# Names with a slash are of files in the checkout.
STAND_INS = {
    # These take minutes, or real rasters. test_bench.py runs benchmarks on small ones.
    "bench/*.py": script_takes,
    "samples/*.py": script_takes,
    # These install, build, train, need a cluster, or would start this test again.
    "scripts/in-fresh-root": fresh_root_takes,
    "scripts/*": script_takes,
    # These build the tree, which has been done by the time that a test runs.
    "autoreconf": nothing_of_ours,
    "./configure": configure_takes,
    "make": make_has_targets,
    "dpkg-buildpackage": nothing_of_ours,
    # These change the system.
    "sudo": sudo_runs_a_stand_in,
    "apt-get": packages_are_ours,
    # This opens a window. test_gdal_qgis.py drives QGIS without one.
    "qgis": opens_hic_files,
}

RECORDER = """#!/bin/sh
printf '%s\\t' {name} "$@" >>"$STAND_IN_CALLS"
echo >>"$STAND_IN_CALLS"
"""


def put_in(folder):
    """Writes the stand-ins: the checkout's files under `folder`, and the others in its bin/."""
    for pattern in STAND_INS:
        places = {pattern: folder / "bin" / pattern}
        if "/" in pattern:
            programs = [path.relative_to(ROOT) for path in ROOT.glob(pattern)
                        if path.stat().st_mode & 0o100]
            places = {f"{path.parent}/{path.name}": folder / path for path in programs}
        for name, path in places.items():
            path.parent.mkdir(exist_ok=True)
            path.write_text(RECORDER.format(name=name))
            path.chmod(0o755)


def check(name, arguments):
    checks = [checker for pattern, checker in STAND_INS.items() if fnmatch(name, pattern)]
    assert checks, f"{name} has no stand-in"
    checks[0](name, arguments)


def check_calls(log):
    """Checks the calls that the stand-ins have noted, and forgets them."""
    calls = log.read_text().splitlines() if log.exists() else []
    log.write_text("")
    for name, *arguments in (call.split("\t")[:-1] for call in calls):
        check(name, arguments)

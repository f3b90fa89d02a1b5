"""The program in docs/api.md compiles against the library, and runs."""
import re
import shutil
from pathlib import Path

from helpers import ROOT, is_hic, run


def test_the_example_in_the_manual_runs(tmp_path):
    libraries = Path(shutil.which("hic-env")).parent / ".libs"
    source = tmp_path / "example.c"
    source.write_text(re.search(r"```c\n(.*?)```", (ROOT / "docs/api.md").read_text(), re.S)[1])
    run("cc", "-std=c99", "-Wall", "-Wextra", "-Werror", source, "-I", ROOT / "libhic/include",
        "-L", libraries, f"-Wl,-rpath,{libraries}", "-lhic", "-o", tmp_path / "example")
    assert run(tmp_path / "example", cwd=tmp_path) == "the last sample of the overview is 18\n"
    assert is_hic(tmp_path / "squares.hic")

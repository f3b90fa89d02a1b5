"""The project's own checks fail when they should."""
import shutil

import pytest

from helpers import ROOT, attempt, refusal, run

LAYERS = "lib/top.c\nlib/methods/*\nlib/methods/shared\nlib/left lib/right  # peers\nlib/base\n"
SOUND = {
    "top.c": '#include "methods/a/a.h"\nint top(void) { return a(); }',
    "methods/a/a.h": "int a(void);",
    "methods/a/a.c": '#include "a.h"\n#include "methods/shared/s.h"\nint a(void) { return 1; }',
    "methods/b/b.h": "",
    "methods/shared/s.h": '#include "left/left.h"',
    "left/left.h": '#include "base/one.h"',
    "right/right.h": "",
    "base/one.h": "int one(void);",
    "base/one.c": "int two(void); int one(void) { return two(); }",
    "base/two.c": "int two(void) { return 2; }",
    **{f"base/filler{number}.h": "" for number in range(21)},
}


def layout_command(top, files):
    """Writes and compiles a small tree, and returns the command that checks it."""
    (top / "scripts").mkdir()
    (top / "scripts/layers.txt").write_text(LAYERS)
    for name, text in files.items():
        (top / "lib" / name).parent.mkdir(parents=True, exist_ok=True)
        (top / "lib" / name).write_text(text + "\n")
    for source in top.glob("lib/**/*.c"):
        folder = top / "build" / source.parent.relative_to(top)
        folder.mkdir(parents=True, exist_ok=True)
        run("cc", "-c", f"-I{top}/lib", source, "-o", folder / f"lib_la-{source.stem}.o")
    return ROOT / "scripts/lint-layout", "--top", top, "--build", top / "build"


def test_a_sound_layout_passes(tmp_path):
    assert run(*layout_command(tmp_path, SOUND)) == "layout: 31 files, includes and calls\n"


@pytest.mark.parametrize("change, complaint", [
    ({"base/filler0.h": '#include "right/right.h"'}, "lib/right is not below lib/base"),
    ({"right/right.h": '#include "../left/left.h"'}, "lib/left is not below lib/right"),
    ({"methods/b/b.h": '#include "methods/a/a.h"'}, "lib/methods/a is not below lib/methods/b"),
    ({"right/up.c": "int top(void); int up(void) { return top(); }"}, "calls top in lib/top.c"),
    ({"base/two.c": "int one(void); int two(void) { return one(); }"}, "a circle"),
    ({"base/two.c": '#include "one.h"\nint two(void) { return 2; }'}, "a circle"),
    ({"base/filler0.h": '#include "filler1.h"', "base/filler1.h": '#include "filler2.h"',
      "base/filler2.h": '#include "filler0.h"'}, "a circle"),
    ({"base/one_more.h": ""}, "lib/base has 25 source files"),
    ({"new/new.h": ""}, "lib/new/new.h has no place"),
    ({"right/right.h": "#include <unistd.h>"}, "has #include <unistd.h>, which belongs in"),
    ({"right/right.h": "#if A && defined(_WIN32)\n#endif"}, "_WIN32, which belongs in"),
    ({"left/unbuilt.cpp": ""}, "lib/left/unbuilt.cpp has no object"),
])
def test_a_fault_of_layout_is_named(tmp_path, change, complaint):
    assert complaint in refusal(*layout_command(tmp_path, SOUND | change))


@pytest.mark.skipif(not shutil.which("git"), reason="no git")
def test_a_tree_without_release_1_0_is_told_what_to_do(tmp_path):
    full, shallow = tmp_path / "full", tmp_path / "shallow"
    shutil.copytree(ROOT / "scripts", full / "scripts")
    assert "needs a git clone" in refusal(full / "scripts/check-compatibility")

    git = "git", "-C", full, "-c", "user.name=test", "-c", "user.email=test@hic.invalid"
    run(*git, "init")
    run(*git, "add", "scripts")
    for subject in ("first", "second"):
        run(*git, "commit", "--allow-empty", "--no-gpg-sign", "--message", subject)
    assert "git fetch --tags" in refusal(full / "scripts/check-compatibility")

    run("git", "clone", "--depth=1", full.as_uri(), shallow)
    assert "git fetch --unshallow" in refusal(shallow / "scripts/check-compatibility")


def counted(commands):
    """The last line and the status of a stage that runs these commands."""
    result = attempt("bash", "-euo", "pipefail", "-c",
                     f"source scripts/counting.sh; {commands}; report_counts stage", cwd=ROOT)
    return result.stdout.splitlines()[-1], result.returncode


@pytest.mark.parametrize("commands, passed, failed, skipped", [
    ("count_one a true; count_one b true", 2, 0, 0),
    ("early() { false; true; }; count_one a early; count_one b true", 1, 1, 0),
    ("count echo '== 3 passed, 2 skipped in 1s =='", 3, 0, 2),
    ("count echo '== 1 failed, 3 passed, 2 errors in 1s =='", 3, 3, 0),
    (r"count printf '[  PASSED  ] 4 test(s).\r\n[  FAILED  ] all: 2 test(s), listed below:\n'",
     4, 2, 0),
    (r"count printf '# pass 5\n# fail 0\n# skipped 1\n'", 5, 0, 1),
    ("count sh -c 'echo 3 passed; exit 139'", 3, 1, 0),
    ("count_one a true; count true", 1, 1, 0),
    (":", 0, 0, 0),
])
def test_a_stage_counts_its_tests(commands, passed, failed, skipped):
    assert counted(commands) == (f"stage: {passed} passed, {failed} failed, {skipped} skipped",
                                 0 if passed and not failed else 1)

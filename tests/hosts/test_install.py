"""Installs the build under test into temporary folders, uses it there, and uninstalls it."""
import json
import re
import shutil
from pathlib import Path

import pytest

from helpers import BUILD, ROOT, attempt, exported_symbols, is_hic, refusal, run

# A user's shell, with nothing of hic-env's.
PLAIN = {"PATH": "/usr/bin:/bin", "CONFIG_SHELL": "/bin/sh"}
HAS_MAGIC_XML = "ImageMagick 6" in run("convert", "-version")


def files_in(folder):
    return {str(path.relative_to(folder)) for path in folder.rglob("*") if not path.is_dir()}


def configured(name):
    return re.search(rf"^{name} = (.*)$", (BUILD / "Makefile").read_text(), re.M)[1]


class Install:
    """A copy of the build with a prefix of its own. Its objects are kept, so make only links."""

    def __init__(self, folder):
        self.build, self.prefix = folder / "build", folder / "prefix"
        shutil.copytree(BUILD, self.build, symlinks=True,
                        ignore=shutil.ignore_patterns("tests", "demo"))
        flags = [f"{name}={configured(name)}" for name in ("CFLAGS", "CXXFLAGS", "LDFLAGS")]
        run(ROOT / "configure", f"--prefix={self.prefix}", "--disable-static",
            "--disable-dependency-tracking", *flags, cwd=self.build, env=PLAIN)
        self.printed = self.make("install")

    def make(self, *words):
        return run("make", "--jobs=4", "--no-print-directory", *words, cwd=self.build, env=PLAIN)

    def shell(self, command, folder):
        """Runs a command after the settings that the install printed, and no others."""
        settings = "".join(re.findall(r"^export .*\n", self.printed, re.M))
        return run("sh", "-ec", settings + command, cwd=folder, env=PLAIN | {"HOME": str(folder)})


@pytest.fixture(scope="module")
def install(tmp_path_factory):
    return Install(tmp_path_factory.mktemp("install"))


def test_the_installed_files(install):
    libraries = {f"lib/{path.name}" for path in (BUILD / ".libs").glob("libhic.so*")}
    assert len(libraries) == 3
    assert files_in(install.prefix) == libraries | {
        "bin/hic", "bin/hic-dask", "share/man/man1/hic.1", "share/man/man1/hic-dask.1",
        "share/bash-completion/completions/hic", "share/zsh/site-functions/_hic",
        "share/fish/vendor_completions.d/hic.fish",
        "include/hic/hic.h", "lib/libhic.la", "lib/pkgconfig/hic.pc",
        "lib/gdalplugins/gdal_HIC.la", "lib/gdalplugins/gdal_HIC.so",
        "lib/hic/coders/hic.la", "lib/hic/coders/hic.so",
        *["share/hic/magic.xml"] * HAS_MAGIC_XML}


def test_the_printed_settings_make_every_host_work(install, tmp_path):
    assert install.printed.rstrip().splitlines()[-1].startswith("export ")
    install.shell(f"{ROOT}/tests/release/use-installed {ROOT}/samples", tmp_path)
    assert install.shell("command -v hic", tmp_path) == f"{install.prefix}/bin/hic\n"


@pytest.mark.parametrize("file", ["bin/hic", "lib/gdalplugins/gdal_HIC.so",
                                  "lib/hic/coders/hic.so"])
def test_what_is_installed_finds_the_installed_library_unaided(install, file):
    assert f"=> {install.prefix}/lib/libhic.so" in run("ldd", install.prefix / file, env=PLAIN)


def test_a_conda_prefix_is_kept_off_the_library_path(install):
    assert "LD_LIBRARY_PATH" in install.printed
    (install.prefix / "conda-meta").mkdir()
    assert "LD_LIBRARY_PATH" not in install.make("install-data-hook")


def test_the_example_in_the_manual_runs(install, tmp_path):
    example = re.search(r"```c\n(.*?)```", (ROOT / "docs/api.md").read_text(), re.S)[1]
    (tmp_path / "example.c").write_text(example)
    printed = install.shell("cc -std=c99 -Wall -Wextra -Werror example.c "
                            "$(pkg-config --cflags --libs hic); ./a.out", tmp_path)
    assert printed == "the last sample of the overview is 18\n"
    assert is_hic(tmp_path / "squares.hic")


@pytest.mark.skipif(configured("prefix") != "/usr/local", reason="the build has another prefix")
def test_the_default_prefix_aims_at_the_hosts_own_folders():
    assert Path(configured("gdalplugindir")).with_name("libgdal.so").exists()
    assert Path(configured("magickcoderdir"), "png.la").exists()


def test_a_staged_install_is_the_same_and_uninstalls_without_trace(install, tmp_path):
    staged = Path(f"{tmp_path}{install.prefix}")
    assert "export " not in install.make("install", f"DESTDIR={tmp_path}")
    assert files_in(staged) == files_in(install.prefix)
    install.make("uninstall", f"DESTDIR={tmp_path}")
    assert files_in(tmp_path) == set()
    assert list(staged.rglob("hic")) == []


@pytest.mark.skipif(not HAS_MAGIC_XML, reason="version 7 has no magic.xml")
def test_anothers_magic_xml_is_left_alone(install, tmp_path):
    theirs = Path(f"{tmp_path}{install.prefix}/share/hic/magic.xml")
    theirs.parent.mkdir(parents=True)
    theirs.write_text("<magicmap/>")
    assert '<magic name="HIC"' in install.make("install", f"DESTDIR={tmp_path}")
    install.make("uninstall", f"DESTDIR={tmp_path}")
    assert theirs.read_text() == "<magicmap/>"


def test_the_tarball_holds_every_file_of_the_repository(install):
    tracked = attempt("git", "ls-files", cwd=ROOT).stdout if shutil.which("git") else ""
    if not tracked:
        pytest.skip("not a git checkout")
    install.make("distdir", "distdir=tarball")
    left_out = set(tracked.splitlines()) - files_in(install.build / "tarball")
    assert left_out == {".gitignore", "web/.gitignore"}


def test_configure_refuses_a_libjpeg_without_arithmetic_coding(tmp_path):
    (tmp_path / "jpeglib.h").write_text("#define D_ARITH_CODING_SUPPORTED 1\n")
    assert "arithmetic" in refusal(ROOT / "configure", f"CPPFLAGS=-I{tmp_path}", cwd=tmp_path,
                                   env=PLAIN)


def configure_with_gdal(folder, version, *options):
    """Runs configure where pkg-config finds a GDAL of this version that has no headers."""
    (folder / "gdal.pc").write_text(
        f"prefix={folder}\nName: gdal\nDescription: a stand-in\nVersion: {version}\n")
    return attempt(ROOT / "configure", "--without-magick-coder", "--without-cli",
                   "--disable-dependency-tracking", *options, cwd=folder,
                   env=PLAIN | {"PKG_CONFIG_PATH": str(folder)})


def test_configure_says_why_a_part_is_left_out(tmp_path):
    result = configure_with_gdal(tmp_path, "3.5.1")
    assert result.returncode == 0
    assert re.search(r"GDAL driver +NO.*found GDAL 3.5.1", result.stdout)
    assert re.search(r"hic command +no, as asked", result.stdout)
    [left_out] = re.findall(r"WARNING: .*LEFT OUT.*", result.stderr)
    assert "GDAL 3.6 or later" in left_out


def test_configure_takes_any_later_gdal_and_notices_another_on_the_path(tmp_path):
    result = configure_with_gdal(tmp_path, "4.1.0", "--with-gdal-driver",
                                 f"GDAL_CFLAGS={configured('GDAL_CFLAGS')}")
    assert re.search(r"GDAL driver +yes, with GDAL 4.1.0, for /", result.stdout)
    assert re.search(r"WARNING: the GDAL on the PATH is 3.* finds 4.1.0", result.stderr)


def test_debians_symbols_are_the_exported_ones():
    [symbols] = (ROOT / "debian").glob("*.symbols")
    exported = exported_symbols(BUILD / ".libs/libhic.so")
    assert set(re.findall(r"^ (\w+)@", symbols.read_text(), re.M)) == exported


def test_every_file_that_repeats_the_version_has_that_of_configure():
    version = configured("VERSION")
    major, minor, patch = map(int, version.split("."))
    assert (ROOT / "debian/changelog").read_text().startswith(f"hic ({version})")
    assert f"#define HIC_VERSION_NUMBER {10000 * major + 100 * minor + patch}\n" in (
        ROOT / "libhic/include/hic/hic.h").read_text()
    assert re.search(r"^## (\S+)", (ROOT / "NEWS.md").read_text(), re.M)[1] == version
    for package in ROOT.glob("web/package*.json"):
        assert json.loads(package.read_text())["version"] == version


def test_the_librarys_file_name_counts_the_releases_that_added_functions():
    symbols = (ROOT / "debian/libhic0.symbols").read_text()
    age = len(set(re.findall(r"^ \w+@Base (.*)", symbols, re.M))) - 1
    assert (BUILD / ".libs/libhic.so.0").resolve().name.startswith(f"libhic.so.0.{age}.")

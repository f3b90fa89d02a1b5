"""The options in the manual are those of the code: none is missing, and none is invented."""
import ctypes
import itertools
import re
from xml.etree import ElementTree

import pytest
from osgeo import gdal

from helpers import ROOT, refusal, run
from manual import MAN_PAGE, PAGES, man_section

COMMANDS = re.findall(r"^  ([a-z]+)  ", run("hic", "--help"), re.MULTILINE)
CHOICE, INTEGER, REAL, BOOLEAN, FILE = range(1, 6)  # hic_option_kind
UNBOUNDED = 1e30


class OptionInfo(ctypes.Structure):
    _fields_ = [("name", ctypes.c_char_p), ("kind", ctypes.c_int),
                ("choices", ctypes.POINTER(ctypes.c_char_p)),
                ("minimum", ctypes.c_double), ("maximum", ctypes.c_double),
                ("default_value", ctypes.c_char_p), ("methods", ctypes.POINTER(ctypes.c_char_p)),
                ("help", ctypes.c_char_p)]


def options_of_libhic():
    option_at = ctypes.CDLL("libhic.so").hic_option_at
    option_at.argtypes, option_at.restype = [ctypes.c_size_t], ctypes.POINTER(OptionInfo)
    return {option[0].name.decode(): option[0]
            for option in itertools.takewhile(bool, map(option_at, itertools.count()))}


OPTIONS = options_of_libhic()


def words(array):
    return [word.decode() for word in itertools.takewhile(bool, array or [])]


def quoted(names):
    return [f"`{name}`" for name in names]


def in_quotes(cells):
    return {word for cell in cells for word in re.findall(r"`([^`]+)`", cell)}


def first_column(page, *headings):
    return in_quotes(row[0] for row in PAGES[page].table(*headings))


def row_for(option):
    top = "or more" if option.maximum >= UNBOUNDED else f"to {option.maximum:g}"
    span = [f"{option.minimum:g} {top}"]
    others = {CHOICE: [], INTEGER: span, REAL: span, BOOLEAN: quoted(["YES", "NO"]),
              FILE: ["a file"]}[option.kind]
    return [f"`{option.name.decode()}`", ", ".join(quoted(words(option.choices)) + others),
            f"`{option.default_value.decode()}`" if option.default_value else "",
            ", ".join(quoted(words(option.methods))) or "all", option.help.decode()]


def test_the_table_of_options_is_that_of_libhic():
    rows = [row_for(option) for option in OPTIONS.values()]
    written = PAGES["docs/options.md"].table("option", "values", "default", "methods", "meaning")
    assert written == rows, "\n".join(["it should be:", *(f"| {' | '.join(r)} |" for r in rows)])


def test_every_resampling_and_method_is_explained():
    assert (first_column("docs/methods.md", "`OVERVIEW_RESAMPLING`") ==
            set(words(OPTIONS["OVERVIEW_RESAMPLING"].choices)))
    assert (first_column("docs/methods.md", "`METHOD`") ==
            set(words(OPTIONS["METHOD"].choices)) - {"AUTO"})


@pytest.mark.parametrize("page, name", [("quad", "QUAD_VARIANT"), ("bitplane", "BITPLANE_CODER"),
                                        ("object", "OBJECT_MASK")])
def test_a_method_explains_its_choices(page, name):
    rows = PAGES[f"docs/methods/{page}.md"].table(f"`{name}`")
    assert in_quotes(row[0] for row in rows) == set(words(OPTIONS[name].choices))
    assert (in_quotes(row[0] for row in rows if "(default)" in row[0]) ==
            {OPTIONS[name].default_value.decode()})


def options_of_the_driver(key, driver="HIC"):
    listing = ElementTree.fromstring(gdal.GetDriverByName(driver).GetMetadataItem(key))
    return {option.get("name") for option in listing}


@pytest.fixture(scope="module")
def other_settings():
    """The options of GDAL's drivers, the variables of configure, and those that our code reads."""
    read_by_code = run("grep", "-rhoE", r'(getenv|environ[a-z_.]*)[([]"\w+|\$\{\w+',
                       "libhic", "cli", "scripts", "bench", "tests/hosts", cwd=ROOT)
    placeholders = {"NAME", "KIND"}
    return {*placeholders, *re.findall(r"\w+$", read_by_code, re.MULTILINE),
            *re.findall(r"^  ([A-Z_]+)\b", run(ROOT / "configure", "--help"), re.MULTILINE),
            *options_of_the_driver("DMD_OPENOPTIONLIST"),
            *options_of_the_driver("DMD_CREATIONOPTIONLIST"),
            *options_of_the_driver("DMD_CREATIONOPTIONLIST", "GTiff")}


@pytest.mark.parametrize("page", PAGES.values(), ids=str)
def test_the_options_in_running_text_exist(page, other_settings):
    for name, value in re.findall(r"\b([A-Z_]{4,})=([\w.]*)", " ".join(page.code_spans)):
        assert name in OPTIONS or name in other_settings
        if name in OPTIONS and OPTIONS[name].kind == CHOICE:
            assert value in words(OPTIONS[name].choices)


def test_the_options_of_the_gdal_driver():
    assert (first_column("docs/gdal.md", "open option") ==
            options_of_the_driver("DMD_OPENOPTIONLIST"))
    own = options_of_the_driver("DMD_CREATIONOPTIONLIST") - set(OPTIONS)
    assert first_column("docs/gdal-writing.md", "creation option") == own


def test_the_options_of_geotiff_that_the_driver_ignores():
    source = (ROOT / "gdal_driver/write/geotiff/passed_over.cpp").read_text()
    names = " ".join(re.findall(r"is_one_of\(\s*name, {(.*?)}", source, re.DOTALL))
    rows = PAGES["docs/gdal-writing.md"].table("topic", "ignored")
    assert in_quotes(row[1] for row in rows) == set(re.findall(r"\w+", names))


def test_the_items_that_describe_a_file_in_gdal(tmp_path):
    path = tmp_path / "ships.hic"
    run("hic", "encode", "--max-z-error=1", "--background-max-z-error=8",
        ROOT / "samples/ships.tif", path)
    items = set(gdal.Open(str(path)).GetMetadata("IMAGE_STRUCTURE"))
    assert first_column("docs/gdal.md", "item") == items - {"INTERLEAVE"}


def as_typed(name):
    return name.lower().replace("_", "-")


def test_the_defines_and_properties_of_imagemagick():
    complaint = refusal("convert", "rose:", "-define", "hic:unknown=1", "hic:-")
    defines = set(re.search(r"the options are ([a-z-]+(, [a-z-]+)*)", complaint)[1].split(", "))
    properties = set(re.findall(r'"hic:([a-z-]+)"', "".join(
        path.read_text() for path in ROOT.glob("magick_coder/**/*.c"))))
    own = defines - set(map(as_typed, OPTIONS))

    def named_in(text):
        return set(re.findall(r"(?<!\[)hic:([a-z][a-z-]+)", text))

    page = PAGES["docs/imagemagick.md"].text
    assert own and own <= named_in(page)
    assert named_in(" ".join(other.text for other in PAGES.values())) <= defines
    assert set(re.findall(r"%\[hic:([a-z-]+)]", page)) == properties


def flags_in(text):
    return set(re.findall(r"(?<![a-z-])--[a-z][a-z-]+", re.sub(r"\\f[BIR]", " ", text)))


def flags_of(*command):
    return flags_in(" ".join(re.findall(r"^  (--\S+)", run(*command, "--help"), re.MULTILINE)))


OPTION_FLAGS = {f"--{as_typed(name)}" for name in OPTIONS}


@pytest.mark.parametrize("command", COMMANDS)
def test_the_flags_of_a_command(command):
    flags = flags_of("hic", command)
    assert flags_in(man_section(command.upper()) + man_section("DESCRIPTION")) == flags

    rows = PAGES["docs/command.md"].table("command", "flag")
    listed = flags_in(" ".join(row[1] for row in rows
                               if f"`{command}`" in row[0] or row[0] == "all"))
    assert listed | (OPTION_FLAGS if command == "encode" else set()) == flags


def test_no_flag_of_hic_is_invented():
    known = {"--version"}.union(*(flags_of("hic", command) for command in COMMANDS))
    assert flags_in(MAN_PAGE) == known
    spans = [span for page in PAGES.values() for span in page.code_spans if span[:4] == "hic "]
    spans += [span for span in PAGES["docs/command.md"].code_spans if span[:2] == "--"]
    assert flags_in(" ".join(spans)) <= known


def choices_in_the_man_page(flag):
    """The bold words of the flag's paragraph."""
    paragraph = re.search(rf"^\.BI {flag} .*?\n(.*?)^\.TP", MAN_PAGE, re.MULTILINE | re.DOTALL)[1]
    return re.findall(r"\b[a-z_]+\b", re.sub(r'"[^"]*"', "", paragraph))


def test_the_man_page_lists_the_methods():
    methods = words(OPTIONS["METHOD"].choices)
    assert choices_in_the_man_page("--method") == [name.lower() for name in methods]


def test_the_compressions_of_decode():
    listing = re.search(r"compression: (.*?)\.", run("hic", "decode", "--help"))[1]
    names = re.split(", | or ", listing)
    [row] = [row for row in PAGES["docs/command.md"].table("command") if "--compress" in row[1]]
    assert in_quotes(row[2:]) == set(choices_in_the_man_page("--compress")) == set(names)


def test_the_options_of_hic_dask():
    usage = run("hic-dask", "--help").partition("\n\n")[0]
    listed = {span.split()[0] for span in first_column("docs/cluster.md", "option")}
    assert listed == set(re.findall(r"(?<=[ \[])--?[a-z-]+", usage)) - {"-h"}


def test_the_limits_are_those_of_the_reader():
    header = (ROOT / "libhic/include/hic/hic.h").read_text()
    rows = PAGES["docs/limits.md"].table("what", "default", "setting")
    assert in_quotes(row[2] for row in rows) == set(re.findall(r"_t (max_\w+);", header))


def test_the_names_in_the_page_on_the_library_are_in_its_header():
    declared = set(re.findall(r"\w+", (ROOT / "libhic/include/hic/hic.h").read_text()))
    names = {span for span in PAGES["docs/api.md"].code_spans if re.fullmatch(r"\w+", span)}
    assert names and names - declared == set()

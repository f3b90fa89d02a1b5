"""What the manual points to exists."""
import re
from urllib.parse import urlsplit

import pytest

from helpers import ROOT
from manual import PAGES, Page

SOURCE_FOLDERS = ("libhic", "gdal_driver", "magick_coder", "cli", "tests", "bench", "scripts",
                  "samples", "docs", "debian", "m4")
SOURCES = [path for folder in SOURCE_FOLDERS for path in ROOT.glob(f"{folder}/**/*")]


def targets_of(page):
    """The file and the anchor of each relative link."""
    return [((page.path.parent / url.path).resolve() if url.path else page.path, url.fragment)
            for url in map(urlsplit, page.links) if not url.scheme]


@pytest.mark.parametrize("page", PAGES.values(), ids=str)
def test_links_resolve(page):
    for path, anchor in targets_of(page):
        assert path.exists() and path.is_relative_to(ROOT)
        assert not anchor or anchor in Page(path).anchors


def test_every_file_of_the_manual_is_linked_to():
    linked = {path for page in PAGES.values() for path, _ in targets_of(page) if path != page.path}
    assert {path for path in ROOT.glob("docs/**/*") if path.is_file()} - linked == set()


def test_the_readme_lists_every_main_page():
    listed = {path for path, _ in targets_of(PAGES["README.md"])}
    assert set(ROOT.glob("docs/*.md")) - listed == set()


@pytest.mark.parametrize("page", PAGES.values(), ids=str)
def test_the_sources_that_a_page_names_exist(page):
    """Those are paths from the top folder, and the names of C files. Capitals mark a blank."""
    for span in set(page.code_spans) - {"example.c"}:
        if re.fullmatch(rf"({'|'.join(SOURCE_FOLDERS)})/[a-z0-9_./*-]+", span):
            assert any(ROOT.glob(span)), span
        elif re.fullmatch(r"[a-z0-9_/*]+\.(c|h|cpp)", span):
            assert any(path.match(span) for path in SOURCES), span

"""The README's figures are those that the page on performance gives with their method."""
from manual import PAGES

HEADINGS = ("kind", "COG ZSTD", "HIC", "HIC AVERAGE")
# The section and the heading that each column of the README's table comes from.
SOURCES = [("Size", "HIC"), ("Writing", "HIC"), ("Reading the whole raster", "HIC"),
           ("At 1:4", "HIC"), ("Size", "HIC AVERAGE"), ("At 1:4", "HIC AVERAGE")]


def mean_of(kind, section, heading):
    if (kind, heading) == ("classes", "HIC AVERAGE"):
        return "-"  # classes must not be averaged
    rows = PAGES["docs/performance.md"].table(*HEADINGS, section=section)
    [row] = [row for row in rows if row[0] == kind]
    return row[HEADINGS.index(heading)].split()[0]


def test_the_table_of_the_readme():
    written = PAGES["README.md"].table("kind of raster")
    rows = [[kind, *(mean_of(kind, *source) for source in SOURCES)] for kind, *_ in written]
    assert written == rows, "\n".join(["it should be:", *(f"| {' | '.join(r)} |" for r in rows)])

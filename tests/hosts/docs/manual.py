"""The pages of the manual, parsed."""
import re
from functools import cached_property
from typing import NamedTuple

from markdown_it import MarkdownIt

from helpers import ROOT

MAN_PAGE = (ROOT / "cli/hic.1").read_text().replace("\\-", "-").replace("\\(aq", "'")


class Block(NamedTuple):
    language: str  # empty where the block has no label
    text: str
    line: int


class Page:
    def __init__(self, path):
        self.path, self.text = path, path.read_text()
        self.tokens = MarkdownIt("commonmark").enable("table").parse(self.text)

    def __str__(self):
        return str(self.path.relative_to(ROOT))

    @cached_property
    def blocks(self):
        return [Block(token.info.strip(), token.content, token.map[0] + 1) for token in self.tokens
                if token.type in ("fence", "code_block")]

    def inline(self, kind):
        return [child for token in self.tokens for child in token.children or []
                if child.type == kind]

    @property
    def code_spans(self):
        return [span.content for span in self.inline("code_inline")]

    @property
    def links(self):
        return ([link.attrs["href"] for link in self.inline("link_open")] +
                [image.attrs["src"] for image in self.inline("image")])

    @property
    def anchors(self):
        """Those of the headings, as GitHub makes them."""
        titles = [title.content for opening, title in zip(self.tokens, self.tokens[1:])
                  if opening.type == "heading_open"]
        return {re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles}

    def table(self, *headings, section=None):
        """The rows of the one table whose first columns have these headings."""
        tables, titles, title = [], [], None
        for before, token in zip(self.tokens, self.tokens[1:]):
            if before.type == "heading_open":
                title = token.content
            elif token.type == "table_open":
                tables.append([])
                titles.append(title)
            elif token.type == "tr_open":
                tables[-1].append([])
            elif before.type in ("th_open", "td_open"):
                tables[-1][-1].append(token.content)
        [rows] = [rows for title, (first, *rows) in zip(titles, tables)
                  if tuple(first[:len(headings)]) == headings and section in (None, title)]
        return rows


def man_section(title):
    return re.search(rf"^\.SH {title}\n(.*?)^\.SH", MAN_PAGE, re.MULTILINE | re.DOTALL)[1]


PAGES = {str(page): page for page in map(Page, [
    *sorted(ROOT.glob("*.md")), *sorted(ROOT.glob("docs/**/*.md")), ROOT / "samples/README.md"])}

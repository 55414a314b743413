"""The engineer's Markdown as HTML. Raw HTML in it stays text."""

from __future__ import annotations

from markdown_it import MarkdownIt
from markdown_it.token import Token
from markupsafe import Markup

from quakesheet.sheet.records import Text

_ALLOWED_LINKS = ("https://", "http://", "mailto:")


def prose(record: Text) -> Markup:
    markdown = MarkdownIt("js-default")
    tokens = markdown.parse(record.text)
    for token in tokens:
        if token.type in ("heading_open", "heading_close"):
            token.tag = "h4" if token.tag in ("h1", "h2") else "h5"  # below the package's own headings
        for child in token.children or []:
            _confine(child, record)
    return Markup(markdown.renderer.render(tokens, markdown.options, {}))


def _confine(token: Token, record: Text) -> None:
    """Take an image from the record, and drop a link to a local file, which would be dead in the archive."""
    if token.type == "image":
        token.attrs["src"] = record.images.get(str(token.attrs["src"]), "")
    elif token.type == "link_open" and not str(token.attrs["href"]).startswith(_ALLOWED_LINKS):
        del token.attrs["href"]

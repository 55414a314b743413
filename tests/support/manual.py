"""The pages of the manual: their links, their blocks of code, and their TOML examples as whole projects."""

import re
import tomllib
from pathlib import Path

from markdown_it import MarkdownIt

ROOT = Path(__file__).parents[2]
DOCS = ROOT / "docs"
README = ROOT / "README.md"
PAGES = [README, *sorted(DOCS.rglob("*.md"))]
BESIDE_EXAMPLES = ROOT / "tests" / "data" / "docs"
NAMED_TABLES = ("earthquakes", "records", "materials", "sections", "calcs")


def text_of(page):
    return page.read_text(encoding="utf-8")


def blocks(page, language):
    """The fenced blocks of a page that are in this language."""
    return re.findall(rf"^```{language}\n(.*?)^```$", text_of(page), re.MULTILINE | re.DOTALL)


def links(page):
    """The file, and the anchor if any, of each relative link and image."""
    inline = (child for token in MarkdownIt().parse(text_of(page)) for child in token.children or ())
    targets = (token.attrs.get("href") or token.attrs.get("src") for token in inline)
    relative = (target.partition("#") for target in targets if target and "://" not in target)
    return {((page.parent / path).resolve() if path else page, anchor) for path, _, anchor in relative}


def anchors(page):
    headings = re.findall(r"^#+ (.*)", text_of(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def words(data):
    """Every key and every string."""
    if isinstance(data, dict):
        return set(data) | words(list(data.values()))
    if isinstance(data, list):
        return set().union(*map(words, data))
    return {data} if isinstance(data, str) else set()


def whole_project(fragment, folder=BESIDE_EXAMPLES):
    """An example, with what it names and does not define taken from the shared context in a folder."""
    context, project = tomllib.loads(text_of(folder / "context.toml")), tomllib.loads(fragment)
    project = {key: context[key] for key in ("format", "project", "site")} | project
    while wanted := [
        (table, name)
        for table in NAMED_TABLES
        for name in sorted(context[table].keys() & _named(project))
        if name not in project.get(table, {})
    ]:
        for table, name in wanted:
            project.setdefault(table, {})[name] = context[table][name]
    return project


def _named(project):
    """The names that the entries use: their strings, and the earthquakes that are their keys."""
    entries = [entry for table in NAMED_TABLES for entry in project.get(table, {}).values()]
    values = [value for entry in entries for key, value in entry.items() if key != "kind"]
    return {"MDE"} | words(values)

"""A numbered line, a margin and an entry in the list of symbols, as ink."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from quakesheet.report.fonts import BOLD
from quakesheet.report.glossary import Definition
from quakesheet.report.links import MOST_ON_PAPER, Links
from quakesheet.report.symbols import symbol
from quakesheet.report.typesetting import equation, remark
from quakesheet.sheet.records import Lookup, Record, Step, Value
from quakesheet.sheet.results import Results
from quakesheet.sheet.substitution import value_text

from .formulas import EM, MATH, formula
from .ink import DARK, GREY, MM, TEXT_BLOCK, Ink, Type, beside, inset, lettering, stacked
from .paragraphs import NUMBER, Run, Words, key, link, paragraph, sentence, symbol_ink

MARGIN, LEFT, EQUALS, BODY = 23.5 * MM, 11 * MM, 19 * MM, 135 * MM
GAP_BELOW = 2.2 * MM
_ABOUT, _NOTE, _SOURCE, _MEANING = (
    Type(9.3, colour="33383f"),
    Type(8.8, colour=DARK),
    Type(7.0, colour=GREY),
    Type(8.8),
)


def line(record: Value, links: Links) -> Ink:
    """Its number, title and id, what it works out or states, its notes and its margin."""
    results = links.outline.results
    system = results.project.units
    number = lettering(links.outline.labels.get(record.id, ""), NUMBER)
    runs = [
        number._replace(width=max(number.width, LEFT)),
        *sentence(record.title, _ABOUT, system),
        *key(record.id),
    ]
    about = inset(paragraph(runs, BODY, _ABOUT.size, 1.25, indent=-LEFT), LEFT, bottom=0.5 * MM)
    notes = [record.rows if isinstance(record, Lookup) and record.formula else "", record.note]
    under = [
        *_equations(record, results),
        *(
            paragraph(sentence(note, _NOTE, system), BODY - EQUALS, _NOTE.size, 1.25)
            for note in notes
            if note
        ),
    ]
    body = stacked([about, inset(stacked(under, 0.7 * MM), LEFT + EQUALS)])
    side = margin(record, links.sources(record.uses, within=record.id))
    parts = [(TEXT_BLOCK - MARGIN, -0.4 * MM, side), (0.0, 0.0, body)]
    return Ink(TEXT_BLOCK, parts, max(body.height, side.height + 0.4 * MM - GAP_BELOW))


def _equations(record: Value, results: Results) -> Iterator[Ink]:
    """Each starts just past the equals sign, unless a long symbol pushes it on."""
    sign = [lettering(" =", MATH), Ink(MM)]
    named = beside([symbol_ink(symbol(record.symbol), MATH), *sign] if record.symbol else [])
    indent, system = max(named.width - EQUALS, 0.0), results.project.units
    if isinstance(record, Step | Lookup) and record.formula:
        for number, box in enumerate(equation(record, results)):
            yield formula(box, beside(sign) if number else named, BODY - EQUALS, 0.0 if number else indent)
        return
    runs = [named, *sentence(value_text(record, system), MATH._replace(face=BOLD), system)]
    if said := remark(record):
        runs += [Words(" ", MATH), Ink(2.5 * MM), *sentence(said, _NOTE, system)]
    yield paragraph(runs, BODY - EQUALS, EM, 1.25, indent=indent - named.width)


def margin(record: Record, sources: Sequence[tuple[str, str]]) -> Ink:
    """The clause, then the label of each source as a link to its anchor."""
    listed: list[Run] = []
    for label, anchor in sources[:MOST_ON_PAPER]:
        listed += [Words(", " if listed else "from ", _SOURCE), link(label, anchor, _SOURCE)]
    if more := len(sources[MOST_ON_PAPER:]):
        listed.append(Words(f" and {more} more", _SOURCE))
    parts = (
        [paragraph([Words(str(record.reference), Type(8.0))], MARGIN, 8.0, 1.15)] if record.reference else []
    )
    return stacked([*parts, *([paragraph(listed, MARGIN, _SOURCE.size, 1.15)] if listed else [])])


def definition(entry: Definition, links: Links) -> Ink:
    """A symbol and its meanings, in one of two columns."""
    name = symbol_ink(symbol(entry.name), _MEANING)
    runs: list[Run] = [name._replace(width=max(name.width, 12.5 * MM) + 1.5 * MM)]
    for number, meaning in enumerate(entry.meanings):
        runs += [
            Words("; " * bool(number), _MEANING),
            *sentence(meaning.title, _MEANING, links.outline.results.project.units),
        ]
        if label := links.label(meaning.id):
            runs += [Words(" ", NUMBER), link(f"({label})", links.target(meaning.id), NUMBER)]
    return inset(paragraph(runs, 68.2 * MM, _MEANING.size, 1.18, indent=-14 * MM), 14.8 * MM, bottom=0.5 * MM)

"""The report: records through the templates, for the screen or for paper."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial
from typing import Any

from quakesheet.sheet import inline, ledger, verdicts
from quakesheet.sheet.cells import VERDICTS
from quakesheet.sheet.numbers import number_text, quantity_text
from quakesheet.sheet.records import Caution
from quakesheet.sheet.results import Results
from quakesheet.sheet.substitution import value_text
from quakesheet.sheet.units import pretty
from quakesheet.version import __version__

from . import fonts, grids, inputs
from .boxes import clipped, letter
from .ledger import structure_ledgers
from .links import MOST_ON_PAPER, Links
from .outline import Outline
from .pictures import Drawn, Pictures
from .prose import prose
from .stamps.stand_ins import ROWS_TOGETHER, Stamps
from .summary import summary
from .symbols import bound, symbol
from .templates import Templates
from .typesetting import equation, remark

_FONTS_GO_HERE = "/*fonts*/"
_FRONT_MATTER = ("cover.html", "title_block.html", "summary.html", "contents.html", "navigation.html")


@dataclass(frozen=True)
class Paper:
    """The page to lay out, what is then stamped on it, and the fonts of both."""

    page: str
    stamps: Stamps
    font_files: Mapping[fonts.Face, bytes]


class Report:
    """Sets one project's results. `for_screen` says that the HTML is wanted too, so that a figure is drawn once for both."""

    def __init__(
        self,
        results: Results,
        fingerprint: str = "",
        templates: Mapping[str, str] | None = None,
        page: str = "report.html",
        *,
        executor: Executor | None = None,
        drawn: Drawn | None = None,
        for_screen: bool = False,
    ) -> None:
        self.results, self.fingerprint, self.templates, self.page = (
            results,
            fingerprint,
            templates or {},
            page,
        )
        self.outline, self.for_screen = Outline(results), for_screen
        self.map: Callable[..., Iterator[Any]] = executor.map if executor else map
        self.pictures = Pictures(results, {} if drawn is None else drawn, self.map)

    def html(self) -> str:
        """One self-contained page for the screen."""
        self.pictures.order("svg")
        templates = Templates(self.templates, self._vocabulary(paper=False))
        page = templates.render(self.page)
        return self.pictures.put_in(_with_fonts(page, fonts.subsets(set(page)), templates))

    def paper(self) -> Paper:
        """A character that the fonts lack raises MissingGlyph."""
        self.pictures.order()
        vocabulary = self._vocabulary(paper=True)
        stamps = Stamps(vocabulary["links"], vocabulary["changed"])
        templates = Templates(
            self.templates, vocabulary | {"stamps": stamps if self._keeps_our_look else None}
        )
        page = templates.render(self.page)
        fonts.require_glyphs(characters := set(page) | stamps.characters)
        files = fonts.subsets(characters)
        return Paper(_with_fonts(page, files, templates), stamps, files)

    @property
    def _keeps_our_look(self) -> bool:
        """Whether the project's templates leave alone what stamps would set."""
        return all(
            name in _FRONT_MATTER and "<style" not in text.lower() for name, text in self.templates.items()
        )

    def _vocabulary(self, paper: bool) -> dict[str, Any]:
        """All that the templates may use."""
        results, system = self.results, self.results.project.units
        return {
            "paper": paper,
            "version": __version__,
            "fingerprint": self.fingerprint,
            "changed": frozenset(results.project.since.changed if results.project.since else ()),
            "project": results.project,
            "status": results.status,
            "headline": ledger.headline(results),
            "conclusion": ledger.conclusion(results),
            "structure_ledgers": structure_ledgers,
            "exclusion_to_paste": ledger.exclusion_to_paste,
            "tally": verdicts.tally(results),
            "records": results.by_id,
            "warnings": results.of(Caution),
            "outline": self.outline,
            "links": Links(self.outline, paper),
            "summary": summary(self.outline),
            "picture": self.pictures.on_paper if paper else self.pictures.place_of,
            "stamps": None,
            "VERDICTS": VERDICTS,
            "MOST_ON_PAPER": MOST_ON_PAPER,
            "ROWS_TOGETHER": ROWS_TOGETHER,
            "MOST_ROWS": grids.MOST_ROWS,
            "NEAR_LIMIT": verdicts.NEAR_LIMIT,
            "needs_attention": verdicts.needs_attention,
            "both": lambda field: field.both(results),
            "remark": remark,
            "clipped": clipped,
            "equation": partial(equation, results=results),
            "finding": verdicts.finding,
            "figures_to_tell_apart": verdicts.figures_to_tell_apart,
            "list_grids": partial(inputs.list_grids, results=results),
            "number": number_text,
            "difference": verdicts.difference_text,
            "pieces": lambda text: inline.pieces(bound(text), system),
            "plain": lambda text: inline.plain(text, system),
            "prose": prose,
            "quantity": lambda value, measure, figures=4: quantity_text(value, measure, system, figures),
            "relation_sign": verdicts.relation_sign,
            "symbol": symbol,
            "symbol_width": lambda name: letter(symbol(name)).width,
            "table_grids": partial(grids.table_grids, results=results),
            "unit": lambda measure: pretty(measure.shown_in(system)),
            "value": partial(value_text, system=system),
        }


def _with_fonts(page: str, files: Mapping[fonts.Face, bytes], templates: Templates) -> str:
    return page.replace(_FONTS_GO_HERE, templates.render("fonts.css", faces=fonts.embedded(files)), 1)

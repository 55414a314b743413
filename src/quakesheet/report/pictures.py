"""The pictures of a report's figures. An executor draws them while the text is being set.

WeasyPrint is slow to draw SVG. So on paper a line drawing is laid out as a stand-in, a blank image of its shape whose
first pixels name it, and matplotlib's own PDF of it takes that image's place when the sheets are bound.
"""

from __future__ import annotations

import base64
import io
import re
from collections.abc import Callable, Iterator, Sequence
from hashlib import sha256

from markupsafe import Markup

from quakesheet.sheet.measures import System
from quakesheet.sheet.records import Figure
from quakesheet.sheet.results import Results

from .plots.size import WIDTH, inches, is_dense

STAND_IN_DPI = 100
STAND_IN_WIDTH = round(WIDTH * STAND_IN_DPI)

# The last report's pictures in each format, by what they show.
Drawn = dict[tuple[Figure, System], dict[str, bytes]]


class Pictures:
    """Each figure's picture by its id. `drawn` is left holding this report's, for the next."""

    def __init__(
        self, results: Results, drawn: Drawn, spread: Callable[..., Iterator[dict[str, bytes]]]
    ) -> None:
        self._system = results.project.units
        self._spread = spread
        self._figures = {figure.id: figure for figure in results.of(Figure) if figure.shown}
        self._dense = [id for id, figure in self._figures.items() if is_dense(figure)]
        keys = {id: (figure, self._system) for id, figure in self._figures.items()}
        self._files = {id: drawn.get(key, {}) for id, key in keys.items()}
        drawn.clear()
        drawn.update({key: self._files[id] for id, key in keys.items()})
        self._coming: dict[tuple[str, str], Iterator[tuple[str, dict[str, bytes]]]] = {}

    def order(self, *formats: str) -> None:
        """Start drawing what is not yet drawn: line drawings in these formats, and dense figures as PNG."""
        missing = self._missing(formats)
        figures = [self._figures[id] for id in missing]
        drawings = self._spread(_draw, figures, [self._system] * len(figures), list(missing.values()))
        arrivals = zip(missing, drawings, strict=True)
        for id, own_formats in missing.items():
            for format in own_formats:
                self._coming[id, format] = arrivals

    def _missing(self, formats: Sequence[str]) -> dict[str, list[str]]:
        """The formats neither drawn nor ordered, by figure. Dense figures are first, as layout waits for them."""
        wanted: dict[str, Sequence[str]] = {id: ["png"] for id in self._dense}
        for id in self._figures:
            wanted.setdefault(id, formats)
        missing: dict[str, list[str]] = {}
        for id, own_formats in wanted.items():
            for format in own_formats:
                if format not in self._files[id] and (id, format) not in self._coming:
                    missing.setdefault(id, []).append(format)
        return missing

    def place_of(self, id: str) -> Markup:
        """A placeholder for a picture, so that the text need not wait for it. Escaped text cannot imitate one."""
        return Markup("<picture {}>").format(list(self._figures).index(id))

    def put_in(self, page: str) -> str:
        """The page with each placeholder replaced by its picture."""
        ids = list(self._figures)
        return re.sub(r"<picture (\d+)>", lambda place: self.on_screen(ids[int(place[1])]), page)

    def on_screen(self, id: str) -> str:
        """The picture as a data URI."""
        if id in self._dense:
            return _uri("png", self._file(id, "png"))
        return _uri("svg+xml", self._file(id, "svg"))

    def on_paper(self, id: str) -> str:
        """The picture or its stand-in, as a data URI."""
        return self.on_screen(id) if id in self._dense else _stand_in(self._figures[id])

    def standing_behind(self, pixels: bytes) -> bytes | None:
        """The PDF drawing that the stand-in with these pixels stands for, or None if it is no stand-in."""
        for id in self._figures:
            if pixels.startswith(_name(id)):
                return self._file(id, "pdf")
        return None

    def _file(self, id: str, format: str) -> bytes:
        """A figure's picture in one format, waiting for it if it is still being drawn."""
        while format not in self._files[id]:
            arrived, files = next(self._coming[id, format])
            self._files[arrived] |= files
        return self._files[id][format]


def _draw(figure: Figure, system: System, formats: Sequence[str]) -> dict[str, bytes]:
    from .plots.canvas import drawings  # matplotlib is slow to import, and only a process that draws needs it

    return drawings(figure, system, formats)


def _uri(kind: str, data: bytes) -> str:
    return f"data:image/{kind};base64,{base64.b64encode(data).decode()}"


def _name(id: str) -> bytes:
    return sha256(id.encode()).digest()


def _stand_in(figure: Figure) -> str:
    width, height = (round(side * STAND_IN_DPI) for side in inches(figure))
    return stand_in(_name(figure.id), width, height)


def stand_in(name: bytes, width: int, height: int) -> str:
    """The data URI of a blank image whose first pixels are this name."""
    from PIL import Image

    data = io.BytesIO()
    Image.frombytes("L", (width, height), name.ljust(width * height)).save(data, "png")
    return _uri("png", data.getvalue())

"""Lays out HTML on sheets, with WeasyPrint. Layout can fetch nothing but data URIs."""

from __future__ import annotations

import contextlib
import gc
import io
import re
import threading
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from html import escape, unescape
from importlib import import_module
from types import ModuleType, SimpleNamespace
from typing import Any, NamedTuple

from .errors import NoPango, TemplateFault

VARIANT = "pdf/a-3b"
_ONE_AT_A_TIME = threading.Lock()  # threads would share WeasyPrint's caches, and gain nothing

_NO_BOX = SimpleNamespace()  # in place of a link's box


class Place(NamedTuple):
    """A link to an anchor, or the anchor itself, within a stand-in. Its sides are shares of the stand-in's size."""

    anchor: str
    is_anchor: bool
    left: float
    top: float
    right: float
    bottom: float


Places = Mapping[str, Sequence[Place]]  # by the id of the stand-in


@dataclass(frozen=True)
class Marks:
    """The anchors, links and bookmarks of one sheet, as WeasyPrint's `Page` gives them."""

    anchors: dict[str, Any]
    links: list[tuple[str, str, Any]]
    bookmarks: list[Any]


@contextlib.contextmanager
def _collector_paused() -> Iterator[None]:
    """Layout makes millions of objects and frees few, so collecting meanwhile only costs time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@_collector_paused()
def lay_out_run(page: str, places: Places) -> tuple[bytes, list[Marks]]:
    """Lay out a run of sheets, without title blocks.

    Returns the PDF, and each sheet's anchors, links and bookmarks separately, since a link may lead to
    another run.
    """
    marks = []

    def take_marks(sheets: Sequence[Any]) -> None:
        for sheet in sheets:
            marks.append(Marks(sheet.anchors, [link[:3] for link in sheet.links], sheet.bookmarks))
            sheet.anchors = {}
            sheet.links = []
            sheet.bookmarks = []

    return _written(page, places, take_marks), marks


@_collector_paused()
def lay_out_front(page: str, places: Places, later: Sequence[Marks]) -> bytes:
    """The front matter, then a frame for each later sheet: its title block and its marks, and nothing else."""

    def add_marks(sheets: Sequence[Any]) -> None:
        for sheet, marks in zip(sheets[len(sheets) - len(later) :], later, strict=True):
            sheet.anchors |= marks.anchors
            sheet.links += [(*link, _NO_BOX) for link in marks.links]
            sheet.bookmarks += marks.bookmarks

    cited = set(map(unescape, re.findall(r'href="#([^"]*)"', page)))
    frames = []
    for marks in later:
        anchors = "".join(f'<div id="{escape(id)}"></div>' for id in marks.anchors if id in cited)
        frames.append(f'<div class="frame">{anchors}</div>')
    return _written(page + "".join(frames), places, add_marks)


def _written(page: str, places: Places, mark: Callable[[Sequence[Any]], None]) -> bytes:
    """The page as a PDF. `mark` sees its sheets after they are laid out, and before they are written."""
    weasyprint = _weasyprint()
    fetcher = weasyprint.URLFetcher(allowed_protocols={"data"}, fail_on_errors=True)
    try:
        with _ONE_AT_A_TIME:
            document = weasyprint.HTML(string=page, url_fetcher=fetcher).render(pdf_variant=VARIANT)
            for sheet in document.pages:
                _mark_stand_ins(sheet, places)
            mark(document.pages)
            return bytes(document.write_pdf(finisher=_conform, pdf_variant=VARIANT))
    except weasyprint.urls.FatalURLFetchingError as error:
        raise TemplateFault(
            "", None, f"a template may refer to nothing outside the package ({error})"
        ) from None


def _mark_stand_ins(sheet: Any, places: Places) -> None:
    """Put the links and anchors of each stand-in in place of its own anchor."""
    for id in [id for id in sheet.anchors if id in places]:
        left, top, right, bottom = sheet.anchors.pop(id)
        width = right - left
        height = bottom - top
        for one in places[id]:
            box = (
                left + one.left * width,
                top + one.top * height,
                left + one.right * width,
                top + one.bottom * height,
            )
            if one.is_anchor:
                sheet.anchors[one.anchor] = box
            else:
                sheet.links.append(("internal", one.anchor, box, _NO_BOX))


def warm_up(executor: Executor) -> None:
    """Have two workers import what draws and lays out, which takes a second, while the project is computed."""
    for _ in range(2):
        executor.submit(_import_libraries)


def _import_libraries() -> None:
    import_module(".plots.canvas", __package__)
    with contextlib.suppress(NoPango):
        _weasyprint()


def _weasyprint() -> ModuleType:
    try:
        with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
            import weasyprint
    except (OSError, ImportError):
        raise NoPango from None
    module: ModuleType = weasyprint
    return module


def _conform(_: Any, pdf: Any) -> None:
    """Remove what WeasyPrint writes and PDF/A forbids: smoothed images and empty resources."""
    for item in pdf.objects:
        entries = getattr(item, "extra", item)
        if isinstance(entries, dict):
            entries.pop("Interpolate", None)
            _drop_empty(entries, pdf)
            resources = entries.get("Resources")
            if isinstance(resources, dict):
                _drop_empty(resources, pdf)


def _drop_empty(resources: dict[str, Any], pdf: Any) -> None:
    for key in ("Pattern", "Shading"):
        held = resources.get(key)
        if isinstance(held, bytes):  # a reference, such as b"12 0 R"
            held = pdf.objects[int(held.split()[0])]
        if isinstance(held, dict) and not held:
            del resources[key]

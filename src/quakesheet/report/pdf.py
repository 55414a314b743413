"""The report on paper: its runs and its front matter, bound as one PDF/A-3b."""

from __future__ import annotations

import datetime
import io
import mimetypes
from collections.abc import Callable, Mapping, Sequence
from contextlib import ExitStack

import pikepdf

from .document import Report
from .errors import TemplateFault
from .layout import lay_out_front, lay_out_run
from .pictures import STAND_IN_WIDTH, Pictures
from .runs import divided
from .stamps.press import Press
from .stamps.stand_ins import STAMP_WIDTH

_RESOURCES = ("/ExtGState", "/XObject", "/Pattern", "/Shading")


def render_pdf(
    report: Report, embedded: Callable[[], Mapping[str, bytes]] = dict, identifier: bytes | None = None
) -> bytes:
    """The same report always gives the same bytes, on any executor or none.

    `embedded` gives the files to attach. It is called while the front matter is being laid out.
    """
    paper = report.paper()
    front, runs = _front_and_runs(report, paper.page)
    laid = list(report.map(lay_out_run, runs, map(paper.stamps.places_in, runs)))
    later = [sheet for _, marks in laid for sheet in marks]
    fronts = report.map(lay_out_front, [front], [paper.stamps.places_in(front)], [later])
    # That is the longest task, so all else is done beside it.
    formats = ["pdf", "svg"] if report.for_screen else ["pdf"]
    report.pictures.order(*formats)
    press = Press()
    operators = {name: press.operators(stamp) for name, stamp in paper.stamps.made.items()}
    files = embedded()
    with ExitStack() as opened:
        [front_pdf] = fronts
        pdf = _open(front_pdf, opened)
        others = [_open(run, opened) for run, _ in laid]
        _stamp([pdf, *others], operators)
        forms = _fill_frames(pdf, others)
        for name, font in press.fonts(pdf, paper.font_files).items():
            for holder in (pdf.pages[0].obj, *forms):
                holder.Resources.Font[name] = font
        _place_drawings(pdf, report.pictures, opened)
        _attach(pdf, files, _date(report.results.project.date))
        return _saved(pdf, identifier)


def _front_and_runs(report: Report, page: str) -> tuple[str, list[str]]:
    """The HTML of the front matter, and of each run of sheets that can be laid out apart from it."""
    if _has_own_sheets(report):
        return page, []
    return divided(page)


def _open(data: bytes, opened: ExitStack) -> pikepdf.Pdf:
    """Open a PDF in memory, until `opened` is closed."""
    return opened.enter_context(pikepdf.open(io.BytesIO(data)))


def _has_own_sheets(report: Report) -> bool:
    """Whether the project's templates set the sheets. These may then differ, and are laid out in one piece."""
    return any(name == "paper.css" or "@page" in text for name, text in report.templates.items())


def _stamp(parts: Sequence[pikepdf.Pdf], operators: Mapping[str, bytes]) -> None:
    """Draw each stamp wherever its stand-in was drawn. The sheets of a part share their resources."""
    lost = set(operators)
    for part in parts:
        images = part.pages[0].Resources.XObject
        stamps = {}
        for name, image in list(images.items()):
            if not _is_stand_in(image, STAMP_WIDTH):
                continue
            id = image.read_bytes().decode("latin-1")
            if id in operators:
                stamps[f"{name} Do".encode()] = id
                del images[name]
        if not stamps:
            continue
        for sheet in part.pages:
            lines = sheet.Contents.read_bytes().split(b"\n")
            stamped = [operators[stamps[line]] if line in stamps else line for line in lines]
            sheet.Contents.write(b"\n".join(stamped))
            lost.difference_update(map(stamps.get, lines))
    if lost:
        raise TemplateFault(
            "", None, "a line or table would be missing from the PDF: is an element left open?"
        )


def _fill_frames(pdf: pikepdf.Pdf, runs: Sequence[pikepdf.Pdf]) -> list[pikepdf.Object]:
    """Draw each sheet of the runs in its frame. The frames are the last sheets of the PDF."""
    sheets = [sheet for run in runs for sheet in run.pages]
    frames = list(pdf.pages)[len(pdf.pages) - len(sheets) :]
    forms = [pdf.copy_foreign(_as_form(sheet)) for sheet in sheets]
    for number, (frame, form) in enumerate(zip(frames, forms, strict=True)):
        frame.obj.Resources.XObject[f"/Sheet{number}"] = form
        frame.contents_add(f"/Sheet{number} Do\n".encode(), prepend=True)
    return forms


def _place_drawings(pdf: pikepdf.Pdf, pictures: Pictures, opened: ExitStack) -> None:
    """Turn each stand-in into its drawing, which like any image must fill the unit square."""
    for image in [item for item in pdf.objects if isinstance(item, pikepdf.Stream)]:
        if not _is_stand_in(image, STAND_IN_WIDTH):
            continue
        drawing = pictures.standing_behind(image.read_bytes())
        if drawing:
            form = pdf.copy_foreign(_as_form(_open(drawing, opened).pages[0]))
            width = float(form.BBox[2])
            height = float(form.BBox[3])
            used = {key: held for key, held in form.Resources.items() if key in _RESOURCES and len(held)}
            image.stream_dict = pikepdf.Dictionary(
                Type=form.Type, Subtype=form.Subtype, BBox=form.BBox, Resources=pikepdf.Dictionary(used)
            )
            image.Matrix = pikepdf.Object.parse(f"[{1 / width:.9f} 0 0 {1 / height:.9f} 0 0]".encode())
            image.write(form.read_raw_bytes(), filter=pikepdf.Name.FlateDecode)


def _is_stand_in(image: pikepdf.Object, width: int) -> bool:
    return image.get("/Width") == width and image.get("/Filter") == pikepdf.Name.FlateDecode


def _as_form(page: pikepdf.Page) -> pikepdf.Object:
    form = page.obj.Contents
    form.Type = pikepdf.Name.XObject
    form.Subtype = pikepdf.Name.Form
    form.BBox = page.obj.MediaBox
    form.Resources = page.obj.Resources
    return form


def _attach(pdf: pikepdf.Pdf, files: Mapping[str, bytes], date: str) -> None:
    types = mimetypes.MimeTypes()  # Python's own table, not the machine's
    for name, data in sorted(files.items()):
        pdf.attachments[name] = pikepdf.AttachedFileSpec(
            pdf,
            data,
            description=name,
            filename=name,
            mime_type=types.guess_type(name)[0] or "application/octet-stream",
            creation_date=date,
            mod_date=date,
            relationship=pikepdf.Name.Source,
        )
    if files:
        pdf.Root.AF = pikepdf.Array(pdf.attachments[name].obj for name in sorted(files))


def _date(typed: str) -> str:
    """The attachments' date in PDF form. It is the project's date, never the clock's, so that builds repeat."""
    try:
        date = datetime.datetime.fromisoformat(typed)
    except ValueError:
        date = datetime.datetime(1970, 1, 1)
    return f"D:{date.year:04}{date:%m%d%H%M%S}Z"


def _saved(pdf: pikepdf.Pdf, identifier: bytes | None) -> bytes:
    if identifier:
        pdf.trailer.ID = pikepdf.Array([identifier, identifier])
    data = io.BytesIO()
    pdf.save(
        data,
        deterministic_id=True,
        fix_metadata_version=False,
        object_stream_mode=pikepdf.ObjectStreamMode.generate,
    )
    return data.getvalue()

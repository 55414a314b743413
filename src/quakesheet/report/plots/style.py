"""How figures look. Every distinction survives a black-and-white copy."""

from __future__ import annotations

from typing import Any

from quakesheet.report.symbols import symbol
from quakesheet.sheet.inline import Amount, pieces
from quakesheet.sheet.measures import System

INK = "#1a1a1a"
BLUE = "#1f4e79"
RED = "#a8231a"
GREY = "#8a8f96"

SETTINGS: dict[Any, Any] = {
    "font.family": ["STIXGeneral", "DejaVu Sans"],
    "font.size": 9,
    "mathtext.fontset": "stix",
    "axes.edgecolor": INK,
    "axes.linewidth": 0.6,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.titlesize": 9.5,
    "axes.titley": 1.0,  # or each drawing measures the whole panel to place its title
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "axes.formatter.limits": (-4, 7),
    "axes.formatter.use_mathtext": True,
    "grid.color": "#e2e4e8",
    "grid.linewidth": 0.5,
    "hatch.linewidth": 0.4,
    "legend.fontsize": 8.5,
    "legend.edgecolor": "none",
    "legend.framealpha": 0.85,
    "legend.handlelength": 2.4,
    "legend.handletextpad": 0.5,
    "legend.columnspacing": 1.2,
    "xtick.labelsize": 8.5,
    "ytick.labelsize": 8.5,
    "xtick.major.width": 0.6,
    "ytick.major.width": 0.6,
    "text.hinting": "no_hinting",
    "svg.fonttype": "path",
    "svg.hashsalt": "quakesheet",
}

SERIES = [
    {"color": colour, "linestyle": dashes, "linewidth": 1.2}
    for colour, dashes in (
        (BLUE, "solid"),
        ("#b5651d", (0, (5, 2))),
        ("#2e7d5b", (0, (6, 1.5, 1, 1.5))),
        ("#6b3f8c", (0, (1.2, 1.4))),
        ("#555555", (0, (3, 1, 1, 1, 1, 1))),
        ("#2a8fa8", (0, (9, 2))),
    )
]
STROKES: dict[str, dict[str, Any]] = {
    "strong": {"color": INK, "linewidth": 1.6},
    "thin": {"color": INK, "linewidth": 0.6},
    "faint": {"color": "#b4b9c0", "linewidth": 0.5},
    "dashed": {"color": INK, "linewidth": 0.7, "linestyle": (0, (4, 2.5))},
    "limit": {"color": RED, "linewidth": 1.0, "linestyle": (0, (6, 2))},
    "water": {"color": "#2f7fb8", "linewidth": 0.9},
}
MARKERS: dict[str, dict[str, Any]] = {
    "dot": {"marker": "o", "markersize": 3.6, "color": INK},
    "ring": {"marker": "o", "markersize": 5, "color": BLUE, "markerfacecolor": "white"},
    "cross": {"marker": "x", "markersize": 5, "color": INK},
    "square": {"marker": "s", "markersize": 4, "color": "#b5651d"},
    "triangle": {"marker": "^", "markersize": 5, "color": "#2e7d5b"},
    "star": {"marker": "*", "markersize": 8.5, "color": RED},
}
FILLS: dict[str, dict[str, Any]] = {
    "concrete": {"facecolor": "#e3e3e0", "edgecolor": INK, "linewidth": 0.9},
    "void": {"facecolor": "white", "edgecolor": INK, "linewidth": 0.9},
    "water": {"facecolor": "#dcecf7", "edgecolor": "none"},
    "soil": {"facecolor": "#efe3cb", "edgecolor": "#a08a5c", "linewidth": 0.4},
    "silt": {"facecolor": "#d9ccb4", "edgecolor": "#8c7a58", "linewidth": 0.4},
    "rock": {"facecolor": "#cfccc6", "edgecolor": GREY, "linewidth": 0.4},
    "pressure": {"facecolor": "#c5d8ea", "edgecolor": BLUE, "linewidth": 0.6},
    "shade": {"facecolor": "#e6ecf3", "edgecolor": "none"},
    "alert": {"facecolor": "#f3cfcb", "edgecolor": RED, "linewidth": 0.7},
}

_ACCENTS = {"\u0302": r"\hat", "\u0303": r"\tilde", "\u0307": r"\dot", "\u0308": r"\ddot"}


def lettering(text: str, system: System) -> str:
    """Text for matplotlib: symbols become its mathematics, and anything else stays as typed."""
    parts = []
    for piece in pieces(text, system):
        if isinstance(piece, str):
            parts.append(piece.replace("$", r"\$"))
        elif isinstance(piece, Amount):
            parts.append(piece.text.replace("$", r"\$"))
        else:
            parts.append(_mathtext(piece.name))
    return "".join(parts)


def _mathtext(name: str) -> str:
    """A symbol in matplotlib's TeX-like notation."""
    own = symbol(name)
    text = own.base
    if not own.italic:
        text = rf"\mathrm{{{text}}}".replace("_", "")
    if own.accent in _ACCENTS:
        text = rf"{_ACCENTS[own.accent]}{{{text}}}"
    if own.barred:
        text = rf"\bar{{{text}}}"
    text += {"′": r"^{\prime}", "*": "^{*}"}.get(own.mark, "")
    if own.subscript:
        text += rf"_{{\mathrm{{{own.subscript}}}}}"
    return f"${text}$"

"""Moves apart the labels of a drawing that would print over one another."""

from __future__ import annotations

from typing import Any

from matplotlib.text import Annotation, Text

MOST_LABELS = 60
STEP = 9.0  # points: one line of lettering


def separate_labels(canvas: Any) -> bool:
    """Shift each label that meets an earlier one up or down, by the fewest lines that clear it. True if any moved."""
    moved = False
    for axes in canvas.axes:
        labels = [text for text in axes.texts if isinstance(text, Annotation) and text.get_text()]
        if not 1 < len(labels) <= MOST_LABELS:
            continue
        axes.apply_aspect()
        placed: list[Any] = []
        for label in labels:
            label.update_positions(canvas.canvas.get_renderer())
            box = Text.get_window_extent(label).shrunk(1.0, 0.85)
            shifts = {lines: box.translated(0, lines * STEP * canvas.dpi / 72) for lines in (0, 1, -1, 2, -2)}
            lines = next((lines for lines, shift in shifts.items() if not shift.count_overlaps(placed)), 0)
            label.xyann = (label.xyann[0], label.xyann[1] + lines * STEP)
            placed.append(shifts[lines])
            moved |= bool(lines)
    return moved

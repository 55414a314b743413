"""The table of the load effects at every place."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping

from quakesheet.sheet import Column, Sheet, Value, sym

from .effects import Effects, shaking_label

MOST_LISTED = 120  # rows
FEW_PLACES = 2  # more are listed in short: static loads summed after the first, and directions side by side


def effects_table(sheet: Sheet, subject: str, places: Mapping[str, Effects], note: str) -> None:
    """The load effects of these places, by label, less the actions that are zero throughout."""
    if not places:
        return
    actions, few = next(iter(places.values())).actions, len(places) <= FEW_PLACES
    sources = {} if few else _sole_directions(places.values())
    rows = [
        (label, load, row)
        for number, (label, effects) in enumerate(places.items())
        for load, row in (
            *_static_rows(effects, itemised=few or number == 0),
            *_seismic_rows(effects, sources),
        )
    ]
    if sources:
        note += (
            " Each seismic effect comes from one direction of shaking: "
            + "; ".join(
                f"{' and '.join(sym(actions[i].symbol) for i in sources if sources[i] == along)} from {along}"
                for along in sorted(set(sources.values()))
            )
            + "."
        )
    if len(rows) > MOST_LISTED:
        note += f" These are the first {MOST_LISTED} rows of {len(rows):,}; the results file has them all."
    kept = [i for i in range(len(actions)) if any(row[i].si for _, _, row in rows)] or [0]
    columns = [
        Column(subject),
        Column("Load"),
        *(Column("", actions[i].measure, actions[i].symbol) for i in kept),
    ]
    cells: list[list[Value | str]] = [
        [label, load, *(row[i] for i in kept)] for label, load, row in rows[:MOST_LISTED]
    ]
    sheet.table("effects", "Load effects", columns, cells, note=note)


def _static_rows(effects: Effects, itemised: bool) -> Iterator[tuple[str, list[Value]]]:
    if itemised or len(effects.loads) == 1:
        yield from effects.loads.items()
    if len(effects.loads) > 1:
        yield "all static", list(effects.static.values())


def _seismic_rows(effects: Effects, sources: Mapping[int, str]) -> Iterator[tuple[str, list[Value]]]:
    """A row for each direction; or one for the earthquake, if each action has a direction of its own."""
    for quake, rows in effects.shaking.items():
        if sources:
            yield (
                quake,
                [max(each, key=lambda value: abs(value.si)) for each in zip(*rows.values(), strict=True)],
            )
        else:
            yield from ((shaking_label(quake, direction), row) for direction, row in rows.items())


def _sole_directions(places: Collection[Effects]) -> dict[int, str]:
    """The one direction of shaking that gives each action, by its index. Empty unless several never overlap."""
    acting = {
        (index, direction)
        for effects in places
        for rows in effects.shaking.values()
        for direction, row in rows.items()
        for index, value in enumerate(row)
        if value.si
    }
    sources = dict(sorted(acting))
    directions = set(sources.values())
    return sources if len(sources) == len(acting) and len(directions) > 1 and "" not in directions else {}

"""The order in which a pushed structure cracks, yields and fails."""

from quakesheet.mechanics.nonlinear.fibres import FAILURES
from quakesheet.sheet import Column, Sheet
from quakesheet.sheet.figures import Panel
from quakesheet.sheet.measures import DISPLACEMENT, FORCE, RATIO

from .drawing import marked_panel, marks
from .push import Push

MOST_ROWS = 20
WORDS = {
    "cracking": "Concrete cracks",
    "yield": "Yields",
    "crushing": "Concrete crushes",
    "fracture": "Bars break",
    "rotation capacity": "Reaches its rotation capacity",
}


def sequence(push: Push) -> list[tuple[float, str, str]]:
    """State, zone and event up to failure: the first crack, then each zone's first yield or failure."""
    first: dict[tuple[str, str], float] = {}
    for site, events in push.events.items():
        for event, state in events.items():
            key = push.model.zones[site].label, event
            if event in WORDS and round(state, 6) <= push.last_sound:
                first[key] = min(round(state, 6), first.get(key, state + 1))
    ordered = sorted(((state, *key) for key, state in first.items()), key=lambda each: each[0])
    cracks = [each for each in ordered if each[2] == "cracking"]
    return [each for each in ordered if each not in cracks[1:]]


def write_sequence(sheet: Sheet, push: Push) -> None:
    """The table of events."""
    events = sequence(push)
    rows: list[list[str | float]] = []
    for number, (state, label, event) in enumerate(events, 1):
        words = WORDS[event]
        if state == 0:
            words += " under the static load"
        rows.append([number, label, words, push.displacement(state), push.shear(state)])
    if not rows:
        sheet.text("Nothing cracks or yields in the push.")
        return
    columns = [
        Column("No.", RATIO),
        Column("Where"),
        Column("Event"),
        Column("Displacement", DISPLACEMENT, figures=3),
        Column("Base shear", FORCE),
    ]
    note = f"The first {MOST_ROWS - 1} and the last of {len(rows)} events." if len(rows) > MOST_ROWS else ""
    if sum("cracking" in own for own in push.events.values()) > 1:
        note += " Only the first crack is listed; a later one may show as a drop in the curve."
    sheet.table(
        "sequence", "Sequence of events", columns, [*rows[:-1][: MOST_ROWS - 1], rows[-1]], note=note.strip()
    )


def damage_panel(push: Push, state: float, title: str) -> Panel:
    """The frame, with the worst that has happened to each site by a state."""
    met = {
        site: {event for event, when in events.items() if round(when, 6) <= state}
        for site, events in push.events.items()
    }
    failed = {site for site, events in met.items() if events & set(FAILURES)}
    yielded = {site for site, events in met.items() if "yield" in events} - failed
    cracked = {site for site, events in met.items() if "cracking" in events} - yielded - failed
    model = push.model
    layers = (
        marks(model, cracked, "Cracked", "ring")
        + marks(model, yielded, "Yielded", "square")
        + marks(model, failed, "Failed", "cross")
    )
    return marked_panel(model, layers, title)

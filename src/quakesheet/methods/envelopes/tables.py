"""What a reviewer needs to follow one member: its response matrix, its safety factors and the contact."""

from __future__ import annotations

import numpy as np

from quakesheet.mechanics.arrays import Floats
from quakesheet.mechanics.governing import indices_of_greatest
from quakesheet.provisions.envelopes import FACTOR_AT_LIMIT
from quakesheet.provisions.sources import PEER
from quakesheet.sheet import Column, Sheet, Value, amount, sym
from quakesheet.sheet.measures import ANGLE, DETAIL, PERCENT, RATIO

from .assessment import Assessment, EnvelopeOutcome
from .strength import SectionStrength, symbol_of

WIDEST = 4  # responses that fit side by side in a table
MOST_MODAL_ROWS = 12
SLIGHT = 0.005  # of the greatest modal response of its kind
NOISE = 5e-10  # likewise: what symmetry should have made zero
HOW_COMBINED = (
    f"A peak is the root of the sum of {sym('rho_ij')} {sym('R_i')} {sym('R_j')} over the ground components and all "
    f"pairs of modes, where {sym('R')} is a mode's response to the component and {sym('rho_ij')} the modes' "
    f"correlation. The same sum with {sym('R_j')} of another response, over the two peaks, is the correlation with it."
)
Row = list[Value | float | str | None]


def tabulate_modes(sheet: Sheet, assessment: Assessment) -> None:
    """The signed modal responses that weigh most, for a member whose modes are not among the typed inputs."""
    demand = assessment.demand
    if len(assessment.strength.responses) > WIDEST:
        return
    acting = np.stack([demand.under(0, 0), demand.under(0, 1), demand.under(2, 2)], axis=1)
    peaks = np.abs(acting).max(axis=(0, 1))
    weights = (np.abs(acting) / np.where(peaks > 0, peaks, 1)).max(axis=2)
    given = [(int(mode), int(axis)) for mode, axis in np.argwhere(weights > NOISE)]
    ranked = [given[index] for index in indices_of_greatest(weights[weights > NOISE], MOST_MODAL_ROWS)]
    listed = sorted(place for place in ranked if weights[place] > SLIGHT)
    note = "Under the major component's spectrum along x and along y"
    note += ", and the vertical one along z." if acting[:, 2].any() else "."
    if len(listed) < len(given):
        note += f" These are the {len(listed)} greatest of {len(given):,}."
    if listed:
        sheet.table(
            "modes",
            f"Signed modal responses: {assessment.name}",
            [Column("Mode"), Column("Shaken along"), *_response_columns(assessment)],
            [[str(mode + 1), "xyz"[axis], *acting[mode, axis]] for mode, axis in listed],
            note=note,
        )


def tabulate_responses(sheet: Sheet, assessment: Assessment) -> None:
    """Static value, peaks and critical angle of each response, and their correlation."""
    demand = assessment.demand
    options = assessment.options
    responses = assessment.strength.responses
    ellipsoid = demand.at_angle(options.angle.si)
    union = demand.over_angles(*options.angles)
    peaks = ellipsoid.peaks
    axes = np.eye(len(responses))
    products = np.outer(peaks, peaks)
    correlation = ellipsoid.matrix(options.angle.si) / np.where(products > 0, products, np.nan)
    rows: list[Row] = []
    for index, (name, measure) in enumerate(responses.items()):
        part = sheet.quiet().part(f"response.{name}")
        largest = union.peaks[index]
        critical = None
        if union.scaled(axes[index]).turns:
            angle = union.critical_angle(axes)[index]
            critical = part.computed(
                "critical_angle", angle, ANGLE, f"Critical angle of {name}", "PEER Eq. 3.31"
            )
        found = [
            part.computed("static", demand.static[index], measure, f"Static {name}", "As given to the check"),
            part.computed("peak", peaks[index], measure, f"Peak of {name}", "PEER Eq. 2.26"),
            part.computed("largest", largest, measure, f"Largest peak of {name}", "PEER Eq. 3.33"),
        ]
        shown = [*found, critical] if union.turns else found[:2]
        rows.append([sym(symbol_of(name)), *shown, *np.round(correlation[index, :WIDEST], 4)])
    at = f" at {options.angle}" if union.turns else ""
    columns = [Column("Response"), Column("Static"), Column(f"Peak{at}")]
    if union.turns:
        columns += [Column("Largest peak"), Column("Its angle", ANGLE, figures=3)]
    columns += [Column(f"With {sym(symbol_of(name))}", RATIO, figures=3) for name in list(responses)[:WIDEST]]
    sheet.table(
        "responses",
        f"Responses, and their correlation{at}: {assessment.name}",
        columns,
        rows,
        reference=PEER("Eq. 2.25, 3.31"),
        note=HOW_COMBINED,
    )


def tabulate_outcomes(sheet: Sheet, assessment: Assessment, outcomes: list[EnvelopeOutcome]) -> None:
    """Each envelope's safety factor, critical point and required steel."""
    beside = len(assessment.strength.responses) <= WIDEST
    columns = [Column("Envelope"), Column("Safety factor", RATIO, "lambda_star")]
    rows: list[Row] = [[outcome.title, outcome.factor] for outcome in outcomes]

    def add_column(column: Column, cells: Row) -> None:
        columns.append(column)
        for row, cell in zip(rows, cells, strict=True):
            row.append(cell)

    angles: Row = [outcome.angle for outcome in outcomes]
    if any(angles):
        add_column(Column("Angle", ANGLE, "theta", 3), angles)
    if beside:
        for index, column in enumerate(_response_columns(assessment)):
            add_column(column, _critical_values(outcomes, index))
    if assessment.deciding.ratio is not None:
        add_column(Column("Required", PERCENT, "rho_star"), [outcome.ratio for outcome in outcomes])
    deciding = outcomes.index(assessment.deciding)
    roles: Row = ["Information"] * len(outcomes)
    roles[deciding] = "Decides"
    add_column(Column("Role"), roles)
    note = "A critical point is on the envelope as it stands, static part included."
    if len(outcomes) > len(assessment.outcomes):
        note += (
            " The first of the rectangle's rows is its worst corner; the second, the corner nearest the "
            "ellipsoid's point."
        )
    title = f"Safety factors and critical points: {assessment.name}"
    sheet.table("envelopes", title, columns, rows, reference=PEER("6.3"), emphasis=[deciding], note=note)
    if not beside:
        _tabulate_critical_points(sheet, assessment, outcomes)


def _critical_values(outcomes: list[EnvelopeOutcome], response: int) -> Row:
    """One response at the critical point of each envelope."""
    return [outcome.point[response] for outcome in outcomes]


def _tabulate_critical_points(sheet: Sheet, assessment: Assessment, outcomes: list[EnvelopeOutcome]) -> None:
    """A row for each response, where there are too many for a column each."""
    columns = [Column("Response"), *(Column(outcome.title) for outcome in outcomes)]
    rows: list[Row] = []
    for index, name in enumerate(assessment.strength.responses):
        rows.append([name, *_critical_values(outcomes, index)])
    sheet.table("critical", "Critical points", columns, rows)


def tabulate_contact(sheet: Sheet, assessment: Assessment) -> None:
    """The point of contact, and an account of the capacity there that can be checked by hand."""
    contact = assessment.deciding.contact
    strength = assessment.strength
    static = assessment.demand.static
    if not 0 < contact.factor < np.inf:
        return
    if contact.limit is not None:
        _work_limit(sheet, assessment, contact.limit)
    if len(strength.responses) > WIDEST:
        return
    touch = static + contact.factor * contact.seismic
    rows: list[Row] = [
        ["Static state", *static],
        ["Seismic part of the critical point", *contact.seismic],
        [f"Contact: static state + {sym('lambda_star')} × seismic part", *touch],
    ]
    note = ""
    if isinstance(strength, SectionStrength) and contact.facet is not None:
        more, note = _exact_state(sheet, assessment, strength, touch)
        rows += more
    columns = [Column(""), *_response_columns(assessment)]
    title = "Where the deciding envelope meets the capacity"
    sheet.table("contact", title, columns, rows, emphasis={2, len(rows) - 1}, note=note)


def _response_columns(assessment: Assessment) -> list[Column]:
    return [Column("", measure, symbol_of(name)) for name, measure in assessment.strength.responses.items()]


def _exact_state(
    sheet: Sheet, assessment: Assessment, strength: SectionStrength, touch: Floats
) -> tuple[list[Row], str]:
    """The section analysed directly at the contact: a check on the facets of the surface."""
    contact = assessment.deciding.contact
    surface = strength.surface
    state = surface.state_at(contact)
    concrete, bars = surface.section.shares(float(state.angle), float(state.depth))
    factor = float(surface.reduction.at(state.steel_strain))
    exact = factor * (concrete + bars)
    normal = surface.normal_at(contact)
    shift = normal @ (exact - touch) / (normal @ (touch - assessment.demand.static))
    error = sheet.quiet().computed(
        "facet_error",
        round(float(shift), 5),
        PERCENT,
        "Change in the safety factor on the exact surface",
        "Distance from the contact to the exact state, across the surface",
    )
    total = "Strength: their sum"
    if factor != 1:
        total += f" × {amount(factor, RATIO)}"
    note = (
        f"The last three rows analyse the section directly. Compression grows towards {amount(float(state.angle), ANGLE)} "
        f"from x, the neutral axis is {amount(float(state.depth), DETAIL)} deep, and the farthest bar has a tensile "
        f"strain of {amount(float(state.steel_strain), RATIO)}. The surface has {len(surface.facets):,} "
        f"flat facets; the exact one would change {sym('lambda_star')} by about {error}."
    )
    return [["Concrete", *concrete], ["Bars, less the concrete displaced", *bars], [total, *exact]], note


def _work_limit(sheet: Sheet, assessment: Assessment, limit: int) -> None:
    meaning = assessment.strength.limits[limit]
    contact = assessment.deciding.contact
    sheet.text(f"The limit that governs is {meaning.title}.")
    if meaning.bound is None:
        return
    part = sheet.part("limit")
    measure = meaning.bound.measure
    static = part.computed(
        "s_0",
        meaning.sense * float(contact.normal @ assessment.demand.static),
        measure,
        "Static value of the limited sum",
        "Sum of the limit's terms",
        symbol="s_0",
    )
    peak = part.computed(
        "X_alpha",
        float(contact.normal @ contact.seismic),
        measure,
        "Seismic peak of the limited sum",
        "Size of that sum at the seismic part of the critical point",
        symbol="X_alpha",
    )
    part.step(FACTOR_AT_LIMIT, b=meaning.bound, s_0=static, X_alpha=peak)

"""`kind = "displacement_ductility"`: the displacement-based evaluation of a cantilever (EM 5-3, 6-5a, D-7)."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from quakesheet.calcs.frame import screen_nonlinear as screen
from quakesheet.chapters.context import Context
from quakesheet.chapters.earthquakes import Earthquake
from quakesheet.chapters.sections import DrawnSection
from quakesheet.mechanics.arrays import Floats
from quakesheet.mechanics.frame.statics import solve
from quakesheet.mechanics.nonlinear.moment_curvature import moment_curvature
from quakesheet.methods.frames.checks import strongest
from quakesheet.methods.frames.modes import leading_mode
from quakesheet.methods.members import MomentStrength, displacement_factor, moment_strength
from quakesheet.methods.members.cracking import ALIKE, STRAIN_COMPATIBILITY, equilibrium
from quakesheet.methods.members.member import NominalMoments, about, uniaxial
from quakesheet.methods.yielding.gaps import (
    both_senses,
    leave_open_unless_justified,
    leave_other_places_open,
    warn_of_unused_justification,
)
from quakesheet.methods.yielding.given_hinges import depth_in_bending, leave_long_hinges_open
from quakesheet.methods.yielding.inputs import Evaluation
from quakesheet.methods.yielding.left_out import LeftOut, elastic_response
from quakesheet.methods.yielding.materials import Materials, materials_of
from quakesheet.methods.yielding.model_limits import judge_model_limits
from quakesheet.methods.yielding.shear import ShearChecks
from quakesheet.methods.yielding.shear_demands import ShearForces
from quakesheet.methods.yielding.strengths import Strengths
from quakesheet.methods.yielding.subject import LoadedStructure, goals, in_words, subject_of
from quakesheet.methods.yielding.verdict import CLAUSES
from quakesheet.methods.yielding.zones import HINGE_LAYERS, hinge_length, is_light
from quakesheet.project.fields import Invalid, Length, entry
from quakesheet.provisions import ductility, nonlinear
from quakesheet.provisions.sources import EM
from quakesheet.sheet import Column, Sheet, Tag, Value, amount
from quakesheet.sheet.measures import CURVATURE, FORCE, LENGTH, MOMENT, RATIO, TIME

__all__ = ["TITLE", "Inputs", "run", "screen"]

TITLE = "Displacement-based evaluation"
SPECTRUM = "Response spectrum analysis along this direction, plus any static moment"
SENSES = (1, -1)
OF_FLEXURE = (Tag.FLEXURE, Tag.NONLINEAR_STATIC)
ADVICE = "Go on to a pushover (6-5b), or strengthen the hinge."


class Inputs(Evaluation):
    """A tower, or a frame that is one upright column, with a hinge at its foot."""

    direction: Literal["x", "y"] = entry("Direction of the sway", default="x")
    height: Length | None = entry(
        "Height above the hinge; by default the model's", "l", default=None, above=0
    )


@dataclass(frozen=True)
class Cantilever:
    """The foot of a cantilever that sways along the ground's `direction` and bends about its section's `axis`."""

    subject: LoadedStructure
    section: DrawnSection
    direction: int
    axis: int
    static: Floats  # (elements, 2, 6)

    @property
    def height(self) -> float:
        """Above the hinge."""
        frame = self.subject.frame
        return float(frame.coordinates[:, 2].max() - frame.coordinates[frame.members.ends[0, 0], 2])


@dataclass(frozen=True)
class Capacity:
    """The records that the demand is held against."""

    nominal: dict[int, Value]  # the moment in each sense, +1 and -1
    yield_displacement: Value
    ductility: Value


def run(sheet: Sheet, inputs: Inputs, context: Context) -> None:
    """The capacity of the hinge, then the demand of each earthquake."""
    sheet.tag(Tag.NONLINEAR_STATIC)
    column = _cantilever(subject_of(sheet, inputs, context), "xy".index(inputs.direction))
    asked = goals(sheet, inputs, context)
    capacity = _write_capacity(sheet, inputs, column, context)
    structure = column.subject.structure
    first = structure.modes.periods[leading_mode(structure, column.direction)]
    title = f"Period of the first mode along {inputs.direction}"
    period = sheet.quiet(not asked).computed("T", first, TIME, title, "Modes of the linear model", symbol="T")
    for quake, level in asked:
        if level == "collapse_prevention":
            raise Invalid("collapse prevention needs a pushover (EM 6-5a)", "performance", quake.name)
        part = sheet.part(quake.name, f"Under the {quake.name}: {in_words(level)}", CLAUSES[level])
        _write_demand(
            part,
            column,
            capacity,
            period,
            quake,
            level,
            worked=quake is strongest([each for each, _ in asked]),
        )
    if asked:
        _leave_short_height_open(sheet, inputs, column)
        judge_model_limits(sheet, inputs, context, column.subject, [quake for quake, _ in asked])
        leave_other_places_open(sheet, column.subject, both_senses([column.direction]))
    warn_of_unused_justification(sheet, inputs)


def _leave_short_height_open(sheet: Sheet, inputs: Inputs, column: Cantilever) -> None:
    """A shorter cantilever has more ductility by the formulas."""
    if inputs.height and inputs.height.si < 0.99 * column.height:
        leave_open_unless_justified(
            sheet,
            inputs,
            "height",
            f"The height given, {inputs.height}, is less than the model's {amount(column.height, LENGTH)}, which "
            "raises the ductility capacity.",
            advice="Leave out `height`.",
            reference=EM("D-7"),
        )


def _cantilever(subject: LoadedStructure, direction: int) -> Cantilever:
    frame = subject.frame
    section = subject.reinforced.get(0)
    starts = frame.coordinates[frame.members.ends[:, 0], 2]
    upright = np.ptp(frame.coordinates[:, :2], axis=0).max() < 1e-9 and frame.spans[0, 2] > 0
    if not upright or starts[0] > starts.min() or frame.fixed[frame.members.ends[:, 1], direction].any():
        if direction not in subject.structure.axes:
            raise Invalid("a plane frame sways along x only", "structure")
        raise Invalid(
            "this method is for a cantilever (EM 6-5), listed from its foot up: use a pushover", "structure"
        )
    if section is None:
        raise Invalid("the lowest member needs a reinforced section", "structure")
    axis = int(abs(frame.members.x_axes[0, direction]) > 0.7)
    return Cantilever(
        subject, section, direction, axis, solve(subject.structure.system, subject.loads).forces.round(3)
    )


def _write_capacity(sheet: Sheet, inputs: Inputs, column: Cantilever, context: Context) -> Capacity:
    section = column.section
    materials = materials_of(context, section)
    depth = depth_in_bending(section, column.axis)
    sheet.heading(f"The hinge at the foot, in section {section.name}", EM("D-7"))
    method = "Static analysis" if inputs.gravity else "Left out"
    axial = sheet.quiet().computed(
        "P", column.static[0, 0, 0], FORCE, "Axial load at the foot", method, symbol="P"
    )
    strength, nominal = _write_strength(sheet, column, axial)
    l_p = hinge_length(sheet, section, strength.ratio, inputs.hinge_length, "the foot")
    if l_p.si > 1.001 * depth.si and not is_light(strength.ratio):
        leave_long_hinges_open(sheet, inputs, ["the foot"])
    phi_y = sheet.step(nonlinear.YIELD_CURVATURE, epsilon_y=materials.yield_strain, h=depth)
    phi_u = _write_ultimate_curvature(sheet, column, materials, axial, depth)
    sheet.step(nonlinear.ULTIMATE_ROTATION, phi_u=phi_u, l_p=l_p)

    sheet.heading("Displacement capacity", EM("5-3, D-7"))
    height = inputs.height or sheet.computed(
        "l", column.height, LENGTH, "Height above the hinge", "From the model", symbol="l"
    )
    if l_p.si > height.si / 2:
        raise Invalid("the hinge may be at most half as long as the cantilever", "hinge_length")
    delta_y = sheet.step(nonlinear.YIELD_DISPLACEMENT, phi_y=phi_y, l=height)
    delta_u = sheet.step(
        nonlinear.ULTIMATE_DISPLACEMENT, delta_y=delta_y, phi_u=phi_u, phi_y=phi_y, l_p=l_p, l=height
    )
    capacity = sheet.step(nonlinear.DUCTILITY_CAPACITY, delta_u=delta_u, delta_y=delta_y)
    if is_light(strength.ratio) or column.subject.is_light_tower(0):
        note = (
            "The manual's pushover of its example tower gives far smaller displacements than these formulas."
        )
        capacity = sheet.step(
            nonlinear.ALLOWED_DUCTILITY, mu_u=capacity, note=f"{nonlinear.LIGHT_NOTE} {note}"
        )
    return Capacity(nominal, delta_y, capacity)


def _write_ultimate_curvature(
    sheet: Sheet, column: Cantilever, materials: Materials, axial: Value, depth: Value
) -> Value:
    """D-7's curvature at fracture of the bars, or that at which the concrete crushes if it is less."""
    phi_u = sheet.step(nonlinear.ULTIMATE_CURVATURE, epsilon_u=materials.fracture_strain, h=depth)
    fibres = materials.fibres(column.section, column.axis, HINGE_LAYERS)
    curves = [moment_curvature(each, axial.si) for each in (fibres, fibres.flipped())]
    least, failure = min((curve.at(curve.failure)[0], curve.failure) for curve in curves)
    if failure == "crushing" and least < phi_u.si:
        title = "Ultimate curvature, as the concrete crushes before the bars break"
        return sheet.computed(
            "phi_c", least, CURVATURE, title, "Fibres on plane sections", symbol="phi_u", reference=EM("5-2c")
        )
    sheet.text(f"For comparison, fibres give {failure} at a curvature of {amount(least, CURVATURE)}.")
    return phi_u


def _write_strength(
    sheet: Sheet, column: Cantilever, axial: Value
) -> tuple[MomentStrength, dict[int, Value]]:
    """The strength in the sense that is the more lightly reinforced, and the nominal moment in each sense."""
    axis = "xy"[column.axis]
    moments = NominalMoments(column.section, uniaxial(axial.si))
    sizes = {sense: moments.moment(about(axis, sense), axial.si) for sense in SENSES}
    differ = abs(sizes[1] - sizes[-1]) > ALIKE * sizes[1]
    strength = moment_strength(
        sheet.quiet(), column.section, axial, axis, moments, "M_N_light" if differ else "M_N"
    )
    cells = {
        "Axial load": axial,
        "Nominal moment": strength.nominal,
        "Cracking moment": strength.cracking,
        "Nominal / cracking": strength.ratio,
    }
    columns = [Column(head, cell.measure, cell.symbol) for head, cell in cells.items()]
    title = f"Strength at the foot, about {axis}"
    note = strength.nominal.note
    sheet.table("strength", title, columns, [cells.values()], reference=EM("5-2i, Eq. 4-5"), note=note)
    if not differ:
        return strength, dict.fromkeys(SENSES, strength.nominal)
    nominal: dict[int, Value] = {}
    weaker = min(SENSES, key=sizes.__getitem__)
    for sense, name, which in ((weaker, "M_N", "weaker"), (-weaker, "M_N_strong", "stronger")):
        nominal[sense] = sheet.computed(
            name,
            sizes[sense],
            MOMENT,
            f"Nominal moment about {axis} in the {which} sense",
            STRAIN_COMPATIBILITY,
            symbol="M_N",
            reference=EM("5-2i"),
            uses=[axial],
            note=equilibrium(column.section, moments.state(about(axis, sense), axial.si)),
        )
    return strength, nominal


def _require_hinge_at_foot(sheet: Sheet, column: Cantilever, peaks: Floats, quake: Earthquake) -> None:
    """The formulas do not hold if a section higher up yields before the foot does."""
    swing = peaks * (np.arange(6) == 1 + column.axis)
    strengths = Strengths(column.subject, column.subject.members)
    ratios = strengths.ratios(np.array([column.static + swing, column.static - swing]))
    if ratios.max() > max(1.0, 1.001 * ratios[0]):
        cause = (
            f"{strengths.worst(ratios)} yields first, at {amount(ratios.max(), RATIO, figures=3)} times its "
            "nominal moment: use a pushover"
        )
        sheet.require(
            "foot",
            None,
            "The hinge forms at the foot",
            cause,
            reference=EM("6-5"),
            earthquake=quake.name,
            tags=OF_FLEXURE,
        )


def _write_demand(
    sheet: Sheet,
    column: Cantilever,
    capacity: Capacity,
    period: Value,
    quake: Earthquake,
    level: nonlinear.Performance,
    worked: bool,
) -> None:
    peaks = column.subject.elastic_forces(quake)[column.direction]
    moment = (0, 0, 1 + column.axis)
    demands = {sense: sense * column.static[moment] + peaks[moment] for sense in SENSES}
    ratios = {sense: demands[sense] / capacity.nominal[sense].si for sense in SENSES}
    governing = max(SENSES, key=ratios.__getitem__)
    M_D = sheet.computed(
        "M_D",
        demands[governing],
        MOMENT,
        "Elastic moment at the foot",
        SPECTRUM,
        symbol="M_D",
        uses=[quake.Sa_max],
    )
    ratio = sheet.step(ductility.STRENGTH_RATIO, M_D=M_D, M_N=capacity.nominal[governing])
    demand = sheet.step(
        ductility.DUCTILITY_DEMAND, C_1=displacement_factor(sheet, ratio, period, quake), SR=ratio
    )
    sheet.step(nonlinear.DISPLACEMENT_DEMAND, mu_D=demand, delta_y=capacity.yield_displacement)
    limit = capacity.ductility
    if level == "serviceability":
        limit = sheet.lookup(
            "mu_C",
            min(1.0, limit.si),
            RATIO,
            "Ductility of an elastic response",
            CLAUSES[level],
            symbol="mu_C",
        )
    title = f"Displacement ductility, for {in_words(level)}"
    sheet.check(
        "ductility",
        demand,
        title,
        at_most=limit,
        reference=EM("6-5a"),
        earthquake=quake.name,
        advice=ADVICE,
        tags=[Tag.DISPLACEMENT, *OF_FLEXURE],
    )
    _require_hinge_at_foot(sheet, column, peaks, quake)
    foot = {column.subject.structure.elements[0]}
    checks = ShearChecks(column.subject, quake, demand, foot if ratio.si > 1 else set(), worked)
    over_stronger = max(demands.values()) / max(moment.si for moment in capacity.nominal.values())
    _check_shaft(sheet, column, checks, over_stronger, set() if level == "serviceability" else foot)


def _check_shaft(
    sheet: Sheet, column: Cantilever, checks: ShearChecks, ratio: float, may_yield: set[str]
) -> None:
    """Shear, and what the hinge does not limit. `ratio` is the foot's moment over its strength in the stronger sense."""
    subject = column.subject
    quake = checks.quake
    # 5-2d(2): the elastic shear, but no more than 1.5 times that at the nominal moment.
    share = nonlinear.OVERSTRENGTH / max(ratio, nonlinear.OVERSTRENGTH)
    shears = np.abs(column.static) + share * subject.elastic_forces(quake)[column.direction]
    method = "Elastic shear, up to 1.5 times that at the nominal moment"
    checks.write(sheet, ShearForces(shears, column.static[..., 0], method=method))

    elastic = elastic_response(subject, quake, column.direction)
    swing = elastic.first_mode / max(ratio, 1.0)
    reached = np.array([column.static, column.static + swing, column.static - swing])
    left_out = LeftOut(subject, quake, elastic, reached, elastic.first_mode, 1 / max(ratio, 1.0))
    left_out.check_shear(sheet, checks, shears)
    left_out.leave_flexure_open(sheet, [], may_yield)

"""An arch dam whose contraction, lift and peripheral joints open."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial, reduce
from operator import or_

import numpy as np

from quakesheet.chapters.context import Context
from quakesheet.chapters.motions import Motion, SignCase, sign_cases
from quakesheet.chapters.motions.histories import history_line
from quakesheet.mechanics.arch.model import Assembly
from quakesheet.mechanics.arch.response import CANTILEVER, PRINCIPAL, Envelope, JointedDam, JointedResponse
from quakesheet.mechanics.arch.splitting import split
from quakesheet.mechanics.governing import greatest
from quakesheet.mechanics.joints.body import Rayleigh
from quakesheet.methods.joints.convergence import (
    ANY_RUN,
    ConvergenceStudy,
    JointRun,
    TrackedResult,
    run_suite,
    study,
    write_convergence,
)
from quakesheet.methods.joints.stepping import METHOD, Advance, JointTrial, write_damping
from quakesheet.provisions.joints import JOINT_STIFFNESS
from quakesheet.provisions.sources import EM
from quakesheet.sheet import Column, Sheet, Tag, Value, amount
from quakesheet.sheet.figures import Axis, Layer, Panel, Rule
from quakesheet.sheet.measures import DISPLACEMENT, LENGTH, PERCENT, STRESS, TIME

from .figures import draw_stresses, worst_facet
from .linear import check_compression
from .meshing import Surface
from .model import COMPONENTS, ArchModel
from .tables import DISPLACEMENT_COLUMN, STRESS_COLUMNS, peaks

DAMPED_MODE = 10  # F-9d
APPARENT_STRENGTH = 2.0  # times the static tensile strength, as in Table F-2


@dataclass(frozen=True, eq=False)
class Arrangement:
    """One arrangement of joints, and its runs."""

    title: str
    joints: list[Surface]
    runs: list[JointRun[JointedResponse]]

    def of(self, *families: str) -> list[int]:
        """Which of the joints are of these kinds."""
        return [index for index, joint in enumerate(self.joints) if joint.family in families]

    def keyed_opening(self, response: JointedResponse) -> float:
        """The widest gap in a contraction joint."""
        return float(response.openings[self.of("contraction")].max(initial=0.0))

    @property
    def envelope(self) -> Envelope:
        """The envelope of stress over all the runs."""
        return reduce(or_, (run.envelope for _, run in self.runs))


def write_joints(
    sheet: Sheet, context: Context, model: ArchModel, worst_cases: dict[Motion, SignCase], damping: Value
) -> None:
    """The settings that all arrangements share, then each arrangement. `worst_cases` are the linear ones."""
    inputs = model.inputs
    part = sheet.part("joints", "Joints that open", EM("6-6c"))
    sheet.tag(Tag.NONLINEAR_DYNAMIC)
    part.text(
        "Past the linear criteria the manual judges the dam by the opening of its joints and by compression, not by "
        "tension; the linear checks stay on the record. The concrete stays elastic. A joint carries compression, "
        "and tension up to its strength until it first opens. "
        "The static loads come first, and may open it too."
    )
    if inputs.permutations == "worst_linear":
        text = (
            "With joints, each motion is run only in the sign case that gave the most arch tension without them. "
            "Another of the manual's sign cases may open the joints further."
        )
        part.warn("signs", text, EM("3-2e"))
    part.assume(
        "keyed",
        "The arch dam's joints are keyed: they can open, but never slip, and no water presses them open. "
        "The stability of a block that open joints set free, and of rock blocks in the abutments, needs a "
        "separate analysis.",
        EM("6-6c(2), F-12b"),
    )
    size = np.sqrt(model.dam.facet_areas.mean())
    length = part.computed(
        "L_e", size, LENGTH, "Size of a brick", "Root of the mean area on the faces", symbol="L_e"
    )
    stiffness = part.step(
        JOINT_STIFFNESS, n=inputs.stepping.stiffness_factor, E_d=model.concrete.dynamic_modulus, L_e=length
    )
    rayleigh = write_damping(part, damping, model.basis.frequencies, DAMPED_MODE)
    inputs.stepping.write_cut(part, list(worst_cases))
    trials = []
    for motion, worst in worst_cases.items():
        cases = sign_cases(motion.components) if inputs.permutations == "all" else [worst]
        for case in cases:
            trials.append(inputs.stepping.trial(motion, case, model.basis.periods[0], stiffness.si))
    for name in inputs.joints:
        with context.locating((*context.key, "joints", name)):
            _write_arrangement(
                part.part(name, f"Joints “{name}”", EM("F-10")), context, model, name, trials, rayleigh
            )


def _respond(dam: JointedDam, trial: JointTrial, advance: Advance) -> JointedResponse:
    return dam.respond(trial.ground(COMPONENTS), trial.time_step, trial.joint_stiffness, advance)


def _write_arrangement(
    sheet: Sheet,
    context: Context,
    model: ArchModel,
    name: str,
    trials: Sequence[JointTrial],
    rayleigh: Rayleigh,
) -> None:
    joints = model.meshed.joints[name]
    inner = [joint.nodes for joint in joints if joint.family != "peripheral"]
    dam = JointedDam(
        Assembly(model.dam, split(model.mesh, inner, peripheral=len(inner) < len(joints))),
        model.concrete.modulus.si,
        model.concrete.dynamic_modulus.si,
        list(model.loadings.values()),
        np.array([joint.strength.si for joint in joints]),
        rayleigh,
    )
    respond = partial(_respond, dam)
    suite = run_suite(context, respond, trials, f"Arch dam with joints: {name}")
    found = Arrangement(f"Joints “{name}”", joints, suite)
    depth = model.inputs.key_depth if joints[0].family == "contraction" else None
    trials_again = study(context, respond, suite, _tracked(model, found, depth))

    _table_by_record(sheet, model, found)
    _table_by_joint(sheet, found, moved=bool(model.inputs.joints[name].contraction))
    _draw(sheet, model, found)
    sheet.heading("Sensitivity and energy", level=3)
    write_convergence(sheet, trials_again, suite, found.title)
    sheet.heading("Opening and compression", level=3)
    _check(sheet, model, found, trials_again, depth)
    _warn_of_tension(sheet, model, found)
    _warn_of_free_blocks(sheet, found)


def _tracked(
    model: ArchModel, found: Arrangement, key_depth: Value | None
) -> list[TrackedResult[JointedResponse]]:
    """The results to follow as the numerical settings change."""
    opening: TrackedResult[JointedResponse]
    if key_depth:
        opening = TrackedResult("Opening", DISPLACEMENT, found.keyed_opening, key_depth.si)
    else:
        opening = TrackedResult("Opening", DISPLACEMENT, lambda run: run.openings.max())
    crushing = model.concrete.dynamic_compression.si
    return [
        TrackedResult("Radial displacement", DISPLACEMENT, lambda run: run.envelope.displacement),
        opening,
        TrackedResult("Tension", STRESS, lambda run: run.envelope.highest.max()),
        TrackedResult("Compression", STRESS, lambda run: -run.envelope.lowest.min(), crushing),
    ]


def _table_by_record(sheet: Sheet, model: ArchModel, found: Arrangement) -> None:
    rows: list[list[Value | str]] = []
    for motion in dict.fromkeys(trial.motion for trial, _ in found.runs):
        runs = [run for trial, run in found.runs if trial.motion is motion]
        own = sheet.quiet().part(motion.name)
        displacement, *stresses = peaks(own, model, reduce(or_, (run.envelope for run in runs)), METHOD)
        opening = own.computed(
            "opening", max(run.openings.max() for run in runs), DISPLACEMENT, "Widest gap", METHOD
        )
        rows.append([motion.name, displacement, opening, *stresses])
    columns = [
        Column("Motion"),
        DISPLACEMENT_COLUMN,
        Column("Joint opening", DISPLACEMENT, figures=3),
        *STRESS_COLUMNS,
    ]
    sheet.table(
        "records", f"{found.title}: largest results for each motion", columns, rows, reference=EM("Table F-3")
    )


def _widest(found: Arrangement, joints: list[int]) -> JointRun[JointedResponse]:
    """The run that opens any of these joints most."""
    return greatest(found.runs, lambda run: run.result.openings[joints].max())


def _table_by_joint(sheet: Sheet, found: Arrangement, moved: bool) -> None:
    rows: list[list[Value | float | str]] = []
    for index, joint in enumerate(found.joints):
        trial, widest = _widest(found, [index])
        gaps = widest.openings[index]
        share = max(run.open_shares[index] for _, run in found.runs)
        label = trial.label if gaps.any() else "stays shut"
        rows.append([f"{joint.family.capitalize()}, {joint.place}", gaps[0], gaps.max(), share, label])
    columns = [
        Column("Joint"),
        Column("Static opening", DISPLACEMENT, figures=2),
        Column("Widest opening", DISPLACEMENT, figures=3),
        Column("Most area open at once", PERCENT, figures=2),
        Column("Widest under"),
    ]
    note = "A contraction joint lies on the line of the mesh nearest to the place given." if moved else ""
    sheet.table("joints", f"{found.title}: opening of each joint", columns, rows, note=note)


def _draw(sheet: Sheet, model: ArchModel, found: Arrangement) -> None:
    trial, response = _widest(found, found.of(found.joints[0].family))
    panels = []
    for family in dict.fromkeys(joint.family for joint in found.joints):
        gaps = response.openings[found.of(family)].max(axis=0)
        depth = model.inputs.key_depth if family == "contraction" else None
        rules = [Rule("y", depth.si, "Depth of the keys")] if depth else []
        layers: list[Layer] = [
            history_line(trial.time_step * np.arange(len(gaps), dtype=np.float64), gaps),
            *rules,
        ]
        panels.append(
            Panel(
                Axis("Time", TIME, low=0), Axis("Opening", DISPLACEMENT, low=0), layers, family.capitalize()
            )
        )
    sheet.figure(
        "opening", f"Widest gap at each instant, by kind of joint, under {trial.label}", *panels, height=0.28
    )
    envelope = found.envelope
    apparent = [APPARENT_STRENGTH * strength for strength in model.strengths]
    title = f"{found.title}: envelope of tension over all motions"
    draw_stresses(
        sheet, "tension", title, model.mesh, envelope.highest, apparent, found.joints, model.pore_pressure
    )
    title = f"{found.title}: envelope of compression over all motions"
    draw_stresses(sheet, "compression", title, model.mesh, envelope.lowest, joints=found.joints)


def _check(
    sheet: Sheet,
    model: ArchModel,
    found: Arrangement,
    again: ConvergenceStudy[JointedResponse],
    depth: Value | None,
) -> None:
    """Check the keys and compression, on the worst run of the suite and of the sensitivity study."""
    runs = [*found.runs, *again.refined, *again.stiffened]
    if depth:
        trial, widest = greatest(runs, lambda run: found.keyed_opening(run.result))
        title = "Widest opening of a contraction joint"
        sheet.check(
            "keys",
            sheet.computed("opening", found.keyed_opening(widest), DISPLACEMENT, title, ANY_RUN, symbol="w"),
            f"{found.title}: the shear keys stay engaged",
            at_most=depth,
            reference=EM("2-5a(3), F-11"),
            earthquake=trial.motion.earthquake or "",
            advice="Model more of the joints, to share the opening; then analyse the blocks that come free (F-12b).",
            tags=(Tag.DISPLACEMENT,),
        )
    trial, hardest = greatest(runs, lambda run: -run.result.envelope.lowest.min())
    earthquake = trial.motion.earthquake or ""
    check_compression(sheet, model, hardest.envelope, ANY_RUN, earthquake, f"{found.title}: compression")


def _warn_of_tension(sheet: Sheet, model: ArchModel, found: Arrangement) -> None:
    """Warn where tension between the joints passes the apparent strength."""
    parent, lift = model.strengths
    cantilever = "cantilever, with the water's pressure," if model.pore_pressure.any() else "cantilever"
    passed = []
    for name, column, strength in (("principal", PRINCIPAL, parent), (cantilever, CANTILEVER, lift)):
        ratio, place = worst_facet(
            model.mesh, model.tension_ratios(column, found.envelope.highest[:, column])
        )
        if ratio > APPARENT_STRENGTH:
            limit = amount(APPARENT_STRENGTH * strength, STRESS)
            passed.append(f"{name} {amount(ratio * strength, STRESS)} against {limit} ({place})")
    if passed:
        text = (
            f"{found.title}: tension between the joints is still more than twice the static strength: "
            f"{'; '.join(passed)}. Concrete may crack there; consider more joints."
        )
        sheet.warn("tension", text, EM("F-12b(3)"))


def _warn_of_free_blocks(sheet: Sheet, found: Arrangement) -> None:
    unkeyed = found.of("lift", "peripheral")
    if not unkeyed:
        return
    gap = _widest(found, unkeyed).result.openings[unkeyed].max()
    if gap:
        text = (
            f"{found.title}: a lift or peripheral joint opens by {amount(gap, DISPLACEMENT)}. No limit is set on that, "
            "and the joint cannot slip here: confirm that the blocks on it stay in place."
        )
        sheet.warn("blocks", text, EM("F-11"))

"""The checks of the wall's concrete in tension, shear and compression, at rest and in time."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from quakesheet.mechanics.arrays import Floats
from quakesheet.mechanics.governing import first_greatest, greatest
from quakesheet.mechanics.plane.stresses import principal
from quakesheet.methods.dams.sliding import SlidingPlane
from quakesheet.methods.dams.tension import check_tension, work_lift_joint
from quakesheet.methods.performance_curve import CurveLimits
from quakesheet.methods.plane_mesh.figures import field_panel
from quakesheet.provisions import dams, plain_concrete
from quakesheet.provisions.acceptance import PLAIN, Allowable
from quakesheet.provisions.sources import EM
from quakesheet.sheet import Sheet, Tag, Value
from quakesheet.sheet.formula import renamed
from quakesheet.sheet.measures import FORCE_PER_LENGTH, STRESS

from .sections import METHOD
from .stresses import WallPlaces
from .suites import WallSuite

LEAST_ROWS = 8  # of elements in the wall's height, for its stress to be trusted


@dataclass(frozen=True)
class _Loading:
    """What the checks of one loading share."""

    words: str
    method: str
    level: str
    earthquake: str
    tag: Tag  # at rest, or the stage of analysis

    def check(self, sheet: Sheet, title: str, ratio: Value, row: Allowable, limit_state: Tag) -> None:
        at_rest = self.tag == Tag.AT_REST
        sheet.check(
            "check",
            ratio,
            f"{title}, {self.words}",
            at_most=row.at(self.level),
            reference=row.reference,
            earthquake=self.earthquake,
            advice="Thicken the wall, or show by tests that its concrete is stronger."
            if at_rest
            else row.advice,
            tags=(limit_state, self.tag, Tag.DCR),
        )


_AT_REST = _Loading("at rest", "Finite elements", "OBE", "", Tag.AT_REST)


def check_concrete_at_rest(sheet: Sheet, places: WallPlaces, planes: Mapping[str, SlidingPlane]) -> None:
    """Static stress against the static strengths."""
    model = places.model
    part = sheet.part("at_rest", "Concrete at rest", EM("2-5a"))
    part.text(
        "Stress is taken at the center of every element and on every face. The manual gives no allowable values for "
        "static loads, so those for an OBE are applied, to the static strengths and with no gain for the rate of strain."
    )
    major, minor = principal(places.static)
    _check_compression(part, places, minor, model.concrete.inputs.strength, _AT_REST)
    _question_coarse_mesh(part, places)
    if model.concrete.tension is None:
        part.leave_open(
            "no_tensile_strength",
            f"The concrete “{model.wall.material}” states no tensile strength.",
            [Tag.TENSION, Tag.SHEAR],
            advice="Give its `tensile_strength`.",
        )
        return
    _check_static_tension(part, places, major)
    forces = {name: on_plane[:, None] for name, on_plane in model.static_forces.items()}
    _check_shear(part, planes, forces, model.concrete.tension.parent, _AT_REST)


def check_concrete_in_time(
    sheet: Sheet, suite: WallSuite, planes: Mapping[str, SlidingPlane], curve: CurveLimits | None
) -> None:
    """Static plus seismic stress under one earthquake. An OBE has no performance `curve`."""
    concrete = suite.model.concrete
    loading = _Loading("time history", METHOD, suite.level, suite.earthquake, Tag.TIME_HISTORY)
    sheet.heading("Concrete", EM("G-8c, 6-4"), 3)
    minor = np.min([stresses.minor for stresses in suite.stresses.values()], axis=0)
    _check_compression(sheet, suite.places, minor, concrete.dynamic_compression, loading)
    if concrete.tension is None:
        return
    forces = {}
    for name in planes:
        forces[name] = np.hstack([one.stacked_forces(name).reshape(3, -1) for one in suite.solutions])
    _check_shear(sheet, planes, forces, concrete.tension.parent, loading)
    text = (
        "At each step and place the DCR in tension is the greater of two: the principal stress over the parent "
        "concrete's static strength, and the vertical stress plus the water's pressure over a lift joint's."
    )
    if curve:
        text += (
            " The manual has no performance curve for a gravity wall, so that of a gravity dam is applied."
        )
    sheet.text(text)
    found = {name: stresses.overstress for name, stresses in suite.stresses.items()}
    check_tension(sheet.part("tension"), found, curve, suite.earthquake, suite.places.where)


def _question_coarse_mesh(sheet: Sheet, places: WallPlaces) -> None:
    model = places.model
    tallest = np.ptp(model.mesh.corners[model.in_wall, :, 1], axis=1).max()
    if tallest > model.geometry.height / LEAST_ROWS * (1 + 1e-6):
        sheet.leave_open(
            "few_rows",
            f"Elements taller than 1/{LEAST_ROWS} of the wall miss its greatest stresses.",
            [Tag.TENSION, Tag.COMPRESSION],
            advice="Lower `mesh.height`, or leave it out.",
        )


def _check_compression(
    sheet: Sheet, places: WallPlaces, minor: Floats, strength: Value, loading: _Loading
) -> None:
    part = sheet.part("compression")
    place = first_greatest(-minor)
    title = f"Least principal stress at {places.where(place)}"
    sigma = part.computed("sigma", minor[place], STRESS, title, loading.method, symbol="sigma")
    symbol = "f_c_prime" if loading is _AT_REST else "f_cd"
    formula = renamed(plain_concrete.COMPRESSION_DCR, f_cd=symbol)
    ratio = part.step_from(formula, {"sigma": sigma, symbol: strength})
    loading.check(part, "Compression", ratio, plain_concrete.COMPRESSION, Tag.COMPRESSION)


def _check_static_tension(sheet: Sheet, places: WallPlaces, major: Floats) -> None:
    strengths = places.model.concrete.tensile_strengths()
    part = sheet.part("tension")
    place = first_greatest(major)
    title = f"Greatest principal stress at {places.where(place)}"
    sigma = part.computed("sigma", major[place], STRESS, title, _AT_REST.method, symbol="sigma")
    ratio = part.step(replace(plain_concrete.TENSION_DCR, note=""), sigma=sigma, f_t=strengths.parent)
    _AT_REST.check(part, "Tension in the parent concrete", ratio, PLAIN["tension"], Tag.TENSION)

    part = sheet.part("joint_tension")
    place = first_greatest(places.static[:, 1] + places.pore_pressure)
    title = f"Vertical stress at {places.where(place)}"
    sigma = part.computed("sigma", places.static[place, 1], STRESS, title, _AT_REST.method, symbol="sigma_y")
    title = "Demand-capacity ratio across a lift joint"
    in_joint = work_lift_joint(part, sigma, places.pore_pressure[place], strengths.joint, title)
    _AT_REST.check(part, "Tension across lift joints", in_joint, PLAIN["tension"], Tag.TENSION)


def _diagonal_tensions(plane: SlidingPlane, forces: Floats) -> Floats:
    """The principal tension where the shear stress peaks, under each set of forces."""
    half_pull = (plane.uplift.si - forces[0]) / 2
    return (half_pull + np.hypot(half_pull, dams.PEAK_SHEAR * forces[1])) / plane.area.si


def _check_shear(
    sheet: Sheet,
    planes: Mapping[str, SlidingPlane],
    forces: Mapping[str, Floats],
    strength: Value,
    loading: _Loading,
) -> None:
    """Diagonal tension, on the plane and under the forces, (3, instants), that make it greatest."""
    part = sheet.part("diagonal_tension")
    name = greatest(planes, lambda each: _diagonal_tensions(planes[each], forces[each]).max())
    plane = planes[name]
    normal, shear, _ = forces[name][:, first_greatest(_diagonal_tensions(plane, forces[name]))]
    title = f"{plane.title}: normal force at the greatest diagonal tension of any plane"
    N = part.computed("N", normal, FORCE_PER_LENGTH, title, loading.method, symbol="N")
    V = part.computed("V", shear, FORCE_PER_LENGTH, "Shear that goes with it", loading.method, symbol="V")
    tension = part.step(
        plain_concrete.DIAGONAL_TENSION,
        sigma_n=part.step(dams.MEAN_NORMAL_STRESS, N=N, U=plane.uplift, A=plane.area),
        tau=part.step(dams.MEAN_SHEAR_STRESS, V=V, A=plane.area),
        k_v=dams.PEAK_SHEAR,
    )
    ratio = part.step(plain_concrete.DIAGONAL_DCR, sigma_dt=tension, f_t=strength)
    loading.check(part, "Diagonal tension", ratio, PLAIN["diagonal_tension"], Tag.SHEAR)


def draw_stresses(sheet: Sheet, suites: Sequence[WallSuite]) -> None:
    """The envelopes of tension over all the motions."""
    model = suites[0].model
    sheet.heading("Stress in the wall", EM("G-8c"))
    runs = [stresses for suite in suites for stresses in suite.stresses.values()]
    centers = slice(int(model.in_wall.sum()))
    vertical = np.max([run.vertical[centers] for run in runs], axis=0)
    major = np.max([run.major[centers] for run in runs], axis=0)
    panels = []
    for symbol, words, stress in (("sigma_y", "vertical", vertical), ("sigma_1", "principal", major)):
        title = f"Greatest {words} stress"
        sheet.computed(symbol, stress.max(), STRESS, title, METHOD, symbol=symbol)
        panels.append(field_panel(model.mesh, stress, "Stress", part=model.in_wall, title=title))
    note = (
        "At the centers of the elements, with tension positive and without uplift. The checks take the faces too. "
        "Stress at a re-entrant corner, the heel included, grows as the mesh is refined."
    )
    sheet.figure(
        "stresses", "Envelopes of static plus seismic stress in all motions", *panels, height=0.42, note=note
    )

"""What an analysis with joints shows under each earthquake, and whether it is complete enough to supersede (EM 6-6c)."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce
from operator import or_

from quakesheet.chapters.earthquakes import Earthquake
from quakesheet.mechanics.arch.response import Envelope, JointedResponse
from quakesheet.mechanics.governing import greatest
from quakesheet.methods.joints.convergence import ANY_RUN, JointRun
from quakesheet.provisions.arch_dams import LEAST_CONTRACTION_JOINTS
from quakesheet.provisions.sources import EM
from quakesheet.provisions.time_history import MOST_DCR
from quakesheet.sheet import Sheet, Tag, amount
from quakesheet.sheet.measures import DISPLACEMENT, RATIO

from .face_checks import check_compression, tension_ratio
from .meshing import Surface
from .model import ArchModel
from .shear import JUSTIFY_SLIP, check_shear
from .stages import Stage


@dataclass(frozen=True, eq=False)
class Arrangement:
    """One arrangement of joints, and its runs."""

    name: str
    joints: list[Surface]
    runs: list[JointRun[JointedResponse]]

    @property
    def title(self) -> str:
        return f"Joints “{self.name}”"

    def of(self, *families: str) -> list[int]:
        """Which of the joints are of these kinds."""
        return [index for index, joint in enumerate(self.joints) if joint.family in families]

    def opening(self, response: JointedResponse, *families: str) -> float:
        """The widest gap in a joint of these kinds."""
        return float(response.openings[self.of(*families)].max(initial=0.0))

    def keyed_opening(self, response: JointedResponse) -> float:
        return self.opening(response, "contraction")

    @property
    def envelope(self) -> Envelope:
        """The envelope of stress over all the runs."""
        return reduce(or_, (run.envelope for _, run in self.runs))


@dataclass(frozen=True)
class Shortfall:
    """Why an arrangement cannot stand for the cracked dam, with the tags of what that leaves open."""

    sheet: Sheet
    name: str
    text: str
    advice: str
    tag: Tag = Tag.NONLINEAR_DYNAMIC


def with_joints(quake: Earthquake, arrangement: str) -> Stage:
    return Stage(ANY_RUN, f"with joints “{arrangement}”", Tag.NONLINEAR_DYNAMIC, quake)


def check_arrangement(
    sheet: Sheet, model: ArchModel, found: Arrangement, quake: Earthquake, growth: float
) -> list[Shortfall]:
    """Check the keys, compression and shear over one earthquake's runs. `growth` is that of tension on a finer mesh."""
    stage = with_joints(quake, found.name)
    if found.of("contraction"):
        _check_keys(sheet, model, found, quake)
    check_compression(sheet, model, found.envelope, stage)
    justification = model.inputs.joints[found.name].sliding_justification
    check_shear(sheet, model, found.envelope, stage, slip_accepted=bool(justification))
    _write_free_blocks(sheet, found, quake, justification)
    shortfalls = _remaining_tension(sheet, model, found, stage, growth)
    if len(found.of("contraction")) < LEAST_CONTRACTION_JOINTS:
        text = f"{found.title}: the manual starts from three contraction joints, and these are fewer."
        shortfalls.append(Shortfall(sheet, "few_joints", text, "Model three contraction joints or more."))
    return shortfalls


def write_shortfalls(by_arrangement: Sequence[Sequence[Shortfall]], quake: Earthquake) -> None:
    """One complete arrangement is enough, since the manual adds joints until it has one. The others draw warnings."""
    has_complete = not all(by_arrangement)
    for shortfalls in by_arrangement:
        for each in shortfalls:
            if has_complete:
                each.sheet.warn(each.name, each.text, EM("F-12b(3)"))
            else:
                each.sheet.leave_open(
                    each.name,
                    each.text,
                    [each.tag],
                    advice=each.advice,
                    earthquake=quake.name,
                    reference=EM("F-12b(3)"),
                )


def _check_keys(sheet: Sheet, model: ArchModel, found: Arrangement, quake: Earthquake) -> None:
    """With joints, their opening takes the place of tensile stress (6-6c(1)), and keys hold the blocks (F-11)."""
    widest = greatest(found.runs, lambda run: found.keyed_opening(run.result)).result
    title = "Widest opening of a contraction joint"
    sheet.check(
        "keys",
        sheet.computed("opening", found.keyed_opening(widest), DISPLACEMENT, title, ANY_RUN, symbol="w"),
        f"{found.title}: the shear keys stay engaged",
        at_most=model.inputs.key_depth,
        reference=EM("2-5a(3), F-11"),
        earthquake=quake.name,
        advice="Model more of the joints, to share the opening; then analyze the blocks that come free (F-12b).",
        tags=(Tag.TENSION, Tag.SLIDING_SHEAR, Tag.DISPLACEMENT, Tag.NONLINEAR_DYNAMIC),
    )


def _remaining_tension(
    sheet: Sheet, model: ArchModel, found: Arrangement, stage: Stage, growth: float
) -> list[Shortfall]:
    """Concrete between the joints is modeled as elastic, which holds only while it meets Table 6-1b."""
    ratio, place = tension_ratio(model, found.envelope)
    title = "Largest DCR in tension between the joints"
    record = sheet.computed(
        "remaining_DCR", ratio, RATIO, title, ANY_RUN, symbol="DCR", note=f"It is that of {place}."
    )
    allowable = stage.allowable("tension")
    if justification := model.inputs.joints[found.name].justification:
        sheet.text(f"The engineer accepts the tension that remains. {justification}", EM("6-6c(1)"))
        return []
    if ratio * max(growth, 1.0) <= allowable:
        return []
    finer = (
        f", or {amount(ratio * growth, RATIO, figures=3)} with its growth on the finer mesh"
        if ratio <= allowable
        else ""
    )
    text = (
        f"{found.title}: under the {stage.earthquake}, the DCR in tension between the joints is still {record}{finer}, "
        f"against {allowable:g} ({place}). The concrete may crack where the model has no joint."
    )
    advice = "Add joints where the tension remains, or accept it in that arrangement's `justification`."
    # Past the linear criteria's own bound, it casts doubt on a linear analysis that passed too.
    return [
        Shortfall(sheet, "tension", text, advice, Tag.TENSION if ratio > MOST_DCR else Tag.NONLINEAR_DYNAMIC)
    ]


def _write_free_blocks(sheet: Sheet, found: Arrangement, quake: Earthquake, justification: str) -> None:
    """Leave sliding open where a lift or peripheral joint opens, unless the engineer has shown that its blocks stay."""
    if justification:
        sheet.text(f"The engineer finds that the blocks stay in place. {justification}", EM("F-11"))
    gap = max(found.opening(run, "lift", "peripheral") for _, run in found.runs)
    if not gap:
        return
    text = (
        f"{found.title}: a lift or peripheral joint opens by {amount(gap, DISPLACEMENT)}. It cannot slip in this "
        "model, so nothing shows that the blocks on it stay in place."
    )
    reference = EM("6-6c(1), F-12b(4)")
    if justification:
        sheet.warn("blocks", text, reference)
        return
    sheet.leave_open(
        "blocks", text, [Tag.SLIDING_SHEAR], advice=JUSTIFY_SLIP, earthquake=quake.name, reference=reference
    )
    if quake.level != "OBE":
        tags = [Tag.SLIDING_SHEAR, Tag.POST_EARTHQUAKE]
        text = f"{found.title}: the blocks that the {quake.name} sets free are not checked under the static loads."
        sheet.leave_open("blocks_afterwards", text, tags, advice=JUSTIFY_SLIP, reference=reference)

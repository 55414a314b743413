"""The limit on a nonlinear model's size, which is known from its inputs alone."""

from quakesheet.chapters.context import Context
from quakesheet.errors import InputError
from quakesheet.methods.yielding.inputs import Evaluation
from quakesheet.project.fields import Invalid

from .inputs import Inputs
from .layout import layout_of, ties_of

MOST_UNKNOWNS = 3000


def screen_nonlinear(inputs: Evaluation, context: Context) -> None:
    """Refuse a frame with too many unknowns. A tower's own limits keep it well below."""
    structure = context.run.project.entries["calcs"][inputs.structure]
    if not isinstance(structure, Inputs):
        return
    try:
        layout = layout_of(structure, context)
        ties = ties_of(structure, layout)
    except (Invalid, InputError):
        return  # the frame reports its own faults
    unknowns = (~layout.fixed).sum() - sum(len(tie.followers) * len(tie.freedoms) for tie in ties)
    if unknowns > MOST_UNKNOWNS:
        message = f"a nonlinear analysis takes at most {MOST_UNKNOWNS:,} unknowns; this has {unknowns:,}"
        raise Invalid(message, "structure")

"""The limit on a nonlinear model's size, which is known from its inputs alone."""

from quakesheet.calcs import frame
from quakesheet.calcs.context import Context
from quakesheet.calcs.frame.layout import lay_out, ties_of
from quakesheet.calcs.nonlinear.inputs import Evaluation
from quakesheet.errors import InputError
from quakesheet.project.fields import Invalid

MOST_UNKNOWNS = 3000


def screen(inputs: Evaluation, context: Context) -> None:
    """Refuse a frame with too many unknowns. A tower's own limits keep it well below."""
    structure = context.run.project.entries["calcs"][inputs.structure]
    if not isinstance(structure, frame.Inputs):
        return
    try:
        layout = lay_out(structure, context)
        ties = ties_of(structure, layout)
    except (Invalid, InputError):
        return  # the frame reports its own faults
    unknowns = (~layout.fixed).sum() - sum(len(tie.followers) * len(tie.freedoms) for tie in ties)
    if unknowns > MOST_UNKNOWNS:
        message = f"a nonlinear analysis takes at most {MOST_UNKNOWNS:,} unknowns; this has {unknowns:,}"
        raise Invalid(message, "structure")

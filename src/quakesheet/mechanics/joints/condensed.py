"""Static condensation of the elastic body onto its joints. The body is factored once, with the joints locked."""

from collections.abc import Callable

import numpy as np
from scipy import sparse

from quakesheet.mechanics.arrays import Floats
from quakesheet.mechanics.errors import ModelError
from quakesheet.mechanics.joints.contact import Joints

Solve = Callable[[Floats], Floats]

MOST_INFLUENCES = 40_000_000  # unknowns of the body times unknowns of the joints: 320 MB


def condense(solve: Solve, joints: Joints) -> tuple[Floats, Floats]:
    """The effects of a unit gap or slip at each joint unknown.

    Returns the body's displacements (joint unknowns, body unknowns), and the `relief` matrix (joint unknowns,
    joint unknowns): the drop in each joint force.
    """
    unknowns, size = joints.relative.shape
    if unknowns * size > MOST_INFLUENCES:
        raise ModelError(
            f"{unknowns:,} joint unknowns on a body of {size:,} unknowns are too many "
            f"(their product may be {MOST_INFLUENCES:,}); use a coarser mesh or fewer joints"
        )
    spring_forces = sparse.diags_array(joints.springs) @ joints.relative
    influence = solve(spring_forces.T.toarray())
    relief = np.diag(joints.springs) - spring_forces @ influence
    return np.ascontiguousarray(influence.T), (relief + relief.T) / 2

"""Parts of a section that are thinner than their elements are long, such as a parapet. The mesh hides their bending."""

from __future__ import annotations

import numpy as np
import shapely

from quakesheet.mechanics.arrays import Floats
from quakesheet.mechanics.governing import first_greatest
from quakesheet.sheet import Sheet, Tag, amount
from quakesheet.sheet.measures import LENGTH

from .gaps import open_unless_justified
from .solution import Solution, free_edges

# A bilinear element of length L cannot bend without shearing. That makes a wall of thickness t too stiff, and its
# stress too low, by the factor 1 + (G / E) (L / t)².
SHEAR_OVER_YOUNG = 1 / 2.4  # at a Poisson's ratio of 0.2


def leave_thin_parts_open(sheet: Sheet, solution: Solution, ratios: Floats) -> None:
    """Leave tension open where a thin part would crack, but for the false stiffness of its elements.

    `ratios` is the peak DCR in tension at every place.
    """
    model = solution.model
    ends = model.mesh.nodes[free_edges(model).nodes]
    first_on_a_face = len(ratios) - len(ends)
    slenderness = _length_over_thickness(ends)
    corrected = ratios[first_on_a_face:] * (1 + SHEAR_OVER_YOUNG * slenderness**2)
    doubtful = np.flatnonzero((slenderness > 1) & (corrected > 1))
    if not len(doubtful):
        return
    edge = int(doubtful[first_greatest(corrected[doubtful])])
    thickness = np.linalg.norm(ends[edge, 1] - ends[edge, 0]) / slenderness[edge]
    open_unless_justified(
        sheet,
        "thin_part",
        f"At {solution.places.where(first_on_a_face + edge)} the concrete is only {amount(thickness, LENGTH)} thick, "
        "which is less than its elements are long. They are too stiff in bending, and may hide a crack there.",
        [Tag.TENSION],
        justified=model.inputs.justification.mesh,
        advice="Give a `mesh.height` or a `mesh.size` below that thickness, or `justification.mesh`.",
    )


def _length_over_thickness(ends: Floats) -> Floats:
    """Each free edge's length over the thickness of concrete behind its middle; zero where that is the greater.

    `ends` is (edges, 2, 2), with the concrete on the left of each edge.
    """
    middles = ends.mean(axis=1)
    along = ends[:, 1] - ends[:, 0]
    inward = np.column_stack([-along[:, 1], along[:, 0]])
    rays = shapely.linestrings(np.stack([middles + 1e-6 * inward, middles + inward], axis=1))
    far_faces = shapely.intersection(rays, shapely.multilinestrings(ends))
    thickness = shapely.distance(shapely.points(middles), far_faces)  # NaN where the ray meets no face
    return np.nan_to_num(np.linalg.norm(along, axis=1) / thickness)

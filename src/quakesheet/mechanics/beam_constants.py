"""Torsion constant and shear areas of any section: Saint-Venant's problems on quadratic triangles."""

from dataclasses import dataclass

import numpy as np
import shapely
from scipy.sparse.linalg import splu
from skfem import Basis, ElementTriP2, LinearForm, MeshTri
from skfem.models import laplace


@dataclass(frozen=True)
class BeamConstants:
    """The torsion constant J and the shear areas, by equal strain energy with Poisson's ratio zero."""

    torsion: float
    shear_areas: tuple[float, float]  # along x and along y


def beam_constants(polygon: shapely.Polygon) -> BeamConstants:
    """The constants of one connected outline, with any holes."""
    basis = Basis(_mesh(polygon), ElementTriP2())
    factor = splu(laplace.assemble(basis)[1:, 1:].tocsc())

    def energy(form: LinearForm) -> float:
        load = form.assemble(basis)[1:]
        return float(load @ factor.solve(load))

    inertia = (np.asarray(basis.global_coordinates()) ** 2 * basis.dx).sum(axis=(1, 2))
    warping = energy(LinearForm(lambda v, w: w.x[1] * v.grad[0] - w.x[0] * v.grad[1]))
    along_x = inertia[0] ** 2 / energy(LinearForm(lambda v, w: w.x[0] * v))
    along_y = inertia[1] ** 2 / energy(LinearForm(lambda v, w: w.x[1] * v))
    return BeamConstants(float(inertia.sum() - warping), (float(along_x), float(along_y)))


def _mesh(polygon: shapely.Polygon) -> MeshTri:
    """Triangles about the centroid. The outline is rounded first, so that its units cannot alter the mesh."""
    size = np.sqrt(polygon.area)
    centre = np.array(polygon.centroid.coords[0])
    unit = shapely.transform(polygon, lambda points: np.round((points - centre) / size, 9) + 0.0)
    triangles = shapely.constrained_delaunay_triangles(unit.segmentize(unit.length / 47))
    corners = shapely.get_coordinates(triangles).reshape(-1, 4, 2)[:, :3]
    points, cells = np.unique(corners.reshape(-1, 2), axis=0, return_inverse=True)
    return MeshTri(
        np.ascontiguousarray(size * points.T), np.ascontiguousarray(cells.reshape(-1, 3).T)
    ).refined(2)

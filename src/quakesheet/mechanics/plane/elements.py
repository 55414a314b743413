"""Linear triangles and bilinear quadrilaterals from scikit-fem, in one padded layout.

Strains are (εx, εy, γxy) and stresses (σx, σy, τxy), with tension positive.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import sparse

from quakesheet.mechanics.arrays import Floats
from quakesheet.mechanics.errors import ModelError
from quakesheet.mechanics.plane.mesh import Mask, Mesh

# Places within the unit square of a quadrilateral. A triangle's strain is the same everywhere.
CENTRE = np.array([[0.5, 0.5]])
CORNERS = np.array([[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]])
MIDSIDES = (CORNERS + np.roll(CORNERS, -1, axis=0)) / 2
GAUSS = 0.5 + (CORNERS - 0.5) / np.sqrt(3)


@dataclass(frozen=True, eq=False)
class Elasticity:
    """The in-plane Lamé constants of each element. They may be complex, for hysteretic damping."""

    lame: NDArray
    shear: NDArray

    @classmethod
    def of(cls, modulus: ArrayLike, poisson: ArrayLike, plane_strain: ArrayLike) -> "Elasticity":
        """From Young's modulus and Poisson's ratio, each element in plane strain or in plane stress."""
        young, ratio, strain = np.broadcast_arrays(modulus, poisson, plane_strain)
        if np.any(ratio >= 0.5) or np.any(ratio <= -1):
            raise ModelError(
                "Poisson's ratio must be below 0.5: these elements cannot model an incompressible solid"
            )
        shear = young / (2 * (1 + ratio))
        return cls(2 * shear * ratio / np.where(strain, 1 - 2 * ratio, 1 - ratio), shear)

    @property
    def matrices(self) -> NDArray:
        """Elasticity matrices D, which give stress from strain: (elements, 3, 3)."""
        volumetric = np.array([[1, 1, 0], [1, 1, 0], [0, 0, 0]])
        return self.lame[:, None, None] * volumetric + self.shear[:, None, None] * np.diag([2, 2, 1])


def strain_matrices(mesh: Mesh, places: Floats) -> tuple[Floats, Floats]:
    """Strain-displacement matrices B (elements, places, 3, 8), and each place's share of the area."""
    import skfem

    slopes = np.zeros((len(mesh.cells), len(places), 4, 2))
    areas = np.zeros(slopes.shape[:2])
    nodes = np.ascontiguousarray(mesh.nodes.T)
    families = (
        (mesh.is_triangle, skfem.MeshTri1, skfem.ElementTriP1(), 3, 0.5),
        (~mesh.is_triangle, skfem.MeshQuad1, skfem.ElementQuad1(), 4, 1.0),
    )
    for chosen, family, element, corners, reference_area in families:
        if chosen.any():
            cells = np.ascontiguousarray(mesh.cells[chosen, :corners].T)
            rule = (places.T, np.full(len(places), reference_area / len(places)))
            basis = skfem.Basis(
                family(nodes, cells, sort_t=False), element, quadrature=rule, disable_doflocs=True
            )
            slopes[chosen, :, :corners] = np.transpose([shape[0].grad for shape in basis.basis], (2, 3, 0, 1))
            areas[chosen] = basis.dx
    return _strain_rows(slopes), areas


def _strain_rows(slopes: Floats) -> Floats:
    """B matrices (elements, places, 3, 2n) from the gradients (elements, places, n, 2) of n shape functions."""
    strain = np.zeros((*slopes.shape[:2], 3, 2 * slopes.shape[2]))
    strain[:, :, 0, 0::2] = strain[:, :, 2, 1::2] = slopes[..., 0]
    strain[:, :, 1, 1::2] = strain[:, :, 2, 0::2] = slopes[..., 1]
    return strain


def element_stiffness(mesh: Mesh, elasticity: Elasticity) -> NDArray:
    """The stiffness of each element, (elements, 8, 8), by 2 × 2 Gauss integration."""
    strain, areas = strain_matrices(mesh, GAUSS)
    stress = elasticity.matrices[:, None] @ strain * areas[:, :, None, None]
    return strain.reshape(-1, 12, 8).swapaxes(1, 2) @ stress.reshape(-1, 12, 8)


def stress_matrices(mesh: Mesh, elasticity: Elasticity, places: Floats) -> NDArray:
    """Matrices that give stress from corner displacements, (elements, places, 3, 8).

    A bilinear element cannot curve, so away from its centre bending shows as parasitic shear and pressure.
    They are relieved by two parabolic incompatible modes, which leave a uniform strain exact.
    """
    everywhere = np.concatenate([CENTRE, GAUSS, places])
    strain, areas = strain_matrices(mesh, everywhere)
    centre_gradients = np.stack([strain[:, 0, 0, 0::2], strain[:, 0, 1, 1::2]], axis=1)
    axes = np.einsum("eic,ca->eai", centre_gradients, CORNERS - 0.5)
    axes[mesh.is_triangle] = np.eye(2)  # any will do: uniform stress does no work on the modes
    slopes = axes[:, None] * (everywhere - 0.5)[:, :, None] * (areas[:, :1] / areas)[:, :, None, None]
    incompatible = _strain_rows(slopes)
    hooke = elasticity.matrices[:, None]
    work = (hooke @ incompatible[:, 1:5] * areas[:, 1:5, None, None]).swapaxes(2, 3)
    relief = np.linalg.solve((work @ incompatible[:, 1:5]).sum(axis=1), (work @ strain[:, 1:5]).sum(axis=1))
    return hooke @ (strain[:, 5:] - incompatible[:, 5:] @ relief[:, None])


def corner_masses(mesh: Mesh, density: Floats) -> Floats:
    """Each element's mass lumped at its corners, as 2 × 2 blocks: (elements, 4, 2, 2)."""
    return ((density * mesh.areas)[:, None] * mesh.corner_shares)[:, :, None, None] * np.eye(2)


def assemble(mesh: Mesh, blocks: NDArray, part: Mask | None = None) -> sparse.csr_array:
    """The matrix of the whole mesh, or of a part, from element stiffnesses or from corner masses."""
    chosen = slice(None) if part is None else part
    width = blocks.shape[-1]
    dofs = mesh.dofs[chosen].reshape(-1, width)
    rows = np.repeat(dofs, width, axis=1)
    columns = np.tile(dofs, width)
    shape = (mesh.dof_count, mesh.dof_count)
    matrix = sparse.coo_array((blocks[chosen].ravel(), (rows.ravel(), columns.ravel())), shape).tocsr()
    matrix.eliminate_zeros()
    return matrix

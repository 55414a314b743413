"""Static loads on an arch dam: weight, applied forces and temperature."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from quakesheet.mechanics.arch.mesh import ArchMesh
from quakesheet.mechanics.arch.model import ArchDam, Assembly
from quakesheet.mechanics.arch.splitting import split
from quakesheet.mechanics.arrays import GRAVITY, Floats, Ints
from quakesheet.mechanics.eigen import factorize


@dataclass(frozen=True, eq=False)
class Loading:
    """A load on the grouted dam, with its initial stresses on the facets and the planes: those at zero displacement."""

    corner_forces: Floats
    stress: Floats
    on_planes: Floats
    on_rock: Floats | None = None

    def vector(self, assembly: Assembly) -> Floats:
        """The load vector on an assembly's free unknowns."""
        return assembly.load(self.corner_forces, self.on_rock)


def applied(dam: ArchDam, corner_forces: Floats) -> Loading:
    """A loading of corner forces (bricks, 8, 3) alone, with no initial stress."""
    return Loading(corner_forces, np.zeros((len(dam.facets), 3)), np.zeros((len(dam.planes.cut), 3)))


def weight(dam: ArchDam) -> Floats:
    """The concrete's weight, as corner forces."""
    return dam.density * dam.bricks.corner_volumes[:, :, None] * np.array([0, 0, -GRAVITY])


def weight_on_cantilevers(dam: ArchDam, modulus: float, partings: Sequence[Ints]) -> Loading:
    """Self-weight carried by independent cantilevers, before the joints `partings` are grouted.

    The cantilevers' stress becomes the initial stress. The remaining load is the force that each brick passes
    to its neighbours. It cancels in solid concrete, and presses a lift or peripheral joint shut.
    """
    cantilevers = Assembly(dam, split(dam.mesh, partings))
    displacements = factorize(cantilevers.stiffness(modulus)).solve(cantilevers.load(weight(dam)))
    resisted = cantilevers.resistance(modulus, displacements)
    stress = (cantilevers.stress(modulus) @ displacements).reshape(-1, 3)
    return Loading(
        weight(dam) - resisted, stress, dam.planes.stress(resisted), cantilevers.rock_forces(-displacements)
    )


def temperature(dam: ArchDam, modulus: float, upstream: Floats, downstream: Floats) -> Loading:
    """The loading of a free thermal strain that varies linearly through the thickness.

    `upstream` and `downstream` give, for each node, the strain at the two faces. Expansion is positive.
    """
    depth = _depth_in_thickness(dam.mesh)
    strains = (upstream * (1 - depth) + downstream * depth)[dam.mesh.cells]
    stress = dam.facet_stress[:, :, 24:] @ strains[dam.facets.bricks, :, None]
    forces = modulus * dam.bricks.thermal_forces(strains)
    return Loading(forces, modulus * stress[:, :, 0], dam.planes.stress(-forces))


def _depth_in_thickness(mesh: ArchMesh) -> Floats:
    """Each node's position through the thickness, from 0 on the upstream face to 1 on the downstream."""
    to_upstream, _ = KDTree(mesh.nodes[mesh.upstream_nodes]).query(mesh.nodes)
    to_downstream, _ = KDTree(mesh.nodes[mesh.downstream_nodes]).query(mesh.nodes)
    return to_upstream / np.maximum(to_upstream + to_downstream, 1e-12)

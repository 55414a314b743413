"""Shorthand for the tests of plane and jointed models."""

from dataclasses import replace

import numpy as np

from quakesheet.mechanics.joints.body import Rayleigh
from quakesheet.mechanics.plane.cuts import Cut
from quakesheet.mechanics.plane.mesh import cross


def rayleigh_with(ratio, low, high):
    """The damping that has the given ratio at two circular frequencies."""
    return Rayleigh(2 * ratio * low * high / (low + high), 2 * ratio / (low + high))


def damping_ratios(rayleigh, omegas):
    return (rayleigh.on_mass / omegas + rayleigh.on_stiffness * omegas) / 2


def unbreakable(joints):
    return replace(joints, tensile_strength=np.full(joints.count, np.inf), cohesion=np.inf)


def cut_through(model, start, end):
    """Cut off the elements whose centres lie to the left of the line."""
    return Cut.under(model.mesh, start, end, model.fixed, cross(end - start, model.mesh.centres - start) > 0)

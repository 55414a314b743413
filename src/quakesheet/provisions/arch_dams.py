"""Arch dams: what the program adds to Table 6-1b, and the range of an analysis with joints."""

from quakesheet.sheet import Formula

from .sources import EM

CRUSHING_AT_REST = Formula("DCR = max(-sigma, 0) / f_c_prime", "Demand-capacity ratio in compression")
SHEAR_FRICTION = Formula(
    "tau_SF = r_b * c - (sigma_n + u) * tan(phi)", "Shear-friction strength of the plane", EM("2-5a(3)")
)
PEAK_OVER_MEAN_SHEAR = 1.5  # a parabola through the thickness
LEAST_CONTRACTION_JOINTS = 3  # F-12b(3)
RING_BUCKLING = Formula(
    "p_cr = E * t**3 / (12 * R**3) * (r**2 - 1)",
    "Pressure that buckles a free circular arch, hinged at its ends",
    note="r is 180° over the angle from the crown to an abutment.",
)
LEAST_BUCKLING_FACTOR = (
    2.0  # the program's own: nearer to buckling, a linear analysis understates the bending
)

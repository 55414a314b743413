"""Dams with joints that crack, open and slide: the joints' properties, hand checks, and limits."""

from quakesheet.provisions.sources import EM
from quakesheet.sheet import Formula, Measure
from quakesheet.sheet.measures import PERCENT, STRESS

JOINT_MODULUS = Measure("joint stiffness", "ksi/in", "MPa/mm")
EXPANSION = Measure("coefficient of expansion", "1/degF", "1/degC")

JOINT_STIFFNESS = Formula("k_j = n * E_d / L_e", "Stiffness of a closed joint", EM("F-9c"), JOINT_MODULUS)
STIFFNESS_FACTOR = 30  # the middle, by ratio, of the 10 to 100 that F-9c allows for n
STIFFNESS_TRIAL = 3.0  # the sensitivity runs multiply and divide n by this
LEAST_COHESION = Formula(
    "c = f_tj * tan(phi)",
    "Cohesion of the uncracked joint",
    note="The least with which the joint can reach its tensile strength before it fails in shear.",
)

MASS_DAMPING = Formula(
    "a_M = 2 * zeta * omega_a * omega_b / (omega_a + omega_b)",
    "Damping in proportion to mass",
    EM("F-9d"),
    Measure("rate", "1/s", "1/s"),
)
STIFFNESS_DAMPING = Formula(
    "a_K = 2 * zeta / (omega_a + omega_b)", "Damping in proportion to stiffness", EM("F-9d")
)

# The manual sets no limits on numerical error. These are the program's own.
STEPS_IN_A_PERIOD = 80  # at least, in the fundamental one
MOST_CHANGE = 0.05  # when the time step is halved
MOST_IMBALANCE = 0.02
MOST_LEFT_OUT = 0.05  # of a record's Arias intensity, as at the end of its significant duration
NEGLIGIBLE = 0.1  # of the allowable value: the change in a smaller result is taken as a part of this
CHANGE = Formula(
    "r = abs(x_2 - x_1) / max(x_2, x_0)",
    "Change when the time step is halved",
    measure=PERCENT,
    note="A result below a tenth of its limit is measured against that tenth.",
)

RING_STRESS = Formula(
    "sigma_r = -gamma_w * (z_w - z) * R_u / t",
    "Hand estimate of the mean arch stress, as a free ring",
    measure=STRESS,
    note="The cantilevers take a part of the load from the arches, more so toward the base.",
)

YIELD_ACCELERATION = Formula(
    "a_y = g * ((N - U) * tan(phi) - abs(V)) / W_e",
    "Acceleration at which a rigid block would slide",
    EM("7-3b"),
)
SMALL_ROTATION = 0.02  # rad, of a block on its joint
QUIET_TIME = 1.0  # s of still ground after a record, for the sliding to stop
DYNAMIC_GAIN = 1.5  # in tensile strength, 5-1d(4)

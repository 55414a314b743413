"""Modal analysis and the equivalent lateral force (EM 4-2b, 4-2c)."""

from quakesheet.provisions.sources import EM
from quakesheet.sheet import Formula
from quakesheet.sheet.measures import FORCE, MOMENT, TIME

LEAST_MODAL_MASS = 0.9  # 4-2c
USUAL_DAMPING = 0.05  # 4-5a
MOST_DAMPING = 0.10  # 4-5a and 4-5b

# With a shape φ that is 1 where the deflection is u_0, W_1 is Σ w φ and W_2 is Σ w φ².
RAYLEIGH_PERIOD = Formula(
    "T_R = 2 * pi * sqrt(u_0 * W_2 / (g * W_1))", "Period by Rayleigh's method", EM("4-2b(1)"), TIME
)
PARTICIPATION = Formula("PF = W_1 / W_2", "Participation factor", EM("4-2b(4)"))
LATERAL_FORCE = Formula("F_z = PF * (w_z / g) * S_A * phi_z", "Lateral force", EM("Eq. 4-1"), FORCE)
BASE_SHEAR = Formula("V = PF * W_1 * S_A / g", "Base shear, the sum of the forces", EM("4-2b(3)"), FORCE)
BASE_MOMENT = Formula("M = V * h_1", "Base moment", measure=MOMENT)

TOWER_FLOTATION = Formula(
    "FS_f = (W + gamma_w * V_in) / (gamma_w * V_out)", "Factor of safety against flotation", EM("7-5a")
)
NET_WEIGHT = Formula(
    "N = W + gamma_w * (V_in - V_out)", "Weight with the water inside, less buoyancy", measure=FORCE
)
TIPPING_MOMENT_RATIO = Formula("r_M = M_o / M_r", "Overturning over restoring moment", EM("Eq. 7-1"))
YIELD_COEFFICIENT = Formula("k_y = N * tan(phi) / W_e", "Yield coefficient, on friction alone", EM("4-7a"))
AVERAGE_ACCELERATION = Formula(
    "A = max(V_o / W_e, a_m / g)", "Average peak acceleration of the flexible body", EM("7-3b(2)")
)
INERTIA_FORCE = Formula("T = k_h * W_e", "Inertia force", EM("7-3a"), FORCE)
INERTIA_MOMENT = Formula("M = T * h_e", "Moment of the inertia force about the base", measure=MOMENT)

"""Strength, stiffness and detailing of reinforced concrete members."""

from quakesheet.sheet import Formula
from quakesheet.sheet.measures import DETAIL, FORCE, MOMENT, PERCENT, STRESS

from .sources import EM

# Flexure. The manual takes nominal strength from the usual rectangular stress block (4-4b, 5-2i).
BLOCK_STRESS = 0.85
ULTIMATE_STRAIN = 0.003
BLOCK_DEPTH = Formula(
    "beta_1 = max(min(0.85 - 0.05 * (f_c_prime - 4 * ksi) / ksi, 0.85), 0.65)",
    "Depth of the stress block over that of the neutral axis",
    EM("4-4b"),
)
BLOCK_RECALLED = (
    f"The rectangular stress block, with its {BLOCK_STRESS} of the strength and strain of {ULTIMATE_STRAIN}, "
    "is recalled from ACI 318, to which EM 4-4b refers."
)
STEEL_RATIO = Formula("rho = A_s / A_g", "Reinforcement ratio", measure=PERCENT)
AXIAL_RATIO = Formula("n_P = P / (A_g * f_c_prime)", "Axial load ratio", EM("Table 6-1a"))
RESULTANT_MOMENT = Formula("M_D = sqrt(M_x^2 + M_y^2)", "Elastic moment demand", measure=MOMENT)

MODULUS_OF_RUPTURE = Formula("f_r = 7.5 * sqrt(f_c_prime * psi)", "Modulus of rupture", EM("Eq. 4-5"), STRESS)
CRACKING_MOMENT = Formula("M_CR = I_G / C * (P / A_g + f_r)", "Cracking moment", EM("Eq. 4-5"), MOMENT)
CRACKING_RATIO = Formula("r_CR = M_N / M_CR", "Nominal over cracking moment", EM("5-2h"))
LEAST_CRACKING_RATIO = 1.2
LEAST_STIFFNESS = Formula(
    "r_min = max(min(0.35 - 0.1 * (f_y - 40 * ksi) / (20 * ksi), 0.35), 0.25)",
    "Least effective stiffness",
    EM("4-4b"),
    note="The manual gives 0.35 for Grade 40 and 0.25 for Grade 60; other grades are interpolated.",
)
EFFECTIVE_STIFFNESS = Formula(
    "r_E = max(min(0.8 - 0.9 * (r_CR - 1), 0.8), r_min)", "Effective over gross stiffness", EM("Eq. 4-4")
)

# Shear
LAST_DUCTILITY = 2.0  # at which the manual's text leaves the factor k
SHEAR_DEGRADATION = Formula(
    "k = max(min(1.5 - 0.5 * mu_D, 1), 0.5)", "Loss of aggregate interlock with ductility", EM("5-2d(2)")
)
CONCRETE_SHEAR = Formula(
    "V_C = 2 * max(k + P / (2000 * psi * A_g), 0) * sqrt(f_ca_prime * psi) * 0.8 * A_g",
    "Shear strength of the concrete",
    EM("Eq. 5-2"),
    FORCE,
    note="The 2000 is in psi in either system of units; the manual's MPa form leaves it unconverted.",
)
TIE_SHEAR = Formula("V_S = A_h * f_y * 0.8 * d / s", "Shear strength of the ties", EM("Eq. 5-3"), FORCE)
HOOP_SHEAR = Formula(
    "V_S = pi * A_h * f_y * 0.8 * d / (2 * s)", "Shear strength of the hoops", EM("Eq. 5-4"), FORCE
)
SHEAR_CAPACITY = Formula("V_U = 0.85 * (V_C + V_S)", "Shear capacity", EM("Eq. 5-1"))
SHEAR_CAPACITY_WITHOUT_TIES = Formula("V_U = 0.85 * V_C", "Shear capacity", EM("Eq. 5-1"))
WEB_CRUSHING = Formula(
    "V_max = 10 * sqrt(f_ca_prime * psi) * 0.8 * A_g", "Shear beyond which the web may crush", measure=FORCE
)
SHEAR_AT_STRENGTH = Formula(
    "V_N = V_st + (V - V_st) * (M_N - M_st) / (M - M_st)",
    "Shear at the nominal flexural strength",
    EM("5-2d(2)"),
    note="Only the earthquake's part is scaled.",
)
CAPPED_SHEAR = Formula("V_D = min(abs(V), 1.5 * abs(V_N))", "Shear demand", EM("5-2d(2)"))
SHEAR_DCR = Formula("DCR = abs(V_D) / V_U", "Demand-capacity ratio in shear", EM("6-2a"))
BIAXIAL_SHEAR_DCR = Formula(
    "DCR = sqrt((V_Dx / V_Ux)^2 + (V_Dy / V_Uy)^2)",
    "Demand-capacity ratio in shear",
    EM("6-2a"),
    note="The manual treats one direction. The two share one concrete, so they are joined on an ellipse.",
)
SLIDING_SHEAR = Formula(
    "V_SF = mu_SF * (P + 0.25 * A_s * f_y)", "Sliding shear capacity", EM("Eq. 5-5"), FORCE
)
SLIDING_DCR = Formula("DCR = sqrt(V_Dx^2 + V_Dy^2) / V_SF", "Demand-capacity ratio in sliding", EM("6-2a"))
USUAL_SHEAR_FRICTION = 1.0

# Detailing
ANCHORAGE_LENGTH = Formula(
    "l_a = f_y * d_b / (2000 * psi)", "Anchorage needed by a straight bar", EM("Eq. 5-6"), DETAIL
)
SPLICE_CONFINEMENT = Formula(
    "c = min(c_c, s_c / 2)", "Lesser of the clear cover and half the clear spacing", EM("5-2g(1)"), DETAIL
)
SPLICE_LENGTH = Formula(
    "l_s = A_b * f_y / (11.31 * sqrt(f_ca_prime * psi) * (c + d_b))", "Lap needed", EM("Eq. 5-7"), DETAIL
)

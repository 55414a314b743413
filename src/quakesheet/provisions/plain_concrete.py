"""Plain concrete: properties at earthquake strain rates, strength at lift joints, and stress ratios."""

from quakesheet.sheet import Formula
from quakesheet.sheet.measures import MODULUS

from .acceptance import Allowable
from .sources import EM

STATIC_MODULUS = Formula(
    "E_c = 57000 * sqrt(f_c_prime * psi)",
    "Static modulus",
    measure=MODULUS,
)
DYNAMIC_MODULUS = Formula("E_d = 1.15 * E_c", "Dynamic modulus", EM("5-1d(1)"), MODULUS)
DYNAMIC_POISSON = Formula("nu_d = 0.7 * nu", "Dynamic Poisson's ratio", EM("5-1d(2)"))
DYNAMIC_COMPRESSION = Formula("f_cd = 1.15 * f_c_prime", "Dynamic compressive strength", EM("5-1d(3)"))
DYNAMIC_TENSION = Formula("f_td = 1.5 * f_t", "Dynamic tensile strength", EM("5-1d(4)"))
DYNAMIC_SHEAR = Formula("f_vd = 1.1 * f_v", "Dynamic shear strength", EM("5-1d(5)"))

CLEANED_JOINT = 0.7  # of the parent concrete's tensile strength, 5-1e
JOINT_TENSION = Formula("f_tj = r_j * f_t", "Static tensile strength at a lift joint", EM("5-1e"))

TENSION_DCR = Formula(
    "DCR = max(sigma, 0) / f_t",
    "Demand-capacity ratio in tension",
    EM("Eq. 6-5"),
    note="The capacity is the static strength: the allowable value already holds the gain with strain rate.",
)
COMPRESSION_DCR = Formula(
    "DCR = max(-sigma, 0) / f_cd", "Demand-capacity ratio in compression", EM("2-5a(1)")
)
COMPRESSION = Allowable(
    "Compression",
    EM("2-5a(1)"),
    1.0,
    1.0,
    "The concrete may crush: confirm its strength by tests, or strengthen the structure.",
)
COMPRESSION_BASIS = "The manual sets no limit on compression: it is held to the dynamic compressive strength."
DIAGONAL_TENSION = Formula(
    "sigma_dt = sigma_n / 2 + sqrt((sigma_n / 2)^2 + (k_v * tau)^2)",
    "Principal tension where the shear peaks",
)
DIAGONAL_DCR = Formula("DCR = sigma_dt / f_t", "Demand-capacity ratio in diagonal tension", EM("6-2a"))
SLIDING_STRENGTH = Formula(
    "tau_SF = c - sigma_n * tan(phi)", "Shear-friction strength of the plane", EM("2-5a(3)")
)
SLIDING_DCR = Formula("DCR = abs(tau) / tau_SF", "Demand-capacity ratio in sliding", EM("6-2a"))

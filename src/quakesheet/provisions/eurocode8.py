"""The elastic and design spectra of Eurocode 8, with its recommended parameters.

The standard was not at hand, and a national annex may change its parameters: they are unconfirmed defaults.
"""

from quakesheet.sheet import Formula

from .sources import EC8

# S, T_B, T_C and T_D in seconds, by type of spectrum and of ground (Tables 3.2 and 3.3).
HORIZONTAL = {
    1: {
        "A": (1.0, 0.15, 0.4, 2.0),
        "B": (1.2, 0.15, 0.5, 2.0),
        "C": (1.15, 0.20, 0.6, 2.0),
        "D": (1.35, 0.20, 0.8, 2.0),
        "E": (1.4, 0.15, 0.5, 2.0),
    },
    2: {
        "A": (1.0, 0.05, 0.25, 1.2),
        "B": (1.35, 0.05, 0.25, 1.2),
        "C": (1.5, 0.10, 0.25, 1.2),
        "D": (1.8, 0.10, 0.30, 1.2),
        "E": (1.6, 0.05, 0.25, 1.2),
    },
}
VERTICAL = {1: (0.90, 0.05, 0.15, 1.0), 2: (0.45, 0.05, 0.15, 1.0)}  # a_vg / a_g and the periods (Table 3.4)
LOWER_BOUND = 0.2
MOST_VERTICAL_BEHAVIOUR = 1.5
LONGEST_ELASTIC_PERIOD = 4.0  # s

GROUND_ACCELERATION = Formula("a_g = gamma_I * a_gR", "Design ground acceleration on rock", EC8("3.2.1"))
PEAK = Formula("PGA = a_g * S", "Peak ground acceleration at the site", EC8("3.2.2.2"))
VERTICAL_ACCELERATION = Formula("a_vg = r_v * a_g", "Vertical design ground acceleration", EC8("3.2.2.3"))
DAMPING_CORRECTION = Formula(
    "eta = max(sqrt(10 / (5 + 100 * xi)), 0.55)", "Damping correction", EC8("3.2.2.2")
)

_BRANCHES = ("rising", "on the plateau", "past the plateau", "at long periods")


def _spectrum(title: str, clause: str, *branches: str) -> tuple[Formula, ...]:
    """A spectrum is four formulas: up to T_B, to T_C, to T_D, and beyond."""
    return tuple(
        Formula(branch, f"{title}, {where}", EC8(clause))
        for branch, where in zip(branches, _BRANCHES, strict=True)
    )


ELASTIC = _spectrum(
    "Elastic acceleration",
    "3.2.2.2",
    "S_e = a_g * S * (1 + T / T_B * (2.5 * eta - 1))",
    "S_e = a_g * S * eta * 2.5",
    "S_e = a_g * S * eta * 2.5 * T_C / T",
    "S_e = a_g * S * eta * 2.5 * T_C * T_D / T^2",
)
ELASTIC_VERTICAL = _spectrum(
    "Vertical elastic acceleration",
    "3.2.2.3",
    "S_ve = a_vg * (1 + T / T_Bv * (3.0 * eta - 1))",
    "S_ve = a_vg * eta * 3.0",
    "S_ve = a_vg * eta * 3.0 * T_Cv / T",
    "S_ve = a_vg * eta * 3.0 * T_Cv * T_Dv / T^2",
)
DESIGN = _spectrum(
    "Design acceleration",
    "3.2.2.5",
    "S_d = a_g * S * (2 / 3 + T / T_B * (2.5 / q - 2 / 3))",
    "S_d = a_g * S * 2.5 / q",
    "S_d = max(a_g * S * 2.5 / q * T_C / T, beta * a_g)",
    "S_d = max(a_g * S * 2.5 / q * T_C * T_D / T^2, beta * a_g)",
)
DESIGN_VERTICAL = _spectrum(
    "Vertical design acceleration",
    "3.2.2.5",
    "S_vd = a_vg * (2 / 3 + T / T_Bv * (2.5 / q_v - 2 / 3))",
    "S_vd = a_vg * 2.5 / q_v",
    "S_vd = max(a_vg * 2.5 / q_v * T_Cv / T, beta * a_vg)",
    "S_vd = max(a_vg * 2.5 / q_v * T_Cv * T_Dv / T^2, beta * a_vg)",
)

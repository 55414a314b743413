"""What yielding does to the demand: the factor C₁, the ductility demand, and the strength that it allows."""

from quakesheet.sheet import Formula

from .sources import EM

RIGID_PERIOD = 0.04  # s, 3-3b(1)
EQUAL_ENERGY_FROM = 0.75  # of the characteristic period
EQUAL_DISPLACEMENT_FROM = 1.5

CHARACTERISTIC_PERIOD_NOTE = (
    "The characteristic period of the manual's Chapters 3 and 6 is the end of the spectrum's plateau. "
    "It is not Appendix B's period of the same name, which would understate the demand."
)

STRENGTH_RATIO = Formula("SR = M_D / M_N", "Strength ratio", EM("Eq. 6-3"))
DISPLACEMENT_FACTOR = Formula(
    "C_1 = min((1 + (SR - 1) * T_0 / T) / SR, 1.5)",
    "Factor for inelastic displacement",
    EM("Eq. 6-2"),
    note="The manual prints no lower limit; it is never taken below 1.",
)
FLEXURAL_DCR = Formula("DCR = M_D * C_1 / M_N", "Demand-capacity ratio in flexure", EM("Eq. 6-4"))
DUCTILITY_DEMAND = Formula("mu_D = C_1 * SR", "Displacement ductility demand", EM("Eq. 6-7, 6-8"))

EQUAL_ENERGY_STRENGTH = Formula(
    "M_Y = M_D / sqrt(2 * mu_delta - 1)", "Yield strength needed, by equal energy", EM("Eq. 3-4")
)
EQUAL_DISPLACEMENT_STRENGTH = Formula(
    "M_Y = M_D / mu_delta", "Yield strength needed, by equal displacement", EM("Eq. 3-5")
)
GENERAL_STRENGTH = Formula(
    "M_Y = M_D / min(1 + (mu_delta - 1) * T / (1.5 * T_0), mu_delta)",
    "Yield strength needed, by the general relationship",
    EM("Eq. 3-6"),
    note="The manual prints ≥ before the ductility; its text makes that an upper limit, as here.",
)


def strength_rule(period: float, characteristic: float) -> Formula | None:
    """The rule of 3-3b for this period; None for an equal acceleration response, which gains nothing."""
    if period <= max(RIGID_PERIOD, EQUAL_ENERGY_FROM * characteristic):
        return None
    equal_energy = period <= EQUAL_DISPLACEMENT_FROM * characteristic
    return EQUAL_ENERGY_STRENGTH if equal_energy else EQUAL_DISPLACEMENT_STRENGTH

"""A reinforced column whose strengths are worked by hand, in newtons and metres. Nothing here uses quakesheet."""

from math import pi, sqrt

import numpy as np
from scipy.optimize import brentq

PSI = 6894.757293168
F_C, F_Y, E_C, E_S = 25e6, 400e6, 25e9, 200e9
SIZE = {"x": 0.6, "y": 0.9}
AREA = 0.6 * 0.9
INERTIA = {"x": 0.6 * 0.9**3 / 12, "y": 0.9 * 0.6**3 / 12}
ACROSS = {"x": "y", "y": "x"}
BAR, EDGE = pi * 0.040**2 / 4, 0.08
TIE, TIE_SPACING, LEGS = pi * 0.010**2 / 4, 0.3, {"x": 2, "y": 3}

POST = """
[materials.concrete]
kind = "concrete"
strength = "25 MPa"
modulus = "25 GPa"
unit_weight = "24 kN/m^3"
poisson = 0.25

[materials.rebar]
kind = "rebar"
yield_strength = "400 MPa"
modulus = "200 GPa"

[sections.post]
shape = "rectangle"
width = "0.6 m"
depth = "0.9 m"
concrete = "concrete"
steel = "rebar"
bars = { size = "40 mm", count = 4, edge_distance = "80 mm" }
ties = { size = "10 mm", spacing = "300 mm", legs_x = 2, legs_y = 3 }
"""


def nominal_moment(about, axial):
    """By strain compatibility, with a bar in each corner and a stress block of 0.85 f′c over 0.85 c."""
    width, depth = SIZE[about], SIZE[ACROSS[about]]
    levels = np.array([EDGE, depth - EDGE])
    radius = sqrt(BAR / pi)

    def forces(neutral_axis):
        block = min(0.85 * neutral_axis, depth)
        reach = np.clip((block - levels) / radius, -1, 1)
        displaced = 0.5 + (np.arcsin(reach) + reach * np.sqrt(1 - reach**2)) / pi  # of each bar's circle
        stress = np.clip(E_S * 0.003 * (1 - levels / neutral_axis), -F_Y, F_Y) - 0.85 * F_C * displaced
        sizes = np.append(2 * BAR * stress, 0.85 * F_C * width * block)
        return sizes.sum(), sizes @ (depth / 2 - np.append(levels, block / 2))

    return forces(brentq(lambda neutral_axis: forces(neutral_axis)[0] - axial, 1e-4, 10))[1]


def cracking_moment(about, axial):
    """EM Eq. 4-5."""
    return INERTIA[about] / (SIZE[ACROSS[about]] / 2) * (axial / AREA + 7.5 * sqrt(F_C * PSI))


def stiffness_factor(about, axial):
    """EM Eq. 4-4, between its bounds."""
    least = 0.35 - 0.1 * (F_Y / PSI - 40e3) / 20e3
    return np.clip(0.8 - 0.9 * (nominal_moment(about, axial) / cracking_moment(about, axial) - 1), least, 0.8)


def shear_capacity(along, axial, ductility=1.0):
    """EM Eq. 5-1 to 5-3."""
    interlock = np.clip(1.5 - 0.5 * ductility, 0.5, 1)
    concrete = 2 * max(interlock + axial / (2000 * PSI * AREA), 0) * sqrt(F_C * PSI) * 0.8 * AREA
    return 0.85 * (concrete + LEGS[along] * TIE * F_Y * 0.8 * SIZE[along] / TIE_SPACING)


def sliding_capacity(axial, friction=1.0):
    """EM Eq. 5-5."""
    return friction * (axial + 0.25 * 4 * BAR * F_Y)


def displacement_factor(ratio, sway_period, plateau_end):
    """C₁ of EM Eq. 6-2."""
    if ratio <= 1 or sway_period >= plateau_end:
        return 1.0
    return min((1 + (ratio - 1) * plateau_end / sway_period) / ratio, 1.5)


def level_spectrum(size, name="MDE", plateau_end=0.4):
    """The table of an earthquake whose spectrum is the same at every period, in g."""
    rows = ", ".join(f'{{ period = "{at} s", sa = "{size} g", sav = "{size / 2} g" }}' for at in (0, 20))
    return f'[earthquakes.{name}]\npga = "{size} g"\ncharacteristic_period = "{plateau_end} s"\nspectrum = [{rows}]\n'


def cantilever(height, mass, keys="", member='section = "post"'):
    """The table of a frame `f`: a weightless column `post`, built in at A, with a mass at its head B."""
    return f"""
[calcs.f]
kind = "frame"
self_weight = false
nodes = [{{ name = "A", x = "0 m", z = "0 m", support = "fixed" }}, {{ name = "B", x = "0 m", z = "{height} m" }}]
members = [{{ name = "post", start = "A", end = "B", {member} }}]
masses = [{{ node = "B", mass = "{mass} kg" }}]
{keys}

[calcs.f.properties.gross]
material = "concrete"
area = "{AREA} m^2"
inertia_x = "{INERTIA["x"]} m^4"
inertia_y = "{INERTIA["y"]} m^4"
torsion = "0.03 m^4"
"""


WITHOUT_SHEAR_STRAIN = 'section = "post", properties = "gross"'


def sway_stiffness(along, height):
    """Of that column, uncracked and without shear strain."""
    return 3 * E_C * INERTIA[ACROSS[along]] / height**3


def period(mass, stiffness):
    return 2 * pi * sqrt(mass / stiffness)

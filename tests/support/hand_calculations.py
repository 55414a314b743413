"""The textbook dynamics with which a test works its own expected numbers. Nothing here uses quakesheet."""

from itertools import product

import numpy as np
from scipy import linalg, signal

G = 9.80665

# Two spectra of unlike size and shape, in g. They are read on straight lines.
PERIODS = [0.0, 0.1, 0.4, 4.0]
HORIZONTAL = [0.20, 0.50, 0.50, 0.50]
VERTICAL = [0.12, 0.30, 0.15, 0.05]


def earthquake(name="MDE"):
    """The table of a project that holds those spectra, at 5 % damping."""
    rows = ", ".join(
        f'{{ period = "{period} s", sa = "{sa} g", sav = "{sav} g" }}'
        for period, sa, sav in zip(PERIODS, HORIZONTAL, VERTICAL, strict=True)
    )
    return f'[earthquakes.{name}]\npga = "0.2 g"\ncharacteristic_period = "0.4 s"\nspectrum = [{rows}]\n'


def record(name, time_step, **components):
    """The table of a set of motions, and its files, from accelerations in g."""
    table = f'[records.{name}]\nunits = "g"\ntime_step = "{time_step} s"\n'
    files = {}
    for component, values in components.items():
        table += f'{component} = "{name}_{component}.txt"\n'
        files[f"{name}_{component}.txt"] = "\n".join(f"{value:.9f}" for value in values)
    return table, files


def pulse(steps):
    """A one-sided pulse, sin², that rises from 0 to 1 and falls back."""
    return np.sin(np.linspace(0, np.pi, steps + 1)) ** 2


def in_metres(points):
    """Corners as a project file gives them."""
    return str([[f"{x} m", f"{y} m"] for x, y in points])


def every_sign(components):
    """The permutations of the signs of that many components (EM Table 3-1)."""
    return np.array(list(product((1, -1), repeat=components)))


def lowest_modes(stiffness, mass, count):
    """Circular frequencies, and shapes of unit modal mass as columns."""
    squares, shapes = linalg.eigh(stiffness, mass, subset_by_index=[0, count - 1])
    return np.sqrt(squares), shapes


def cqc(modal, omegas, damping):
    """Der Kiureghian's combination of signed modal peaks, whose last axis runs over the modes."""
    r = omegas[:, None] / omegas
    rho = 8 * damping**2 * (1 + r) * r**1.5 / ((1 - r**2) ** 2 + 4 * damping**2 * r * (1 + r) ** 2)
    return np.sqrt((modal @ rho * modal).sum(axis=-1))


def oscillator(ground, time, omega, damping):
    """The displacement u of ü + 2ζωu̇ + ω²u = −ground, from rest."""
    return signal.lsim(([-1.0], [1.0, 2 * damping * omega, omega**2]), ground, time)[1]


def normal_stress(stress, angles):
    """On planes at those angles. The second axis of `stress` holds σx, σy and τ; the angles become the first."""
    cos, sin = np.cos(angles), np.sin(angles)
    return np.tensordot(np.column_stack([cos**2, sin**2, 2 * sin * cos]), stress, axes=(1, 1))


def mohr(sigma_x, sigma_y, tau):
    """The greatest and the least principal stress."""
    centre = (sigma_x + sigma_y) / 2
    radius = np.hypot((sigma_x - sigma_y) / 2, tau)
    return centre + radius, centre - radius

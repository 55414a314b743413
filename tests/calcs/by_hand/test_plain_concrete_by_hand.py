"""A point of plain concrete that has only some of its stresses, in psi."""

from hand_calculations import mohr
from pytest import approx

POINT = """
[calcs.c]
kind = "plain_concrete"
material = "concrete"
friction_angle = "45 deg"
cohesion = "50 psi"
demands = [
  { point = "core", load = "static", normal = "-120 psi", shear = "-30 psi" },
  { point = "core", load = "MDE", normal = "20 psi", shear = "70 psi" },
]
"""


def test_a_point_without_a_stress_at_the_face_is_still_checked_in_shear(computed, common):
    results = computed(common.replace('"400 psi"', '"400 psi"\nlift_joint_ratio = 0.6') + POINT)
    assert results.value("c.core.MDE.diagonal_tension") == approx(mohr(0, -100, 1.5 * 100)[0] / (0.6 * 400))
    assert results.value("c.core.MDE.sliding_shear") == approx(100 / (50 + 100))

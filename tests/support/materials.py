"""The concrete and the steel that the tests of frames share."""

MATERIALS = """
[materials.concrete]
kind = "concrete"
strength = "30 MPa"
modulus = "25 GPa"
[materials.rebar]
kind = "rebar"
yield_strength = "400 MPa"
"""

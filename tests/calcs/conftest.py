import pytest

GROUND = """
[site]
class = "B"
source_distance = "25 km"

[earthquakes.{name}]
return_period = "1000 yr"
ss = "{top} g"
s1 = "{half} g"
"""

MATERIALS = """
[materials.concrete]
kind = "concrete"
strength = "28 MPa"
modulus = "25 GPa"

[materials.rebar]
kind = "rebar"
yield_strength = "420 MPa"

[materials.steel]
kind = "elastic"
modulus = "200 GPa"
poisson = 0.3
unit_weight = "77 kN/m^3"

[sections.pier]
shape = "rectangle"
width = "1.5 m"
depth = "1.5 m"
concrete = "concrete"
steel = "rebar"
bars = {{ size = "{bar}", count = 20, edge_distance = "80 mm" }}
"""

COLUMN = """
[calcs.column]
kind = "frame"
plane = true
earthquakes = []
self_weight = false
nodes = [{{ name = "A", x = "0 m", z = "0 m", support = "fixed" }}, {{ name = "B", x = "0 m", z = "{height} m" }}]
members = [{{ name = "shaft", start = "A", end = "B", {made_of} }}]
masses = [{{ node = "B", mass = "100 t" }}]
properties.tube = {{ material = "steel", area = "0.1 m^2", inertia_x = "0.01 m^4" }}
"""

TOWER = """
[sections.shaft]
shape = "hollow_rectangle"
width = "8 m"
depth = "6 m"
wall = "1 m"
concrete = "concrete"
steel = "rebar"
bars = {{ size = "{bar}", spacing = "{spacing}", edge_distance = "100 mm" }}

[calcs.column]
kind = "intake_tower"
earthquakes = []
elements = 6
segments = [{{ section = "shaft", top = "40 m" }}]
"""


@pytest.fixture
def tower(ground, materials):
    """A hollow tower 40 m high, with these bars round its outer face."""
    return lambda pga, bar="25 mm", spacing="300 mm": (
        ground(pga) + materials() + TOWER.format(bar=bar, spacing=spacing)
    )


@pytest.fixture
def ground():
    """An earthquake whose spectrum is level at 2.5 times its peak from 0.1 to 0.5 s."""
    return lambda pga=0.4, name="MDE": GROUND.format(name=name, top=2.5 * pga, half=1.25 * pga)


@pytest.fixture
def materials():
    """Concrete, bars, steel, and a square section with bars of this size."""
    return lambda bar="32 mm": MATERIALS.format(bar=bar)


@pytest.fixture
def column(ground, materials):
    """A cantilever with 100 t on top: of steel with EI = 2e9 N·m², or of concrete with these bars."""

    def project(pga=0.4, name="MDE", bar=None, height=5):
        made_of = 'section = "pier"' if bar else 'properties = "tube"'
        return ground(pga, name) + materials(bar or "32 mm") + COLUMN.format(made_of=made_of, height=height)

    return project

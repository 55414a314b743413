import pytest


def custom(given, *formulas, checks="", name="c"):
    steps = "".join(f'  {{ formula = "{formula}" }},\n' for formula in formulas)
    return (
        f'[calcs.{name}]\nkind = "custom"\ngiven = {{ {given} }}\nsteps = [\n{steps}]\nchecks = [{checks}]\n'
    )


RATIO = '{ name = "shear", demand = "V", capacity = "V_n" }'


def test_steps_and_calculations_may_come_in_any_order(computed):
    toml = custom("", "M = w * L^2 / 8", "w = loads.q * 2 * foot", "L = 20 * foot") + custom(
        'q = "500 psf"', name="loads"
    )
    assert computed(toml).value("c.M", "kip*ft") == pytest.approx(50)


@pytest.mark.parametrize(
    ("given", "status"),
    [
        ('V = "3 kip", V_n = "3000 lb"', "pass"),
        ('V = "-4 kip", V_n = "3 kip"', "fail"),
        ('V = "1 kip", V_n = "0 kip"', "not_evaluated"),
        ('V = "1 kip", V_n = "-3 kip"', "not_evaluated"),
    ],
)
def test_a_demand_passes_only_within_a_real_capacity(computed, given, status):
    assert computed(custom(given, checks=RATIO)).status == status


def test_a_value_is_held_to_a_typed_limit(computed):
    results = computed(custom('d = "1 in"', checks='{ name = "gap", value = "d", at_least = "30 mm" }'))
    assert (results.status, results["c.gap"].limit) == ("fail", pytest.approx(0.03))


def test_a_step_without_a_number_keeps_the_package_from_passing(computed):
    assert computed(custom('V = "1 kip", V_n = "2 kip"', "x = V / 0", checks=RATIO)).status == "not_evaluated"
    assert computed(custom("a = 1", "x = a")).status == "no_checks"


@pytest.mark.parametrize(
    ("toml", "message"),
    [
        (custom("", "a = b", "b = 2 * a"), "circular reference: a needs b needs a"),
        (
            custom("", "a = d.b") + custom("", "b = c.a", name="d"),
            ':13: calcs.d.steps[1].formula = "b = c.a": circular reference: c needs d needs c',
        ),
        (
            custom('L = "2 ft"', "a = L", "b = L * m"),
            ':7: calcs.c.steps[2].formula = "b = L * m": "m" is not defined',
        ),
        (
            custom('L = "2 ft"', "a = L + 1"),
            ':6: calcs.c.steps[1].formula = "a = L + 1": cannot add length and pure number',
        ),
        (custom("a = 1", "a = 2"), '"a" is defined twice'),
        (custom("g = 1"), "fixed meaning"),
        (
            custom('V = "1 kip", V_n = "2 ft"', checks=RATIO),
            "the demand is force, but the capacity is length",
        ),
        (
            custom('V = "1 kip", V_n = "2 kip", shear = 1', checks=RATIO),
            'two records would bear the id "c.shear"',
        ),
    ],
)
def test_a_faulty_step_is_refused_at_its_line(refused, toml, message):
    assert message in refused(toml)


def test_one_bad_step_hides_no_other_and_repeats_in_none(refused):
    assert len(refused(custom("", "a = x", "b = a", "c = y")).splitlines()) == 2


@pytest.mark.parametrize(
    ("judged", "status"),
    [('tolerance = "5 %"', "pass"), ('tolerance = "3 %"', "fail"), ('explanation = "Another mesh."', "pass")],
)
def test_a_tolerance_in_percent_is_relative_and_an_explanation_does_not_count(computed, judged, status):
    toml = custom('rho = "1.04 %", V = 1, V_n = 2', checks=RATIO)
    assert (
        computed(f'{toml}[[comparisons]]\nid = "c.rho"\nexpected = "1 %"\nsource = "Hand"\n{judged}').status
        == status
    )


def test_a_given_value_takes_its_title(computed, refused):
    assert computed(custom("n = 4") + 'titles = { n = "Bolts" }')["c.n"].title == "Bolts"
    assert '"m" is not given' in refused(custom("n = 4") + 'titles = { m = "Bolts" }')


def test_errors_in_formulas_come_with_those_in_keys(refused):
    toml = custom("", "a = MDE.kh", "b = a", "c = x") + custom("", "a = b", "b = a", name="d")
    lines = refused(toml + "[earthquakes.MDE]\nreturn_period = 1000").splitlines()
    assert len(lines) == 3
    for line, cause in zip(
        lines, ('"x" is not defined', "circular reference", "unit is missing"), strict=True
    ):
        assert cause in line


@pytest.mark.parametrize(
    ("given", "formula", "is_doubted"),
    [
        ("phi = 35", "x = tan(phi)", True),
        ('phi = "35 deg"', "x = tan(45 - phi / 2)^2", True),
        ('phi = "35 deg"', "x = tan(45 * deg - phi / 2)^2", False),
        ("phi = 35", "x = tan(phi * pi / 180)", False),
        ("phi = 0.61", "x = tan(phi)", False),
        ('f = "3 Hz", t = "9 s"', "x = sin(f * t)", False),
        ("phi = 35", "x = tan(phi / 0)", False),
    ],
)
def test_degrees_that_lack_their_unit_draw_a_warning(computed, given, formula, is_doubted):
    assert ("c.warning.radians.x" in computed(custom(given, formula))) == is_doubted


QUAKE = '[site]\nclass = "C"\n[earthquakes.MDE]\nss = "0.8 g"\ns1 = "0.3 g"\n'


@pytest.mark.parametrize(
    ("toml", "message"),
    [
        (custom("h = 1", "x = kh") + QUAKE, 'did you mean "MDE.kh"?'),
        (
            custom('V_n = "1 kip"', "V = V_n * MDE.Sa_max", checks=RATIO) + QUAKE,
            "divide the acceleration by g",
        ),
        (custom("", "x = 2 * 0,3"), "a decimal point"),
        (custom("f'c = 3"), "f_c_prime"),
        (custom("V = 1", checks='{ name = "a", demand = "V", capacity = "V - 1" }'), "out in a step"),
        ('[calcs.c]\nkind = "custom"\nsteps = ["x = 1"]', "a step goes in braces"),
    ],
)
def test_a_common_slip_is_told_its_remedy(refused, toml, message):
    assert message in refused(toml)

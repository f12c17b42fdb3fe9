"""Whole cases against formulas evaluated here, on CoolProp's properties.

Most hold the wall at one temperature and change the stream little, so that one state describes the duct.
"""

import re
from math import log, log10, pi

import ht
import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI

import hxsim
from benchmarks import measured_banks
from tests.samples import LIQUID, WATER, case, example, run

BORE, OUTER, PIPE = 0.02, 0.025, 0.05
TUBE = {"inner_diameter": BORE, "outer_diameter": OUTER, "conductivity": 1e7}
OIL = "INCOMP::T66"
SODIUM = {"specific_heat": 1270.0, "viscosity": 2.4e-4, "conductivity": 66.0, "density": 830.0}
SHELL = {"type": "shell-and-tube", "shell_diameter": 0.5, "length": 2.0, "tube": TUBE, "tube_count": 150}
BAFFLED = SHELL | {"baffles": {"spacing": 0.25}}
PLATE = {"type": "plate", "plate_count": 5, "length": 0.1, "width": 0.2, "gap": 0.003}
FLAT = {"thickness": 5e-4, "conductivity": 1e7}
CHEVRON = FLAT | {"chevron_angle": "45 deg", "enlargement": 1.2}


def pipe(length, **more):
    return {"type": "double-pipe", "length": length, "pipe_diameter": PIPE, "tube": TUBE, **more}


def stream(fluid, flow, temperature, pressure=1e6, **methods):
    state = {"mass_flow": flow, "temperature": temperature, "pressure": pressure}
    return {"fluid": fluid, **state, "correlations": methods}


def held(own, wall, exchanger, inside=True, drop=False):
    """The case, and the name of the stream, whose wall is held by a vast flow with no film."""
    names = ("cold", "hot") if wall > own["temperature"] else ("hot", "cold")
    thin = LIQUID | {"specific_heat": 1e12}
    other = {"fluid": thin, "mass_flow": 0.1, "temperature": wall, "film_coefficient": 1e10}
    side = {} if exchanger["type"] == "plate" else {"tube_side": names[not inside]}
    streams = dict(zip(names, (own, other), strict=True))
    return case(**streams, exchanger=exchanger | side, model={"pressure_drop": drop}), names[0]


def solved(*arguments, **options):
    posed, name = held(*arguments, **options)
    result = hxsim.run(posed)
    return getattr(result, name), " ".join(result.warnings)


def state(fluid, temperature, pressure=1e6):
    """Viscosity, conductivity, Prandtl number and density."""
    return [PropsSI(name, "T", temperature, "P", pressure, fluid) for name in ("V", "L", "Prandtl", "D")]


def mean_temperature(own):
    return (own.inlet.temperature + own.outlet.temperature) / 2


def gnielinski(reynolds, prandtl):
    return ht.turbulent_Gnielinski(reynolds, prandtl, (0.79 * log(reynolds) - 1.64) ** -2)


PRANDTL = 4000 * 1e-3 / 0.6  # of LIQUID


def test_turbulent_tube_has_its_entry_term():
    own, _ = solved(stream(LIQUID, 0.5, 300.0), 310.0, pipe(0.4))
    nusselt = gnielinski(2 / (pi * BORE * 1e-3), PRANDTL) * (1 + (BORE / 0.4) ** (2 / 3))
    assert own.film_coefficient == pytest.approx(nusselt * 0.6 / BORE, rel=1e-3)


def test_turbulent_annulus_follows_gnielinski_in_heat_and_friction():
    own, _ = solved(stream(LIQUID, 2.0, 300.0), 310.0, pipe(2.0), inside=False, drop=True)
    a, gap, flux = 0.5, 0.025, 2 / (pi / 4 * (PIPE**2 - OUTER**2))
    re = flux * gap / 1e-3
    f = (1.8 * log10(re * ((1 + a * a) * log(a) + 1 - a * a) / ((1 - a) ** 2 * log(a))) - 1.5) ** -2
    first = 1.07 + 900 / re - 0.63 / (1 + 10 * PRANDTL)
    nusselt = f / 8 * re * PRANDTL / (first + 12.7 * (f / 8) ** 0.5 * (PRANDTL ** (2 / 3) - 1))
    nusselt *= 0.75 * a**-0.17 * (1 + (gap / 2) ** (2 / 3))
    assert own.film_coefficient == pytest.approx(nusselt * 0.6 / gap, rel=1e-3)
    # hxsim takes Colebrook's equation, for its roughness. Konakov's smooth fit lies within 2 % of it.
    assert own.pressure_drop == pytest.approx(f * 2 / gap * flux**2 / 2000, rel=0.02)


@pytest.mark.parametrize(
    ("exchanger", "section", "diameter", "developed", "entry"),
    [
        (pipe(0.5), pi / 4 * (PIPE**2 - OUTER**2), 0.025, 3.66 + 1.2 * 2**0.8, 1.615 * (1 + 0.14 * 2**0.5)),
        (PLATE | {"plate": FLAT}, 2 * 0.2 * 0.003, 0.006, 7.54, 1.841),
    ],
    ids=["annulus", "flat channel"],
)
def test_laminar_entry_is_the_ducts_own(exchanger, section, diameter, developed, entry):
    own, _ = solved(stream(LIQUID, 0.05, 300.0), 310.0, exchanger, inside=False)
    graetz = 0.05 / section * diameter / 1e-3 * PRANDTL * diameter / exchanger["length"]
    cube = developed**3 + entry**3 * graetz + (2 / (1 + 22 * PRANDTL)) ** 0.5 * graetz**1.5
    assert own.film_coefficient == pytest.approx(cube ** (1 / 3) * 0.6 / diameter, rel=2e-3)


@pytest.mark.parametrize(("fluid", "pressure"), [("Air", 3e5), ("Nitrogen", 5e6)])
@pytest.mark.parametrize("wall", [300.0, 700.0])
def test_a_gas_is_corrected_only_when_heated_whatever_its_pressure(fluid, pressure, wall):
    own, _ = solved(stream(fluid, 0.05, 400.0, pressure), wall, pipe(0.1))
    bulk = mean_temperature(own)
    mu, k, prandtl, _ = state(fluid, bulk, pressure)
    nusselt = gnielinski(0.2 / (pi * BORE * mu), prandtl) * (1 + 0.2 ** (2 / 3)) * min(bulk / wall, 1) ** 0.45
    assert own.film_coefficient == pytest.approx(nusselt * k / BORE, rel=0.01)


def constant_at(fluid, temperature):
    mu, k, prandtl, density = state(fluid, temperature)
    return {"specific_heat": prandtl * k / mu, "viscosity": mu, "conductivity": k, "density": density}


def over_constant(fluid, flow, bulk, wall, exchanger, inside=False, **methods):
    """The film and the friction over those at constant properties, and the mean temperature."""
    own, _ = solved(stream(fluid, flow, bulk, **methods), wall, exchanger, inside, True)
    mean = mean_temperature(own)
    plain, _ = solved(stream(constant_at(fluid, mean), flow, bulk, **methods), wall, exchanger, inside, True)
    friction = own.pressure_drops.friction / plain.pressure_drops.friction
    return own.film_coefficient / plain.film_coefficient, friction, mean


@pytest.mark.parametrize(
    ("exchanger", "flow", "exponent"),
    [(BAFFLED | {"length": 0.5}, 2.0, 0.25), (PLATE | {"plate": CHEVRON, "length": 0.005}, 0.01, 0.45)],
    ids=["shell", "plate"],
)
def test_shells_and_plates_correct_a_gas_only_when_it_is_heated(exchanger, flow, exponent):
    """The shell's exponent is that of Thome's Engineering Data Book III, equation 3.4.24."""
    found, _, mean = over_constant("Air", flow, 300.0, 600.0, exchanger)
    assert found == pytest.approx((mean / 600) ** exponent, rel=0.01)
    assert over_constant("Air", flow, 600.0, 300.0, exchanger)[0] == pytest.approx(1, abs=0.01)


@pytest.mark.parametrize(
    ("exchanger", "inside", "flow", "method", "exponent"),
    [
        (pipe(0.3), True, 0.08, "auto", 0.5),
        (pipe(0.3), True, 2.0, "auto", 0.25),
        (BAFFLED, False, 100.0, "bell-delaware", 0.14),
        (BAFFLED, False, 100.0, "kern", 0.14),
        (SHELL | {"shell_type": "X", "length": 0.3}, False, 300.0, "auto", 0.14),
        (PLATE | {"plate": CHEVRON}, False, 2.0, "kumar", 0.17),
    ],
)
def test_a_cold_wall_raises_an_oils_friction(exchanger, inside, flow, method, exponent):
    _, found, mean = over_constant(OIL, flow, 350.0, 310.0, exchanger, inside, single_phase=method)
    assert found == pytest.approx((state(OIL, 310.0)[0] / state(OIL, mean)[0]) ** exponent, rel=0.02)


def rayleigh(own, wall, diameter):
    (mu, _, prandtl, density), at_wall = state("Water", mean_temperature(own)), state("Water", wall)
    return 9.80665 * abs(density - at_wall[3]) * density * diameter**3 * prandtl / mu**2


def test_slow_water_in_a_horizontal_tube_is_near_eubank_and_proctor():
    own, _ = solved(stream("Water", 0.01, 300.0), 320.0, pipe(1.0))
    mu, k, prandtl, _ = state("Water", mean_temperature(own))
    cube = 0.01 * prandtl / mu + 12.6 * (rayleigh(own, 320.0, BORE) * BORE) ** 0.4
    nusselt = 1.8 * cube ** (1 / 3) * (mu / state("Water", 320.0)[0]) ** 0.14
    assert own.film_coefficient == pytest.approx(nusselt * k / BORE, rel=0.05)


def test_a_slow_horizontal_annulus_tends_to_natural_convection_between_cylinders():
    own, _ = solved(stream("Water", 0.02, 300.0), 320.0, pipe(1.0), inside=False)
    mu, k, prandtl, _ = state("Water", mean_temperature(own))
    modified = log(2) ** 4 * rayleigh(own, 320.0, 1.0) / (OUTER**-0.6 + PIPE**-0.6) ** 5
    conductivity = 0.386 * k * (modified * prandtl / (0.861 + prandtl)) ** 0.25
    natural = 2 * conductivity / (OUTER * log(2)) * (mu / state("Water", 320.0)[0]) ** 0.11
    assert natural < own.film_coefficient < 1.15 * natural


def test_buoyancy_aids_heated_water_that_rises_and_warns_when_it_opposes():
    rising, silence = solved(stream("Water", 0.01, 300.0), 320.0, pipe(0.5, orientation="vertical"))
    falling, warning = solved(
        stream("Water", 0.01, 300.0), 320.0, pipe(0.5, orientation="vertical", hot_flow="up")
    )
    mu, k, prandtl, _ = state("Water", mean_temperature(rising))
    # Martinelli and Boelter's own formula for the tube, which hxsim does not use.
    cube = 0.02 * prandtl / mu + 0.0722 * (rayleigh(rising, 320.0, BORE) * BORE / 0.5) ** 0.75
    assert rising.film_coefficient == pytest.approx(1.75 * cube ** (1 / 3) * k / BORE, rel=0.15)
    assert falling.film_coefficient < 0.7 * rising.film_coefficient
    assert "buoyancy opposes" in warning
    assert "buoyancy" not in silence


@pytest.mark.parametrize(
    ("flow", "exchanger", "inside"),
    [(0.004, pipe(1.0), True), (0.01, pipe(1.0), False), (0.001, pipe(0.1, orientation="vertical"), True)],
)
@pytest.mark.parametrize("wall", [300.02, 315.0])
def test_buoyancy_warns_where_it_more_than_doubles_the_film(flow, exchanger, inside, wall):
    """The gain is over water whose properties, and so its density, are constant."""
    mu, k, prandtl, rho = state("Water", 300.0)
    uniform = {"viscosity": mu, "conductivity": k, "specific_heat": prandtl * k / mu, "density": rho}
    (stirred, warning), (forced, silence) = (
        solved(stream(fluid, flow, 300.0), wall, exchanger, inside) for fluid in ("Water", uniform)
    )
    is_doubled = stirred.film_coefficient > 2 * forced.film_coefficient
    assert is_doubled == (wall > 310) == ("mixed convection are rough" in warning)
    assert "buoyancy" not in silence


def water_at(reynolds, perimeter):
    return stream("Water", reynolds * perimeter * state("Water", 300.0)[0] / 4, 300.0)


WIDE = pipe(2.0, pipe_diameter=0.2, tube=TUBE | {"inner_diameter": 0.1, "outer_diameter": 0.11})


@pytest.mark.parametrize(
    ("inside", "perimeter", "reynolds", "is_doubled"),
    [
        (True, pi * 0.1, 2350, True),
        (True, pi * 0.1, 3950, False),
        (False, pi * 0.31, 2600, True),
        (False, pi * 0.31, 7000, False),
    ],
)
def test_buoyancy_counts_in_transition_while_the_film_is_mostly_laminar(
    inside, perimeter, reynolds, is_doubled
):
    water = water_at(reynolds, perimeter)
    stirred, warning = solved(water, 320.0, WIDE, inside)
    forced, _ = solved(
        water | {"fluid": constant_at("Water", mean_temperature(stirred))}, 320.0, WIDE, inside
    )
    assert (stirred.film_coefficient > 2 * forced.film_coefficient) == is_doubled
    assert ("mixed convection are rough" in warning) == is_doubled


@pytest.mark.parametrize(
    ("exchanger", "perimeter", "words"),
    [
        (pipe(0.5, orientation="vertical", hot_flow="up"), pi * BORE, "buoyancy opposes"),
        (PLATE | {"plate": FLAT, "gap": 0.008}, 4 * 0.2, "buoyancy stirs"),
    ],
)
def test_warnings_of_buoyancy_outlast_laminar_flow_and_end_before_turbulence(exchanger, perimeter, words):
    warned = [words in solved(water_at(at, perimeter), 330.0, exchanger)[1] for at in (2000, 2350, 3700)]
    assert warned == [True, True, False]


def test_buoyancy_vanishes_with_the_temperature_difference():
    assert over_constant("Water", 0.01, 300.0, 300.001, pipe(1.0), True)[0] == pytest.approx(1, abs=0.002)


def swept(posed, path, values):
    return np.log(hxsim.sweep(posed.replace({f"sweep.{path}": values.tolist()}), 1)["duty"])


@pytest.mark.parametrize("orientation", ["horizontal", "vertical"])
def test_duty_is_continuous_through_waters_greatest_density(orientation):
    posed, _ = held(stream("Water", 0.01, 274.5), 280.0, pipe(1.0, orientation=orientation))
    assert np.abs(np.diff(swept(posed, "hot.temperature", np.linspace(278, 283, 101)))).max() < 0.03


@pytest.mark.parametrize(("bulk", "wall"), [(320.0, 305.0), (290.0, 303.0)])
def test_duty_is_continuous_across_the_critical_pressure(bulk, wall):
    posed, name = held(stream("CO2", 0.2, bulk, 7e6), wall, pipe(0.5))
    plain = posed.replace({f"{name}.correlations.single_phase": "gnielinski"})

    def steps(pressures):  # over a method that ignores the wall, so the properties' own steps cancel
        own, other = (swept(item, f"{name}.pressure", pressures) for item in (posed, plain))
        return np.abs(np.diff(own - other))

    # The duty is steep where the wall passes the pseudo-critical temperature, but only a jump keeps its size
    # in finer steps.
    pressures = np.linspace(7.3e6, 7.9e6, 121)
    coarse = steps(pressures)
    for step in (coarse.argmax(), np.searchsorted(pressures, PropsSI("Pcrit", "CO2")) - 1):
        assert steps(np.linspace(*pressures[step : step + 2], 21)).max() < max(0.15 * coarse[step], 1e-3)


def mean_specific_heat(bulk, wall, pressure):
    first, last = (PropsSI("H", "T", t, "P", pressure, "CO2") for t in (bulk, wall))
    return (last - first) / (wall - bulk)


@pytest.mark.parametrize(("method", "entry"), [("auto", 1 + 0.4 ** (2 / 3)), ("jackson", 1)])
def test_heated_supercritical_co2_follows_jackson(method, entry):
    own, _ = solved(stream("CO2", 0.3, 305.0, 9e6, single_phase=method), 330.0, pipe(0.05))
    bulk = mean_temperature(own)
    mu, k, prandtl, density = state("CO2", bulk, 9e6)
    heats = mean_specific_heat(bulk, 330.0, 9e6), prandtl * k / mu
    densities = state("CO2", 330.0, 9e6)[3], density
    nusselt = ht.Nu_Jackson(1.2 / (pi * BORE * mu), prandtl, *densities, *heats, bulk, 330.0, 313.16)
    assert own.film_coefficient == pytest.approx(entry * nusselt * k / BORE, rel=0.01)


@pytest.mark.parametrize(("method", "entry"), [("auto", 1 + 0.4 ** (2 / 3)), ("dang-hihara", 1)])
def test_cooled_supercritical_co2_follows_dang_and_hihara(method, entry):
    own, _ = solved(stream("CO2", 0.3, 335.0, 9e6, single_phase=method), 305.0, pipe(0.05))
    bulk = mean_temperature(own)
    (mu, k, _, _), (film_mu, film_k, _, _) = (state("CO2", t, 9e6) for t in (bulk, (bulk + 305) / 2))
    prandtl = mean_specific_heat(bulk, 305.0, 9e6) * max(mu / k, film_mu / film_k)
    f = (1.82 * log10(1.2 / (pi * BORE * film_mu)) - 1.64) ** -2
    nusselt = f / 8 * (1.2 / (pi * BORE * mu) - 1000) * prandtl
    nusselt /= 1.07 + 12.7 * (f / 8) ** 0.5 * (prandtl ** (2 / 3) - 1)
    assert own.film_coefficient == pytest.approx(entry * nusselt * film_k / BORE, rel=0.01)


@pytest.mark.parametrize(
    ("method", "formula"),
    [("auto", lambda pe: 4.82 + 0.0185 * pe**0.827), ("seban-shimazaki", lambda pe: 5 + 0.025 * pe**0.8)],
)
def test_a_liquid_metal_in_a_tube_takes_a_method_made_for_it(method, formula):
    own, warnings = solved(stream(SODIUM, 0.5, 700.0, single_phase=method), 710.0, pipe(1.0))
    assert own.film_coefficient == pytest.approx(formula(2 * 1270 / (pi * BORE * 66)) * 66 / BORE)
    assert not warnings


@pytest.mark.parametrize(
    ("own", "exchanger", "words"),
    [
        (stream(SODIUM, 5.0, 300.0), BAFFLED, "no method for a liquid metal"),
        (stream("CO2", 5.0, 300.0, 9e6), BAFFLED, "pseudo-critical"),
        (stream("CO2", 0.2, 300.0, 7.4e6), pipe(1.0), "close to its critical point"),
        (stream(LIQUID, 5.0, 300.0), SHELL | {"baffles": {"spacing": 0.08}}, "closer than a fifth"),
        (stream(LIQUID, 5.0, 300.0), BAFFLED | {"pitch": 0.04, "tube_count": 99}, "1.6, above 1.5"),
        (stream(LIQUID, 5.0, 300.0), SHELL | {"baffles": {"count": 7, "cut": 0.1}}, "cut is 0.1, below"),
        (stream(LIQUID, 50.0, 300.0), SHELL | {"shell_type": "X", "layout": 60}, "longitudinal pitch is 3.4"),
        (stream(LIQUID, 9.0, 300.0), SHELL | {"shell_type": "X", "layout": 90}, "bank is in transition"),
        (stream(LIQUID, 2.0, 300.0), BAFFLED | {"layout": 90}, "bank is in transition"),
        (stream(LIQUID, 50.0, 300.0), SHELL | {"shell_type": "X", "pitch": 0.028}, "Gaddis and Gnielinski"),
        (stream(LIQUID, 2.0, 300.0), pipe(1.0, pipe_diameter=0.6), "inner over the outer diameter"),
        (stream("Air", 0.1, 140.0), pipe(0.2), "temperature over the bulk's"),
        (stream(OIL, 1.0, 540.0), pipe(0.2), "viscosity over the bulk's"),
        (stream("Water", 0.01, 300.0, single_phase="hausen"), pipe(1.0), "hausen ignores it"),
        (stream("Water", 0.05, 290.0), PLATE | {"plate": FLAT, "gap": 0.008}, "buoyancy stirs"),
        (
            stream(LIQUID, 1.0, 300.0, single_phase="kumar"),
            PLATE | {"plate": CHEVRON | {"chevron_angle": "70 deg"}},
            "chevron angle is 70",
        ),
    ],
)
def test_a_method_warns_outside_its_data(own, exchanger, words):
    assert words in solved(own, 310.0, exchanger, inside=False, drop=True)[1]


def test_a_small_shell_reports_its_clearances_and_warns_that_they_dominate():
    tube = {"outer_diameter": 0.008, "inner_diameter": 0.006, "material": "copper"}
    shell = SHELL | {"shell_diameter": 0.064, "length": 0.35, "tube_count": 13, "pitch": 0.012, "tube": tube}
    shell |= {"tube_side": "hot", "bundle_clearance": 0.008, "baffles": {"count": 13, "cut": 0.25}}
    result = run(WATER | {"temperature": 330.0}, WATER, shell)
    found = result.exchanger
    clearances = found.baffles.shell_clearance, found.baffles.tube_clearance, found.bundle_clearance
    assert clearances == pytest.approx((0.0031 + 0.004 * 0.064, 0.0008, 0.008))
    # Of the 24 mm that are open across the shell, 8 lie outside the bundle. Two thirds of the rim leak.
    angle = 2 * np.arccos(32 / 48)
    holes = 13 * pi / 4 * (8.8**2 - 8**2) * (1 - (angle - np.sin(angle)) / (2 * pi))
    leaks = 2 / 3 * pi * 64 * 3.356 / 2 + holes
    assert (found.bypass_fraction, found.leakage_fraction) == pytest.approx(
        (1 / 3, leaks / (leaks + 25 * 24))
    )
    assert any("Leakage and bypass dominate" in text for text in result.warnings)


def test_a_staggered_bank_is_near_kays_and_londons_measurement():
    j, f, warnings = measured_banks.rate(True, 6000.0)
    assert j == pytest.approx(0.00941, rel=0.15)
    # Their f of 0.0614 is missed by 26 %. The miss is Gaddis and Gnielinski's, whose formula, worked by
    # hand at this Re of 7540 on the tube, gives 0.487 velocity heads a row.
    assert f * pi / 0.5 == pytest.approx(0.487, rel=0.01)
    assert not warnings


def test_a_tube_crosses_the_transition_on_a_straight_line():
    ends, middle = ([2300, 4000], 3150)
    films = [
        solved(stream(LIQUID, at * pi * BORE * 1e-3 / 4, 300.0), 310.0, pipe(1.0))[0].film_coefficient
        for at in (*ends, middle)
    ]
    assert films[2] == pytest.approx((films[0] + films[1]) / 2, rel=1e-3)


def test_a_gas_cooler_converges_with_its_wall_at_the_pseudo_critical_temperature():
    tube = {"inner_diameter": 0.0205, "outer_diameter": 0.0235, "conductivity": 100.0}
    exchanger = pipe(1.5, tube=tube, tube_side="cold", pipe_diameter=0.048)
    result = run(stream("CO2", 1.28, 310.4, 7.72e6), stream("R410A", 0.154, 258.0, 1.6e6), exchanger)
    assert result.solver.iterations < 100


@pytest.mark.parametrize("name", ["coil-air-cooler", "radiator"])
def test_fins_warn_of_a_liquid_metal_too(name):
    flow = 10.0 * hxsim.run(example(name)).cold.mass_flow
    changes = {"cold": {"fluid": SODIUM, "mass_flow": flow, "temperature": 300.0}}
    assert "no method for a liquid metal" in " ".join(hxsim.run(example(name, changes)).warnings)


def test_more_flow_gives_no_less_duty_where_buoyancy_outlasts_laminar_flow():
    posed, _ = held(water_at(2000, pi * 0.1), 350.0, WIDE | {"length": 0.6})
    flows = posed["cold.mass_flow"] * np.geomspace(1, 10, 60)
    steps = np.diff(swept(posed, "cold.mass_flow", flows))
    assert steps.min() > 0 and steps.max() < 0.05


def test_buoyant_flow_beyond_the_laminar_limit_keeps_eubank_and_proctors_film():
    own, _ = solved(water_at(4200, pi * 0.1), 330.0, WIDE)
    mu, k, prandtl, _ = state("Water", mean_temperature(own))
    cube = pi / 4 * 2300 * prandtl / 20 + 12.6 * (rayleigh(own, 330.0, 0.1) / 20) ** 0.4
    nusselt = 1.8 * cube ** (1 / 3) * (mu / state("Water", 330.0)[0]) ** 0.14
    assert own.film_coefficient == pytest.approx(nusselt * k / 0.1, rel=0.05)


@pytest.mark.parametrize("method", ["auto", "gnielinski"])
@pytest.mark.parametrize(("reynolds", "is_strong"), [(3000, True), (8000, True), (60000, False)])
def test_buoyancy_warns_beyond_laminar_flow_where_it_rivals_forced_convection(method, reynolds, is_strong):
    water = water_at(reynolds, pi * 0.1) | {"correlations": {"single_phase": method}}
    own, warning = solved(water, 330.0, WIDE)
    prandtl = state("Water", 300.0)[2]
    natural = ht.Nu_horizontal_cylinder_Churchill_Chu(prandtl, rayleigh(own, 330.0, 0.1) / prandtl)
    assert (
        (natural > ht.turbulent_Colburn(reynolds, prandtl)) == is_strong == ("buoyancy is strong" in warning)
    )


@pytest.mark.parametrize(
    ("own", "wall", "words"),
    [
        (stream("CO2", 0.3, 335.0, 9e6), 305.0, "dang-hihara, the default.*20 mm, above 6 mm"),
        (stream("R134a", 0.3, 390.0, 4.8e6), 370.0, "dang-hihara, the default.*CO2 alone"),
        (stream("R134a", 0.3, 390.0, 4.8e6, single_phase="dang-hihara"), 370.0, "CO2 alone"),
        (stream("CO2", 0.3, 305.0, 12e6), 330.0, "jackson, the default.*pressure is 1.627, above 1.33"),
        (stream("CO2", 0.2, 320.0, 7.6e6), 300.0, "close to its critical point"),
        (stream("CO2", 0.2, 320.0, 7.7e6), 300.0, "close to its critical point"),
    ],
)
def test_supercritical_flow_warns_outside_the_data_of_its_method(own, wall, words):
    assert re.search(words, solved(own, wall, pipe(0.05))[1])


def test_supercritical_flow_within_the_data_of_its_method_has_no_warning():
    narrow = pipe(0.2, tube=TUBE | {"inner_diameter": 0.005})
    assert not solved(stream("CO2", 0.02, 335.0, 9e6), 305.0, narrow)[1]


@pytest.mark.parametrize(
    ("fluid", "pressure", "boiling_point"),
    [
        ("INCOMP::DowQ", 1e5, 540.0),  # Dow's 267 degC
        ("INCOMP::MITSW-3.5%", 2e4, 333.2),  # water's
        ("INCOMP::MCA-10%", 5e3, 306.0),  # water's, within a fit that has no vapour pressure
    ],
)
def test_a_liquid_warns_that_it_may_boil(fluid, pressure, boiling_point):
    own = stream(fluid, 0.5, boiling_point - 20, pressure)
    assert "boil" not in solved(own, boiling_point - 4, pipe(0.2))[1]
    warning = solved(own, boiling_point + 6, pipe(0.2))[1]
    found = re.search(r"may boil, which is not modelled: its boiling point is about ([\d.]+)", warning)
    assert float(found[1]) + 273.15 == pytest.approx(boiling_point, abs=2.5)
    assert "above its range" not in warning


@pytest.mark.parametrize(
    ("bulk", "wall", "method"), [(335.0, 305.0, "dang-hihara"), (305.0, 330.0, "jackson")]
)
def test_a_note_names_the_supercritical_default(bulk, wall, method):
    posed, name = held(stream("CO2", 0.3, bulk, 9e6), wall, pipe(0.05))
    result = hxsim.run(posed)
    assert method in " ".join(result.notes) and result.correlations[name]["single_phase"] == "auto"


@pytest.mark.parametrize("bank", [BAFFLED, SHELL | {"shell_type": "X"}])
@pytest.mark.parametrize(("flow", "is_strong"), [(0.3, True), (60.0, False)])
def test_buoyancy_warns_in_a_bank_where_it_rivals_the_crossflow(bank, flow, is_strong):
    own, warning = solved(stream("Water", flow, 300.0), 330.0, bank | {"length": 0.6}, inside=False)
    _, k, prandtl, _ = state("Water", 300.0)
    light, heavy = (PropsSI("D", "T", kelvin, "P", 1e6, "Water") for kelvin in (330.0, 300.0))
    grashof = 9.81 * (heavy - light) * heavy * OUTER**3 / state("Water", 300.0)[0] ** 2
    natural = ht.Nu_horizontal_cylinder_Morgan(prandtl, grashof) * k / OUTER
    assert (natural > own.film_coefficient) == is_strong == ("slow crossflow" in warning)
    if is_strong:
        said = float(re.search(r"up to about ([\d.]+) times", warning)[1])
        assert said == pytest.approx(natural / own.film_coefficient, rel=0.15)


@pytest.mark.parametrize(("flow", "is_laminar"), [(0.01, True), (1.0, False)])
def test_a_listed_liquid_with_one_density_warns_of_the_buoyancy_that_it_lacks(flow, is_laminar):
    listed = LIQUID | {"temperature": [290.0, 340.0], "viscosity": [1e-3, 5e-4]}
    still, warning = solved(stream(listed, flow, 300.0), 330.0, pipe(0.5))
    buoyant, other = solved(stream(listed | {"density": [1007.0, 972.0]}, flow, 300.0), 330.0, pipe(0.5))
    assert ("density at two temperatures" in warning) == is_laminar and "two temperatures" not in other
    gain = buoyant.film_coefficient / still.film_coefficient
    said = float(re.search(r"up to about ([\d.]+);", warning)[1]) if is_laminar else 1.0
    assert said == pytest.approx(gain, rel=0.2)

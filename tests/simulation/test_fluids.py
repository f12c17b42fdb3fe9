"""Whole cases on mixtures, changed fluids, and fluids beyond their data."""

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI
from pytest import approx
from scipy.integrate import quad

import hxsim
from hxsim.errors import InputError, NoSolutionError
from hxsim.properties.descriptions import describe
from hxsim.properties.names import INCOMPRESSIBLE, fluid_names
from hxsim.results import display
from tests.samples import LIQUID, PIPE, R134A, WATER, case, constant, example, generic, run

LPG = "n-Propane[0.3]&n-Butane[0.4]&n-Pentane[0.3]"
FLUE_GAS = {"mole_fractions": {"N2": 0.72, "H2O": 0.17, "CO2": 0.09, "O2": 0.02}}


def stream(fluid, temperature, pressure=3e5, mass_flow=1.0):
    return {"fluid": fluid, "mass_flow": mass_flow, "pressure": pressure, "temperature": temperature}


def test_a_mixture_condenses_as_the_integral_over_coolprops_flashes_says():
    enthalpy, temperature = np.array(
        [PropsSI(["H", "T"], "P", 8e5, "Q", q, LPG) for q in np.linspace(0.2, 1, 41)]
    ).T
    ua = np.trapezoid(1.0 / (temperature - 300.0), enthalpy)
    hot = {"fluid": LPG, "mass_flow": 1.0, "saturation_temperature": temperature[-1], "quality": 1}
    result = run(hot, constant(1e12, 300.0), generic(ua))
    assert result.hot.inlet.pressure == approx(8e5, rel=2e-5)
    assert result.duty == approx(np.ptp(enthalpy), rel=2e-4)


def test_a_mixture_is_tabulated_for_a_stream_that_is_given_by_its_quality():
    steam = {"fluid": "Water", "mass_flow": 50.0, "saturation_temperature": 450.0, "quality": 1}
    assert run(steam, stream(LPG, 300.0, 8e5), generic(1e6)).cold.outlet.temperature == approx(
        450.0, abs=0.01
    )


def test_mass_fractions_give_the_blend_that_they_define():
    own = stream({"mass_fractions": {"R32": 0.689, "R1234yf": 0.311}}, 350.0, 25e5, 0.05)
    named = own | {"fluid": "R454B"}
    assert run(own, WATER, generic(300.0)).duty == approx(run(named, WATER, generic(300.0)).duty, rel=1e-4)


def test_a_sweep_of_a_mixture_agrees_with_single_runs():
    base = example("mixture-condenser")
    swept = hxsim.sweep(base.replace({"sweep.hot.pressure": [6e5, 8e5, 10e5]}), 1)["duty"]
    assert swept == approx(
        [hxsim.run(base.replace({"hot.pressure": p})).duty for p in (6e5, 8e5, 10e5)], rel=2e-4
    )


def test_flue_gas_runs_above_its_dew_point_and_needs_its_share_of_the_resistance_below():
    hot = stream(FLUE_GAS, 500.0, 101325.0)
    specific_heat = sum(
        x * PropsSI("Cp0molar", "T", 490.0, "P", 1e3, name) for name, x in FLUE_GAS["mole_fractions"].items()
    )
    specific_heat /= sum(x * PropsSI("M", name) for name, x in FLUE_GAS["mole_fractions"].items())
    result = run(hot, constant(1e12, 331.0), generic(140.0))
    assert result.duty == approx(169.0 * specific_heat * -np.expm1(-140.0 / specific_heat), rel=1e-3)
    with pytest.raises(InputError, match=r"exchanger\.hot_resistance_share: is required"):
        run(hot, constant(1e12, 329.0), generic(140.0))


def test_a_base_with_its_own_saturated_properties_gives_its_own_result():
    given = {}
    for quality, table in ((0, given), (1, given.setdefault("vapor", {}))):
        table["temperature"] = axis = (
            np.linspace(298.0, 313.0, 4) if not quality else np.linspace(313.2, 340.0, 4)
        )
        for name in ("viscosity", "conductivity"):
            table[name] = PropsSI(name, "T", axis, "P", R134A["pressure"], "R134a")
    changed = R134A | {"fluid": {"base": "R134a", **given}}
    assert run(changed, WATER, PIPE).duty == approx(run(R134A, WATER, PIPE).duty, rel=5e-4)
    changed["fluid"]["conductivity"] = given["conductivity"] / 2
    assert run(changed, WATER, PIPE).hot.film_coefficient < 0.8 * run(R134A, WATER, PIPE).hot.film_coefficient


def test_acetone_is_told_how_to_get_a_viscosity_and_needs_only_its_liquids():
    with pytest.raises(InputError, match='base = "Acetone"'):
        run(stream("Acetone", 320.0, mass_flow=0.1), WATER, PIPE)
    acetone = {"base": "acetone", "viscosity": 3e-4, "conductivity": 0.16}
    assert run(stream(acetone, 320.0, mass_flow=0.1), WATER, PIPE).hot.fluid == "Acetone"
    with pytest.raises(InputError, match="under `vapor`"):
        run(stream(acetone, 400.0, mass_flow=0.1), WATER, PIPE)


def test_a_liquids_specific_heat_can_be_replaced():
    result = run(
        stream({"base": "T66", "specific_heat": 2500.0}, 400.0), constant(1e12, 300.0), generic(2500.0)
    )
    assert result.duty == approx(2500.0 * 100.0 * (1.0 - np.exp(-1.0)), rel=1e-5)


def test_a_cut_takes_dynamic_or_kinematic_viscosities():
    cut = {"api_gravity": 10.0, "temperature": ["15 degC", "100 degC"]}
    by_volume = cut | {"kinematic_viscosity": ["500 cSt", "10 cSt"]}
    by_mass = cut | {"viscosity": ["499.5 cP", "9.46 cP"]}
    first, second = (run(stream(fluid, 370.0, 30e5, 0.2), WATER, PIPE) for fluid in (by_volume, by_mass))
    assert first.hot.pressure_drop == approx(second.hot.pressure_drop, rel=2e-3)


def test_solar_salt_goes_on_below_its_fit_with_its_published_specific_heat():
    ua = quad(lambda t: (1443.0 + 0.172 * t) / (t - 250.0), 280.0, 500.0)[0]
    result = run(stream("solar salt", 773.15), constant(1e12, 523.15), generic(ua))
    assert result.hot.outlet.temperature == approx(553.15, abs=0.05)
    (warning,) = result.warnings
    assert "extrapolated 20 K below" in warning


@pytest.mark.parametrize(
    ("fluid", "temperature"), [("MEG-30%", 378.15), ("sea water", 272.15), ("R134a", 480.0)]
)
def test_the_end_of_a_fit_is_a_warning(fluid, temperature):
    streams = stream(fluid, temperature), constant(1e3, 300.0)
    (warning,) = run(*streams[:: 1 if temperature > 300.0 else -1], generic(100.0)).warnings
    assert "extrapolated" in warning


@pytest.mark.parametrize(
    ("fluid", "temperature", "pressure"),
    [
        ("MEG-30%", 378.15, 1e5),
        ("sea water", 270.5, 1e5),
        ("solar salt", 500.0, 1e5),
        ("kerosene", 520.0, 1e5),
    ],
)
def test_freezing_or_boiling_is_an_error(fluid, temperature, pressure):
    with pytest.raises(InputError, match="outside the range"):
        run(stream(fluid, temperature, pressure), constant(1e3, 200.0), generic(1.0))


def test_a_stream_that_would_freeze_has_no_solution():
    with pytest.raises(NoSolutionError, match="freeze"):
        run(stream("solar salt", 600.0), constant(1e12, 400.0), generic(1e4))


def test_a_design_may_end_on_the_last_row_of_a_table_and_does_not_warn_of_its_trials():
    oil = {"temperature": [363.15, 473.15], "specific_heat": [2260.0, 2720.0]}
    design = {"vary": "exchanger.ua", "target": {"hot.outlet.temperature": 363.15}}
    result = run(stream(oil, 473.15), constant(1e5, 300.0), generic(1e5), design=design)
    assert result.duty == approx(110.0 * 2490.0, rel=1e-5)
    assert result.warnings == []


@pytest.mark.parametrize(
    ("typed", "meant", "temperature", "reading"),
    [
        ("MEA 30%", "ethanol 30%", 310.0, "ethanol in water"),
        ("NaK", "solar salt", 700.0, "molten nitrate salt"),
    ],
)
def test_a_misleading_name_runs_and_says_what_it_was_read_as(typed, meant, temperature, reading):
    first, second = (
        run(stream(name, temperature), constant(1e3, 300.0), generic(10.0)) for name in (typed, meant)
    )
    assert first.duty == second.duty
    assert f"is read as {reading}" in first.warnings[0]
    assert second.warnings == []
    assert reading in " ".join(row[1] for row in display.streams(first.to_dict(), "si").rows)
    assert first.hot.fluid.startswith(INCOMPRESSIBLE)


def test_every_liquid_has_a_plain_name():
    liquids = [name for name in fluid_names() if name.startswith(INCOMPRESSIBLE)]
    assert [name for name in liquids if describe(name) == name.removeprefix(INCOMPRESSIBLE)] == []
    assert describe("INCOMP::AEG-40%") == "ethylene glycol in water, 40 % by volume"
    assert describe("CarbonDioxide") == "carbon dioxide"


@pytest.mark.parametrize(
    ("fluid", "cause"),
    [
        ({"mole_fractions": {"N2": 0.5}}, "mole_fractions: the fractions add up to 0.5"),
        ({"mass_fractions": {}}, "add up to 0"),
        ({"mole_fraction": {"N2": 1}}, "did you mean 'mole_fractions'"),
        ({"base": "Water", "mole_fractions": {"N2": 1}}, "only one of"),
        ({"base": "Water", "viscosity": [1e-3, 2e-3]}, "needs a list of temperatures"),
        ({"base": "Water", "specific_heat": 4000.0}, "specific_heat: comes with the enthalpy"),
        ({"api_gravity": 30}, "give watson_k"),
    ],
)
def test_a_bad_fluid_is_refused_with_its_cause(fluid, cause):
    with pytest.raises(InputError, match=cause):
        hxsim.run(case(stream(fluid, 350.0), stream(LIQUID, 300.0), generic(1.0)))


@pytest.mark.parametrize(("base", "pressure"), [("Air", 2e5), ("CO2", 1e5), ("CO2", 100e5)])
def test_properties_given_once_are_those_of_a_gas_that_stays_one(base, pressure):
    """Laminar friction is Hagen and Poiseuille's, at the given viscosity."""
    fluid = {"base": base, "viscosity": 8e-5, "density": 5.0}
    result = run(stream(fluid, 299.0, pressure, 5e-4), WATER, PIPE)
    expected = 128 * 8e-5 * PIPE["length"] * 5e-4 / (5.0 * np.pi * PIPE["tube"]["inner_diameter"] ** 4)
    assert result.hot.pressure_drops.friction == approx(expected, rel=0.02)


@pytest.mark.parametrize(
    ("hot", "words"),
    [
        (stream({"base": "Water", "vapor": {"viscosity": 2e-5}}, 350.0), "a liquid throughout"),
        (stream({"base": "Water", "viscosity": 2e-5}, 600.0), "a gas throughout, but the liquid"),
        (stream({"base": "Air", "viscosity": 1e-3}, 600.0), "which is a liquid's"),
    ],
)
def test_properties_for_the_wrong_phase_draw_a_warning(hot, words):
    (warning,) = run(hot, WATER, generic(10.0)).warnings
    assert words in warning


def test_a_mixtures_table_covers_a_stated_drop():
    result = run(stream(LPG, 373.15, 8e5) | {"pressure_drop": 6e5}, WATER, generic(3000.0))
    outlet = result.hot.outlet
    assert outlet.pressure == approx(2e5)
    enthalpies = [PropsSI("H", "T", t, "P", p, LPG) for t, p in ((373.15, 8e5), (outlet.temperature, 2e5))]
    assert result.duty == approx(enthalpies[0] - enthalpies[1], rel=2e-3)


def test_a_wide_glide_warns_only_where_the_phase_changes():
    def warns(temperature):
        found = run(stream(wide, temperature, 10e5, 0.02), WATER, PIPE | {"length": 1.0}).warnings
        return any("Ghaly" in text for text in found)

    wide = "n-Propane[0.3]&n-Hexane[0.7]"  # boils from about 90 to 150 degC
    assert (warns(320.0), warns(430.0)) == (False, True)


def test_a_stream_that_enters_close_to_freezing_is_not_said_to_rise():
    plate = {"type": "plate", "plate_count": 41, "length": 0.5, "width": 0.2, "gap": 0.0025}
    plate["plate"] = {
        "material": "stainless-steel",
        "thickness": 5e-4,
        "chevron_angle": "45 deg",
        "enlargement": 1.2,
    }
    with pytest.raises(NoSolutionError, match="would freeze"):
        run(stream("sea water", 278.15, mass_flow=0.3), stream("MEG-40%", 258.15, mass_flow=3.0), plate)


def test_a_brine_that_would_boil_is_refused_for_that():
    brine = stream("MEG-50%", 300.0, mass_flow=0.02, pressure=1e5)
    with pytest.raises(NoSolutionError, match="would boil"):
        run(stream("INCOMP::T66", 420.0, mass_flow=1.0), brine, generic(1e3))


@pytest.mark.parametrize("temperature", [593.15, 400.0])
def test_a_failure_says_what_a_doubtful_name_was_read_as(temperature):
    alloy = {"fluid": "NaK", "mass_flow": 0.1, "pressure": 3e5, "temperature": temperature}
    with pytest.raises(hxsim.HxsimError, match="NaK is read as molten nitrate salt"):
        run(alloy, WATER, generic(5e3))


def test_air_that_stays_a_gas_has_no_note_on_its_surface_tension():
    air = {"fluid": "Air", "mass_flow": 0.002, "pressure": 2e5, "temperature": 350.0}
    assert "surface tension" not in str(run(air, WATER, PIPE).notes)

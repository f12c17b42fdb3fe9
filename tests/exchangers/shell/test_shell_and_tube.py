from math import exp, pi

import ht
import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI
from pytest import approx
from scipy.linalg import expm
from scipy.optimize import brentq

import hxsim
from tests.samples import constant, example, generic, run

SHELL = {
    "type": "shell-and-tube",
    "tube_side": "cold",
    "length": 3.0,
    "tube_count": 60,
    "tube_passes": 2,
    "tube": {"outer_diameter": "3/4 in", "gauge": 14, "material": "carbon-steel"},
    "baffles": {"spacing": 0.15},
}
POOL = {key: value for key, value in SHELL.items() if key != "baffles"} | {
    "shell_type": "K",
    "tube_side": "hot",
}
HOT, COLD = constant(2e4, 360.0), constant(2.4e4, 300.0)
FILM = {"film_coefficient": 4000.0}
R134A = {"fluid": "R134a", "saturation_temperature": 278.15, "quality": 0.2}
LATENT = PropsSI("H", "T", 278.15, "Q", 1, "R134a") - PropsSI("H", "T", 278.15, "Q", 0, "R134a")


@pytest.mark.parametrize(
    ("letter", "passes", "form"),
    [
        ("E", 2, ht.temperature_effectiveness_TEMA_E),
        ("E", 4, ht.temperature_effectiveness_TEMA_E),
        ("G", 2, ht.temperature_effectiveness_TEMA_G),
        ("H", 2, ht.temperature_effectiveness_TEMA_H),
        ("J", 4, ht.temperature_effectiveness_TEMA_J),
    ],
)
def test_a_real_shell_with_fixed_films_follows_its_closed_form(letter, passes, form):
    result = run(
        HOT | FILM, COLD | FILM, SHELL | {"shell_type": letter, "tube_passes": passes, "length": 9.0}
    )
    assert result.duty == approx(2e4 * 60 * form(2 / 2.4, result.ua / 2e4, passes), rel=1e-4)


def test_the_effective_f_is_fakheris():
    result = run(HOT, COLD, generic(4e4, "shell", tube_side="cold", tube_passes=2, shells_in_series=2))
    ends = 360, result.hot.outlet.temperature, 300, result.cold.outlet.temperature
    assert result.correction_factor == approx(ht.F_LMTD_Fakheri(*ends, shells=2), rel=1e-4)
    assert [row.number for row in result.passes] == [1, 2, 3, 4]
    assert result.passes[-1].outlet_temperature == approx(ends[3])


def test_the_place_of_a_cross_is_that_of_the_exact_profiles():
    # Shell, first pass and second pass along x, each pass with an NTU of 1.5. The turn is at x = 0.
    slopes = 1.5 * np.array([[-2, 1, 1], [-1, 1, 0], [1, 0, -1]])
    turn = brentq(lambda t: (expm(slopes) @ [1, t, t])[1], 0, 1)
    start = brentq(lambda x: np.subtract(*(expm(slopes * x) @ [1, turn, turn])[[0, 2]]), 0, 1)
    keys = {"tube_side": "cold", "tube_passes": 2}
    result = run(HOT, constant(2e4, 300.0), generic(6e4, "shell", tube_direction="parallel", **keys))
    assert (result.reversal.start, result.reversal.end, result.reversed_area_share) == approx(
        (start, 1, (1 - start) / 2), abs=0.01
    )
    assert result.reversal.groups == [2] and result.pinch < 0
    other_way = run(HOT, constant(2e4, 300.0), generic(6e4, "shell", **keys))
    assert other_way.reversal is None
    assert all("add a shell in series" in each.warnings[0] for each in (result, other_way))


@pytest.mark.parametrize(("ua", "is_advised"), [(1.1e5, False), (1.22e5, True)])
def test_a_slight_cross_advises_another_shell_only_if_it_wastes_area(ua, is_advised):
    shell = generic(ua, "shell", tube_side="cold", tube_passes=2, tube_direction="parallel")
    result = run(HOT, constant(2e6, 300.0), shell)
    assert abs(result.reversal.duty) < 1e-3 * result.duty and result.correction_factor > 0.8
    (warning,) = result.warnings
    assert "flows backwards" in warning
    assert ("add a shell" in warning) == (result.reversed_area_share > 0.05) == is_advised


def test_outlets_that_barely_overlap_are_no_cross():
    result = run(HOT, constant(2e7, 300.0), generic(3e5, "shell", tube_side="cold", tube_passes=2))
    assert 0 < result.temperature_cross < 0.05 and result.correction_factor < 0.8
    assert not result.warnings


def test_a_cross_that_comes_from_lost_pressure_advises_no_other_shell():
    steam = {"fluid": "Water", "mass_flow": 1.0, "pressure": 2e5, "quality": 1.0}
    water = {"fluid": "Water", "mass_flow": 20.0, "pressure": 3e5, "temperature": 373.15}
    shell = {
        "type": "shell-and-tube",
        "tube_side": "cold",
        "tube_passes": 2,
        "length": 3.0,
        "tube_count": 120,
    }
    shell["tube"] = {"outer_diameter": 0.019, "inner_diameter": 0.014, "conductivity": 50.0}
    shell |= {"baffles": {"spacing": 0.2}, "fins": {"pitch": 1e-3, "height": 1.4e-3, "thickness": 3e-4}}
    warning = run(steam, water, shell).warnings[0]
    assert "hot stream's pressure drop lowers its saturation" in warning and "add a shell" not in warning
    assert run(steam, water, shell, model={"pressure_drop": False}).reversal is None


def test_shells_in_parallel_share_the_flows():
    nozzles = {"nozzles": {"shell_inlet": 0.08, "tube_outlet": 0.08}}
    one = run(HOT, COLD, SHELL | nozzles)
    three = run(constant(6e4, 360.0), constant(7.2e4, 300.0), SHELL | nozzles | {"shells_in_parallel": 3})
    assert (three.duty, three.hot.pressure_drop, three.cold.pressure_drop) == approx(
        (3 * one.duty, one.hot.pressure_drop, one.cold.pressure_drop)
    )


def test_tube_side_losses_are_itemised_pass_by_pass():
    keys = {
        "tube_count": None,
        "tubes_per_pass": [20, 40],
        "nozzles": {"tube_inlet": 0.07, "tube_outlet": 0.07},
    }
    result = run(HOT, COLD, SHELL | keys)
    bore = 0.01905 - 2 * 0.083 * 0.0254

    def head(diameter, count=1):
        return (6 / (count * pi / 4 * diameter**2)) ** 2 / 2000

    assert result.exchanger.tube.inner_diameter == approx(bore)
    assert result.cold.pressure_drops.returns == approx(2.5 * (head(bore, 20) + head(bore, 40)))
    assert result.cold.pressure_drops.nozzles == approx(1.5 * head(0.07))
    assert [row.area_share for row in result.passes] == approx([1 / 3, 2 / 3])


def test_tube_count_and_shell_diameter_follow_from_each_other():
    keys = {"tube_passes": 1, "pitch": "31.75 mm", "tube": SHELL["tube"] | {"outer_diameter": "1 in"}}
    assert (
        run(HOT, COLD, SHELL | keys | {"tube_count": None, "shell_diameter": 0.4}).exchanger.tube_count == 133
    )
    assert run(HOT, COLD, SHELL | keys | {"tube_count": 133}).exchanger.shell_diameter == approx(
        0.4, rel=1e-3
    )
    with pytest.raises(hxsim.InputError, match="does not fit"):
        run(HOT, COLD, SHELL | keys | {"tube_count": 200, "shell_diameter": 0.4})


def test_condensation_on_vertical_tubes_gives_nusselts_mean_in_a_laminar_film():
    steam = {"fluid": "Water", "mass_flow": 0.01, "saturation_temperature": 373.15, "quality": 1}
    sink = constant(1e12, 372.65, film_coefficient=1e12)
    keys = {
        "orientation": "vertical",
        "length": 0.3,
        "tube_passes": 1,
        "tube": SHELL["tube"] | {"material": None, "conductivity": 1e9},
    }
    result = run(steam, sink, SHELL | keys, model={"pressure_drop": False, "cells": 400})
    rho, k, mu, liquid = PropsSI(["D", "L", "V", "H"], "T", 373.15, "Q", 0, "Water")
    rho_v, vapour = PropsSI(["D", "H"], "T", 373.15, "Q", 1, "Water")
    assert set(result.profiles["hot.regime"]) == {"laminar-film"}
    assert result.u == approx(
        ht.Nusselt_laminar(373.15, 372.65, rho_v, rho, k, mu, vapour - liquid, 0.3), rel=0.01
    )


def test_a_pool_without_a_feed_evaporates_what_the_tubes_give():
    result = run(constant(2e4, 290.0) | FILM, R134A | FILM, POOL)
    assert result.duty == approx(2e4 * 11.85 * (1 - exp(-result.ua / 2e4)), rel=1e-9)
    assert (result.cold.mass_flow, result.vapor_rate) == approx(
        (result.duty / LATENT / 0.8, result.duty / LATENT), rel=1e-4
    )


def test_a_pools_feed_leaves_wet_if_large_and_uncovers_tubes_if_small():
    hot = constant(2e4, 290.0) | FILM
    free = run(hot, R134A | FILM, POOL)
    flooded, starved = (
        run(hot, R134A | FILM | {"mass_flow": share * free.cold.mass_flow}, POOL) for share in (2, 0.5)
    )
    assert (flooded.duty, flooded.cold.outlet.quality) == approx((free.duty, 0.6))
    assert starved.duty == approx(free.duty / 2, rel=1e-4)
    assert starved.duty == approx(
        2e4 * 11.85 * (1 - exp(-starved.wetted_area_share * free.ua / 2e4)), rel=1e-9
    )
    assert "stand dry" in " ".join(starved.warnings)


def test_a_pool_warns_near_its_critical_heat_flux():
    def warnings(temperature):
        return " ".join(run(constant(2e5, temperature, film_coefficient=2e4), R134A, POOL).warnings)

    assert "critical heat flux" in warnings(380.0)
    assert "critical heat flux" not in warnings(285.0)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"pitch": 0.022}, "pitch is 1.15"),
        ({"baffles": {"spacing": 0.15, "cut": 0.1}}, "baffle cut is 10 %"),
        ({"baffles": {"spacing": 1.0}}, "unsupported span is 2 m"),
        ({"nozzles": {"shell_inlet": 0.05}}, "inlet momentum is 6485"),
        ({"tube_passes": 8}, "erode"),
        ({"tube_count": 200}, "fouls"),
    ],
)
def test_poor_practice_warns(changes, words):
    assert run(HOT, COLD, SHELL).warnings == []
    assert words in " ".join(run(HOT, COLD, SHELL | changes).warnings)


def test_low_fins_add_their_area():
    result = hxsim.run(example("shell-low-fin-condenser"))
    tip, root = 0.01905, 0.01625
    per_fin = pi / 2 * (tip**2 - root**2) + pi * tip * 0.3e-3 + pi * root * 0.68e-3
    assert result.area == approx(64 * 2.5 / 0.98e-3 * per_fin)


@pytest.mark.parametrize("shells", [1, 3])
def test_vertical_shells_in_series_have_the_static_head_of_one(shells):
    result = run(HOT, COLD, SHELL | {"orientation": "vertical", "tube_passes": 3, "shells_in_series": shells})
    heads = result.hot.pressure_drops.gravity, result.cold.pressure_drops.gravity
    assert heads == approx((-9806.65 * 3, 9806.65 * 3))


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        ({"baffles": {"spacing": 0.15, "shell_clearance": 1.0}}, "baffles.shell_clearance"),
        ({"baffles": {"spacing": 0.15, "tube_clearance": 0.03}}, "baffles.tube_clearance"),
        ({"baffles": {"spacing": 0.15, "count": 40}}, "baffles"),
        ({"nozzles": {"shell_inlet": 2.0}}, "nozzles.shell_inlet"),
        ({"pitch": 0.019}, "pitch"),
        ({"shell_type": "F", "tube_passes": 3}, "tube_passes"),
    ],
)
def test_impossible_geometry_is_refused(changes, key):
    with pytest.raises(hxsim.InputError) as raised:
        run(HOT, COLD, SHELL | changes)
    assert raised.value.key == f"exchanger.{key}"


def test_a_shell_too_large_for_its_cells_says_so_and_a_tolerance_cures_it():
    vast = generic(4e6, "shell", tube_side="cold", tube_passes=2, tube_direction="parallel")
    exact = 2e4 * 60 * ht.temperature_effectiveness_TEMA_E(2 / 2.4, 200, 2)
    coarse, fine = run(HOT, COLD, vast), run(HOT, COLD, vast, model={"tolerance": 1e-3})
    assert abs(coarse.duty / exact - 1) > 0.01 and "cells are coarse" in " ".join(coarse.warnings)
    assert fine.duty == approx(exact, rel=1e-3) and "cells are coarse" not in " ".join(fine.warnings)


def test_a_mixture_in_a_kettle_boils_at_the_temperature_of_its_outlet():
    mixture = "n-Propane[0.5]&n-Butane[0.5]"
    feed = {"fluid": mixture, "mass_flow": 2.0, "pressure": 8e5, "quality": 0.0}
    kettle = {"type": "generic", "arrangement": "shell", "shell_type": "K", "tube_side": "hot", "ua": 1e4}
    bubble, dew = (PropsSI("T", "P", 8e5, "Q", end, mixture) for end in (0, 1))
    service = 0.5 * (bubble + dew) + 5.0  # too cold to boil all of it

    def state(name, boiled):
        return PropsSI(name, "P", 8e5, "Q", boiled, mixture)

    def heat(boiled):
        return 1e4 * (service - state("T", boiled))

    boiled = brentq(lambda share: 2.0 * (state("H", share) - state("H", 0)) - heat(share), 0, 1)
    result = run(constant(1e12, service), feed, kettle)
    assert result.duty == approx(heat(boiled), rel=3e-3)
    assert result.vapor_rate == approx(result.properties.cold.outlet.vapor_flow, rel=1e-6)
    checked = run(constant(1e12, service), feed, kettle, design={"required_duty": heat(boiled)})
    assert checked.check.excess_area == approx(0, abs=4e-3)


def test_a_condenser_that_desuperheats_and_subcools_is_not_judged_by_its_f():
    ammonia = {"fluid": "Ammonia", "mass_flow": 0.3, "pressure": 14e5, "temperature": 353.15}
    water = {"fluid": "Water", "mass_flow": 18.0, "pressure": 4e5, "temperature": 300.15}
    shell = {"type": "shell-and-tube", "shell_type": "X", "tube_side": "cold", "tube_passes": 2}
    shell |= {"length": 3.5, "tube_count": 120}
    shell["tube"] = {"outer_diameter": 0.01905, "inner_diameter": 0.0157, "conductivity": 50.0}
    result = run(ammonia, water, shell)
    assert result.temperature_cross > 0.1 and result.correction_factor < 0.8
    assert "add a shell" not in " ".join(result.warnings)


@pytest.mark.parametrize(
    ("key", "diameters", "words"),
    [
        ("spacing", 1.5, "1.50 shell diameters apart"),
        ("inlet_spacing", 0.1, "at an end is 0.10"),
        ("spacing", 1.0, None),
    ],
)
def test_baffle_spaces_outside_the_usual_range_give_a_warning(key, diameters, words):
    bore = hxsim.run(example("shell-oil-cooler")).exchanger.shell_diameter
    changes = {"exchanger.baffles": {"spacing": 0.5 * bore, key: diameters * bore}}
    found = [text for text in hxsim.run(example("shell-oil-cooler", changes)).warnings if "the usual" in text]
    assert [words in text for text in found] == [True] * bool(words)

import re
from math import exp

import pytest
from pytest import approx

import hxsim
from tests.samples import LIQUID, PIPE, TUBE, WATER, case, constant, example, generic
from tests.studies.design.helpers import COLD, HOT, counterflow_ua, designed

MOST_RATINGS = 60


@pytest.fixture
def refused(ratings):
    def message(*arguments, **more):
        ratings.clear()
        with pytest.raises(hxsim.NoSolutionError) as error:
            designed(*arguments, **more)
        assert len(ratings) <= MOST_RATINGS
        assert "bounds" in more or "bound of" not in str(error.value)
        return str(error.value)

    return message


@pytest.mark.parametrize("guess", [1e-2, 900.0, 1e8])
@pytest.mark.parametrize("more", [{}, {"bounds": {"exchanger.ua": [1e-3, 1e9]}}])
def test_a_pinch_is_named_and_no_bound_that_lies_beyond_it(refused, guess, more):
    message = refused(case(HOT, COLD, generic(guess)), ["exchanger.ua"], {"duty": 1.2e5}, **more)
    assert re.search("best attainable is 100 kW.*limited by the pinch", message) and "bound" not in message


@pytest.mark.parametrize(
    ("duty", "words"), [(1.2e5, "is 60 kW.*upper bound"), (1e4, "is 30 kW.*lower bound")]
)
def test_a_bound_of_the_user_is_named(refused, duty, words):
    bounds = {"exchanger.ua": [counterflow_ua(end, 1e3, 2e3) for end in (3e4, 6e4)]}
    assert re.search(
        words, refused(case(HOT, COLD, generic(900)), ["exchanger.ua"], {"duty": duty}, bounds=bounds)
    )


def test_an_inner_pinch_gives_the_outlet_at_which_the_isobars_touch(refused):
    # By CoolProp's isobars, the greatest duty with no cross is 241.27 kW; the CO2 leaves at 35.51 degC.
    hot = {"fluid": "CO2", "mass_flow": 1.0, "pressure": 1e7, "temperature": 393.15}
    base = case(hot, WATER | {"mass_flow": 0.8, "temperature": 293.15}, generic(1e4))
    assert re.search(
        r"is 35\.5.*the pinch", refused(base, ["exchanger.ua"], {"hot.outlet.temperature": 295.15})
    )


def test_an_endless_flow_levels_off_at_the_duty_of_an_isothermal_stream(refused):
    message = refused(case(HOT, COLD, generic(900)), ["cold.mass_flow"], {"duty": 9e4})
    assert (
        f"is {100 * (1 - exp(-0.9)):.2f} kW" in message
        and "levels off, however far cold.mass_flow grows" in message
    )


def test_fouling_cannot_be_negative(refused):
    base = case(HOT, COLD, {"type": "generic", "u": 500.0, "area": 1.0})
    assert "cold.fouling, which cannot be less than 0" in refused(base, ["cold.fouling"], {"duty": 9e4})


def test_an_input_with_no_effect_is_named(refused):
    base = case(HOT, COLD, generic(900))
    assert "duty hardly depends on ambient.temperature" in refused(
        base, ["ambient.temperature"], {"duty": 9e4}
    )


def test_a_target_beyond_a_failure_names_that_failure(refused):
    message = refused(example("condenser"), ["cold.mass_flow"], {"duty": 6.3e3})
    assert re.search(r"best attainable.*what lies beyond: .*pressure of the cold stream", message)


def test_a_coil_that_chokes_before_its_superheat_falls_says_so(refused):
    changes = {"exchanger.circuits": 1, "cold.mass_flow": 0.01}
    message = refused(example("coil-evaporator", changes), ["cold.mass_flow"], {"cold.outlet.superheat": 5.0})
    assert re.search("every solution gives more.*(chokes|exhausted)", message)


def test_a_stream_that_leaves_two_phase_is_held_at_saturation(refused):
    steam = {"fluid": "Water", "mass_flow": 1.0, "saturation_temperature": 373.15, "quality": 1.0}
    message = refused(case(steam, COLD, generic(900)), ["cold.mass_flow"], {"hot.outlet.temperature": 350.0})
    assert re.search("is 100 degC.*the saturation of the hot stream", message)


def test_a_jump_in_the_result_is_found(refused):
    path = "exchanger.shell_diameter"  # the tubes that fit it are a whole number
    base = example("shell-oil-cooler", {"exchanger.tube_count": None, path: 0.3, "design": None})
    diameters = [0.31 + 2e-4 * step for step in range(30)]
    areas = hxsim.sweep(base.replace({f"sweep.{path}": diameters}), 1)["area"]
    at = (areas[1:] - areas[:-1]).argmax()
    message = refused(base, [path], {"area": areas[at : at + 2].mean()})
    found = float(re.search(r"jumps past it.*diameter = ([\d.]+) mm", message)[1])
    assert found == approx(1e3 * diameters[at], abs=0.3)


@pytest.mark.parametrize("guess", [4.0, 50.0])
def test_a_duty_below_all_that_can_be_solved_is_not_called_out_of_reach_of_a_greater_one(refused, guess):
    steam = {"fluid": "Water", "mass_flow": 839.6, "saturation_temperature": 323.15, "quality": 1.0}
    bundle = {"type": "shell-and-tube", "shell_type": "X", "tube_side": "cold", "tube_passes": 2}
    tube = {"outer_diameter": 0.02502, "inner_diameter": 0.025, "material": "copper"}
    base = case(
        steam | {"film_coefficient": 11e3},
        WATER | {"mass_flow": 3e4, "temperature": 293.15},
        bundle | {"length": guess, "tube_count": 60000, "tube": tube},
    )
    message = refused(base, ["exchanger.length"], {"duty": 1999e6})
    assert re.search("every solution gives more.*hot stream chokes", message) and "pinch" not in message


def test_where_nothing_solves_the_failure_is_named(refused):
    base = case(WATER | {"temperature": 350.0, "mass_flow": 30.0}, COLD | {"fluid": LIQUID}, PIPE)
    message = refused(base, ["cold.mass_flow"], {"duty": 1e3})
    assert re.search("no value of the varied inputs has a solution.*hot stream", message)


@pytest.mark.parametrize(
    ("more", "words"),
    [
        ({}, "the pinch"),
        ({"bounds": {"exchanger.plate_count": [10, 30]}}, "upper bound of exchanger.plate_count"),
    ],
)
def test_a_count_that_cannot_suffice_names_its_limit(refused, more, words):
    assert words in refused(example("design-plate-count"), ["exchanger.plate_count"], {"duty": 1e8}, **more)


def test_requirements_in_conflict_are_both_named(refused):
    base = example("design-plate-count", {"design": None})
    rated = hxsim.run(base)
    limits = {"area": {"max": 0.5 * rated.area}}
    message = refused(base, ["exchanger.plate_count"], {"duty": rated.duty}, minimize="area", limits=limits)
    assert "duty >=" in message and "area <=" in message


@pytest.mark.parametrize("duty", [7e5, 1e6, 1.1e6])
def test_the_error_of_vast_cells_does_not_pass_the_limit_of_a_two_pass_shell(refused, duty):
    shell = generic(1e4) | {"arrangement": "shell", "tube_passes": 2, "tube_side": "cold"}
    base = case(constant(8800.0, 413.15), constant(8800.0, 293.15), shell)
    message = refused(base, ["exchanger.ua"], {"duty": duty})
    assert ("add a shell in series" in message) == (duty < 8800 * 120)  # what counterflow could do
    limit = 8800 * 120 * 2 / (2 + 2**0.5)
    assert 1e3 * float(re.search(r"attainable is ([\d.]+) kW", message)[1]) == approx(limit, rel=6e-3)
    assert "so vast a unit" in " ".join(hxsim.run(base.replace({"exchanger.ua": 1e12})).warnings)


def figures(message):
    return [1e3 * float(figure) for figure in re.findall(r"([\d.]+) kW", message)]


@pytest.mark.parametrize("more", [{}, {"bounds": {"exchanger.length": [1.0, 10.0]}}])
def test_a_pinch_is_named_though_the_pressure_or_a_bound_stops_the_search_first(refused, more):
    base = case(HOT | {"pressure": 3e5}, COLD | {"pressure": 3e5}, PIPE)
    message = refused(base, ["exchanger.length"], {"duty": 1.2e5}, **more)
    assert "limited by the pinch" in message and "exhausted" not in message
    assert figures(message)[2] == approx(1e3 * (400 - 300), rel=1e-3)
    assert ("upper bound" in message) == bool(more)


def test_a_bound_alone_is_named_where_a_larger_unit_would_do(refused):
    bounds = {"exchanger.ua": [1.0, 100.0]}
    assert "pinch" not in refused(
        case(HOT, COLD, generic(50)), ["exchanger.ua"], {"duty": 9.9e4}, bounds=bounds
    )


@pytest.mark.parametrize(("duty", "is_advised"), [(9e4, True), (1.1e5, False)])
def test_another_shell_is_advised_past_a_bound_only_if_counterflow_would_do(refused, duty, is_advised):
    base = case(HOT, COLD, generic(500, "shell", tube_passes=2, tube_side="cold"))
    message = refused(base, ["exchanger.ua"], {"duty": duty}, bounds={"exchanger.ua": [1.0, 1e3]})
    assert figures(message)[2] == approx(1e5 * 2 / (1.5 + 1.25**0.5), rel=1e-3)
    assert ("add a shell in series" in message) == is_advised == ("pinch" not in message)


@pytest.mark.parametrize(("most", "duty"), [(22337.0, 22340.0), (22337.0, 3e4), (22333.0, 22333.5)])
def test_the_best_is_told_from_the_target_and_is_never_rounded_up(refused, most, duty):
    bounds = {"exchanger.ua": [1.0, counterflow_ua(most, 1e3, 2e3)]}
    message = refused(case(HOT, COLD, generic(50)), ["exchanger.ua"], {"duty": duty}, bounds=bounds)
    asked, best = figures(message)
    assert asked == approx(duty) and most - 10 < best < most + 0.05 and best < asked


def test_the_pinch_is_named_where_a_count_changes_the_arrangement(refused):
    base = case(HOT, COLD, generic(500, "shell", tube_passes=2, tube_side="cold"))
    path = "exchanger.shells_in_series"
    message = refused(base, [path], {"duty": 1.2e5}, bounds={path: [1, 3]})
    assert "limited by the pinch" in message and figures(message)[2] == approx(1e3 * (400 - 300), rel=1e-3)
    assert "pinch" not in refused(base, [path], {"duty": 9e4}, bounds={path: [1, 3]})


def test_a_kettles_limit_is_its_pinch_and_never_its_passes():
    water = {"fluid": LIQUID, "mass_flow": 1.0, "temperature": 290.0, "pressure": 5e5}
    pool = {"fluid": "R134a", "saturation_temperature": 280.0, "quality": 0.2}
    kettle = {"type": "shell-and-tube", "shell_type": "K", "tube_side": "hot", "tube": TUBE}
    kettle |= {"tube_count": 20, "tube_passes": 2, "length": 3.0}
    with pytest.raises(hxsim.NoSolutionError, match="limited by the pinch") as error:
        designed(case(water, pool, kettle), ["exchanger.length"], {"duty": 5e4})
    assert "passes" not in str(error.value) and figures(str(error.value))[1] == approx(4e3 * 10, rel=0.01)


def test_a_longer_coil_draws_more_air_so_no_pinch_limits_it(refused):
    coil = example("coil-air-cooler", {"cold.face_velocity": 0.5})
    length, duty = coil["exchanger.length"], hxsim.run(coil).duty
    bounds = {"exchanger.length": [0.5 * length, 1.1 * length]}
    message = refused(coil, ["exchanger.length"], {"duty": 1.6 * duty}, bounds=bounds)
    assert "upper bound" in message and "pinch" not in message
    assert designed(coil, ["exchanger.length"], {"duty": 1.6 * duty}).duty == approx(1.6 * duty, rel=1e-5)


@pytest.mark.parametrize(
    ("target", "words"),
    [
        ({"hot.outlet.temperature": 290.0}, "no flow takes the hot stream past the cold one's 26.85 degC"),
        ({"duty": 1.2e5}, "the hot stream can pass only 100 kW"),
    ],
)
@pytest.mark.parametrize("more", [{}, {"bounds": {"cold.mass_flow": [0.1, 1.0]}}])
def test_a_pinch_is_named_where_no_flow_would_do(refused, target, words, more):
    base = case(HOT | {"pressure": 3e5}, COLD | {"pressure": 3e5}, PIPE)
    message = refused(base, ["cold.mass_flow"], target, **more)
    assert "limited by the pinch" in message and words in message and "exhausted" not in message


def test_the_tubes_stream_pinches_however_much_air_a_longer_coil_draws(refused):
    coil = example("coil-air-cooler")
    target = {"hot.outlet.temperature": coil["cold.temperature"] - 1.0}
    bounds = {"exchanger.length": [1.0, 10.0]}
    assert "limited by the pinch" in refused(coil, ["exchanger.length"], target, bounds=bounds)


@pytest.mark.parametrize(
    ("arrangement", "duty", "is_blamed"),
    [("parallel", 9e4, True), ("parallel", 1.2e5, False), ("counterflow", 1.2e5, False)],
)
def test_the_arrangement_is_blamed_for_a_pinch_that_counterflow_would_not_have(
    refused, arrangement, duty, is_blamed
):
    message = refused(case(HOT, COLD, generic(900, arrangement)), ["exchanger.ua"], {"duty": duty})
    assert "the pinch" in message and ("true counterflow" in message) == is_blamed


def test_a_full_shell_is_named_though_the_search_stops_a_few_tubes_short():
    shell = {"type": "shell-and-tube", "tube_side": "cold", "tube_passes": 2, "length": 3.0, "tube": TUBE}
    shell |= {"shell_diameter": 0.3, "tube_count": 100, "baffles": {"spacing": 0.2}}
    base = case(WATER | {"mass_flow": 10.0, "temperature": 353.0}, WATER | {"mass_flow": 20.0}, shell)
    with pytest.raises(hxsim.NoSolutionError, match="the bundle does not fit"):
        designed(base, ["exchanger.tube_count"], {"duty": 1.25 * hxsim.run(base).duty + 2e5})


def test_fins_are_not_sought_further_apart_than_the_tubes(refused):
    # Briggs and Young's coefficient grows without end with the gap between the fins.
    coil = example("coil-air-cooler")
    message = refused(coil, ["exchanger.fins.pitch"], {"duty": 0.01 * hxsim.run(coil).duty})
    assert "exchanger.fins.pitch, which cannot be more than 63.5 mm" in message

"""A share of the robustness benchmark, and the laws that every answer must obey."""

import os
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import hxsim
from benchmarks.random_cases import random_case
from benchmarks.robustness import broken_law, trial
from hxsim.simulation.solution import solve_on
from hxsim.solver.outcome import NOT_CONVERGED
from tests.samples import assert_rises_smoothly, example, size_path

# Seeds whose cases defeat the first attempt: a regenerative cooler, dryout that moves with its own heat
# flux, a wall at the pseudo-critical temperature, a condenser inside one cell, a fall through
# the critical pressure. The large seeds need marches along each stream in turn: a saturation temperature that
# follows its own pressure drop, circuits that trade flow, gases whose heat flows back in some passes, and
# a wall that its own condensate dries.
HARD = {
    "core": (1009, 1561, 1707, 2120, 4285, 4680, 6599, 103_243, 2_011_995, 5_023_284),
    "shell": (473, 622, 5735, 1_004_802, 5_004_326, 7_002_824),
    "coil": (),
    "plate": (6_001_977,),
    "built": (8_000_388,),
    "microfin": (2_000_207,),
    "gas": (3985, 1_001_011, 1_001_261, 1_002_815, 3_004_632),
}
SHARE = {"core": 500, "shell": 120, "coil": 80, "plate": 60}


@pytest.mark.parametrize("family", HARD)
def test_random_cases_solve_and_keep_the_first_and_second_laws(family):
    causes = {seed: trial(family, seed)[1] for seed in (*range(SHARE.get(family, 0)), *HARD[family])}
    assert {seed: cause for seed, cause in causes.items() if cause} == {}


@given(st.integers(0, 9999))
@settings(max_examples=60, deadline=None, derandomize=True)
def test_without_pressure_drop_the_duty_rises_smoothly_with_size(seed):
    case = hxsim.load_case(random_case("core", seed)).replace({"model.pressure_drop": False, "ambient": {}})
    assert_rises_smoothly(case, case[size_path(case)] * np.geomspace(0.5, 1, 36))


def test_a_warm_start_gives_the_answer_of_a_cold_one():
    flows = np.linspace(0.1, 0.4, 600)
    swept = hxsim.sweep(example("evaporator", {"sweep.hot.mass_flow": flows}), 1)
    for index in (7, 311, 599):
        alone = hxsim.run(example("evaporator", {"hot.mass_flow": flows[index]}))
        assert swept["duty"][index] == approx(alone.duty, rel=1e-5)
        assert swept["cold.pressure_drop"][index] == approx(alone.cold.pressure_drop, rel=1e-4)


def test_runs_in_threads_do_not_disturb_each_other():
    cases = [example("condenser", {"cold.mass_flow": flow}) for flow in np.linspace(0.1, 0.4, 40)]
    with ThreadPoolExecutor(4) as pool:
        assert [result.duty for result in pool.map(hxsim.run, cases)] == [
            hxsim.run(case).duty for case in cases
        ]


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_a_forked_child_can_sweep():
    case = example("sweep-grid")
    expected = hxsim.sweep(case, 2)["duty"]
    if (child := os.fork()) == 0:
        os._exit(0 if (hxsim.sweep(case, 2)["duty"] == expected).all() else 1)
    assert os.waitpid(child, 0)[1] == 0


def test_an_iteration_that_stalls_is_accepted_roughly_and_says_so(monkeypatch):
    def stalling(problem, jobs, mesh):
        work, totals = solve_on(problem, jobs, mesh)
        totals["status"][jobs["tolerance"] < 1e-4] = NOT_CONVERGED
        return work, totals

    exact = hxsim.run(example("condenser")).duty
    monkeypatch.setattr("hxsim.simulation.solution.solve_on", stalling)
    result = hxsim.run(example("condenser"))
    assert "balance only to 0.01 %" in " ".join(result.warnings) and broken_law(result) is None
    assert result.duty == approx(exact, rel=1e-4)


@pytest.mark.parametrize(
    ("name", "side"), [("condenser", "hot"), ("condenser", "cold"), ("coil-evaporator", "hot")]
)
def test_a_stream_whose_ends_do_not_match_the_duty_says_so(name, side, monkeypatch):
    def leaking(problem, jobs, mesh):
        work, totals = solve_on(problem, jobs, mesh)
        totals[side]["outlet"]["enthalpy"] += 50.0 / totals[side]["mass_flow"]
        return work, totals

    assert "do not use" not in str(hxsim.run(example(name)).warnings)
    monkeypatch.setattr("hxsim.simulation.solution.solve_on", leaking)
    found = [warning for warning in hxsim.run(example(name)).warnings if "do not use" in warning]
    assert len(found) == 1 and found[0].startswith(side) and "by 0.05 kW" in found[0]


def test_circuits_that_recover_pressure_share_the_flow_equally_and_say_so():
    # Toluene condenses whole in tubes 0.14 m long.
    result = hxsim.run(hxsim.load_case(random_case("gas", 3_003_951)).replace({"model.cells": 1}))
    assert "no steady shares" in " ".join(result.warnings) and broken_law(result) is None
    assert [circuit.mass_flow for circuit in result.circuits] == approx([result.hot.mass_flow / 12] * 12)


def test_steam_and_air_cooled_to_the_waters_inlet_in_two_passes_end_saturated():
    hot = {"fluid": {"mass_fractions": {"Water": 0.8, "Air": 0.2}}, "mass_flow": 0.01, "pressure": 2e5}
    cold = {"fluid": "Water", "mass_flow": 1.0, "pressure": 3e5, "temperature": 293.15}
    plate = {"thickness": 4e-4, "material": "stainless-steel", "chevron_angle": "60 deg", "enlargement": 1.2}
    pack = {"type": "plate", "plate_count": 41, "length": 0.3, "width": 0.12, "gap": 0.002, "hot_passes": 2}
    result = hxsim.run(
        {"hot": hot | {"temperature": 403.15}, "cold": cold, "exchanger": pack | {"plate": plate}}
    )
    left = 0.002 * 0.622 * 2339 / (2e5 - 2339)  # water's vapour pressure at 20 degC is 2339 Pa
    assert result.condensate == approx(0.008 - left, rel=1e-3) and result.solver.iterations < 200


@pytest.mark.parametrize("name", ["condenser", "plate-condenser", "shell-oil-cooler", "shell-steam-heater"])
def test_a_solve_that_ends_on_a_step_is_within_its_tolerance(name):
    usual, exact = (hxsim.run(example(name, {"model.solver_tolerance": limit})) for limit in (1e-6, 1e-10))
    assert abs(usual.profiles["duty"].sum() / usual.duty - 1) < 1e-12
    assert usual.duty == approx(exact.duty, rel=1e-6)


def test_scattered_rows_start_from_their_neighbours_and_give_the_answers_of_single_runs(tmp_path):
    rows = np.random.default_rng(0).uniform((0.02, 0.15), (0.04, 0.35), (300, 2))
    header = "hot.mass_flow [kg/s],cold.mass_flow [kg/s]"
    np.savetxt(tmp_path / "t.csv", rows, delimiter=",", header=header, comments="")
    swept = hxsim.sweep(example("condenser", {"sweep.table": str(tmp_path / "t.csv")}), 1)
    alone = [
        hxsim.run(example("condenser", {"hot.mass_flow": a, "cold.mass_flow": b})) for a, b in rows[::20]
    ]
    assert swept["duty"][::20] == approx([result.duty for result in alone], rel=3e-6)
    assert swept["solver.iterations"].mean() < 0.7 * np.mean([result.solver.iterations for result in alone])


def test_a_starved_pool_finds_its_level_in_few_solves():
    fed, starved = (
        hxsim.run(example("shell-flooded-chiller", {"design": None, "cold.mass_flow": flow}))
        for flow in (8.0, 0.5)
    )
    assert starved.cold.outlet.quality == approx(1.0, abs=2e-5) and starved.wetted_area_share < 0.5
    assert starved.solver.iterations < 6 * fed.solver.iterations

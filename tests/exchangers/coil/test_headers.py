from math import pi

import ht
import pytest
from CoolProp.CoolProp import PropsSI
from pytest import approx

import hxsim
from hxsim.simulation.problem import pose
from hxsim.simulation.solution import solve
from tests.samples import TUBE, case, constant, example, run

BANK = {"type": "coil", "tube_side": "cold", "length": 4.0, "tubes_per_row": 3, "tube": TUBE}
BANK |= {"transverse_pitch": 0.03, "longitudinal_pitch": 0.026}
HOT, COLD = constant(3e3, 360.0, film_coefficient=6e3), constant(4e3, 300.0, film_coefficient=6e3)


@pytest.mark.parametrize(("rows", "passes"), [(4, 1), (4, 2), (3, 3), (5, 5)])
def test_header_passes_follow_nicoles_closed_forms(rows, passes):
    result = run(HOT, COLD, BANK | {"rows": rows, "tube_passes": passes})
    exact = ht.temperature_effectiveness_air_cooler(0.75, result.ua / 3e3, rows, passes)
    assert result.duty == approx(3e3 * 60 * exact, rel=3e-4)
    head = (passes / (3 * rows * pi / 4 * 0.011**2)) ** 2 / 2000
    drops = result.cold.pressure_drops
    assert (drops.returns, drops.nozzles) == approx((2.5 * (passes - 1) * head, 1.5 * head))
    assert [row.mass_flow for row in result.circuits] == approx([1.0] * passes)
    assert result.circuits[-1].outlet_temperature == approx(result.cold.outlet.temperature)


def test_an_air_cooler_gives_its_bare_area_and_fan_power():
    result = hxsim.run(example("coil-air-cooler"))
    assert result.exchanger.bare_area == approx(pi * 0.0254 * 9 * 144)
    assert result.exchanger.bare_u == approx(result.ua / (pi * 0.0254 * 9 * 144))
    assert result.exchanger.fan_power == approx(3 * 9 * 36 * 0.0635 * result.cold.pressure_drop / 0.65)


def test_each_tube_loses_the_heads_at_its_ends_at_its_own_velocity():
    gas = {"fluid": "Nitrogen", "mass_flow": 0.01, "pressure": 5e5, "temperature": 300.0}
    bank = BANK | {"rows": 3, "tube_passes": 1, "length": 0.05, "velocity_profile": [0.2, 1.0, 2.0]}
    solution = solve(
        pose(case(constant(5.0, 900.0, film_coefficient=3e3), gas | {"film_coefficient": 3e3}, bank))
    )
    tubes = solution.work.cells["cold"]
    last = tubes[tubes["passage"]["exits"] > 0]
    volumes = 1 / PropsSI("D", "H", last["outlet_enthalpy"], "P", 5e5, "Nitrogen")
    assert last["mass_flow"].max() > 1.05 * last["mass_flow"].min() and last["mass_flow"].sum() == approx(
        0.01
    )
    assert last["nozzles"] == approx((last["mass_flow"] / (pi / 4 * 0.011**2)) ** 2 * volumes / 2, rel=2e-3)

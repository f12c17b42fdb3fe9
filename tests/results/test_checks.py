import re
from math import pi, sqrt

import pytest
from CoolProp.CoolProp import PropsSI
from pytest import approx

import hxsim
from tests.samples import TUBE, WATER, case, example

AIR = {"fluid": "Air", "mass_flow": 0.3, "pressure": 2e5, "temperature": 450.0}
SHELL = {"type": "shell-and-tube", "tube_side": "hot", "length": 1.0, "tube_count": 200, "tube": TUBE}
SHELL |= {"baffles": {"spacing": 0.2}}


def nozzle_machs(result):
    found = re.findall(
        r"Mach number in the (\w+) nozzle or port is about ([\d.]+)", " ".join(result.warnings)
    )
    return {end: float(mach) for end, mach in found}


@pytest.mark.parametrize("has_drop", [True, False])
@pytest.mark.parametrize("gas", [{}, {"fluid": "HumidAir", "humidity_ratio": 0.005}])
@pytest.mark.parametrize("end", ["inlet", "outlet"])
def test_a_fast_nozzle_gives_its_mach_number(end, gas, has_drop):
    shell = SHELL | {"nozzles": {f"tube_{end}": 0.035}}
    result = hxsim.run(case(AIR | gas, WATER | {"mass_flow": 5.0}, shell, model={"pressure_drop": has_drop}))
    state = ("T", result[f"hot.{end}.temperature"], "P", result[f"hot.{end}.pressure"], "Air")
    mach = 0.3 / (pi / 4 * 0.035**2) / PropsSI("D", *state) / PropsSI("A", *state)
    # hxsim takes 1.3 for the ratio of specific heats, where air has 1.4.
    assert nozzle_machs(result) == {end: approx(mach * sqrt(1.4 / 1.3), rel=0.025)}


def test_a_divided_flow_leaves_by_two_nozzles():
    shell = SHELL | {"tube_side": "cold", "shell_type": "J", "baffles": {"spacing": 0.125}}
    shell["nozzles"] = {"shell_inlet": 0.02, "shell_outlet": 0.02}
    result = hxsim.run(case(AIR, WATER, shell, model={"pressure_drop": False}))
    cooling = sqrt(result.hot.outlet.temperature / 450.0)
    machs = nozzle_machs(result)
    assert machs["outlet"] == approx(machs["inlet"] * cooling / 2, rel=0.02)
    assert "would choke" in " ".join(result.warnings)


def test_a_liquid_has_no_mach_number_and_a_sweep_finds_the_fast_port():
    base = example("plate-condenser", {"model.pressure_drop": False})
    narrow = hxsim.run(base.replace({"exchanger.port_diameter": 0.003}))
    assert [text[:3] for text in narrow.warnings if "nozzle or port" in text] == ["hot"]
    swept = hxsim.sweep(base.replace({"sweep.exchanger.port_diameter": [0.03, 0.003, 0.04]}), 1)
    assert swept["warning_code"][0] == swept["warning_code"][2] != swept["warning_code"][1]


def test_condensation_between_plates_has_a_range_of_mass_flux():
    saturated = {"fluid": "R134a", "mass_flow": 1.0, "saturation_temperature": 330.0, "quality": 1.0}
    fast = example("plate-condenser", {"model.pressure_drop": False, "hot": saturated})
    assert re.search("longo is out of its range.*above 165 kg/m2/s", " ".join(hxsim.run(fast).warnings))

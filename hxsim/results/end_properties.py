"""The phases at a stream's inlet or outlet, and their properties."""

from math import isfinite, isnan
from typing import Any

from hxsim import units as u
from hxsim.pointwise import where
from hxsim.properties import humid_gas
from hxsim.properties.fluid import Fluid
from hxsim.properties.table import Level, Table, state_at

LIQUID_DENSITY = 400.0  # kg/m3, above which a fluid that has no dome is called a liquid
_TRACE = 1e-4  # of the flow: less of a phase is the rounding of a solve that ends on a saturation line

_OF_PHASE = {
    "density": u.DENSITY,
    "viscosity": u.VISCOSITY,
    "specific_heat": u.SPECIFIC_HEAT,
    "conductivity": u.CONDUCTIVITY,
}
_OF_STREAM = {
    "vapor_flow": (u.MASS_FLOW, "Without any gas that cannot condense"),
    "liquid_flow": (u.MASS_FLOW, "With any condensate that has drained"),
    "noncondensable_flow": (u.MASS_FLOW, "The dry air or other gas that carries a vapour"),
    "molar_mass": (u.MOLAR_MASS, "Of the whole stream"),
    "latent_heat": (u.ENTHALPY, "From the bubble to the dew point; in a gas, its vapour's at the dew point"),
    "bubble_temperature": (u.TEMPERATURE, "At this pressure"),
    "dew_temperature": (u.TEMPERATURE, "At this pressure"),
}
_PATHS = {phase: [(name, f"{phase}.{name}") for name in _OF_PHASE] for phase in ("liquid", "vapor")}
END_PROPERTIES = {
    **_OF_STREAM,
    **{f"liquid.{name}": (kind, "If there is liquid") for name, kind in _OF_PHASE.items()},
    **{f"vapor.{name}": (kind, "If there is vapour or gas") for name, kind in _OF_PHASE.items()},
}


def is_liquid(table: Table, level: Level, enthalpy: float) -> bool:
    if level.dew > level.bubble:
        return bool(enthalpy <= level.bubble)
    return not state_at(table, level, enthalpy).density < LIQUID_DENSITY


def gas_volume(fluid: Fluid, stream: Any, totals: Any, end: str) -> Any:
    """Of the vapour and gas in a kilogram of the stream, at one point or at many."""
    state = totals[end]
    if fluid.gas:  # it is ideal, so its volume goes as its moles and T / p
        ratio = stream["gas"]["molar_ratio"]
        inlet, here = (
            (ratio + at["humidity"]) * at["temperature"] / at["pressure"] for at in (totals["inlet"], state)
        )
        return here / inlet / stream["density"]
    density, share = state["vapor"]["density"], state["vapor_fraction"]
    return where(share >= 0.0, share, 1.0 * (density < LIQUID_DENSITY)) / density


def end_properties(fluid: Fluid, stream: Any, totals: Any, end: str) -> dict[str, float]:
    """Those of `END_PROPERTIES` that apply. `stream` and `totals` are one point's records."""
    if fluid.gas:
        return _of_gas(stream, totals[end])
    state, flow = totals[end], totals["mass_flow"]
    share = state["vapor_fraction"]
    if isnan(share):
        share = float(state["vapor"]["density"] < LIQUID_DENSITY)
    elif min(share, 1 - share) < _TRACE:
        share = round(share)
    return {
        "vapor_flow": share * flow,
        "liquid_flow": (1 - share) * flow,
        "noncondensable_flow": 0.0,
        "molar_mass": fluid.molar_mass,
        "latent_heat": state["latent_heat"],
        "bubble_temperature": state["bubble_temperature"],
        "dew_temperature": state["dew_temperature"],
        **(_named("liquid", state["liquid"], fluid.missing) if share < 1 else {}),
        **(_named("vapor", state["vapor"], fluid.missing) if share > 0 else {}),
    }


def _of_gas(stream: Any, state: Any) -> dict[str, float]:
    gas, temperature, humidity = stream["gas"], state["temperature"], state["humidity"]
    carrier, held = 0.0 if stream["is_idle"] else stream["mass_flow"], gas["inlet_humidity"]
    is_wet = held - humidity > _TRACE * held
    return {
        "vapor_flow": carrier * humidity,
        "liquid_flow": carrier * (held - humidity) * is_wet,
        "noncondensable_flow": carrier,
        "molar_mass": gas["vapor_molar_mass"] * (1 + held) / (gas["molar_ratio"] + held),
        "latent_heat": humid_gas.latent_heat(gas, state["gas_dew_point"]),
        "dew_temperature": state["gas_dew_point"],
        **(_named("liquid", humid_gas.condensate(gas, temperature)[0]._asdict()) if is_wet else {}),
        **_named("vapor", humid_gas.state(gas, temperature, humidity, state["pressure"])._asdict()),
    }


def _named(phase: str, state: Any, missing: frozenset[str] = frozenset()) -> dict[str, float]:
    return {path: state[name] for name, path in _PATHS[phase] if name not in missing}


def as_table(found: dict[str, float]) -> dict[str, Any]:
    """As the summary holds them."""
    known = {path: float(value) for path, value in found.items() if isfinite(value)}
    phases = {phase: {name: known.get(path) for name, path in paths} for phase, paths in _PATHS.items()}
    return {name: known.get(name) for name in _OF_STREAM} | phases

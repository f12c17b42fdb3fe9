"""Liquid metals and fluids near their critical point, for which ordinary single-phase methods fail."""

import numpy as np

from hxsim import units
from hxsim.correlations.supercritical import DANG_HIHARA, JACKSON
from hxsim.correlations.types import Correlation
from hxsim.inputs.fields import Value
from hxsim.pointwise import anywhere
from hxsim.properties.fluid import Fluid
from hxsim.properties.table import LIQUID_BRANCH
from hxsim.solver.convection import HOLDS_FROM
from hxsim.surfaces.findings import Finding, Findings, StreamPoints, strays
from hxsim.surfaces.kind import AUTO

_METAL_PRANDTL = 0.1
_CO2_CRITICAL_PRESSURE = 7.3773e6
# The wall's weight under which the fade-out matters. Above the critical pressure it takes the supercritical
# methods with it, and those can double a film; below, it takes only a mild correction.
_FADED_ABOVE_CRITICAL, _FADED = 0.98, 0.5


def is_ordinary(fluid: Fluid) -> bool:
    """Whether it is anything but a liquid metal."""
    point = fluid.table.points[0, LIQUID_BRANCH, 0]
    return not point.specific_heat * point.viscosity < _METAL_PRANDTL * point.conductivity


def check_critical_point(stream: StreamPoints) -> Findings:
    extremes = stream.totals["one_phase"]
    weight = extremes["wall_weight"]["lowest"]
    if "single_phase" not in stream.correlations or not anywhere(weight < _FADED_ABOVE_CRITICAL):
        return
    is_above = extremes["pressure"]["highest"] > stream.job["critical_pressure"]
    yield Finding(
        (weight < _FADED) | (is_above & (weight < _FADED_ABOVE_CRITICAL)),
        "it passes close to its critical point, where no single-phase method holds; the wall's effect on the "
        "film is faded out up to {:g} times the critical pressure",
        HOLDS_FROM,
    )


def supercritical_defaults(stream: StreamPoints) -> tuple[tuple[Correlation, Value], ...]:
    """The methods that a duct's default turns to, each with whether it gives most of the film somewhere."""
    totals = stream.totals
    acts = totals["one_phase"]["supercritical_reynolds"]["highest"] > 0.0
    gain = totals["outlet"]["enthalpy"] - totals["inlet"]["enthalpy"]
    return (JACKSON, acts & (gain > 0.0)), (DANG_HIHARA, acts & (gain <= 0.0))


def check_supercritical(stream: StreamPoints) -> Findings:
    """For ducts."""
    chosen = stream.correlations.get("single_phase")
    if chosen is DANG_HIHARA:
        yield _unless_carbon_dioxide(stream, True, "dang-hihara is out of its range{where}")
    is_near = stream.totals["one_phase"]["supercritical_share"]["highest"] > 0.5
    if chosen is None or not anywhere(is_near):
        return
    yield Finding(
        (stream.name == "cold") & is_near,
        "it is heated near its pseudo-critical temperature, where a high heat flux can make the film "
        "deteriorate; that is not modelled",
    )
    for correlation, acts in supercritical_defaults(stream) if chosen.name == AUTO else ():
        if anywhere(acts):
            yield from _check_default_range(stream, correlation, acts)


def _unless_carbon_dioxide(stream: StreamPoints, acts: Value, heading: str) -> Finding:
    is_other = not abs(stream.fluid.critical_pressure / _CO2_CRITICAL_PRESSURE - 1.0) < 1e-3
    return Finding(acts & is_other, "it was fitted to CO2 alone", heading=heading)


def _check_default_range(stream: StreamPoints, correlation: Correlation, acts: Value) -> Findings:
    heading = f"{correlation.name}, the default near the pseudo-critical temperature, is out of its range"
    if correlation is DANG_HIHARA:
        yield _unless_carbon_dioxide(stream, acts, heading)
    extremes, ends = stream.totals["one_phase"], ("lowest", "highest")
    reduced = [extremes["pressure"][end] / stream.job["critical_pressure"] for end in ends]
    variables = {
        "reynolds": ("Re", units.NUMBER, [extremes["supercritical_reynolds"][end] for end in ends]),
        "reduced_pressure": ("the reduced pressure", units.NUMBER, reduced),
        "diameter": ("the diameter", units.SMALL_LENGTH, [stream.surface["diameter"]] * 2),
    }
    for key, limits in correlation.ranges.items():
        yield from strays(*variables[key], limits, acts, heading)


def check_outside_ducts(stream: StreamPoints) -> Findings:
    """For banks, shells and corrugated plates, which have no method for these fluids."""
    if "single_phase" not in stream.correlations:
        return
    extremes = stream.totals["one_phase"]
    yield Finding(
        np.less(extremes["prandtl"]["lowest"], _METAL_PRANDTL),
        "this surface has no method for a liquid metal, and the film coefficient may be several times too "
        "high; give a `film_coefficient`",
    )
    yield Finding(
        extremes["supercritical_share"]["highest"] > 0.5,
        "this surface has no method for flow near the pseudo-critical temperature, so the film coefficient "
        "is uncertain",
    )
    yield from check_critical_point(stream)

"""The check of each correlation in use against the range of the data behind it."""

from collections.abc import Collection
from functools import partial
from operator import itemgetter
from typing import Any

import numpy as np

from hxsim import units as u
from hxsim.correlations.types import DRYOUT, MIST
from hxsim.inputs.fields import Value
from hxsim.pointwise import anywhere, greater
from hxsim.solver.extremes import Extremes, Span
from hxsim.solver.state import ZONES
from hxsim.surfaces.findings import Findings, Segments, StreamPoints, Variable, strays
from hxsim.surfaces.kind import AUTO, SurfaceKind
from hxsim.surfaces.solved import TWO_PHASE_ZONES, SolvedStream

_IN_ONE_PHASE = ("single_phase", "friction")
_ONE_PHASE_ZONES = tuple(zone for zone in ZONES if zone not in TWO_PHASE_ZONES)
_FURTHER_REGIMES = {
    **dict.fromkeys(("condensation", "inundation", "vapor_shear"), "wet-wall"),
    "boiling": "subcooled-boiling",
}
_BOTH_ENDS = itemgetter("lowest", "highest")
_SPANS = {name for name, layout in Extremes.__annotations__.items() if layout is Span}


class _Known:
    """Extremes whose empty spans, such as a pool's of its flow, read as NaN and so pass no limit."""

    def __init__(self, extremes: Any) -> None:
        self._extremes = extremes

    def __getitem__(self, name: str) -> Any:
        item = self._extremes[name]
        if name not in _SPANS or not anywhere(is_empty := item["lowest"] > item["highest"]):
            return item
        return {end: np.where(is_empty, np.nan, item[end]) for end in ("lowest", "highest")}


def _ends(span: Any, scale: Value) -> tuple[Value, Value]:
    return span["lowest"] / scale, span["highest"] / scale


def _local(name: str, label: str, kind: u.Kind) -> Variable:
    return Variable(label, kind, lambda _, extremes: _BOTH_ENDS(extremes[name]), name)


def _spanned(name: str, label: str) -> Variable:
    """A number that has no profile."""
    return _local(name, label, u.NUMBER)._replace(profile="")


VARIABLES = {
    "reynolds": _local("reynolds", "Re", u.NUMBER),
    "own_reynolds": Variable(
        "Re",
        u.NUMBER,
        lambda s, extremes: _ends(extremes["reynolds"], s.surface["diameter"] / s.surface["own"]["diameter"]),
    ),
    "prandtl": _local("prandtl", "Pr", u.NUMBER),
    "peclet": _spanned("peclet", "Pe"),
    "viscosity_ratio": _spanned("viscosity_ratio", "the wall's viscosity over the bulk's"),
    "temperature_ratio": _spanned("temperature_ratio", "the wall's temperature over the bulk's"),
    "rayleigh": Variable("Ra", u.NUMBER, lambda _, extremes: greater(extremes["buoyancy"]["highest"], 0.0)),
    "mass_flux": _local("mass_flux", "the mass flux", u.MASS_FLUX),
    "heat_flux": Variable("the heat flux", u.HEAT_FLUX, lambda _, extremes: extremes["heat_flux"]),
    "pressure": _local("pressure", "the pressure", u.PRESSURE),
    "reduced_pressure": Variable(
        "the reduced pressure",
        u.NUMBER,
        lambda stream, extremes: _ends(extremes["pressure"], stream.job["critical_pressure"]),
    ),
    "diameter": Variable("the diameter", u.SMALL_LENGTH, lambda stream, _: stream.surface["diameter"]),
}


def acts_in(role: str) -> tuple[Collection[str], str]:
    """The zones in which the role's correlation acts, and any regime in which it does too."""
    if role in _IN_ONE_PHASE:
        return _ONE_PHASE_ZONES, ""
    return ("dryout", "mist") if role == "dryout" else TWO_PHASE_ZONES, _FURTHER_REGIMES.get(role, "")


def segments_using(role: str, stream: SolvedStream) -> np.ndarray:
    zones, regime = acts_in(role)
    return stream.is_in(*zones) | (stream["regime"] == regime)


def check_ranges(stream: StreamPoints, kind: SurfaceKind) -> Findings:
    one_phase, two_phase = stream.totals["one_phase"], stream.totals["two_phase"]
    negligible = 1e-3 * (one_phase["duty"] + two_phase["duty"])
    for role, correlation in stream.correlations.items():
        extremes = one_phase if role in _IN_ONE_PHASE else two_phase
        acts = stream.has_regime(DRYOUT, MIST) if role == "dryout" else extremes["duty"] > negligible
        for key, (low, high) in correlation.ranges.items() if anywhere(acts) else ():
            variable = kind.variables.get(key) or VARIABLES[key]
            least, most = _span_of(variable, stream, extremes)
            if anywhere((least < low) | (most > high)):  # seldom, so that the rest may be slow
                name = f"the {kind.name}'s default" if correlation.name == AUTO else correlation.name
                ends = _span_of(variable, stream, _Known(extremes))
                heading = f"{name} is out of its range{{where}}"
                beyond = partial(_beyond, role, variable.profile)
                yield from strays(variable.label, variable.kind, ends, (low, high), acts, heading, beyond)


def _span_of(variable: Variable, stream: StreamPoints, extremes: Any) -> tuple[Value, ...]:
    values = variable.of(stream, extremes)
    return values if type(values) is tuple else (values, values)


def _beyond(role: str, profile: str, sign: int, limit: float) -> Segments:
    def segments(stream: SolvedStream) -> np.ndarray:
        return segments_using(role, stream) & (sign * stream[profile] > sign * limit if profile else True)

    return segments

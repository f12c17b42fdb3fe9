"""The single-phase default of tubes, annuli and flat channels: developing laminar flow with buoyancy, joined
by a straight line in Re to developing turbulent flow, each corrected for the wall. Where buoyancy is strong,
the film does not fall below its value at the end of laminar flow."""

from collections.abc import Callable
from functools import partial
from math import inf

import numpy as np

from hxsim import units
from hxsim.correlations import buoyancy, hot_wall
from hxsim.correlations import duct as formulas
from hxsim.correlations.friction import LAMINAR_LIMIT
from hxsim.correlations.types import GRAVITY, LAMINAR, TRANSITIONAL, TURBULENT, Film, ramp
from hxsim.inputs.fields import Value
from hxsim.jit import inline, jit
from hxsim.pointwise import anywhere, greater, lesser, where
from hxsim.solver.surface import SinglePhaseFlow
from hxsim.surfaces import duct as named
from hxsim.surfaces.duct import Duct, gas_factor, liquid_ratio, stretch
from hxsim.surfaces.findings import Finding, Findings, StreamPoints, Variable
from hxsim.surfaces.kind import AUTO, film_of
from hxsim.surfaces.unusual_fluids import check_critical_point, check_supercritical

RANGES = {
    "reynolds": (0.0, 5e6),
    "prandtl": (0.5, 2000.0),
    "viscosity_ratio": hot_wall.PETUKHOV_RATIOS,
    "temperature_ratio": hot_wall.GAS_TEMPERATURE_RATIOS,
    "rayleigh": (0.0, buoyancy.HIGHEST_RAYLEIGH),
    "length_ratio": (1.0, inf),
}
VARIABLES = {
    "length_ratio": Variable(
        "the length over the diameter", units.NUMBER, lambda s, _: s.surface["length"] / s.surface["diameter"]
    ),
}
_ROUGHEST = 0.05  # in Colebrook's data, over the diameter
_ROUGH_GAIN = 2.0  # a film that buoyancy raises by more rests mostly on it
_USUAL_EXPANSION = 7e-4  # of an oil or of hot water, per kelvin
_MISSED_GAIN = 1.15  # by buoyancy, from which it is worth asking for a liquid's densities
# Gr / Re^2, over which the laminar film comes in as a floor. Below these it would not reach the forced film.
_FLOOR_FROM, _FLOOR_IN_FULL = 0.01, 0.02
# Natural convection's Nu over the turbulent one, from which it matters. Along the flow, it also damps eddies.
_STRONG_IF_LEVEL, _STRONG_IF_UPRIGHT = 0.8, 0.5

# Buoyancy's factor on the laminar film of a duct that lies flat, from Ra and the forced Nu^3.
LevelGain = Callable[[StreamPoints, Value, Value], Value]


@inline
def _floor_share(flow: SinglePhaseFlow) -> float:
    richardson = abs(flow.rayleigh) / (flow.prandtl * flow.reynolds * flow.reynolds)
    return ramp(richardson, _FLOOR_FROM, _FLOOR_IN_FULL)


@inline
def needs_laminar(flow: SinglePhaseFlow, turbulent_from: float) -> bool:
    """Whether `joined` makes any use of the laminar Nusselt number."""
    return flow.reynolds < turbulent_from or _floor_share(flow) > 0.0


@inline
def laminar_nusselt(
    duct: Duct, flow: SinglePhaseFlow, entry: float, offset: float, in_tube: float, in_annulus: float
) -> float:
    """`in_tube` and `in_annulus` are the terms of natural convection, should the duct lie flat."""
    start, end = stretch(duct, flow)
    forced = formulas.Laminar(
        min(flow.reynolds, LAMINAR_LIMIT) * flow.prandtl, flow.prandtl, duct.laminar_nusselt, entry, offset
    )
    if flow.slope == 0.0:
        return formulas.laminar(forced, formulas.Natural(in_tube, in_annulus, 0.0), start, end)
    along = buoyancy.vertical_wall(abs(flow.rayleigh), flow.prandtl)
    natural = formulas.Natural(0.0, 0.0, along if flow.rayleigh * flow.slope > 0.0 else -along)
    return formulas.laminar(forced, natural, start, end)


@jit
def _supercritical_nusselt(flow: SinglePhaseFlow, reynolds: float) -> float:
    if flow.is_heated:
        return named.jackson_nusselt(flow, reynolds)
    return named.dang_hihara_nusselt(flow, reynolds)


@inline
def joined(
    duct: Duct, flow: SinglePhaseFlow, laminar: float, turbulent: float, turbulent_from: float, shape: float
) -> Film:
    """From the Nusselt numbers at constant properties, each held at the end of its regime.

    `shape` is what the duct's section does to a tube's turbulent Nusselt number.
    """
    liquid = hot_wall.power_of(liquid_ratio(flow), -0.11)
    if flow.reynolds <= LAMINAR_LIMIT:
        return film_of(duct, flow, laminar * liquid, LAMINAR)
    turbulent *= liquid * gas_factor(flow)
    if flow.supercritical.share > 0.0:
        steep = shape * _supercritical_nusselt(flow, max(flow.reynolds, turbulent_from))
        turbulent += flow.supercritical.share * (steep - turbulent)
    start, end = stretch(duct, flow)
    turbulent *= formulas.turbulent_entry(start, end)
    nusselt, regime, floor = turbulent, TURBULENT, laminar * liquid
    if flow.reynolds < turbulent_from:
        share = (flow.reynolds - LAMINAR_LIMIT) / (turbulent_from - LAMINAR_LIMIT)
        nusselt, regime = (1.0 - share) * floor + share * turbulent, TRANSITIONAL
    if floor > nusselt:
        nusselt += _floor_share(flow) * (floor - nusselt)
    return film_of(duct, flow, nusselt, regime)


def _forced_cube(stream: StreamPoints) -> Value:
    """About the least mean Nu^3 of laminar forced convection, which is held beyond the laminar limit."""
    surface, extremes = stream.surface, stream.totals["one_phase"]
    peclet = extremes["peclet"]["lowest"] * lesser(LAMINAR_LIMIT / extremes["reynolds"]["lowest"], 1.0)
    graetz = peclet * surface["diameter"] / surface["length"]
    return surface["laminar_nusselt"] ** 3 + formulas.TUBE_ENTRY**3 * graetz


def _natural_share(stream: StreamPoints, rayleigh: Value) -> Value:
    """About the most that natural convection along the wall makes of forced convection's Nu^3."""
    along = greater(rayleigh, 0.0) * stream.surface["diameter"] / stream.surface["length"]
    return buoyancy.vertical_wall(along, stream.totals["one_phase"]["prandtl"]["highest"]) / _forced_cube(
        stream
    )


def across_tube(stream: StreamPoints, rayleigh: Value, forced_cube: Value) -> Value:
    slenderness = stream.surface["diameter"] / stream.surface["length"]
    return np.cbrt(1.0 + buoyancy.eubank_proctor(rayleigh) * slenderness**0.4 / forced_cube)


def _laminar_shares(stream: StreamPoints, turbulent_from: float) -> tuple[Value, Value]:
    """The laminar formula's part of the forced film, and its whole value, each over that film."""
    extremes = stream.totals["one_phase"]
    progress = (extremes["reynolds"]["lowest"] - LAMINAR_LIMIT) / (turbulent_from - LAMINAR_LIMIT)
    progress = lesser(greater(progress, 0.0), 1.0)
    laminar = np.cbrt(_forced_cube(stream))
    colburn = 0.023 * turbulent_from**0.8 * np.cbrt(extremes["prandtl"]["lowest"])
    whole = laminar / (laminar + progress * (colburn - laminar))
    return (1.0 - progress) * whole, whole


def laminar_share(stream: StreamPoints, turbulent_from: float) -> Value:
    """About the most of the forced film that `joined` takes from the laminar formula: 1 in laminar flow."""
    return _laminar_shares(stream, turbulent_from)[0]


def check_turbulent_buoyancy(stream: StreamPoints) -> Findings:
    extremes = stream.totals["one_phase"]
    richardson = extremes["richardson"]["highest"]
    if "single_phase" not in stream.correlations or not anywhere(richardson > _FLOOR_FROM):
        return
    reynolds = greater(extremes["reynolds"]["lowest"], LAMINAR_LIMIT)
    ratio = buoyancy.natural_over_turbulent(richardson, reynolds, extremes["prandtl"]["highest"])
    is_upright = stream.surface["is_vertical"]
    yield Finding(
        (richardson > _FLOOR_FROM)
        & ((ratio > _STRONG_IF_LEVEL) | (is_upright & (ratio > _STRONG_IF_UPRIGHT))),
        "buoyancy is strong in this transitional or turbulent flow: natural convection alone would give "
        "up to about {:.1f} times the forced film coefficient, so the film coefficient is uncertain",
        ratio,
    )


def _check_buoyancy(stream: StreamPoints, level_gain: LevelGain, turbulent_from: float) -> Findings:
    if "single_phase" not in stream.correlations or not anywhere(stream.has_regime(LAMINAR, TRANSITIONAL)):
        return
    span, name = stream.totals["one_phase"]["buoyancy"], stream.correlations["single_phase"].name
    if name != AUTO:
        yield Finding(
            _natural_share(stream, greater(-span["lowest"], span["highest"])) > 1.0,
            "buoyancy matters in this laminar flow, and {} ignores it",
            name,
        )
        return
    share, whole = _laminar_shares(stream, turbulent_from)
    yield Finding(
        share**3 * _natural_share(stream, -span["lowest"]) > 0.5 * buoyancy.MOST_OPPOSED,
        "buoyancy opposes the laminar flow strongly enough to turn it back at the wall; no method holds "
        "there, and the film coefficient probably reads low",
    )

    def gain_at(rayleigh: Value) -> Value:
        laminar_gain = where(
            stream.surface["is_vertical"],
            np.cbrt(1.0 + _natural_share(stream, rayleigh)),
            level_gain(stream, rayleigh, _forced_cube(stream)),
        )
        return greater(1.0 + share * (laminar_gain - 1.0), whole * laminar_gain)

    gain = gain_at(greater(span["highest"], 0.0))
    yield Finding(
        gain > _ROUGH_GAIN,
        "buoyancy raises the laminar film coefficient by a factor of up to about {:.1f}; the methods "
        "for such mixed convection are rough",
        gain,
    )
    is_still = (span["lowest"] == 0.0) & (span["highest"] == 0.0)
    if anywhere(is_still) and not stream.fluid.is_linear:  # which is an idealisation on purpose
        missed = gain_at(_usual_rayleigh(stream))
        yield Finding(
            is_still & (missed > _MISSED_GAIN),
            "its density does not change with temperature, so this laminar flow has no buoyancy, which in a "
            "usual liquid would raise the film coefficient by a factor of up to about {:.1f}; give the "
            "density at two temperatures",
            missed,
        )


def _usual_rayleigh(stream: StreamPoints) -> Value:
    """About the greatest that the stream would have, if it expanded as most liquids do."""
    extremes = stream.totals["one_phase"]
    ratios, density = extremes["temperature_ratio"], stream.totals["inlet"]["liquid"]["density"]
    difference = greater(ratios["highest"] - 1.0, 1.0 - ratios["lowest"]) * extremes["temperature"]["highest"]
    per_speed = density / extremes["mass_flux"]["highest"]
    richardson = GRAVITY * _USUAL_EXPANSION * difference * stream.surface["diameter"] * per_speed**2
    return richardson * extremes["reynolds"]["highest"] * extremes["peclet"]["highest"]


def _check_roughness(stream: StreamPoints) -> Findings:
    roughness = stream.surface["relative_roughness"]
    words = "the roughness is {:.3f} of the diameter; Colebrook's friction holds up to {:g}"
    yield Finding(roughness > _ROUGHEST, words, roughness, _ROUGHEST)


def duct_checks(
    turbulent_from: float, level_gain: LevelGain = lambda *_: 1.0
) -> tuple[Callable[[StreamPoints], Findings], ...]:
    """`turbulent_from` is the Reynolds number that the duct gives to `joined`."""
    check_buoyancy = partial(_check_buoyancy, level_gain=level_gain, turbulent_from=turbulent_from)
    return (
        check_buoyancy,
        check_turbulent_buoyancy,
        _check_roughness,
        check_supercritical,
        check_critical_point,
    )

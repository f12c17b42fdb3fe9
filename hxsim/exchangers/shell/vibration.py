"""A screen for flow-induced vibration of a bundle's straight spans. It is no vibration analysis."""

from collections.abc import Mapping, Sequence
from math import pi
from typing import Any, NamedTuple

import numpy as np

from hxsim import units
from hxsim.correlations import vibration as formulas
from hxsim.exchangers.shell.baffles import CROSS_PITCH, ROW_PITCH, Bundle
from hxsim.exchangers.tube import Tube
from hxsim.inputs.fields import Value
from hxsim.surfaces.findings import Finding, Findings, Shown

FIGURES = {
    "vibration.span": units.LENGTH,
    "vibration.natural_frequency": units.FREQUENCY,
    "vibration.crossflow_velocity": units.VELOCITY,
    "vibration.critical_velocity": units.VELOCITY,
    "vibration.fluid_elastic_ratio": units.NUMBER,
    "vibration.shedding_frequency": units.FREQUENCY,
    "vibration.shedding_ratio": units.NUMBER,
    "vibration.amplitude_ratio": units.NUMBER,
    "vibration.acoustic_frequency": units.FREQUENCY,
    "vibration.acoustic_ratio": units.NUMBER,
}
_MOST_FLUID_ELASTIC, _MOST_SHEDDING, _MOST_AMPLITUDE, _MOST_ACOUSTIC = 0.5, 0.5, 0.02, 0.8
_OF_SHEDDING = ("shedding_frequency", "shedding_ratio", "amplitude_ratio")
_SUPPORT_THICKNESS = 0.006  # m
_LIQUID_DENSITY = 300.0  # kg/m3, above which the stream damps as a liquid


class Span(NamedTuple):
    length: Value
    constant: float  # of its first mode
    velocity_share: Value = 1.0  # of that between central baffles


def screen(
    bundle: Bundle, tube: Tube, root: Value, spans: Sequence[Span], inside: Any, outside: Any, totals: Any
) -> dict[str, Value]:
    """The figures of the span nearest to instability, but the shedding's ratios are those of the span that
    it shakes most. `inside` and `outside` are the streams' jobs, and `totals` the shell stream's."""
    size, bore, one_phase = bundle.tube_diameter, tube.bore(root), totals["one_phase"]
    flux = np.maximum(one_phase["mass_flux"]["highest"], totals["two_phase"]["mass_flux"]["highest"])
    is_known = (flux > 0) & (outside["density"] > 0) & (totals["highest_velocity"] > 0)
    fastest = np.where(is_known, totals["highest_velocity"], np.nan)
    density = flux / fastest
    viscosity = flux * outside["surface"]["diameter"] / one_phase["reynolds"]["highest"]
    ratio = bundle.pitch / size
    across, along = CROSS_PITCH[bundle.layout] * ratio, ROW_PITCH[bundle.layout] * ratio
    modulus, metal_density = tube.elasticity()
    moved = formulas.added_mass_coefficient(ratio, bundle.layout) * density * size**2
    metal = metal_density * (bundle.blocking_diameter**2 - bore**2)
    mass = pi / 4 * (metal + np.fmax(inside["density"], 0.0) * bore**2 + moved)
    strouhal = formulas.owen_strouhal(across, along)

    def figures_of(span: Span) -> dict[str, Value]:
        stiffness = modulus * pi / 64 * (root**4 - bore**4)
        frequency = formulas.natural_frequency(span.constant, span.length, stiffness, mass)
        decrement = np.where(
            density > _LIQUID_DENSITY,
            formulas.liquid_decrement(size, mass, frequency, density, viscosity),
            formulas.gas_decrement(
                np.maximum(bundle.length / span.length, 2), _SUPPORT_THICKNESS, span.length
            ),
        )
        mass_damping = mass * decrement / (density * size**2)
        critical = formulas.critical_reduced_velocity(mass_damping, ratio, bundle.layout) * frequency * size
        velocity = fastest * span.velocity_share
        return {
            "span": span.length,
            "natural_frequency": frequency,
            "crossflow_velocity": velocity,
            "critical_velocity": critical,
            "fluid_elastic_ratio": velocity / critical,
            "shedding_frequency": strouhal * velocity / size,
            "shedding_ratio": strouhal * velocity / (size * frequency),
            "amplitude_ratio": formulas.resonant_amplitude(density, velocity, decrement, frequency, mass),
        }

    worst = figures_of(spans[0])
    for other in map(figures_of, spans[1:]):
        is_nearer, shakes_more = (
            other[key] > worst[key] for key in ("fluid_elastic_ratio", "shedding_ratio")
        )
        worst = {
            name: np.where(shakes_more if name in _OF_SHEDDING else is_nearer, other[name], value)
            for name, value in worst.items()
        }
    is_dry_gas = (density < _LIQUID_DENSITY) & (totals["two_phase"]["duty"] == 0) & outside["has_pressure"]
    sound = np.sqrt(formulas.HEAT_CAPACITY_RATIO * outside["pressure"] / outside["density"])
    acoustic = formulas.acoustic_frequency(
        np.where(is_dry_gas, sound, np.nan), bundle.shell_diameter, across, along
    )
    worst |= {"acoustic_frequency": acoustic, "acoustic_ratio": strouhal * fastest / (size * acoustic)}
    return {f"exchanger.vibration.{name}": value for name, value in worst.items()}


def objections(figures: Mapping[str, Value], assumptions: Sequence[str]) -> Findings:
    def figure(name: str) -> Value:
        return figures[f"exchanger.vibration.{name}"]

    assumed = f", and assumes {' and '.join(assumptions)}" if assumptions else ""
    heading = f"The vibration screen, which is no full analysis{assumed}, finds a risk"
    yield Finding(
        figure("fluid_elastic_ratio") > _MOST_FLUID_ELASTIC,
        "the crossflow is {:.0f} % of the fluid-elastic critical velocity on a span of {}, above {:.0f} %",
        100 * figure("fluid_elastic_ratio"),
        Shown(figure("span"), units.LENGTH),
        100 * _MOST_FLUID_ELASTIC,
        heading=heading,
    )
    yield Finding(
        (figure("shedding_ratio") > _MOST_SHEDDING) & (figure("amplitude_ratio") > _MOST_AMPLITUDE),
        "vortices shed at {:.2f} times the tubes' natural frequency, and may shake them by over {:.0f} % of "
        "their diameter",
        figure("shedding_ratio"),
        100 * _MOST_AMPLITUDE,
        heading=heading,
    )
    yield Finding(
        figure("acoustic_ratio") > _MOST_ACOUSTIC,
        "vortices shed at {:.2f} times the shell's first acoustic frequency, so it may resonate",
        figure("acoustic_ratio"),
        heading=heading,
    )

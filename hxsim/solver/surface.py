"""What the solver asks of the surface on each side of the wall.

Each slot runs the routine whose address the surface's record holds under the slot's name. An address of 0
means that the surface has no such routine.
"""

from typing import NamedTuple

from hxsim.correlations.types import Film, Saturation
from hxsim.jit import inline, slot
from hxsim.properties.table import State
from hxsim.records import Record
from hxsim.solver.passage import Passage


class OwnLaw(Record):
    """The user's own constants, which any surface may carry."""

    diameter: float
    log_coefficient: float
    reynolds_exponent: float
    prandtl_exponent: float
    viscosity_exponent: float
    friction_constant: float
    friction_coefficient: float
    friction_exponent: float
    heads_per_fanning: float  # velocity heads lost over the surface's length, for f = 1


class Surface(Record):
    """Cells take shares of its area, section and length. Each kind extends it with its own dimensions."""

    SIZE = 768

    area: float
    section: float  # flow area; the narrowest where it varies
    length: float
    volume: float
    header_volume: float  # holds fluid, but passes no heat
    diameter: float  # that of the single-phase Reynolds number
    return_heads: float  # velocity heads lost in one return
    entry_loss: float  # velocity heads lost in the inlet nozzle, over its area squared
    exit_loss: float
    inlet_nozzles: float  # their flow area together; 0 if they are not given
    outlet_nozzles: float
    entry_heads: float  # lost at the ends of the tubes, each at its own velocity
    exit_heads: float
    film_multiplier: float
    friction_multiplier: float
    # One role's own factor, on top of those two.
    single_phase_multiplier: float
    condensation_multiplier: float
    boiling_multiplier: float
    single_phase_friction_multiplier: float
    two_phase_friction_multiplier: float
    dryout_multiplier: float  # divides the logarithm of the qualities of dryout, which so stay below 1
    fixed_coefficient: float  # 0 where correlations apply
    own: OwnLaw
    is_vertical: bool
    has_windows: bool  # the stream turns in baffle windows, not in returns
    has_entrance: bool  # the film develops from the start of each run
    dryout_follows_flux: bool
    own_table: int  # an address
    single_phase: int
    friction: int
    feeder_drop: int
    surface_efficiency: int
    condensation: int
    condensation_glide: int
    boiling: int
    boiling_glide: int
    subcooled_boiling: int
    dryout: int
    mist: int
    two_phase_friction: int
    void_fraction: int
    bend_excess: float  # of a two-phase return over the homogeneous loss; 0 in a header


class Supercritical(NamedTuple):
    """The film above the critical pressure. Below it, these are the bulk's own values."""

    share: float  # from 0 to 1: how far the methods made for such films apply
    pseudo_critical_temperature: float
    mean_specific_heat: float  # between the bulk and the wall
    film_viscosity: float
    film_conductivity: float


class SinglePhaseFlow(NamedTuple):
    mass_flux: float
    reynolds: float
    prandtl: float
    bulk: State
    wall: State
    start: float  # the stretch to average over, in lengths of the surface from where the flow develops
    end: float
    is_heated: bool
    rayleigh: float  # on the diameter; positive where the fluid at the wall is the lighter
    slope: float  # 1 upwards, -1 downwards
    supercritical: Supercritical


class TwoPhaseFlow(NamedTuple):
    sat: Saturation
    passage: Passage
    mass_flux: float
    stream_flow: float  # of the whole stream
    quality: float
    heat_flux: float  # for boiling and dryout; and for friction, where it is negative in condensation
    wall_subcooling: float  # for condensation
    surface_efficiency: float


class FrictionFlow(NamedTuple):
    """One phase that fills a passage."""

    mass_flux: float
    density: float
    viscosity: float
    wall_viscosity_ratio: float  # over the bulk's, in a liquid; 1 in a gas


class Drop(NamedTuple):
    """The pressure lost over a passage."""

    along: float  # the surface, or across the bundle
    turning: float


@inline
def prandtl_of(state: State) -> float:
    return state.specific_heat * state.viscosity / state.conductivity


@inline
def reynolds_of(surface: Surface, mass_flux: float, viscosity: float) -> float:
    return max(mass_flux * surface.diameter / viscosity, 1e-3)


@inline
def liquid_viscosity_ratio(wall_ratio: float, is_heated: bool) -> float:
    """The wall's viscosity over the bulk's in a liquid, and 1 in a gas."""
    return min(wall_ratio, 1.0) if is_heated else max(wall_ratio, 1.0)


@inline
def ordinary_film(bulk: State) -> Supercritical:
    return Supercritical(0.0, bulk.temperature, bulk.specific_heat, bulk.viscosity, bulk.conductivity)


@inline
def single_phase_flow(
    surface: Surface, mass_flux: float, bulk: State, wall: State, start: float, end: float, is_heated: bool
) -> SinglePhaseFlow:
    """Without buoyancy, and below the critical pressure."""
    reynolds, film = reynolds_of(surface, mass_flux, bulk.viscosity), ordinary_film(bulk)
    return SinglePhaseFlow(
        mass_flux, reynolds, prandtl_of(bulk), bulk, wall, start, end, is_heated, 0.0, 0.0, film
    )


@inline
def over_stretch(flow: SinglePhaseFlow, start: float, end: float) -> SinglePhaseFlow:
    return SinglePhaseFlow(
        flow.mass_flux, flow.reynolds, flow.prandtl, flow.bulk, flow.wall, start, end, flow.is_heated,
        flow.rayleigh, flow.slope, flow.supercritical,
    )  # fmt: skip


@slot
def single_phase(surface: Surface, flow: SinglePhaseFlow) -> Film:
    """The film coefficient, before any fin efficiency."""
    raise NotImplementedError


@slot
def friction(surface: Surface, passage: Passage, flow: FrictionFlow) -> Drop:
    """Of one phase."""
    raise NotImplementedError


@slot
def feeder_drop(surface: Surface, passage: Passage, flow: FrictionFlow) -> float:
    """In the unheated tube that leads to a passage. The flow is homogeneous, and its flux the passage's."""
    raise NotImplementedError


@slot
def surface_efficiency(surface: Surface, unit_resistance: float) -> float:
    """Of fins and base together, under a film and fouling of this resistance in m2.K/W."""
    raise NotImplementedError


@slot
def condensation(surface: Surface, flow: TwoPhaseFlow) -> Film:
    raise NotImplementedError


@slot
def condensation_glide(surface: Surface, flow: TwoPhaseFlow, film: Film) -> Film:
    """The `film` of a pure fluid, corrected for a mixture."""
    raise NotImplementedError


@slot
def boiling(surface: Surface, flow: TwoPhaseFlow) -> Film:
    """On a wet wall."""
    raise NotImplementedError


@slot
def boiling_glide(surface: Surface, flow: TwoPhaseFlow, film: Film) -> Film:
    raise NotImplementedError


@slot
def subcooled_boiling(
    surface: Surface,
    flow: TwoPhaseFlow,
    convection: Film,
    bubble_point: float,
    subcooling: float,
    weight: float,
) -> Film:
    """A liquid's `convection`, with `weight` times what boiling adds to it."""
    raise NotImplementedError


@slot
def dryout(surface: Surface, flow: TwoPhaseFlow) -> tuple[float, float]:
    """The qualities at which the wall starts and finishes drying."""
    raise NotImplementedError


@slot
def mist(surface: Surface, flow: TwoPhaseFlow) -> float:
    """The film coefficient once the wall is dry."""
    raise NotImplementedError


@slot
def two_phase_friction(surface: Surface, flow: TwoPhaseFlow) -> Drop:
    raise NotImplementedError


@slot
def void_fraction(surface: Surface, sat: Saturation, mass_flux: float, quality: float) -> float:
    raise NotImplementedError


@inline
def density_with_slip(surface: Surface, sat: Saturation, mass_flux: float, quality: float) -> float:
    """The mass in a unit of a channel's volume, where the liquid lags the vapour."""
    return sat.rho_l + void_fraction(surface, sat, mass_flux, quality) * (sat.rho_v - sat.rho_l)

"""The film coefficient of a face in one phase."""

from math import copysign, exp, inf, isnan, log, sqrt

from hxsim.correlations.types import GRAVITY, ramp
from hxsim.jit import inline, jit
from hxsim.properties.table import (
    LIQUID_BRANCH,
    VAPOUR_BRANCH,
    State,
    enthalpy_at,
    point_temperature,
    state_at,
    state_at_temperature,
)
from hxsim.solver.humid import gas_bulk
from hxsim.solver.local import middle_enthalpy
from hxsim.solver.state import LIQUID, Face, Piece, Side
from hxsim.solver.surface import (
    SinglePhaseFlow,
    Supercritical,
    Surface,
    liquid_viscosity_ratio,
    ordinary_film,
    over_stretch,
    prandtl_of,
    reynolds_of,
    single_phase,
)

# Reduced pressures. Towards the critical one, the specific heat grows without bound and no fit holds.
FADES_FROM, HOLDS_FROM, HOLDS_TO, FADES_TO = 0.9, 1.05, 2.0, 3.0
# Distances from the pseudo-critical temperature, as shares of it. Jackson's own terms end at the second.
NEAR, FAR = 0.1, 0.2
_ENTRANCE_HALVINGS = 8
_MOST_TRIALS = 20
_THINNEST_FILM = 1e-3  # K: across less, the mean specific heat tends to the bulk's


@inline
def bulk_state(side: Side, face: Face, gained: float, condensed: float) -> State:
    """The single-phase state at the middle of a face. A crossing stream has had half of `gained`."""
    channel, level = side.channel, side.level
    if side.stream.is_humid:
        return gas_bulk(side.stream, channel, face, gained, condensed)
    if channel.follows > 0.0:
        return state_at(side.table, level, middle_enthalpy(face))
    change = 0.5 * gained * channel.per_flow
    enthalpy = channel.enthalpy + change
    if level.bubble < enthalpy < level.dew:  # refused afterwards, if it lasts
        enthalpy = level.bubble if face.zone == LIQUID else level.dew * (1.0 + 1e-15) + 1e-9
    return state_at(side.table, level, enthalpy)


@inline
def closeness(bulk: float, wall: float, pseudo_critical: float) -> float:
    """1 where the film's temperatures come near the pseudo-critical one, and 0 where all are far from it."""
    gap = max(min(bulk, wall) - pseudo_critical, pseudo_critical - max(bulk, wall))
    return ramp(gap / pseudo_critical, FAR, NEAR)


@jit
def _near_critical(side: Side, bulk: State, rise: float) -> tuple[float, Supercritical]:
    """The share of the wall's effect that counts, and the film, for a wall `rise` above the bulk.

    At the critical point the viscosity can halve within a tenth of a kelvin, far from any fit, so the wall's
    effect fades out around it. That also joins the films on the two sides of the critical pressure.
    """
    table, level = side.table, side.level
    reduced = side.channel.pressure / side.stream.critical_pressure
    # Above the dome the branches meet at the critical enthalpy, which stays close to the peak in cp.
    pseudo_critical = point_temperature(table, level, VAPOUR_BRANCH, 0)
    near = closeness(bulk.temperature, bulk.temperature + rise, pseudo_critical)
    weight = 1.0 - near * min(ramp(reduced, FADES_FROM, 1.0), ramp(reduced, HOLDS_FROM, 1.0))
    if reduced <= 1.0 or level.dew > level.bubble:
        return weight, ordinary_film(bulk)
    wall = bulk.temperature + weight * rise
    gained = abs(enthalpy_at(table, level, wall) - enthalpy_at(table, level, bulk.temperature))
    mean = (gained + _THINNEST_FILM * bulk.specific_heat) / (weight * abs(rise) + _THINNEST_FILM)
    film = state_at_temperature(table, level, VAPOUR_BRANCH, 0.5 * (bulk.temperature + wall), 0)[0]
    share = near * min(ramp(reduced, 1.0, HOLDS_FROM), ramp(reduced, FADES_TO, HOLDS_TO))
    return weight, Supercritical(share, pseudo_critical, mean, film.viscosity, film.conductivity)


@inline
def _rayleigh(bulk: State, wall: State, diameter: float) -> float:
    lift = GRAVITY * (bulk.density - wall.density) * bulk.density * diameter**3
    return 0.0 if isnan(lift) else lift * bulk.specific_heat / (bulk.viscosity * bulk.conductivity)


@jit
def _with_greatest_lift(side: Side, branch: int, bulk: State, wall: State) -> State:
    """Water is densest at 4 degC, so a film that spans this still sinks when its ends weigh the same."""
    halfway = 0.5 * (bulk.temperature + wall.temperature)
    middle = state_at_temperature(side.table, side.level, branch, halfway, 0)[0]
    bulge, excess = middle.density - 0.5 * (bulk.density + wall.density), wall.density - bulk.density
    density = bulk.density + copysign(sqrt(excess * excess + bulge * bulge), excess)
    return State(wall.temperature, density, wall.specific_heat, wall.viscosity, wall.conductivity)


@inline
def _warmed_gas(bulk: State, rise: float) -> State:
    expansion = 1.0 + rise / bulk.temperature
    transport = 0.3 + 0.7 * expansion
    return State(
        bulk.temperature + rise,
        bulk.density / expansion,
        bulk.specific_heat,
        bulk.viscosity * transport,
        bulk.conductivity * transport,
    )


@inline
def _flow_at(side: Side, face: Face, bulk: State, film_difference: float, is_heated: bool) -> SinglePhaseFlow:
    """Also records the wall's effects on the face."""
    stream, channel, surface = side.stream, side.channel, side.stream.surface
    wall, film, face.wall_weight = bulk, ordinary_film(bulk), 1.0
    rise = film_difference if is_heated else -film_difference
    if stream.is_humid:
        wall = _warmed_gas(bulk, rise) if is_heated else bulk  # a cooled gas's film takes no correction
    else:
        if channel.pressure > FADES_FROM * stream.critical_pressure:
            face.wall_weight, film = _near_critical(side, bulk, rise)
        temperature = bulk.temperature + face.wall_weight * rise
        branch = LIQUID_BRANCH if face.zone == LIQUID else VAPOUR_BRANCH
        wall, face.wall_point = state_at_temperature(
            side.table, side.level, branch, temperature, face.wall_point
        )
        if stream.is_mixed:
            wall = _with_greatest_lift(side, branch, bulk, wall)
    face.wall_viscosity_ratio = liquid_viscosity_ratio(wall.viscosity / bulk.viscosity, is_heated)
    face.rayleigh, face.supercritical_share = _rayleigh(bulk, wall, surface.diameter), film.share
    reynolds, passage = reynolds_of(surface, channel.mass_flux, bulk.viscosity), channel.passage
    return SinglePhaseFlow(
        channel.mass_flux, reynolds, face.prandtl, bulk, wall, passage.run_start, passage.run_end, is_heated,
        face.rayleigh, passage.slope, film,
    )  # fmt: skip


@inline
def update_convection(
    side: Side,
    face: Face,
    piece: Piece,
    film_difference: float,
    is_heated: bool,
    gained: float,
    condensed: float,
) -> None:
    """An ordinary film is rated once, at the last wall temperature. A supercritical one can treble as its
    wall passes the pseudo-critical temperature, so it is solved together with that wall."""
    channel, surface = side.channel, side.stream.surface
    bulk = bulk_state(side, face, gained, condensed)
    face.density, face.viscosity, face.prandtl = bulk.density, bulk.viscosity, prandtl_of(bulk)
    face.conductivity = bulk.conductivity
    if channel.follows == 0.0:
        face.specific_heat = bulk.specific_heat * channel.loading
        face.slope = channel.per_flow / face.specific_heat
    # `shift` and `misfit` are logarithms: of the film's difference and the whole one, over the last ones.
    shift, last_shift, last_misfit, enough, low, high = 0.0, 0.0, 0.0, 0.0, -inf, inf
    difference, multiplier = film_difference, surface.film_multiplier * surface.single_phase_multiplier
    beyond = max(face.efficiency * channel.area / piece.conductance - 1.0 / face.coefficient, 0.0)
    for trial in range(_MOST_TRIALS):
        flow = _flow_at(side, face, bulk, difference, is_heated)
        if surface.fixed_coefficient > 0.0:
            return
        coefficient, _, face.regime = single_phase(surface, flow)
        if flow.start == 0.0 and surface.has_entrance:
            coefficient = _in_entrance(surface, flow, coefficient, beyond * multiplier)
        coefficient *= multiplier
        if trial == 0 and face.supercritical_share == 0.0:
            break
        misfit = _misfit(face.coefficient, coefficient, shift, beyond, piece.feedback)
        if trial == 0:
            enough = max(0.01 * abs(misfit), 1e-11)
        if abs(misfit) <= enough:
            break
        low, high = (low, shift) if misfit > 0.0 else (shift, high)
        # A film that feeds its own change may have two states, and would leap between them as the other
        # film moves. It does settle if it only takes a step at a time.
        if trial > 0 and high - low == inf and abs(shift) < 1.0:
            break
        slope = max((misfit - last_misfit) / (shift - last_shift), 0.5) if trial > 0 else 1.0
        last_shift, last_misfit = shift, misfit
        shift -= min(max(misfit / slope, -1.0), 1.0)
        if not low < shift < high:
            shift = 0.5 * (low + high)
        difference = film_difference * exp(shift)
    face.coefficient, face.flux_exponent = coefficient, 0.0


@jit
def _misfit(last: float, coefficient: float, shift: float, beyond: float, feedback: float) -> float:
    """The logarithm of the whole temperature difference that a film needs, over the one that there is.

    What lies `beyond` it answers the heat flux, if it boils or condenses. Left out, the two films swing.
    """
    ratio = last * beyond
    exponent = min(feedback * (1.0 + 1.0 / ratio), 0.9) if ratio > 0.0 else 0.0
    flux = shift + log(coefficient / last)
    return log((exp(shift) + ratio * exp((1.0 - exponent) * flux)) / (1.0 + ratio))


@jit
def _in_entrance(surface: Surface, flow: SinglePhaseFlow, mean: float, beyond: float) -> float:
    """The coefficient that gives a run's first cell its true mean U, given the resistance `beyond` the film.

    A developing film is infinitely good at the entrance. Its plain mean would overrate the cell, and hold
    the whole solution to first order.
    """
    end, conductance = flow.end, 0.0
    for halving in range(_ENTRANCE_HALVINGS + 1):
        start = 0.5 * end if halving < _ENTRANCE_HALVINGS else 0.0
        part = over_stretch(flow, start, end)
        local = single_phase(surface, part).coefficient
        if local == mean:  # in this regime the film does not develop
            return mean
        conductance += (end - start) / (flow.end * (1.0 / local + beyond))
        end = start
    return 1.0 / (1.0 / conductance - beyond)

"""The spans of a stream's local values, by which every point of a sweep is checked against the ranges."""

from math import inf

from hxsim.correlations.types import LAMINAR, TRANSITIONAL, TURBULENT
from hxsim.jit import inline, jit
from hxsim.properties.table import Table, level_at
from hxsim.records import Record
from hxsim.solver.job import Stream
from hxsim.solver.local import middle_temperature, saturation
from hxsim.solver.state import Channel, Face, Work, channel_of, face_of, is_two_phase

_NEGLIGIBLE = 1e-3  # of the duty: the pieces that are passed over carry less than this together


class Span(Record):
    """Its `lowest` lies above its `highest` if it holds no value."""

    lowest: float
    highest: float


class Extremes(Record):
    """Over the pieces in one phase, or over those in two."""

    reynolds: Span  # in two phases, of all the flow as liquid
    prandtl: Span
    mass_flux: Span
    pressure: Span
    temperature: Span
    wall_temperature: Span
    vapor_flux: Span  # in two phases
    rising_vapor_flux: Span  # where they flow upwards
    # These are of one phase only.
    peclet: Span
    viscosity_ratio: Span  # the wall's over the bulk's
    temperature_ratio: Span
    buoyancy: Span  # the Rayleigh number short of turbulence; negative where buoyancy opposes the flow
    richardson: Span  # Gr / Re^2, beyond laminar flow
    lift: Span  # Ra / Nu^4, which weighs natural convection against the film
    wall_weight: Span
    supercritical_share: Span
    supercritical_reynolds: Span  # beyond laminar flow, where that share is over a half
    area_share: float
    duty: float
    heat_flux: float  # the mean by duty, as correlations are ranged by a whole tube's flux
    regimes: int  # one bit for each


class InletSaturation(Record):
    """The fields of a `Saturation` at the inlet's pressure."""

    rho_l: float
    rho_v: float
    mu_l: float
    mu_v: float
    k_l: float
    k_v: float
    cp_l: float
    cp_v: float
    h_fg: float
    sigma: float
    p_r: float
    molar_mass: float
    glide: float
    steepness: float


@inline
def _widen(span: Span, value: float) -> None:
    span.lowest, span.highest = min(span.lowest, value), max(span.highest, value)


@jit
def _empty(own: Extremes) -> None:
    for span in (
        own.reynolds,
        own.prandtl,
        own.mass_flux,
        own.vapor_flux,
        own.rising_vapor_flux,
        own.pressure,
        own.temperature,
        own.wall_temperature,
        own.peclet,
        own.viscosity_ratio,
        own.temperature_ratio,
        own.buoyancy,
        own.richardson,
        own.lift,
        own.wall_weight,
        own.supercritical_share,
        own.supercritical_reynolds,
    ):
        span.lowest, span.highest = inf, -inf


@inline
def _include_one_phase(own: Extremes, stream: Stream, channel: Channel, face: Face) -> None:
    reynolds = channel.mass_flux * stream.surface.diameter / face.viscosity
    _widen(own.peclet, reynolds * face.prandtl)
    _widen(own.viscosity_ratio, face.wall_viscosity_ratio)
    _widen(own.temperature_ratio, face.wall_temperature / middle_temperature(face))
    nusselt = face.coefficient * stream.surface.diameter / face.conductivity
    _widen(own.lift, abs(face.rayleigh) / nusselt**4)
    _widen(own.wall_weight, face.wall_weight)
    _widen(own.supercritical_share, face.supercritical_share)
    if face.regime in (LAMINAR, TRANSITIONAL):  # a transitional film is partly the laminar one
        slope = channel.passage.slope
        _widen(own.buoyancy, face.rayleigh * slope if slope != 0.0 else abs(face.rayleigh))
    if face.regime in (TRANSITIONAL, TURBULENT) and reynolds > 0.0:
        _widen(own.richardson, abs(face.rayleigh) / (face.prandtl * reynolds * reynolds))
        if face.supercritical_share > 0.5:
            _widen(own.supercritical_reynolds, reynolds)


@jit
def _include(own: Extremes, stream: Stream, channel: Channel, face: Face) -> None:
    if not stream.is_pool:
        _widen(own.reynolds, channel.mass_flux * stream.surface.diameter / face.viscosity)
        _widen(own.mass_flux, channel.mass_flux)
        if is_two_phase(face.zone):
            _widen(own.vapor_flux, channel.mass_flux * face.quality)
            if 0.0 < channel.passage.slope <= 1.0:  # a steeper one stands for the pipe to the next shell
                _widen(own.rising_vapor_flux, channel.mass_flux * face.quality)
    _widen(own.prandtl, face.prandtl)
    _widen(own.pressure, channel.pressure)
    _widen(own.temperature, middle_temperature(face))
    _widen(own.wall_temperature, face.wall_temperature)
    if not is_two_phase(face.zone):
        _include_one_phase(own, stream, channel, face)
    own.regimes |= 1 << face.regime


@jit
def survey(
    stream: Stream, side: int, work: Work, duty: float, one_phase: Extremes, two_phase: Extremes
) -> None:
    _empty(one_phase)
    _empty(two_phase)
    least_duty = _NEGLIGIBLE * abs(duty) / len(work.cells)
    for index in range(len(work.cells)):
        cell = work.cells[index]
        channel = channel_of(cell, side)
        for number in range(cell.pieces):
            piece = work.pieces[number, index]
            face, heat = face_of(piece, side), abs(piece.duty)
            own = two_phase if is_two_phase(face.zone) else one_phase
            own.area_share += piece.share * cell.share
            if heat > least_duty:
                _include(own, stream, channel, face)
                own.duty += heat
                own.heat_flux += heat * heat / (max(piece.share, 1e-12) * channel.area)
    for own in (one_phase, two_phase):
        own.heat_flux /= own.duty


@jit
def record_saturation(table: Table, stream: Stream, own: InletSaturation) -> None:
    sat = saturation(table, level_at(table, stream.pressure, 0), stream, stream.pressure)
    own.rho_l, own.rho_v, own.mu_l, own.mu_v = sat.rho_l, sat.rho_v, sat.mu_l, sat.mu_v
    own.k_l, own.k_v, own.cp_l, own.cp_v = sat.k_l, sat.k_v, sat.cp_l, sat.cp_v
    own.steepness = sat.steepness
    own.h_fg, own.sigma, own.p_r, own.molar_mass, own.glide = (
        sat.h_fg,
        sat.sigma,
        sat.p_r,
        sat.molar_mass,
        sat.glide,
    )

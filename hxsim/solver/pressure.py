"""Pressure along a stream: friction, turning, nozzles, gravity and acceleration."""

from hxsim.correlations.types import GRAVITY, Saturation
from hxsim.jit import inline, jit, routine
from hxsim.properties import humid_gas
from hxsim.properties.table import Table, level_at, state_at, vapor_fraction_at
from hxsim.records import Integers
from hxsim.solver.humid import carries_condensate, wet_friction
from hxsim.solver.job import COLD, Stream
from hxsim.solver.local import middle_enthalpy, quality_at, saturation, two_phase_flow
from hxsim.solver.state import Channel, Face, Side, Work, channel_of, face_of, is_two_phase, side_of
from hxsim.solver.surface import (
    Drop,
    FrictionFlow,
    density_with_slip,
    feeder_drop,
    friction,
    two_phase_friction,
    void_fraction,
)

# A stream that falls to this part of its inlet pressure has run out of it.
_EXHAUSTED = 0.01


@inline
def lowest_pressure(table: Table, stream: Stream) -> float:
    return max(_EXHAUSTED * stream.pressure, table.isobars[0].pressure)


@inline
def momentum_volume(sat: Saturation, quality: float, void: float) -> float:
    """The momentum flux over G^2, in m3/kg. An absent phase carries none."""
    vapor = quality**2 / (sat.rho_v * void) if void > 0.0 else 0.0
    liquid = (1.0 - quality) ** 2 / (sat.rho_l * (1.0 - void)) if void < 1.0 else 0.0
    return vapor + liquid


@inline
def _phases_on(side: Side, face: Face) -> Saturation:
    quality = quality_at(side.level, middle_enthalpy(face))
    return saturation(side.table, side.level, side.stream, side.channel.pressure, quality)


@inline
def held_density(side: Side, face: Face) -> float:
    if not is_two_phase(face.zone):
        return face.density
    return density_with_slip(
        side.stream.surface, _phases_on(side, face), side.channel.mass_flux, face.quality
    )


@jit
def specific_volumes(
    table: Table, stream: Stream, channel: Channel, pressure: float, enthalpy: float, suspended: float
) -> tuple[float, float]:
    """The volume that carries the momentum flux, and the homogeneous one. They go with `mass_flow`."""
    if stream.is_humid:
        temperature, vapour = humid_gas.dry_bulb(
            stream.gas, enthalpy, suspended, pressure, channel.temperature
        )
        volume = (1.0 + vapour) / humid_gas.density(stream.gas, temperature, vapour, pressure)
        return (1.0 + vapour) * volume, (
            1.0 + vapour + humid_gas.liquid_with(stream.gas, suspended, vapour)
        ) * volume
    level = level_at(table, pressure, channel.row)
    if not level.bubble < enthalpy < level.dew:
        volume = 1.0 / state_at(table, level, enthalpy).density
        return volume, volume
    progress = quality_at(level, enthalpy)
    sat, quality = (
        saturation(table, level, stream, pressure, progress),
        vapor_fraction_at(table, level, progress),
    )
    homogeneous = quality / sat.rho_v + (1.0 - quality) / sat.rho_l
    if not stream.surface.void_fraction:
        return homogeneous, homogeneous
    void = void_fraction(stream.surface, sat, channel.mass_flux, quality)
    return momentum_volume(sat, quality, void), homogeneous


@inline
def _scaled(drop: Drop, factor: float) -> Drop:
    return Drop(factor * drop.along, factor * drop.turning)


@inline
def _face_friction(side: Side, face: Face, heat_flux: float) -> Drop:
    """The drop along the surface and in turning, were the whole channel like this face."""
    stream, channel = side.stream, side.channel
    if carries_condensate(stream, channel):
        return _scaled(wet_friction(stream, channel, face), stream.surface.two_phase_friction_multiplier)
    if not is_two_phase(face.zone) or channel.follows == 0.0:
        flow = FrictionFlow(channel.mass_flux, face.density, face.viscosity, face.wall_viscosity_ratio)
        return _scaled(
            friction(stream.surface, channel.passage, flow), stream.surface.single_phase_friction_multiplier
        )
    sat = _phases_on(side, face)
    drop = two_phase_friction(stream.surface, two_phase_flow(side, sat, face.quality, heat_flux, 0.0, 1.0))
    return _scaled(drop, stream.surface.two_phase_friction_multiplier)


@jit
def _in_feeder(table: Table, stream: Stream, channel: Channel, face: Face, supply: float) -> float:
    """The drop before a channel, with the fluid as it is half way down from the `supply` pressure."""
    pressure, enthalpy = 0.5 * (supply + channel.pressure), channel.enthalpy
    volume = specific_volumes(table, stream, channel, pressure, enthalpy, channel.suspended)[1]
    viscosity = face.viscosity
    if not stream.is_humid:
        level = level_at(table, pressure, channel.row)
        if level.bubble < enthalpy < level.dew:  # McAdams's mean
            progress = quality_at(level, enthalpy)
            sat = saturation(table, level, stream, pressure, progress)
            quality = vapor_fraction_at(table, level, progress)
            viscosity = 1.0 / (quality / sat.mu_v + (1.0 - quality) / sat.mu_l)
        else:
            viscosity = state_at(table, level, enthalpy).viscosity
    flow = FrictionFlow(channel.mass_flux, channel.loading**2 / volume, viscosity, 1.0)
    return feeder_drop(stream.surface, channel.passage, flow)


@inline
def _sum_pieces(side: Side, which: int, work: Work, index: int) -> None:
    channel, surface = side.channel, side.stream.surface
    channel.friction = channel.turning = channel.gravity = 0.0
    rise = channel.passage.slope * channel.passage.length * surface.length
    factor = side.stream.surface.friction_multiplier
    for number in range(work.cells[index].pieces):
        piece = work.pieces[number, index]
        face = face_of(piece, which)
        gained = piece.duty if which == COLD else -piece.duty
        along, turning = _face_friction(side, face, gained / (max(piece.share, 1e-12) * channel.area))
        face.loss = factor * piece.share * (along + turning)
        channel.friction += factor * piece.share * along
        channel.turning += factor * piece.share * turning
        if rise != 0.0:
            channel.gravity += piece.share * held_density(side, face) * GRAVITY * rise


@routine
def march_pressure(
    table: Table, stream: Stream, which: int, order: Integers, inlet: int, work: Work, relaxation: float
) -> float:
    """Set the pressures from the states of the last march. Gives the largest change due, over the inlet's."""
    nodes, surface, floor = work.nodes, stream.surface, lowest_pressure(table, stream)
    for index in order:
        node = nodes[channel_of(work.cells[index], which).passage.outlet]
        node.pressure = node.volume = 0.0
    first = channel_of(work.cells[order[0]], which)
    nodes[inlet].volume = specific_volumes(
        table, stream, first, stream.pressure, stream.enthalpy, stream.humidity
    )[0]
    dynamic = 0.5 * stream.mass_flow * stream.mass_flow
    largest = 0.0
    for index in order:
        channel = channel_of(work.cells[index], which)
        passage = channel.passage
        before, after = nodes[passage.inlet], nodes[passage.outlet]
        _sum_pieces(side_of(table, stream, channel), which, work, index)
        own_dynamic = 0.5 * (channel.mass_flux / channel.loading) ** 2
        entry = passage.entries * (surface.entry_loss * dynamic + surface.entry_heads * own_dynamic)
        if entry > 0.0:
            entry *= specific_volumes(
                table, stream, channel, before.pressure, channel.enthalpy, channel.suspended
            )[1]
        if passage.feeder > 0.0:
            entry += _in_feeder(
                table, stream, channel, face_of(work.pieces[0, index], which), before.pressure
            )
        # The outlet's state is taken at the last pass's drop; it converges with everything else.
        leaving = max(before.pressure - channel.drop, floor)
        volume, homogeneous = specific_volumes(
            table, stream, channel, leaving, channel.outlet_enthalpy, channel.suspended_out
        )
        exit_loss = passage.exits * (surface.exit_loss * dynamic + surface.exit_heads * own_dynamic)
        channel.nozzles = entry + exit_loss * homogeneous
        channel.acceleration = 2.0 * own_dynamic * (volume - before.volume)
        within = channel.friction + channel.turning + channel.gravity + channel.acceleration
        last_drop, channel.drop = channel.drop, within + channel.nozzles
        after.pressure += channel.weight * max(before.pressure - channel.drop, floor)
        after.volume += channel.weight * volume
        change = max(before.pressure - entry - 0.5 * within, floor) - channel.pressure
        channel.pressure += relaxation * change
        largest = max(largest, abs(change), abs(channel.drop - last_drop))
    return largest / stream.pressure

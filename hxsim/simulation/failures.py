"""Words for what the compiled code reports: an inlet that is no state, or a solve that failed."""

from hxsim import units
from hxsim.errors import InputError, NoSolutionError
from hxsim.exchangers.base import Exchanger
from hxsim.properties import humid_gas
from hxsim.properties.fluid import Fluid
from hxsim.properties.table import LIQUID_BRANCH, VAPOUR_BRANCH, level_at, point_temperature
from hxsim.solver import given as kinds
from hxsim.solver import outcome
from hxsim.solver.job import Job, Stream
from hxsim.solver.mesh import SIDES
from hxsim.solver.outcome import StreamTotals, Totals
from hxsim.units import PRESSURE, TEMPERATURE, display

_CHANGES = ("condense", "boil")  # by side


def _span(ends: tuple[float, float], kind: units.Kind) -> str:
    return f"{display(ends[0], kind)} to {display(ends[1], kind)}"


def _temperature_range(fluid: Fluid, stream: Stream, pressure: float) -> tuple[float, float]:
    if stream.is_humid:
        return stream.gas.lowest_temperature, humid_gas.highest_temperature(stream.gas)
    level = level_at(fluid.table, pressure)
    lowest, highest = (
        point_temperature(fluid.table, level, branch, -1) for branch in (LIQUID_BRANCH, VAPOUR_BRANCH)
    )
    return lowest, highest


def _pressure_range(fluid: Fluid) -> str:
    return _span(fluid.table.isobars["pressure"][[0, -1]], PRESSURE)


def _saturation_range(fluid: Fluid) -> str:
    isobars = fluid.table.isobars
    dew = fluid.table.points["temperature"][
        isobars["dew_enthalpy"] > isobars["bubble_enthalpy"], VAPOUR_BRANCH, 0
    ]
    return f"saturates from {_span((dew.min(), dew.max()), TEMPERATURE)}" if dew.size else "does not boil"


def inlet_error(job: Job, fluids: tuple[Fluid, Fluid]) -> InputError:
    side = 0 if job.hot.inlet_status else 1
    stream, fluid, name = (job.hot, job.cold)[side], fluids[side], SIDES[side]
    given = stream.given
    level_key, state_key = (
        f"{name}.{kinds.LEVEL_KEYS[given.level_kind]}",
        f"{name}.{kinds.STATE_KEYS[given.state_kind]}",
    )
    at = f" at {display(stream.pressure, PRESSURE)}" if stream.has_pressure else ""
    match stream.inlet_status:
        case kinds.LEVEL_OUT_OF_RANGE if given.level_kind == kinds.BY_PRESSURE:
            return InputError(f"is outside the range of {fluid.name}, {_pressure_range(fluid)}", level_key)
        case kinds.LEVEL_OUT_OF_RANGE:
            return InputError(f"is out of range: {fluid.name} {_saturation_range(fluid)}", level_key)
        case kinds.STATE_OUT_OF_RANGE:
            allowed = _span(_temperature_range(fluid, stream, stream.pressure), TEMPERATURE)
            given_as = f"{display(given.state, TEMPERATURE)} " * bool(
                given.state_kind == kinds.BY_TEMPERATURE
            )
            return InputError(f"{given_as}is outside the range of {fluid.name}{at}, {allowed}", state_key)
        case kinds.NO_SATURATION if stream.is_pool:
            return InputError(f"{fluid.name} cannot {_CHANGES[side]}{at}, as a pool must", level_key)
        case kinds.NO_SATURATION:
            return InputError(f"{fluid.name} has no saturation state{at}; give its temperature", state_key)
        case kinds.ON_SATURATION:
            cause = f"is the boiling point of {fluid.name}{at}, so the phase is unknown; give `quality`"
            return InputError(cause, state_key)
        case kinds.IMPOSSIBLE_HUMIDITY:
            cause = "is impossible at this temperature and pressure: beyond saturation, or drier than dry"
            return InputError(cause, f"{name}.{kinds.HUMIDITY_KEYS[given.humidity_kind]}")
        case kinds.NO_BUBBLE_POINT:
            return InputError(
                "a gas that does not condense has no bubble point; give `temperature`", state_key
            )
        case kinds.SATURATED_CONTENTS:
            cause = 'is a saturated state; a vessel takes that only with "boiling" or "condensing" `contents`'
            return InputError(cause, state_key)
        case kinds.SPENT_FEED if side == 0:
            return InputError("a feed that is to condense must hold some vapour", state_key)
        case kinds.SPENT_FEED:
            return InputError("the feed of a boiling pool must hold some liquid", state_key)
    hot, cold = (display(own.driving_temperature, TEMPERATURE) for own in (job.hot, job.cold))
    other = "boiling pool" if job.cold.is_pool else "cold one"
    remedy = "; to let the heat flow back, set model.reversible = true" * (
        not (job.hot.is_pool or job.cold.is_pool)
    )
    return InputError(f"the hot stream, at {hot}, is colder than the {other}, at {cold}{remedy}", state_key)


_NEARLY_CHOKED = 0.6


def solve_error(
    job: Job, result: Totals, fluids: tuple[Fluid, Fluid], exchanger: Exchanger
) -> NoSolutionError:
    sides = zip(SIDES, (job.hot, job.cold), (result.hot, result.cold), fluids, strict=True)
    # A stream that has lost its pressure is the cause of whatever else went wrong.
    for name, stream, own, fluid in sorted(sides, key=lambda side: side[2].status not in outcome.STARVED):
        if own.status != outcome.SOLVED and (
            result.status != outcome.NOT_CONVERGED or own.status in outcome.STARVED
        ):
            cause = _stream_cause(f"the {name} stream", stream, own, fluid)
            hint = exchanger.choking_remedy(SIDES.index(name)) if own.status in outcome.STARVED else ""
            return NoSolutionError(f"{cause}; {hint}" if hint else cause)
    for name, own in zip(SIDES, (result.hot, result.cold), strict=True):
        if job.has_pressure_drop and own.mach > _NEARLY_CHOKED:
            return NoSolutionError(f"the {name} stream is about to choke, at a Mach number of {own.mach:.1f}")
    return NoSolutionError(f"no convergence in {result.passes} passes; try more `model.cells`")


def _stream_cause(subject: str, stream: Stream, own: StreamTotals, fluid: Fluid) -> str:
    remedy = "lower its flow, widen or shorten its path, or raise its pressure"
    match own.status:
        case outcome.CHOKED:
            return f"{subject} chokes: it reaches the speed of sound as its pressure falls; {remedy}"
        case outcome.EXHAUSTED:
            level = f", {display(stream.pressure, PRESSURE)}," * bool(stream.has_pressure)
            return f"the pressure of {subject}{level} is exhausted; {remedy}"
        case outcome.OUTER_PHASE_CHANGE if stream.is_mixed:
            return f'{subject} would change phase in the vessel; set `contents` to "boiling" or "condensing"'
        case outcome.POOL_TOO_COLD if own.inlet.quality > 1.0:
            return f"the surface cannot cool {subject} to its dew point, so nothing condenses"
        case outcome.OUTER_PHASE_CHANGE:
            return f"{subject} would change phase outside the coil's tubes, where only one phase is modelled"
        case outcome.POOL_TOO_COLD:
            return f"the tubes cannot bring {subject} to the boil, so there is no boiling pool"
    if own.stray_pressure > fluid.table.isobars[-1].pressure:
        return f"{subject} rises past the pressures of {fluid.name}, {_pressure_range(fluid)}"
    ends = _temperature_range(fluid, stream, own.stray_pressure)
    allowed, is_frozen = _span(ends, TEMPERATURE), own.stray_temperature < 0.5 * sum(ends)
    fate = "would freeze, or at least fall below" if is_frozen else "would rise above"
    if not is_frozen and fluid.boiling_pressures and ends[1] > fluid.boiling_point(own.stray_pressure) - 1.0:
        return (
            f"{subject} would boil, and {fluid.name} has data only as a liquid ({allowed} at this pressure)"
        )
    reached = display(own.stray_temperature, TEMPERATURE)
    return f"{subject} {fate} the range of {fluid.name} ({allowed}), to about {reached}"

"""A result that a design aims at, and how far a solution is from it."""

from math import inf, isnan, log, log1p, nan
from typing import Any

import numpy as np

from hxsim.jit import inline, jit
from hxsim.records import Record
from hxsim.solver.given import UNSTATED
from hxsim.solver.job import COLD, HOT, Job, Stream
from hxsim.solver.outcome import Totals
from hxsim.solver.state import greatest_duty

KELVIN_PER_QUALITY = 100.0  # carries superheat and subcooling on through the dome
CLOSED_PINCH = 0.01  # K

# The results that compiled code can read. From the outlet on, they are those of one stream.
READINGS = (
    "duty", "effectiveness", "ua", "pinch", "condensate",
    "outlet.temperature", "outlet.superheat", "outlet.subcooling", "outlet.quality", "outlet.enthalpy",
    "outlet.pressure", "outlet.saturation_temperature", "outlet.humidity_ratio", "outlet.relative_humidity",
    "outlet.dew_point_temperature", "pressure_drop", "pressure_loss", "velocity", "mass_flow", "charge",
    "lowest_wall_temperature", "highest_wall_temperature",
)  # fmt: skip
_DUTY, _EFFECTIVENESS, _TEMPERATURE, _SUPERHEAT, _SUBCOOLING, _QUALITY = 0, 1, 5, 6, 7, 8


class Goal(Record):
    reading: int
    side: int
    value: float
    step: float  # the arguments of `residual`
    floor: float
    met: float  # the residual that is close enough
    sizing_sense: float  # 1 or -1 as the result rises or falls with a size that is the unknown; else 0
    tolerance: float  # of the solver, in the trial that counts


@inline
def residual(reached: Any, value: Any, step: float, floor: float) -> Any:
    """The signed distance from a value: in steps, or without a step relative down to a floor. Arrays work."""
    return (reached - value) / step if step > 0.0 else np.arcsinh(reached / floor) - np.arcsinh(value / floor)


@inline
def approach_residual(reached: float, wanted: float, approach: float) -> float:
    """Of a superheat or subcooling, in transfer units, as the `approach` left decays; NaN if it is shut."""
    span = max(reached, 0.0) + approach
    return log((span - wanted) / (span - reached)) if span > max(wanted, reached + CLOSED_PINCH) else nan


@inline
def sizing_residual(reached: float, wanted: float) -> float:
    """The logarithm of the ratio of the transfer units that two effectivenesses take; NaN beyond 0 to 1."""
    is_between = min(reached, wanted) > 0.0 and max(reached, wanted) < 1.0 - 1e-6
    return log(log1p(-reached) / log1p(-wanted)) if is_between else nan


@inline
def most_heat(stream: Stream) -> float:
    is_endless = stream.is_pool or stream.given.flow_kind == UNSTATED
    return inf if is_endless else greatest_duty(stream)


@inline
def _beyond(quality: float, kelvin: float) -> float:
    return max(kelvin, 0.0) if quality >= 0.0 else KELVIN_PER_QUALITY * quality


@jit
def reading(job: Job, total: Totals, side: int, number: int) -> float:
    """One of the `READINGS`. It only steers: an answer is judged by the result's own formula."""
    own = (total.hot, total.cold)[side]
    end, loss = own.outlet, own.friction + own.turning + own.nozzles + own.acceleration
    return (
        total.duty, abs(total.duty) / min(most_heat(job.hot), most_heat(job.cold)), total.conductance,
        total.pinch, total.condensate + total.hot.mist,
        end.temperature, _beyond(end.quality - 1.0, end.temperature - end.dew_temperature),
        _beyond(-end.quality, end.bubble_temperature - end.temperature), end.quality, end.enthalpy,
        end.pressure, end.dew_temperature, end.humidity, end.relative_humidity,
        end.gas_dew_point, loss + own.gravity, loss, own.highest_velocity, own.mass_flow, own.charge,
        own.lowest_wall, own.highest_wall,
    )[number]  # fmt: skip


@jit
def misses(goal: Goal, job: Job, total: Totals) -> tuple[float, float]:
    """The residual; and one of the same sign that stays nearly linear as the streams approach each other."""
    hot, cold = job.hot.temperature, job.cold.temperature
    reached = reading(job, total, goal.side, goal.reading)
    plain, straight = residual(reached, goal.value, goal.step, goal.floor), nan
    if goal.reading == (_SUBCOOLING if goal.side == HOT else _SUPERHEAT):
        approaches = total.hot.outlet.temperature - cold, hot - total.cold.outlet.temperature
        straight = approach_residual(reached, goal.value, approaches[goal.side])
    elif goal.reading == _QUALITY and goal.side == COLD and job.cold.is_pool:
        # A starved pool boils all its feed, and only its level shows by how much it is starved.
        straight = residual(reached / job.area_scale, goal.value, goal.step, goal.floor)
    elif goal.sizing_sense != 0.0 and goal.reading == _TEMPERATURE:
        inlet, span = (hot, cold - hot) if goal.side == HOT else (cold, hot - cold)
        straight = goal.sizing_sense * sizing_residual((reached - inlet) / span, (goal.value - inlet) / span)
    elif goal.sizing_sense != 0.0 and goal.reading == _DUTY:
        effectiveness = reading(job, total, HOT, _EFFECTIVENESS)
        straight = sizing_residual(effectiveness, effectiveness * goal.value / reached)
    return plain, plain if isnan(straight) else straight

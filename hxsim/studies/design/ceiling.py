"""The most heat that any size of a unit could pass, which is the true limit of a target beyond it."""

from math import log
from typing import Any

import numpy as np

from hxsim import units
from hxsim.case.model import Case
from hxsim.case.paths import assign
from hxsim.errors import InputError
from hxsim.simulation.problem import pose
from hxsim.simulation.solution import solve
from hxsim.simulation.variants import AREA_SCALE
from hxsim.solver.goal import most_heat
from hxsim.solver.mesh import SIDES
from hxsim.studies.design.counts import Candidate
from hxsim.studies.design.variables import OUTLETS, Response, Target, Trial, unknown

LEVEL = 1e-3  # misses that differ by less than this share are alike
STATE = (
    "pinch", "ua", "ntu", "duty", "effectiveness", "wetted_area_share",
    "hot.outlet.quality", "cold.outlet.quality", "hot.inlet.temperature", "cold.inlet.temperature",
)  # fmt: skip
BUT_FOR_PRESSURE = ", but for what a loss of pressure or the error of the cells adds"
_ROUGH = 0.1 * LEVEL  # a tolerance for vast sizes, which are slow to converge
_MOST_SIZES = 8  # that are rated
_FLOWS = ("mass_flow", "volume_flow", "face_velocity")
_COUNTS_OF_AREA = ("exchanger.tube_count", "exchanger.plate_count")


def needs_more_heat(target: Target, trial: Trial) -> bool:
    return bool(target.sense_of_duty * target.residual(trial.results[target.path]) < 0)


def varied_flows(best: Candidate, closest: Trial) -> set[str] | None:
    """The streams whose flow the design changes; None if it varies anything else but the unit."""
    assert best.response is not None
    case, flows = best.response.case, set()
    for path, value in (_inputs(best.response, closest) | best.settings).items():
        owner, _, key = path.partition(".")
        if key in _FLOWS and owner in SIDES:
            flows.add(owner)
        elif owner != "exchanger":
            return None
        elif _draws_flow(case, path, value):
            flows.add("cold" if case.hot.face_velocity is None else "hot")
    return flows


def limit_at_any_flow(response: Response, closest: Trial, target: Target, flows: set[str]) -> str | None:
    """What the inlets' states forbid, whatever the `flows` are."""
    case = response.case.replace({**_inputs(response, closest), "design": None})
    job = solve(pose(case)).problem.jobs[0]
    streams, side = {"hot": job.hot, "cold": job.cold}, target.path.partition(".")[0]
    if target.path in OUTLETS:
        other = "cold" if side == "hot" else "hot"
        limit = streams[other].driving_temperature
        if target.sense_of_duty * (target.value - limit) >= 0:
            shown = units.display(limit, units.TEMPERATURE)
            return f"no flow takes the {side} stream past the {other} one's {shown}"
    for name in streams.keys() - flows if target.path == "duty" else ():
        if (most := most_heat(streams[name])) < target.value:
            shown = units.display(most, units.POWER) + BUT_FOR_PRESSURE * bool(closest.results["duty"] > most)
            return f"whatever the other's flow, the {name} stream can pass only {shown}"
    return None


def _inputs(response: Response, trial: Trial) -> dict[str, Any]:
    return {path: value for path, value in response.inputs(trial.point).items() if path != AREA_SCALE}


def _draws_flow(case: Case, path: str, value: Any) -> bool:
    """At a given face velocity, a larger face brings more flow."""
    if isinstance(value, str) or case.hot.face_velocity is case.cold.face_velocity is None:
        return False
    return len({assign(case, path, factor * value).exchanger.face_area() for factor in (1, 2)}) > 1


def endless_unit(best: Candidate, closest: Trial, target: Target, ntu: float) -> Trial | None:
    """The closest unit with all the area that it can use, if that too misses the target."""
    response = best.response
    assert response is not None
    # A pool's level sets its own area, and other counts change the arrangement of the flows.
    if response.case.exchanger.pool_side() is not None or not best.settings.keys() <= {*_COUNTS_OF_AREA}:
        return None
    inputs = _inputs(response, closest)
    try:
        case = response.case.replace({**inputs, "design": None, "model.pressure_drop": False})
    except InputError:
        return None
    endless = Response(case, [unknown(case, AREA_SCALE)], [target.path], STATE)
    growth = 2.0 if case.exchanger.has_opposed_passes() else 4.0  # passes level off soon, and then fail
    start = log(2.0 / ntu) if 0 < ntu < np.inf else 0.0
    return _levelled(endless, target, start + log(growth) * np.arange(_MOST_SIZES))


def _levelled(endless: Response, target: Target, sizes: np.ndarray) -> Trial | None:
    """The trial from which more area adds no heat, if the target is then still out of reach."""
    last = endless.at(sizes[0], tolerance=_ROUGH)
    has_opposed_passes = endless.case.exchanger.has_opposed_passes()
    for size in sizes[1:]:
        trial = endless.at(size, tolerance=_ROUGH)
        if last.error or trial.error or not needs_more_heat(target, trial):
            return None
        state, gain = trial.results, last.violation([target]) - trial.violation([target])
        span = state["hot.inlet.temperature"] - state["cold.inlet.temperature"]
        is_shut = abs(state["pinch"]) < LEVEL * span and not has_opposed_passes
        if is_shut and trial.violation([target]) > abs(gain):
            return trial
        if state["duty"] < (1 + LEVEL) * last.results["duty"]:
            most = trial if gain > 0 else last
            # Past a peak, the steps may have missed its top by as much as they differ.
            return most if most.violation([target]) > abs(gain) else None
        last = trial
    return None


def defies_inlets(target: Target, state: dict[str, float]) -> bool:
    """Whether the target takes a stream beyond the other's inlet temperature."""
    if target.path.endswith("outlet.temperature"):
        return not state["cold.inlet.temperature"] < target.value < state["hot.inlet.temperature"]
    return target.path in ("duty", "effectiveness") and (
        target.value * state["effectiveness"] > state[target.path]
    )

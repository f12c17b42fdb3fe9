"""Why a design has no answer: the closest that it comes, and what stops it there."""

from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from math import ceil, floor, log10
from typing import Any

import numpy as np

from hxsim import units
from hxsim.errors import HxsimError, InputError, NoSolutionError
from hxsim.studies.design.ceiling import (
    BUT_FOR_PRESSURE,
    LEVEL,
    STATE,
    defies_inlets,
    endless_unit,
    limit_at_any_flow,
    needs_more_heat,
    varied_flows,
)
from hxsim.studies.design.counts import Candidate
from hxsim.studies.design.secant import cause_of
from hxsim.studies.design.variables import MET, Count, Response, Target, Trial
from hxsim.units.formatting import MESSAGE_UNITS

_CLOSE_PINCH = 1.0  # K
_NEAR = 2.0  # in the coordinate of an unknown
_NEARLY_ALL = 0.98  # of the most heat that can pass
_COUNTERFLOW = ("counterflow", "plate-1-1")
_BEYOND_SEARCH = 0.03  # of a count, whose search stops within 2 % of the closest


def refusal(
    best: Candidate,
    targets: Sequence[Target],
    counts: Sequence[Count],
    evaluate: Callable[[dict[str, Any]], Candidate],
) -> HxsimError:
    response, trial = best.response, best.trial
    if best.error or response is None or trial is None:
        return _no_solution(best)
    missed = [item for item in targets if item.violation(trial.results[item.path]) > MET]
    wanted = f"cannot reach {' and '.join(_asked(item, trial) for item in missed)}"
    is_curve = len(response.unknowns) == sum(item.sense == 0 for item in targets) == 1
    curve = [response.trials[key] for key in sorted(response.trials)] if is_curve else []
    unmet = [item for item in missed if item.sense == 0]
    settings = [f"{path} = {value}" for path, value in best.settings.items()]
    if curve and unmet and (gap := _discontinuity(response, curve, unmet[0])):
        return NoSolutionError(f"{wanted}{''.join(f', with {item}' for item in settings)}; {gap}")

    if curve and unmet:
        trial = _smallest_if_oversized(response, curve, trial, unmet[0])
    causes = list(_count_limits(best, targets, missed, counts, evaluate))
    state = Response(response.case, response.unknowns, [], STATE).at(trial.point).results
    thermal = _thermal_limit(state, trial, missed)
    if curve and unmet:
        causes += _curve_limits(response, curve, trial, unmet[0], thermal)
    else:
        causes += _local_limits(response, trial, targets, missed, is_solved=is_curve)
    if not causes or (thermal and counts and not any("bound of" in cause for cause in causes)):
        causes.insert(0, thermal or _remaining_limit(best, missed))
    if len(missed) == 1 and needs_more_heat(missed[0], trial):
        causes = _led_by_true_limit(best, trial, missed[0], state, causes, thermal)
    values = " and ".join(_shown(item, trial) for item in missed)
    where = ", ".join([*_places(response, trial), *settings])
    limits = "; and by ".join(dict.fromkeys(causes))
    return NoSolutionError(
        f"{wanted}; {_closest(missed, trial)} is {values}, at {where}. It is limited by {limits}"
    )


def _closest(missed: Sequence[Target], trial: Trial) -> str:
    first = missed[0]
    if len(missed) == 1 and first.sense == 0 and first.sense_of_duty and not needs_more_heat(first, trial):
        more, least = ("more", "least") if first.sense_of_duty > 0 else ("less", "greatest")
        return f"every solution gives {more}, and the {least} attainable"
    return "the best attainable"


def _places(response: Response, trial: Trial) -> list[str]:
    return [item.show(place) for item, place in zip(response.unknowns, trial.point, strict=True)]


def _shown(target: Target, trial: Trial) -> str:
    """The result, rounded away from the target, so that what is shown can be attained."""
    value = trial.results[target.path]
    if target.path.endswith(("superheat", "subcooling")) and value < 0:
        return f"no {target.path.rpartition('.')[2]}"
    unit, number, decimals = _precision(target, value)
    shown = round(number, decimals)
    scale, offset = units.conversion(unit, target.kind)
    if target.violation(shown * scale + offset) < target.violation(value) - MET:
        shown += (1 if value > target.value else -1) * 10.0**-decimals
    return f"{round(shown, decimals) + 0.0:.12g} {unit}".rstrip()


def _asked(target: Target, trial: Trial) -> str:
    unit, _, decimals = _precision(target, trial.results[target.path])
    number = units.from_si(target.value, unit, target.kind)
    decimals = max(decimals, _usual_decimals(number, target.kind))
    return f"{target.path} {('=', '>=', '<=')[target.sense]} {round(number, decimals):.12g} {unit}".rstrip()


def _usual_decimals(number: float, kind: units.Kind) -> int:
    decimals = max(3 - floor(log10(abs(number))), 0) if 0 < abs(number) < np.inf else 0
    return min(decimals, 2) if kind == units.TEMPERATURE else decimals


def _precision(target: Target, value: float) -> tuple[str, float, int]:
    """The unit of messages, the value in it, and enough decimals to tell that from the target."""
    unit = units.display_unit(target.kind, MESSAGE_UNITS.get())
    number, wanted = (float(units.from_si(item, unit, target.kind)) for item in (value, target.value))
    decimals, gap = _usual_decimals(number, target.kind), abs(wanted - number)
    return unit, number, max(decimals, -floor(log10(gap / 2))) if 0 < gap < np.inf else decimals


def _no_solution(best: Candidate) -> HxsimError:
    """Nothing solved. Name the failure at the guess, and the next kind of failure if there is one."""
    assert best.error is not None
    if isinstance(best.error, InputError):
        return best.error
    causes = [str(best.error)]
    if best.response and best.trial and best.response.unknowns:
        nearest_first = sorted(best.response.trials.values(), key=lambda trial: abs(trial.point).sum())
        others = (trial for trial in nearest_first if cause_of(trial) != cause_of(best.trial or trial))
        causes = [
            f"at {', '.join(_places(best.response, trial))}, {trial.error}"
            for trial in (best.trial, next(others, None))
            if trial
        ]
    return NoSolutionError(f"no value of the varied inputs has a solution: {'; and '.join(causes)}")


def _smallest_if_oversized(response: Response, curve: Sequence[Trial], best: Trial, target: Target) -> Trial:
    """Where every size passes the same excess of heat, the limit lies at the small end."""
    if not (response.unknowns[0].is_size and target.sense_of_duty) or needs_more_heat(target, best):
        return best
    smallest = next(trial for trial in curve if not trial.error)
    return smallest if smallest.violation([target]) <= (1 + LEVEL) * best.violation([target]) else best


def _discontinuity(response: Response, curve: Sequence[Trial], target: Target) -> str | None:
    """What happens between two solutions that lie on either side of the target."""
    solved = [index for index, trial in enumerate(curve) if not trial.error]
    for first, second in pairwise(solved):
        left, right = curve[first], curve[second]
        if target.residual(left.results[target.path]) * target.residual(right.results[target.path]) < 0:
            before, after = _shown(target, left), _shown(target, right)
            start, end = (_places(response, trial)[0] for trial in (left, right))
            if second > first + 1:
                cause = curve[first + 1].error
                return f"it lies between {before}, at {start}, and {after}, at {end}, but in between {cause}"
            return (
                f"the result jumps past it, from {before} to {after}, at {start}. A whole number, "
                "such as that of the tubes, or a flow regime changes there; vary another input"
            )
    return None


def _curve_limits(
    response: Response, curve: Sequence[Trial], best: Trial, target: Target, thermal: str | None
) -> list[str]:
    """With one unknown, the trials trace the whole curve, so its shape tells the cause."""
    unknown = response.unknowns[0]
    misses = np.array([trial.violation([target]) for trial in curve])
    here = next(index for index, trial in enumerate(curve) if trial is best)
    solved = np.flatnonzero(np.isfinite(misses))
    is_level = abs(misses - misses[here]) <= LEVEL * misses[here]

    def end_at(index: int, direction: int) -> str | None:
        if not 0 <= index + direction < len(curve):
            return unknown.bound_reached(curve[index].point[0])
        beyond = curve[index + direction]
        return (
            f"what lies beyond: at {unknown.show(beyond.point[0])}, {beyond.error}" if beyond.error else None
        )

    def ends_at(*ends: tuple[int, int]) -> list[str]:
        return [cause for end in ends if (cause := end_at(*end))]

    extremes = ((int(solved[0]), -1), (int(solved[-1]), 1))
    if is_level[solved].all():
        if thermal:
            return [thermal]
        if (
            unknown.is_size
            and target.sense_of_duty
            and not needs_more_heat(target, best)
            and (causes := ends_at(extremes[0]))
        ):
            return causes
        return [f"the choice of input: {target.path} hardly depends on {unknown.path}", *ends_at(*extremes)]
    is_plateau = is_level.sum() > 2
    if not (is_plateau and thermal) and (causes := ends_at((here, -1), (here, 1))):
        return causes
    # Elsewhere the result may be heading for the target when a bound or a failure stops it.
    cut_short = ends_at(*((i, way) for i, way in extremes if misses[i] < 0.99 * misses[i - way] < np.inf))
    if thermal:
        return [thermal, *cut_short]
    has_excess = target.sense_of_duty and not needs_more_heat(target, best)
    near = [end for end in extremes if has_excess or abs(curve[end[0]].point - best.point)[0] < _NEAR]
    ends = cut_short + ends_at(*near)
    for index, direction in extremes:
        if is_level[min(index, here) : max(index, here) + 1].all():
            change = "grows" if direction > 0 else "shrinks"
            return [f"an asymptote: {target.path} levels off, however far {unknown.path} {change}", *ends]
    kind = "maximum" if target.residual(best.results[target.path]) < 0 else "minimum"
    return [f"a {kind} of {target.path}: a change of {unknown.path} either way makes it worse", *ends]


def _local_limits(
    response: Response, best: Trial, targets: Sequence[Target], missed: Sequence[Target], is_solved: bool
) -> Iterator[str]:
    """Step each unknown both ways, and see what stands in the way of the steps that would help."""
    if is_solved:
        yield from (f"the target {item}" for item in targets if item.sense == 0)
        return
    for axis, unknown in zip(np.eye(len(best.point)), response.unknowns, strict=True):
        bound = unknown.bound_reached(float(best.point @ axis))
        for trial in response.rate(np.clip(best.point + 0.02 * np.array([axis, -axis]), *response.bounds)):
            if trial.error:
                yield f"what lies beyond: {trial.error}"
            elif bound and abs(trial.violations(missed) / best.violations(missed) - 1).max() > 1e-4:
                yield bound


def _count_limits(
    best: Candidate,
    targets: Sequence[Target],
    missed: Sequence[Target],
    counts: Sequence[Count],
    evaluate: Callable[[dict[str, Any]], Candidate],
) -> Iterator[str]:
    assert best.trial is not None
    for count in counts:
        number = best.settings[count.path]
        for other in (number - 1, number + 1):
            if not count.lowest <= other <= count.highest:
                continue
            beside = evaluate(best.settings | {count.path: other})
            if beside.error or beside.trial is None:
                yield f"what lies beyond: at {count.path} = {other}, {beside.error}"
                continue
            changes = beside.trial.violations(missed) - best.trial.violations(missed)
            if changes.min() < -MET:
                broken = (item for item in targets if beside.trial.violation([item]) > MET)
                yield from (f"the need for {item}" for item in broken if item not in missed)
                far = number + (other - number) * ceil(_BEYOND_SEARCH * number)
                if not count.lowest <= far <= count.highest:
                    yield from filter(None, [count.bound_reached(min(max(far, count.lowest), count.highest))])
                elif error := evaluate(best.settings | {count.path: far}).error:
                    yield f"what lies beyond: at {count.path} = {far}, {error}"
            if changes.max() > MET and (bound := count.bound_reached(number)):
                yield bound


def _led_by_true_limit(
    best: Candidate,
    closest: Trial,
    target: Target,
    state: dict[str, float],
    causes: list[str],
    thermal: str | None,
) -> list[str]:
    assert best.response is not None
    flows, exchanger = varied_flows(best, closest), best.response.case.exchanger
    if flows is None:
        return causes
    if flows:
        limit = limit_at_any_flow(best.response, closest, target, flows)
        return [f"the pinch: {limit}", *_bounds_among(causes)] if limit else causes
    first, *others = _under_ceiling(best, closest, target, state, causes, thermal)
    has_room = state["effectiveness"] < _NEARLY_ALL and not defies_inlets(target, state)
    if first.startswith("the pinch") and has_room and exchanger.closed_form().name not in _COUNTERFLOW:
        first += ", though true counterflow might pass more heat than this arrangement"
    return [first, *others]


def _bounds_among(causes: list[str]) -> list[str]:
    return [cause for cause in causes if cause.startswith(("the upper bound", "the lower bound"))]


def _under_ceiling(
    best: Candidate,
    closest: Trial,
    target: Target,
    state: dict[str, float],
    causes: list[str],
    thermal: str | None,
) -> list[str]:
    """Lead the `causes` with any limit that no size could pass."""
    assert best.response is not None
    has_passes = best.response.case.exchanger.has_opposed_passes()
    if causes == [thermal] and not has_passes:
        return causes
    if endless := endless_unit(best, closest, target, state["ntu"]):
        ceiling, most = _ceiling_cause(endless, closest, target, has_passes), endless.results["duty"]
    elif state["effectiveness"] > 0 and defies_inlets(target, state):
        most = state["duty"] / state["effectiveness"]
        ceiling = f"the pinch: these inlets allow no exchanger more than {units.display(most, units.POWER)}"
        ceiling += BUT_FOR_PRESSURE * (state["duty"] > most)
    else:
        return causes
    if state["duty"] > _NEARLY_ALL * most:  # mending a failure would gain nothing
        causes = _bounds_among(causes)
    return [ceiling, *(cause for cause in causes if cause != thermal)]


def _ceiling_cause(most: Trial, closest: Trial, target: Target, has_opposed_passes: bool) -> str:
    missed = [target]
    allowed = f"about {_shown(target, most)} however large the unit is"
    if closest.violation(missed) < most.violation(missed):
        allowed += BUT_FOR_PRESSURE
    state = most.results
    if has_opposed_passes and state["effectiveness"] < 0.99:
        cause = f"the passes, which work against each other and allow {allowed}"
        if defies_inlets(target, state):
            return f"the pinch: not even counterflow could reach it; and by {cause}"
        return f"{cause}; add a shell in series"
    cause = (_thermal_limit(state, most, missed) or "the arrangement of the flows").partition(":")[0]
    return f"{cause}, which allows {allowed}"


def _thermal_limit(state: dict[str, float], best: Trial, missed: Sequence[Target]) -> str | None:
    """A pinch, or a stream's saturation, if that is what holds the missed results."""
    needs_heat = any(needs_more_heat(item, best) for item in missed)
    if needs_heat and state["wetted_area_share"] < 1 - 1e-6:
        return "the feed of the cold stream, all of which is boiled"
    if (needs_heat or any(item.path == "pinch" for item in missed)) and state["pinch"] < _CLOSE_PINCH:
        if state["pinch"] < -0.05:
            return "the pinch: the streams' temperatures cross, so that more area passes no more heat"
        return f"the pinch: the streams come within {max(state['pinch'], 0.01):.2f} K of each other"
    for side in ("hot", "cold"):
        is_concerned = any(item.path == f"{side}.outlet.temperature" for item in missed)
        if is_concerned and 0 <= state[f"{side}.outlet.quality"] <= 1:
            return f"the saturation of the {side} stream: it leaves two-phase, which fixes its temperature"
    return None


def _remaining_limit(best: Candidate, missed: Sequence[Target]) -> str:
    if len(missed) > 1:
        return "a conflict between these requirements: a change that helps one harms another"
    kind = "values and choices given" if best.settings else "other targets and limits"
    return f"the {kind}: no change that they allow brings {missed[0].path} closer"

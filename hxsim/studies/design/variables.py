"""A design's unknowns and targets, on scales that suit a root finder, and the ratings that link them."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from math import inf, nan
from typing import Any, NamedTuple

import numpy as np

from hxsim import units as u
from hxsim.case.model import Case
from hxsim.case.paths import assign, marker_at, value_at
from hxsim.case.questions import result_marker
from hxsim.errors import HxsimError, InputError, NoSolutionError
from hxsim.inputs.fields import Quantity, Whole
from hxsim.records import Floats
from hxsim.results.batch import Batch
from hxsim.results.scalars import outputs_for
from hxsim.simulation.mesh_error import is_overstated
from hxsim.simulation.solution import Solution
from hxsim.simulation.variants import AREA_SCALE, is_continuous, solve_points
from hxsim.solver.goal import residual

# How far from its guess an unbounded unknown is sought, in steps of its scale: e to this power, or 250 K.
REACH = 25.0
_ENDLESS = 1e14  # stands in for no upper bound
# One step of an input that is not on a log scale, and the first guess of one that the case leaves out.
_STEPS = {
    u.TEMPERATURE: 10.0,
    u.TEMPERATURE_DIFFERENCE: 5.0,
    u.ENTHALPY: 1e5,
    u.FOULING: 1e-5,
    u.SMALL_LENGTH: 1e-3,
}
_STAND_INS = {
    u.TEMPERATURE: 300.0,
    u.PRESSURE: 5e5,
    u.FILM_COEFFICIENT: 1e3,
    u.SMALL_LENGTH: 0.03,
    u.NUMBER: 0.5,
}
# Finite differences need a quieter answer than a rating does.
SOLVER_TOLERANCE = 1e-8
MET = 2e-6  # a target's tolerance, on the scale of `Target.residual`
CONVERGED = 0.4 * MET  # what a search aims at
HASTY_PASSES = 50  # after which a trial that can wait is given up
_OVERSIZED = (
    "the passes work against each other, so that more area adds only to the error of the cells; "
    "add a shell in series"
)
OUTLETS = ("hot.outlet.temperature", "cold.outlet.temperature")
_SIZES = (AREA_SCALE, "exchanger.length", "exchanger.area", "exchanger.ua")
# Whether a result rises or falls as more heat passes.
_WITH_DUTY = {
    **dict.fromkeys(("duty", "sensible_duty", "latent_duty", "condensate", "vapor_rate", "effectiveness"), 1),
    **{f"cold.outlet.{name}": 1 for name in ("temperature", "enthalpy", "quality", "superheat")},
    **{f"hot.outlet.{name}": -1 for name in ("temperature", "enthalpy", "quality", "superheat")},
    "batch.time": -1,
    "hot.outlet.subcooling": 1,
    "cold.outlet.subcooling": -1,
    "hot.outlet.humidity_ratio": -1,
    "hot.outlet.dew_point_temperature": -1,
}


@dataclass(frozen=True)
class Unknown:
    """A continuous input. Its coordinate is 0 at the first guess, and logarithmic where that is possible."""

    path: str
    marker: Quantity
    guess: float
    lowest: float
    highest: float
    has_user_bounds: bool = False

    @property
    def is_size(self) -> bool:
        return self.path in _SIZES

    def _stretch(self, value: Any) -> Any:
        step = _STEPS.get(self.marker.kind, 0.1)
        if self.marker.kind in (u.TEMPERATURE, u.ENTHALPY):
            return value / step
        return np.arcsinh(value / step) if self.marker.allows_lowest else np.log(max(value, 1e-14))

    def value(self, coordinate: Any) -> Any:
        stretched, step = coordinate + self._stretch(self.guess), _STEPS.get(self.marker.kind, 0.1)
        if self.marker.kind in (u.TEMPERATURE, u.ENTHALPY):
            value = stretched * step
        else:
            value = np.sinh(stretched) * step if self.marker.allows_lowest else np.exp(stretched)
        return np.clip(value, self.lowest, self.highest)

    def coordinate(self, value: float) -> float:
        return float(self._stretch(value) - self._stretch(self.guess))

    @cached_property
    def bounds(self) -> tuple[float, float]:
        return max(self.coordinate(self.lowest), -REACH), min(self.coordinate(self.highest), REACH)

    def show(self, coordinate: float) -> str:
        return f"{self.path} = {u.display(float(self.value(coordinate)), self.marker.kind)}"

    def bound_reached(self, coordinate: float) -> str | None:
        """The user's bound, or an end of the values that the input can take; never an end of the search."""
        is_real = (self.marker.allows_lowest, self.highest < _ENDLESS)
        for is_upper, bound in enumerate((self.lowest, self.highest)):
            if abs(coordinate - self.coordinate(bound)) < 1e-4 and (
                self.has_user_bounds or is_real[is_upper]
            ):
                return _bound(self, bool(is_upper), u.display(bound, self.marker.kind))
        return None


def unknown(case: Case, path: str, bounds: Sequence[Any] | None = None) -> Unknown:
    marker = Quantity(u.NUMBER) if path == AREA_SCALE else marker_at(case, path)
    assert isinstance(marker, Quantity)
    lowest, highest = marker.lowest, min(marker.highest, case.exchanger.most_sought(path), _ENDLESS)
    if bounds:
        lowest, highest = (marker.parse(end, from_file=True) for end in bounds)
    guess = 1.0 if path == AREA_SCALE else value_at(case, path)
    if not isinstance(guess, float):
        guess = _STAND_INS.get(marker.kind, _STEPS.get(marker.kind, 1.0))
    return Unknown(path, marker, min(max(guess, lowest), highest), lowest, highest, bool(bounds))


class Count(NamedTuple):
    """An input that is a whole number."""

    path: str
    guess: int
    lowest: int
    highest: int
    has_user_bounds: bool = False

    def bound_reached(self, number: int) -> str | None:
        is_at_end = number in (self.lowest, self.highest)
        return _bound(self, number == self.highest, str(number)) if is_at_end else None


def count(case: Case, path: str, bounds: Sequence[int] | None = None) -> Count:
    marker = marker_at(case, path)
    assert isinstance(marker, Whole)
    lowest, highest = bounds or (marker.lowest, marker.highest)
    return Count(path, min(max(case[path] or lowest, lowest), highest), lowest, highest, bool(bounds))


def _bound(varied: Unknown | Count, is_upper: bool, shown: str) -> str:
    if varied.has_user_bounds:
        return f"the {'upper' if is_upper else 'lower'} bound of {varied.path}"
    return f"{varied.path}, which cannot be {'more' if is_upper else 'less'} than {shown}"


@dataclass(frozen=True)
class Target:
    """A result, and a value that it must equal, or stay above or below."""

    path: str
    kind: u.Kind
    value: float
    sense: int = 0  # 1: at least, -1: at most

    @property
    def sense_of_duty(self) -> int:
        """1 if the result rises as more heat passes, -1 if it falls, and 0 if neither is certain."""
        return _WITH_DUTY.get(self.path, 0)

    @property
    def step(self) -> float:
        """A temperature's or an enthalpy's residual is in steps. Any other has none, and is relative."""
        is_stepped = self.kind in (u.TEMPERATURE, u.TEMPERATURE_DIFFERENCE, u.ENTHALPY)
        return _STEPS[self.kind] if is_stepped else 0.0

    @property
    def floor(self) -> float:
        return 1.0 if self.kind is u.NUMBER or self.value == 0 else 1e-3 * abs(self.value)

    @property
    def least(self) -> float:
        """A search carries these results on through the dome, but they are never negative."""
        return 0.0 if self.path.endswith((".superheat", ".subcooling")) else -inf

    def is_sized_by(self, unknown: Unknown) -> bool:
        """Whether it measures the heat, and the unknown the transfer units."""
        return unknown.is_size and self.path in ("duty", *OUTLETS)

    def residual(self, reached: Any) -> Any:
        return residual(reached, self.value, self.step, self.floor)

    def violation(self, reached: Any) -> Any:
        """How far the target is missed; negative where a limit is kept with a margin."""
        missed = self.residual(reached)
        return -self.sense * missed if self.sense else abs(missed)

    def __str__(self) -> str:
        return f"{self.path} {('=', '>=', '<=')[self.sense]} {u.display(self.value, self.kind)}"


def target(case: Case, path: str, written: Any, sense: int = 0) -> Target:
    marker = result_marker(case, path)
    return Target(path, marker.kind, marker.parse(written, from_file=True), sense)


class Trial(NamedTuple):
    """One rating. If it has no solution, `error` says why and the results are NaN."""

    point: Floats
    results: dict[str, float]
    error: HxsimError | None = None

    def violations(self, targets: Sequence[Target]) -> Floats:
        return np.array([item.violation(self.results[item.path]) for item in targets])

    def violation(self, targets: Sequence[Target]) -> float:
        return inf if self.error else float(self.violations(targets).max(initial=0.0))


def is_physical(error: HxsimError | None) -> bool:
    """Whether a failure, unlike a lack of convergence, is likely to persist further on."""
    return error is not None and "convergence" not in str(error)


class Response:
    """Some results of a case, as a function of the coordinates of its continuous unknowns.

    No point is rated twice. The results in `paths` must apply for a trial to count as solved; those in
    `optional` are read too, and may be NaN.
    """

    def __init__(
        self, case: Case, unknowns: Sequence[Unknown], paths: Sequence[str], optional: Sequence[str] = ()
    ) -> None:
        self.case, self.unknowns, self.paths = case, unknowns, paths
        self.trials: dict[tuple[float, ...], Trial] = {}
        self._all_paths = list(dict.fromkeys([*paths, *optional]))
        self.tolerance = min(case.model.solver_tolerance, SOLVER_TOLERANCE)
        self.unbatched = [
            item.path for item in unknowns if item.path != AREA_SCALE and not is_continuous(case, item.path)
        ]

    @property
    def bounds(self) -> tuple[Floats, Floats]:
        ends = np.array([item.bounds for item in self.unknowns]).reshape(-1, 2)
        return ends[:, 0], ends[:, 1]

    def inputs(self, point: Floats) -> dict[str, float]:
        return {item.path: float(item.value(place)) for item, place in zip(self.unknowns, point, strict=True)}

    def at(self, point: Any, **settings: float) -> Trial:
        return self.rate(np.reshape(point, (1, -1)), **settings)[0]

    def rate(self, points: Floats, **settings: float) -> list[Trial]:
        """A trial for each row of coordinates. `settings` replace fields of the solver's jobs."""
        keys = [tuple(point) for point in points.tolist()]
        new = np.array([row for row, key in enumerate(keys) if key not in self.trials], int)
        columns = {item.path: item.value(points[:, index]) for index, item in enumerate(self.unknowns)}
        batched = {path: values for path, values in columns.items() if path not in self.unbatched}
        for rows in new.reshape(-1, 1) if self.unbatched or not len(new) else [new]:
            case = self.case
            for path in self.unbatched:
                case = assign(case, path, float(columns[path][rows[0]]))
            for solved, outcome in solve_points(
                case, batched, rows, **{"tolerance": self.tolerance} | settings
            ):
                for row, trial in zip(solved, self.read(points[solved], outcome), strict=True):
                    self.trials[keys[row]] = trial
        return [self.trials[key] for key in keys]

    def read(self, points: Floats, outcome: Solution | HxsimError) -> list[Trial]:
        unknown_results = dict.fromkeys(self._all_paths, nan)
        if isinstance(outcome, HxsimError):
            return [Trial(point, unknown_results, outcome) for point in points]
        outputs, batch = outputs_for(type(self.case.exchanger)), Batch(outcome)
        values = np.empty((len(points), len(self._all_paths)))
        for index, path in enumerate(self._all_paths):
            if path in outputs:
                values[:, index] = outputs[path].of(batch, extend=True)
            else:
                values[:, index] = np.asarray(value_at(outcome.problem.case, path), float)
        trials, overstated = [], is_overstated(outcome)
        for index, point in enumerate(points):
            results = dict(zip(self._all_paths, values[index].tolist(), strict=True))
            error: HxsimError | None = (
                NoSolutionError(_OVERSIZED) if overstated[index] else outcome.error(index)
            )
            if not error and (absent := [path for path in self.paths if np.isnan(results[path])]):
                error = InputError(f"{absent[0]} does not apply to this case")
                if absent[0].startswith("batch.") and (cause := batch.curve.causes.get(index)):
                    error = NoSolutionError(f"the batch has no time: {cause}")
            trials.append(Trial(point, unknown_results if error else results, error))
        return trials

    def differences(self, point: Floats) -> tuple[list[Trial], Floats]:
        """A trial a small step along each unknown; and those steps, which avoid bounds and failures."""
        steps = np.where(point + 1e-4 > self.bounds[1], -1e-4, 1e-4)
        steps[[trial.error is not None for trial in self.rate(point + np.diag(steps))]] *= -1
        return self.rate(point + np.diag(steps)), steps

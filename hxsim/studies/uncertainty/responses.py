"""The results that get a band, each as a function of the uncertain inputs."""

from collections.abc import Callable, Mapping
from functools import cache, partial
from typing import Any, NamedTuple

import numpy as np

from hxsim import units
from hxsim.case.model import Case
from hxsim.case.paths import marker_at
from hxsim.case.questions import EXCESS_AREA, Design
from hxsim.errors import HxsimError, NoSolutionError
from hxsim.inputs.fields import Quantity, Whole
from hxsim.records import Floats
from hxsim.simulation.variants import AREA_SCALE
from hxsim.solver.mesh import SIDES
from hxsim.studies.design.targets import solve_design
from hxsim.studies.samples import Samples, rate_samples
from hxsim.studies.service.inlets import with_inputs
from hxsim.studies.service.operation import Operation, operate, with_stated_outlets

_OF_STREAMS = (
    "pressure_drop",
    *(
        f"outlet.{name}"
        for name in ("temperature", "pressure", "quality", "superheat", "subcooling", "humidity_ratio")
    ),
)
_RATED = (
    "duty",
    "ua",
    "u",
    "sensible_duty",
    "condensate",
    "vapor_rate",
    *(f"{side}.{name}" for side in SIDES for name in _OF_STREAMS),
)
_CAUSE = "cause"  # among a sample's results: why it lacks some of them

Columns = Mapping[str, Floats]
Moves = frozenset[tuple[str, float]]  # the uncertain inputs of one sample


class Response(NamedTuple):
    subject: str  # for a warning
    paths: tuple[str, ...]
    of: Callable[[Columns], Samples]


def rated(case: Case) -> tuple[str, ...]:
    return _RATED if case.exchanger.batch_run() is None else (*_RATED, "batch.time")


def answered(case: Case, design: Design | None) -> tuple[str, ...]:
    """The inputs that each sample finds again. An optimum keeps all but those that meet its targets."""
    if design is None or design.minimize is None:
        return design.vary if design else ()
    by_freedom = sorted(design.vary, key=lambda path: isinstance(marker_at(case, path), Whole))
    return tuple(by_freedom[: len(design.target)]) if len(design.vary) >= len(design.target) else ()


def band_kinds(case: Case, design: Design | None) -> dict[str, units.Kind]:
    """`case` is as it was stated."""
    kinds = {path: case.result_kinds()[path] for path in rated(case)}
    for path in answered(case, design):
        kinds[path] = marker.kind if isinstance(marker := marker_at(case, path), Quantity) else units.NUMBER
    return kinds | ({EXCESS_AREA: units.NUMBER} if case.is_checked else {})


def responses(case: Case, design: Design | None, stated: Case) -> list[Response]:
    """`case` is the unit as it was sized. The first response is its rating.

    A flow or a pressure that meets a target follows the unit, as a valve or a steam trap makes it do.
    """
    design, paths = design or Design.model_construct(), rated(case)
    vary = answered(case, design)
    again = design.model_copy(
        update={"vary": vary, "minimize": None, "limits": {}, "choices": {}, "select": False}
    )
    is_controlled = bool(vary) and design.minimize is None and all(path.startswith(SIDES) for path in vary)
    running = again if is_controlled else Design.model_construct(required_duty=design.required_duty)
    if stated.is_checked:
        solve = partial(_operated, _as_stated(stated, case, design))
    else:
        solve = partial(_redesigned, case)
    operated = cache(partial(solve, running))

    def rating(moves: Moves) -> dict[str, Any]:
        operation = operated(moves)
        values, causes = _rate(operation.case, {AREA_SCALE: np.ones(1)})
        if causes and np.isnan(values).all():
            raise NoSolutionError(causes[0])
        return operation.inputs | dict(zip(paths, values[0], strict=True)) | {_CAUSE: causes.get(0)}

    if is_controlled:
        found = [Response("the design", (*paths, *vary), _one_by_one((*paths, *vary), rating))]
    elif stated.is_checked and stated.states_service:
        found = [Response("the rating", paths, _one_by_one(paths, rating))]
    else:
        found = [Response("the rating", paths, partial(_rate, case))]
    if vary and not is_controlled:
        found.append(Response("the design", vary, _one_by_one(vary, lambda at: solve(again, at).inputs)))
    if stated.is_checked:
        excess = _one_by_one((EXCESS_AREA,), lambda at: {EXCESS_AREA: _excess_area(operated(at))})
        found.append(Response("the check", (EXCESS_AREA,), excess))
    return found


def _as_stated(stated: Case, sized: Case, design: Design) -> Case:
    """The unit that was sized, with its streams as they were before the heat balance."""
    unit = stated.without_questions().model_copy(update={"exchanger": sized.exchanger, "model": sized.model})
    found = [path for path in design.solved_for if not path.startswith("exchanger.")]
    return with_inputs(unit, {path: sized[path] for path in found})


def _operated(stated: Case, design: Design, moves: Moves) -> Operation:
    return operate(with_inputs(stated, dict(moves)), design, is_sample=True)


def _redesigned(case: Case, design: Design, moves: Moves) -> Operation:
    """Where no duty is fixed, the unit as it was solved is the best start."""
    case = with_inputs(case, dict(moves))
    inputs = solve_design(case, with_stated_outlets(design, case))
    return Operation(with_inputs(case, inputs), inputs)


def _excess_area(operation: Operation) -> float:
    assert operation.verdict is not None
    if operation.verdict.solution is None:
        raise NoSolutionError(operation.verdict.reasons[0])
    return operation.verdict.sizes["excess_area"]


def _rate(case: Case, columns: Columns) -> Samples:
    """An outlet that stays two-phase has a superheat or subcooling of zero."""
    samples = rate_samples(case, columns, paths := rated(case), extend=True)
    beyond = [path.endswith(("superheat", "subcooling")) for path in paths]
    return samples._replace(values=np.where(beyond, samples.values.clip(min=0), samples.values))


def _one_by_one(
    names: tuple[str, ...], solve: Callable[[Moves], dict[str, Any]]
) -> Callable[[Columns], Samples]:
    def of(columns: Columns) -> Samples:
        count = len(next(iter(columns.values())))
        samples = Samples(np.full((count, len(names)), np.nan), {})
        for row in range(count):
            try:
                found = solve(frozenset((path, float(values[row])) for path, values in columns.items()))
            except HxsimError as error:
                samples.causes[row] = str(error)
            else:
                samples.values[row] = [found[name] for name in names]
                if cause := found.get(_CAUSE):
                    samples.causes[row] = cause
        return samples

    return of

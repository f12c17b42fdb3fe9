"""Bands from quasi-random samples of the whole model, so that they hold where the response bends.

Each source is also moved alone to both ends of its own band. That ranks the sources.
"""

from collections.abc import Container, Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from hxsim import units
from hxsim.case.model import Case
from hxsim.case.paths import assign, marker_at
from hxsim.case.questions import EXCESS_AREA, Design
from hxsim.exchangers.outcome import number
from hxsim.inputs.fields import Whole, require
from hxsim.records import Floats
from hxsim.results.batch import Batch
from hxsim.results.display import at
from hxsim.results.scalars import outputs_for
from hxsim.simulation.solution import Solution
from hxsim.studies.samples import Samples
from hxsim.studies.service.check import ROUNDING
from hxsim.studies.uncertainty.responses import Response, answered, band_kinds, rated, responses
from hxsim.studies.uncertainty.sources import CONFIDENCE, REACH, Source, sources_of
from hxsim.units.kinds import KIND_NAMES

CHANCE, UNSOLVED = "chance_of_meeting_duty", "unsolved_share"
_ENDS = ("low", "high")
_NO_EFFECT = 1e-5  # of a result, over the most that any source moves it
_NOISE = 1e-6  # of a result, over its value


def uncertainty(solution: Solution, design: Design | None, stated: Case) -> dict[str, Any]:
    """The summary's `uncertainty`. `solution` is that of the unit as it was sized."""
    case, batch = solution.problem.case, Batch(solution)
    case = assign(case, "model.solver_tolerance", min(case.model.solver_tolerance, 1e-7))
    asked, kinds, varied = responses(case, design, stated), band_kinds(stated, design), answered(case, design)
    for path in varied:
        require(path not in case.tolerances, f'tolerances."{path}"', "is solved for by the design")
    for path in stated.missing_flows():
        cause = "is found by the heat balance; state it, and leave out that stream's outlet"
        require(path not in case.tolerances, f'tolerances."{path}"', cause)
    given = stated if stated.is_checked and stated.states_service else case
    sources = [item for item in sources_of(solution, given) if item.path not in varied]
    cause = "this case uses no correlation, so its bands need [tolerances]"
    require(bool(sources), "model.uncertainty", cause)
    sources, acting = _by_strength(sources, asked[0])
    scores = _scores(len(sources), case.model.uncertainty_samples)
    summary: dict[str, Any] = {"confidence": CONFIDENCE, "samples": len(scores), "kinds": {}, "warnings": []}
    sampled, unsolved, outputs = {}, set[int](), outputs_for(type(case.exchanger))
    for response in asked:
        alone, (values, causes) = _alone(sources, response), _sample(sources, response, scores)
        for column, path in enumerate(response.paths):
            sampled[path] = values[:, column]
            applies = path not in rated(case) or np.isfinite(outputs[path].of(batch, extend=True)[0])
            if not applies or (ordered := _with_failures(sampled[path], scores)) is None:
                _put(summary, path, None)
                continue
            is_count = path in varied and isinstance(marker_at(case, path), Whole)
            _put(summary, path, _band(ordered, is_count) | _ranking(sources, alone[:, column]))
            summary["kinds"][path] = KIND_NAMES[kinds[path]]
        if causes:
            unsolved |= set(causes)
            summary["warnings"].append(
                f"In {len(causes):,} of the uncertainty's {len(scores):,} samples {response.subject} has no "
                f"solution. In the first: {causes[min(causes)]}"
            )
    fields = ("name", "path", "deviation", "basis", "is_assumed", "is_out_of_range")
    return summary | {
        CHANCE: _chance(design, sampled),
        UNSOLVED: len(unsolved) / len(scores),
        "sources": [{name: getattr(item, name) for name in fields} for item in acting],
    }


def _put(table: dict[str, Any], path: str, value: Any) -> None:
    *above, last = path.split(".")
    for name in above:
        table = table.setdefault(name, {})
    table[last] = value


def _chance(design: Design | None, sampled: dict[str, Floats]) -> float | None:
    """A sample with no solution does not meet the duty."""
    if EXCESS_AREA in sampled:
        return float(np.mean(sampled[EXCESS_AREA] >= -ROUNDING))
    if design is None or design.required_duty is None:
        return None
    # A unit that is held to this duty by its pressure misses it only by rounding.
    return float(np.mean(sampled["duty"] >= design.required_duty * (1 - _NOISE)))


def swept_kinds(case: Case, kept: Container[str]) -> dict[str, units.Kind]:
    """What a sweep records: the bands of the results that it keeps."""
    kinds = {path: kind for path, kind in band_kinds(case, case.design).items() if path in kept}
    shares = [
        UNSOLVED,
        *([CHANCE] if case.is_checked or (case.design and case.design.required_duty) else []),
    ]
    return {f"uncertainty.{name}": units.NUMBER for name in shares} | {
        f"uncertainty.{path}.{end}": kind for path, kind in kinds.items() for end in _ENDS
    }


def swept_values(summary: dict[str, Any]) -> dict[str, Any]:
    ends = [f"{path}.{end}" for path in summary["kinds"] for end in _ENDS]
    return {f"uncertainty.{path}": at(summary, path) for path in (CHANCE, UNSOLVED, *ends)}


@lru_cache(maxsize=8)
def _scores(dimensions: int, count: int) -> Floats:
    """Standard normal values, by sample and source: the middles of the strata of a seeded Sobol sequence."""
    from scipy.special import ndtri
    from scipy.stats.qmc import Sobol

    points = Sobol(dimensions, seed=0).random_base2((count - 1).bit_length())[:count]
    return ndtri((points.argsort(axis=0).argsort(axis=0) + 0.5) / count)


def _sample(sources: Sequence[Source], response: Response, scores: Floats) -> Samples:
    return response.of({item.path: item.at(own) for item, own in zip(sources, scores.T, strict=True)})


def _alone(sources: Sequence[Source], response: Response) -> Floats:
    """The results with nothing moved, and then with each source down and up in turn."""
    moves = np.kron(np.eye(len(sources)), [[-REACH], [REACH]])
    return _sample(sources, response, np.vstack([np.zeros(len(sources)), moves])).values


def _by_strength(sources: list[Source], rating: Response) -> tuple[list[Source], list[Source]]:
    """All of them, the strongest first, as the sequence is most even in its first dimensions; and those
    that act alone. The rest are sampled too, since together the sources may take a stream into a new zone."""
    values = _alone(sources, rating)
    applies = np.isfinite(values[0])
    effects = abs(values[1:] - values[0]).reshape(len(sources), 2, len(rating.paths)).max(axis=1)
    is_idle = (effects[:, applies] <= _NOISE * abs(values[0, applies]) + 1e-9).all(axis=1)
    order = np.lexsort((-np.nan_to_num(effects[:, 0], nan=np.inf), is_idle))
    return [sources[index] for index in order], [sources[index] for index in order if not is_idle[index]]


def _with_failures(values: Floats, scores: Floats) -> Floats | None:
    """A sample with no solution lies beyond all the others, on the side to which their trend points."""
    is_solved = np.isfinite(values)
    if is_solved.sum() <= 2 * scores.shape[1]:
        return None
    if is_solved.all():
        return values
    terms = np.column_stack([scores, np.ones(len(scores))])
    trend = terms @ np.linalg.lstsq(terms[is_solved], values[is_solved])[0]
    return np.where(is_solved, values, np.where(trend > np.median(trend), np.inf, -np.inf))


def _band(values: Floats, is_count: bool) -> dict[str, Any]:
    """An end that falls among the failures is None."""
    with np.errstate(invalid="ignore"):
        shares = [0.5 - CONFIDENCE / 2, 0.5, 0.5 + CONFIDENCE / 2]
        ends = np.quantile(values, shares, method="inverted_cdf" if is_count else "hazen")
    return {
        name: (int if is_count else float)(end) if np.isfinite(end) else None
        for name, end in zip(("low", "median", "high"), ends, strict=True)
    }


def _ranking(sources: Sequence[Source], alone: Floats) -> dict[str, Any]:
    """A share is the square of a source's swing, over the sum of the squares."""
    base, ends = alone[0], alone[1:].reshape(-1, 2)
    distances = abs(ends - base)
    # Where one end has no solution, the other stands for both.
    swings = np.nan_to_num(np.where(np.isnan(distances), distances[:, ::-1], distances)).sum(axis=1)
    least = max(_NO_EFFECT * swings.max(), _NOISE * abs(base))
    rows = [
        {
            "source": sources[index].name,
            "share": float(swings[index] ** 2 / (swings**2).sum()),
            "down": number(ends[index, 0]),
            "up": number(ends[index, 1]),
        }
        for index in np.argsort(-swings, kind="stable")
        if swings[index] > least
    ]
    return {"value": number(base), "ranking": rows}

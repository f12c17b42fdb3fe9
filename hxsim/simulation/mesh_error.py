"""The error that the mesh leaves in the duty, estimated only at points that show signs of one."""

from functools import partial
from typing import Any

import numpy as np

from hxsim.records import Floats, Integers, fill
from hxsim.simulation.screening import screened
from hxsim.simulation.solution import PASSES_FOR_A_WARNING, Solution, solve_on
from hxsim.solver.outcome import SOLVED

# Below these signs, the random cases of the robustness benchmark are within about 0.1 %. Two streams in
# one line follow the effectiveness law exactly, so they tolerate far larger cells.
_EFFECTIVENESS_IN_LINE, _EFFECTIVENESS, _VARIATION = 0.03, 2e-3, 6e-3
_MANY_CELLS = 3000  # from here on, a coarser mesh is tried instead of a finer one
_ALL_UP_TO = 64  # jobs; more are screened
# Of the mean square of the cells' effectiveness, where passes oppose each other. As it nears 1, any mesh
# gives the duty of counterflow, so that two of them agree though both are wrong.
_DOUBTFUL, _HOPELESS = 0.015, 0.3
_OVERSTATED = 0.005
_ORDER = 1.3  # between the scheme's 2 and the 1 of a developing or vanishing film


def _heat(totals: Any) -> Any:
    return abs(totals["duty"]) + abs(totals["hot"]["loss"] + totals["cold"]["loss"])


def _signs(solution: Solution, totals: Any) -> tuple[Any, Any]:
    """Two heats, whose sum exceeds the whole heat where the mesh may be too coarse."""
    case, own = solution.problem.case, totals["coarseness"]
    is_line = case.exchanger.is_one_line() and not case.ambient.loses_heat
    tolerable = _EFFECTIVENESS_IN_LINE if is_line else _EFFECTIVENESS
    return own["effectiveness"] / tolerable, own["variation"] / _VARIATION


def looks_coarse(solution: Solution, totals: Any) -> Any:
    """`totals` are those of all the solution's jobs, or of one."""
    return (sum(_signs(solution, totals)) > _heat(totals)) & (totals["status"] == SOLVED)


def is_beyond_estimate(solution: Solution, totals: Any, limit: float = _HOPELESS) -> Any:
    """Whether the cells hold so many transfer units that a finer mesh cannot show their error."""
    is_large = totals["coarseness"]["effectiveness"] > limit * _heat(totals)
    return is_large & solution.problem.case.exchanger.has_opposed_passes() & (totals["status"] == SOLVED)


def is_overstated(solution: Solution) -> np.ndarray:
    """For each job, whether only the error of its cells lets the duty grow with the size."""
    found = is_beyond_estimate(solution, solution.totals)
    rows = np.flatnonzero(is_beyond_estimate(solution, solution.totals, _DOUBTFUL) & ~found)
    if len(rows):
        found[rows] = _errors_at(solution, rows) > _OVERSTATED
    return found


def duty_errors(solution: Solution, limit: float) -> Floats:
    """Relative, for each job; 0 where there is no sign of one, or others show it to be far below `limit`.

    It is NaN where the other mesh does not converge.
    """
    totals = solution.totals
    errors, rows = np.zeros(len(totals)), looks_coarse(solution, totals).nonzero()[0]
    if len(rows):
        heat = _heat(totals)[rows]
        effectiveness, variation = (sign[rows] / heat for sign in _signs(solution, totals))
        features = (effectiveness, variation, heat, totals["conductance"][rows])
        measure = partial(_errors_at, solution)
        errors[rows] = screened(measure, rows, limit, effectiveness + variation, features, _ALL_UP_TO)
    return errors


def _errors_at(solution: Solution, rows: Integers) -> Floats:
    problem, totals, is_large = solution.problem, solution.totals, len(solution.mesh.cells) > _MANY_CELLS
    other = solution.cells // 2 if is_large else 2 * solution.cells
    jobs = problem.jobs[rows]
    fill(jobs, area_scale=solution.area_scales[rows], most_passes=PASSES_FOR_A_WARNING)
    found = solve_on(problem, jobs, problem.case.exchanger.mesh(max(other, 1), problem.changes_phase))[1]
    change = np.where(found["status"] == SOLVED, abs(found["duty"] - totals["duty"][rows]), np.nan)
    return change / _heat(totals)[rows] / abs(1 - (2.0 if is_large else 0.5) ** _ORDER)

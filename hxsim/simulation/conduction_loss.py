"""The duty that conduction along the wall would cost, found only at points that show signs of it."""

from functools import partial, reduce
from typing import Any

import numpy as np

from hxsim.case.paths import assign
from hxsim.pointwise import anywhere, greater
from hxsim.records import Floats, Integers, copied, fill
from hxsim.simulation.built_unit import fill_conduction
from hxsim.simulation.screening import screened
from hxsim.simulation.setup import setup_of
from hxsim.simulation.solution import PASSES_FOR_A_WARNING, Solution, solve_on
from hxsim.solver.outcome import SOLVED

WORTH_A_WARNING = 0.01
_SIGN, _TOLERANCE = 0.5 * WORTH_A_WARNING, 1e-4
_FEW_CELLS, _FEW_IN_A_TUBE = 16, 2
_ALL_UP_TO = 8  # jobs; more are screened


def _first_order_loss(solution: Solution, totals: Any) -> Any:
    """That of counterflow with a wall as steep as the steeper stream, which errs on the high side."""
    exchanger, hot, cold = solution.problem.case.exchanger, totals["hot"], totals["cold"]
    conductance = reduce(greater, exchanger.axial_conductance())
    changes = [abs(own["inlet"]["temperature"] - own["outlet"]["temperature"]) for own in (hot, cold)]
    steeper, duty = greater(*changes), abs(totals["duty"])
    loss = conductance * steeper**2 / (duty * abs(hot["inlet"]["temperature"] - cold["inlet"]["temperature"]))
    # Unbalanced streams pinch at one end, and the loss dies away there. Fins bridge a coil's ends, though.
    if anywhere(loss > _SIGN) and exchanger.crossing_side() is None:
        half = greater(0.5 * totals["conductance"] * abs(changes[0] - changes[1]) / duty, 1e-9)
        loss = loss * (half / np.sinh(half)) ** 2
    return loss


def conduction_losses(solution: Solution, totals: Any) -> Floats | float:
    """Relative, for each job; 0 where nothing says that it matters. `totals` may be a lone job's."""
    problem, case = solution.problem, solution.problem.case
    if case.model.wall_conduction or not case.exchanger.axial_conductance():
        return 0.0
    first_order = _first_order_loss(solution, totals)
    is_likely = (first_order > _SIGN) & (totals["status"] == SOLVED)
    if not anywhere(is_likely):
        return 0.0
    rows, losses = np.flatnonzero(is_likely), np.zeros(len(problem.jobs))
    features = [np.atleast_1d(item)[rows] for item in (first_order, totals["duty"], totals["conductance"])]
    # The first order is too rough a guide in a coil to be its sign.
    measure, signs = partial(_losses_at, solution), np.ones(len(rows))
    losses[rows] = screened(measure, rows, WORTH_A_WARNING, signs, features, _ALL_UP_TO)
    return losses


def _losses_at(solution: Solution, rows: Integers) -> Floats:
    """From two rough solves on a coarse mesh, whose errors cancel."""
    problem, case, duties = solution.problem, solution.problem.case, []
    few = _FEW_CELLS if case.exchanger.crossing_side() is None else _FEW_IN_A_TUBE
    mesh = case.exchanger.mesh(min(solution.cells, few), problem.changes_phase)
    for conducts in (False, True):
        variant, jobs = assign(case, "model.wall_conduction", conducts), copied(problem.jobs)
        setup_of(variant)  # loads the routines
        fill(jobs, area_scale=solution.area_scales, tolerance=_TOLERANCE, most_passes=PASSES_FOR_A_WARNING)
        jobs["conduction"]["is_active"] = conducts
        fill_conduction(case.exchanger, jobs)
        found = solve_on(problem._replace(case=variant), jobs[rows], mesh)[1]
        duties.append(np.where(found["status"] == SOLVED, found["duty"], np.nan))
    return np.nan_to_num(1 - duties[1] / duties[0])

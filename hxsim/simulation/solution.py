"""Running the solver on a problem."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from hxsim.errors import NoSolutionError
from hxsim.records import Floats, Records, fill, zeros
from hxsim.simulation import failures
from hxsim.simulation.problem import Problem, with_misreadings
from hxsim.simulation.warm_start import Start, is_remembering, recall, remember
from hxsim.solver.history import NO_HISTORY, new_history
from hxsim.solver.job import Job
from hxsim.solver.mesh import MOST_CELLS, Mesh, copy_of
from hxsim.solver.outcome import NOT_CONVERGED, SOLVED, STARVED, Totals
from hxsim.solver.solve import solve_jobs
from hxsim.solver.state import Work
from hxsim.solver.trend import state_size

PASSES_FOR_A_WARNING = 500  # in a solve that only estimates an error, and is given up after so many
_STALLED_TOLERANCE = 1e-4
_REFINEMENTS = (3, 5)
_MOST_VISITS = 4_000_000  # to cells, in each further try of a job that has stalled
_FEW_CELLS = MOST_CELLS // max(_REFINEMENTS) ** 2  # a mesh may be refined in two directions


class Solution(NamedTuple):
    problem: Problem
    mesh: Mesh
    work: Work  # the cells of the last job
    totals: Records[Totals]
    given: dict[str, Any]  # dimensions, prices and the mesh's size, by path
    cells: int  # as `model.cells` counts them
    area_scales: Floats  # as posed; the solver lowers a job's own where a pool's level falls

    def error(self, index: int) -> NoSolutionError | None:
        if self.totals["status"][index] == SOLVED:
            return None
        problem, totals = self.problem, self.totals[index]
        error = failures.solve_error(problem.jobs[index], totals, problem.fluids, problem.case.exchanger)
        return NoSolutionError(with_misreadings(str(error), problem.case))


def solve(problem: Problem) -> Solution:
    """Solve every job, on the mesh that suits the first. A job that fails is marked in its totals."""
    case, jobs = problem.case, problem.jobs
    (cells, mesh), scales = mesh_for(problem), jobs["area_scale"].copy()
    work, totals = solve_on(problem, jobs, mesh)
    if not np.count_nonzero(totals["status"]) or jobs[0].most_passes:
        return solution_of(problem, mesh, work, totals, cells, scales)
    # Noise in the properties can stall an iteration that is all but converged.
    for index in _stalled(totals) if jobs[0].tolerance < _STALLED_TOLERANCE else ():
        work = _concede(problem, index, scales[index], mesh, totals, tolerance=_STALLED_TOLERANCE) or work
    # Branches whose drop falls as their flow rises may have no steady shares.
    for index in _stalled(totals) if mesh.network.is_balanced.any() else ():
        work = _concede(problem, index, scales[index], mesh, totals, holds_splits=True) or work
    # A cell that holds a whole zone may leave the equations without a stable solution; smaller ones do not.
    usual_cells = cells
    may_refine = case.model.cells is None and len(mesh.cells) <= _FEW_CELLS
    for factor in _REFINEMENTS if may_refine else ():
        if not (stalled := _stalled(totals)):
            break
        finer = case.exchanger.mesh(factor * usual_cells, problem.changes_phase)
        for index in stalled:
            finer_work, totals[index : index + 1] = _solve_again(problem, index, scales[index], finer)
            if len(jobs) == 1:
                mesh, work, cells = finer, finer_work, factor * usual_cells
    return solution_of(problem, mesh, work, totals, cells, scales)


def mesh_for(problem: Problem) -> tuple[int, Mesh]:
    """The one that suits the first job, with its cells as `model.cells` counts them."""
    case, changes_phase = problem.case, problem.changes_phase
    cells = case.model.cells or case.exchanger.default_cells(changes_phase)
    return cells, case.exchanger.mesh(cells, changes_phase)


def solution_of(
    problem: Problem, mesh: Mesh, work: Work, totals: Records[Totals], cells: int, scales: Floats
) -> Solution:
    prices = {f"prices.{name}": value for name, value in problem.case.prices or ()}
    given = problem.dimensions | {"solver.cells": len(mesh.cells)} | prices
    mesh = mesh.conducting() if problem.case.model.wall_conduction else mesh
    return Solution(problem, mesh, work, totals, given, cells, scales)


def _concede(
    problem: Problem, index: int, scale: float, mesh: Mesh, totals: Records[Totals], **easier: Any
) -> Work | None:
    """Solve a job again with some fields made `easier`. If that works it keeps them, and the results warn."""
    job = problem.jobs[index : index + 1]
    asked = {name: job[name][0] for name in easier}
    fill(job, **easier)
    work, found = _solve_again(problem, index, scale, mesh)
    if found[0].status != SOLVED:
        fill(job, **asked)
        return None
    totals[index : index + 1] = found
    return work if len(totals) == 1 else None


def _solve_again(problem: Problem, index: int, scale: float, mesh: Mesh) -> tuple[Work, Records[Totals]]:
    """One job, from the area that it was posed with, and with bounded effort."""
    job = problem.jobs[index : index + 1]
    fill(job, area_scale=scale, most_passes=_MOST_VISITS // len(mesh.cells))
    solved = solve_on(problem, job, mesh)
    fill(job, most_passes=0)
    return solved


def solve_on(
    problem: Problem, jobs: Records[Job], mesh: Mesh, solver: Callable[..., bool] = solve_jobs
) -> tuple[Work, Records[Totals]]:
    """Another `solver` takes the arguments of the usual one."""
    mesh = mesh.conducting() if problem.case.model.wall_conduction else mesh
    (hot, cold), totals = problem.fluids, zeros(Totals, len(jobs))
    remembers = is_remembering() and not jobs["holds_splits"][0]  # held splits must be the first ones
    if start := remembers and recall(mesh, problem.selections):
        work, history = copy_of(start.work), start.history
    else:
        work, history = mesh.new_work(), NO_HISTORY
        if remembers or len(jobs) > 1 or solver is not solve_jobs:
            has_films, is_humid = bool(jobs["has_films"][0]), hot.gas is not None
            history = new_history(state_size(work, has_films, is_humid, int(mesh.network.is_balanced.sum())))
    if solver(hot.table, cold.table, jobs, mesh.network, work, history, totals, bool(start)) and remembers:
        remember(Start(mesh, problem.selections, work, history))
    return work, totals


def _stalled(totals: Records[Totals]) -> list[int]:
    """The jobs that did not converge, with no physical cause."""
    failed = (totals["status"] == NOT_CONVERGED).nonzero()[0].tolist()
    return [
        index for index in failed if not {totals[index].hot.status, totals[index].cold.status} & set(STARVED)
    ]

"""Ever more patient ways to iterate, tried in turn until one converges."""

from typing import NamedTuple

from hxsim.jit import inline, routine
from hxsim.properties.table import Table
from hxsim.solver.iteration import Plan, is_astray, iterate, load, start_afresh
from hxsim.solver.job import COLD, HOT, Job
from hxsim.solver.mesh import Network
from hxsim.solver.outcome import Totals
from hxsim.solver.state import Cell, Work, greatest_duty


class _Attempt(NamedTuple):
    passes: int
    starts_afresh: bool = True
    swaps_lead: bool = False
    alternates: bool = False
    stages: int = 0  # of growing the area from next to nothing, each solved from the last
    revisits: int = 12
    max_relaxation: float = 1.0
    damping: float = 0.0
    lag: float = 1.0
    steers_gas: bool = True


# The first starts from the neighbouring point. Marching along each stream in turn is slow but sure, as it
# only ever evens out temperatures; where it does not finish, it brings the Newton step within reach.
# Its first march decides on which side of a pinch the spare area lies, so each stream gets a turn at that.
# In a vast unit, heat can follow a boiling point that follows the friction that follows the heat. That
# circles for ever, unless the pressures move so slowly that the temperatures keep up with them.
_ATTEMPTS = (
    _Attempt(40, starts_afresh=False, revisits=0),
    _Attempt(60, revisits=0),
    _Attempt(60, swaps_lead=True, revisits=0),
    _Attempt(300, alternates=True, lag=0.3),
    _Attempt(60, starts_afresh=False, damping=0.01),
    _Attempt(300, stages=24, damping=0.01, steers_gas=False),
    _Attempt(300, swaps_lead=True, alternates=True, lag=0.3),
    _Attempt(2500, alternates=True, lag=0.01),
    _Attempt(3000, alternates=True, max_relaxation=0.5, lag=0.2),
    _Attempt(300, starts_afresh=False, max_relaxation=0.3, damping=0.01),
    _Attempt(300, swaps_lead=True, stages=24, damping=0.01, steers_gas=False),
    _Attempt(2000, lag=0.05, revisits=0, steers_gas=False),
    _Attempt(600, stages=24, revisits=0, max_relaxation=0.3, damping=0.01),
    _Attempt(600, swaps_lead=True, stages=24, max_relaxation=0.3, damping=0.01, steers_gas=False),
)
_STAGE_RATIO, _STAGE_PASSES, _STAGE_TOLERANCE = 0.7, 30, 1e-3


@inline
def _leads(job: Job, cell: Cell) -> tuple[int, int, int]:
    """The stream that is best to march along, the second best, and the one that limits the duty."""
    if cell.hot.passage.crosses or job.hot.is_mixed:
        return COLD, HOT if job.hot.is_humid else COLD, COLD
    if cell.cold.passage.crosses or job.cold.is_mixed:
        return HOT, HOT, HOT
    best = limiting = HOT if greatest_duty(job.hot) <= greatest_duty(job.cold) else COLD
    if job.hot.is_humid:  # so that its humidity is marched with its enthalpy
        return HOT, COLD, limiting
    if job.hot.may_change_phase != job.cold.may_change_phase:
        best = HOT if job.hot.may_change_phase else COLD
    return best, 1 - best, limiting


@inline
def _plan(attempt: _Attempt, lead: int, stage: int, job: Job, spent: int) -> Plan:
    passes, tolerance, damping = attempt.passes, job.tolerance, attempt.damping
    if stage > 0:
        passes, tolerance, damping = _STAGE_PASSES, _STAGE_TOLERANCE, 0.0
    if job.most_passes:
        passes = min(passes, max(job.most_passes - spent, 1))
    return Plan(
        lead,
        passes,
        tolerance,
        attempt.max_relaxation,
        damping,
        attempt.lag,
        attempt.steers_gas,
        attempt.alternates,
    )


@routine
def converge(
    hot_table: Table, cold_table: Table, job: Job, network: Network, work: Work, total: Totals, is_warm: bool
) -> bool:
    best, second, limiting = _leads(job, work.cells[0])
    scale = job.area_scale
    for number in range(0 if is_warm else 1, len(_ATTEMPTS)):
        attempt = _ATTEMPTS[number]
        if 0 < job.most_passes <= total.passes:
            break
        lead, job.revisits = second if attempt.swaps_lead else best, attempt.revisits
        if attempt.starts_afresh:
            start_afresh(job, work)
        for stage in range(attempt.stages, -1, -1):
            job.area_scale = scale * _STAGE_RATIO**stage
            load(hot_table, cold_table, job, network, work)
            if work.cells[0].pieces == 0 and lead != limiting and not attempt.alternates:
                # In an oversized unit, the limiting stream's march shows at which end the heat flows.
                first = Plan(limiting, 1, 0.0, 1.0, 0.0, 1.0, False, False)
                total.passes += iterate(hot_table, cold_table, job, network, work, first)[1]
            plan = _plan(attempt, lead, stage, job, total.passes)
            is_solved, passes = iterate(hot_table, cold_table, job, network, work, plan)
            total.passes += passes
            if not is_solved and is_astray(job, work):
                break
        if is_solved:
            return True
    job.area_scale = scale
    return False

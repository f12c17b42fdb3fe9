"""What the checks find, as the sentences of a run and the codes of a sweep."""

from collections.abc import Hashable
from functools import reduce
from zlib import crc32

import numpy as np

from hxsim import units as u
from hxsim.exchangers.outcome import Outcome
from hxsim.pointwise import anywhere
from hxsim.records import Floats
from hxsim.results.batch import Batch
from hxsim.results.checks import Found, check_all
from hxsim.results.methods import points_in, points_of
from hxsim.results.percent import Percent
from hxsim.results.point import Point, batch_of
from hxsim.results.profiles import outcome_of
from hxsim.simulation.batch_curve import check_batch, final_state
from hxsim.simulation.solution import Solution
from hxsim.solver.job import HOT
from hxsim.solver.mesh import SIDES
from hxsim.solver.outcome import SOLVED
from hxsim.surfaces.findings import Finding, Points


def _findings(batch: Batch, points: Points) -> Found:
    """Those that hold at some point."""
    with np.errstate(all="ignore"):
        found = check_all(batch, points)
        if batch.case.exchanger.batch_run():
            found += _at_end_of_batch(batch.solution, found)
    if anywhere(is_idle := batch.is_idle):  # no heat, so nothing to doubt
        for _, finding in found:
            finding.holds = finding.holds & ~is_idle
        found.append((None, Finding(is_idle, "A stream has no flow, so the duty is zero")))
    return [(side, finding) for side, finding in found if anywhere(finding.holds)]


def _at_end_of_batch(solution: Solution, at_start: Found) -> Found:
    """What holds at the final temperature, and did not at first."""
    ended, heading = final_state(solution), "at the end of the batch"
    known = {(side, finding.heading, finding.words): finding.holds for side, finding in at_start}
    is_reached = (ended.totals["status"] == SOLVED) & (ended.totals["duty"] > 0)
    found: Found = [(None, finding) for finding in check_batch(solution)]
    for side, finding in check_all(last := batch_of(ended), points_in(last)):
        is_new = np.logical_not(known.get((side, finding.heading, finding.words), False))
        finding.holds, finding.segments = finding.holds & is_new & is_reached, None
        finding.heading = ", ".join(filter(None, [heading, finding.heading]))
        found.append((side, finding))
    return [(side, finding) for side, finding in found if anywhere(finding.holds)]


def objections(solution: Solution) -> list[Finding]:
    """What makes the unit unfit at some point, whatever its area."""
    with np.errstate(all="ignore"):
        found = solution.problem.case.exchanger.objections(points_of(solution))
        return [finding for finding in found if anywhere(finding.holds)]


def _sentence(side: int | None, alike: list[Finding], where: str) -> str:
    """The words for findings that share a heading."""
    opening = [SIDES[side]] if side is not None else []
    opening += [alike[0].heading.format(where=where)] if alike[0].heading else []
    return ": ".join([*opening, "; ".join(finding.text(where) for finding in alike)]) + "."


def _by_sentence(batch: Batch, points: Points) -> dict[tuple[int | None, str], list[Finding]]:
    groups: dict[tuple[int | None, str], list[Finding]] = {}
    for side, finding in _findings(batch, points):
        groups.setdefault((side, finding.heading or finding.words), []).append(finding)
    return groups


def warning_codes(solution: Solution) -> Floats:
    """For each point, a number that stands for its set of warnings; 0 if it has none."""
    codes, batch = np.zeros(len(solution.totals)), batch_of(solution)
    for kind, alike in _by_sentence(batch, points_in(batch)).items():
        codes += crc32(repr(kind).encode()) * reduce(np.logical_or, (finding.holds for finding in alike))
    return codes


def warnings(point: Point, points: Points) -> dict[Hashable, str]:
    """Those of a single run by their kind, each with the part of the exchanger that it concerns."""
    texts: dict[Hashable, str] = {}
    outcome = None
    for (side, kind), alike in _by_sentence(point, points).items():
        where = ""
        if choosers := [finding.segments for finding in alike if finding.segments]:
            outcome = outcome or outcome_of(point)
            parts = [segments(outcome.streams[side or HOT]) for segments in choosers]
            where = _where(point.solution, outcome, np.logical_or.reduce(parts))
        texts[side, kind] = _sentence(side, alike, where)
    return texts


def _where(solution: Solution, outcome: Outcome, chosen: np.ndarray) -> str:
    """The share of the area, and the stretch of length and the groups that hold it."""
    profiles, group_name = outcome.profiles, solution.problem.case.exchanger.GROUP
    share = 100 * profiles["area_share"][chosen].sum()
    if share > 99.5 or not chosen.any():
        return " everywhere" if chosen.any() else ""
    ends = profiles["start"][chosen].min(), profiles["end"][chosen].max()
    if np.isnan(solution.given["length"]):
        stretch = f"{ends[0]:.2f} to {ends[1]:.2f} of the length"
    else:
        stretch = " to ".join(u.display(round(end, 2), u.LENGTH) for end in ends)
    groups = np.unique(profiles["group"][chosen])
    if group_name and len(groups) < min(profiles["group"].max(), 5):
        stretch += f" in {group_name} {', '.join(map(str, groups))}"
    return f" over {Percent(share / 100)} of the area ({stretch})"

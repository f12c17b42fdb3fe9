"""The checks that every solution gets, together with those of its fluids, surfaces and geometry."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from hxsim import units as u
from hxsim.case.fouling import FOULING_SERVICES
from hxsim.case.fractions import rounded_name
from hxsim.case.model import Case
from hxsim.correlations.vibration import HEAT_CAPACITY_RATIO
from hxsim.pointwise import anywhere, greater
from hxsim.results.batch import Batch
from hxsim.results.end_properties import gas_volume
from hxsim.results.fluids import check_fluid
from hxsim.results.humid_gas import check_condensate, check_gas
from hxsim.results.percent import Percent
from hxsim.results.ranges import check_ranges
from hxsim.results.scalars import OUTPUTS
from hxsim.results.tables import runs_backwards
from hxsim.simulation.conduction_loss import WORTH_A_WARNING, conduction_losses
from hxsim.simulation.mesh_error import duty_errors, is_beyond_estimate, looks_coarse
from hxsim.simulation.solution import Solution
from hxsim.solver.job import COLD, HOT
from hxsim.solver.mesh import SIDES
from hxsim.surfaces.findings import Finding, Findings, Points, Shown, StreamPoints
from hxsim.surfaces.selection import lacking

_POOR_FACTOR = 0.8
# Heat that flows backwards is worth another shell from either of these shares.
_MATERIAL_BACKFLOW, _MATERIAL_REVERSED_AREA = 0.01, 0.05
_MESH_ERROR = 7e-4  # estimates scatter, so this is below the 0.1 % that the default cells aim at
_FAST_MACH = 0.3
_LOST_ENERGY, _ROUNDING = 1e-3, 1e-12  # of the duty; of a stream's flow of enthalpy
_HOT_WATER = 323.15
Found = list[tuple[int | None, Finding]]  # each with the side that it concerns


def check_all(batch: Batch, points: Points) -> Found:
    solution, exchanger = batch.solution, batch.case.exchanger
    parts = [
        (None, _check_passes(solution, batch)),
        (None, _check_cells(solution, points.jobs, points.totals)),
        (None, _check_conduction(solution, points.totals)),
        *((side, found) for side in (HOT, COLD) for found in _check_stream(batch.case, side, points)),
        (None, _check_level(exchanger.pool_side(), points.jobs)),
        (None, exchanger.checks(points)),
    ]
    return [(side, finding) for side, findings in parts for finding in findings if anywhere(finding.holds)]


def _check_passes(solution: Solution, batch: Batch) -> Findings:
    totals = batch.totals
    case, backflow = solution.problem.case, totals["reversed_duty"]
    has_passes, heading = case.exchanger.has_opposed_passes(), "Temperature cross"
    # A wall that conducts can warm the cold stream past the hot one, with no fault in the passes.
    crosses = (backflow > 1e-5 * (abs(totals["duty"]) + 2 * backflow)) & (
        has_passes or not case.model.wall_conduction
    )
    is_poor: Any = False
    if has_passes:
        overlap, factor = (
            OUTPUTS[path].formula(batch) for path in ("temperature_cross", "correction_factor")
        )
        # With less overlap than this, nearly all the heat that can pass has passed, whatever F is.
        least = 1e-3 * abs(totals["hot"]["inlet"]["temperature"] - totals["cold"]["inlet"]["temperature"])
        is_poor = (overlap > least) & (factor < _POOR_FACTOR) & np.logical_not(_has_zones(totals))
        words = "the cold stream leaves {:.3g} K above the hot outlet, and F is only {:.2f}"
        yield Finding(is_poor, words, overlap, factor, heading=heading)
    if not anywhere(crosses | is_poor):
        return
    yield Finding(
        crosses,
        "{} flows backwards{where}",
        Shown(backflow, u.POWER),
        heading=heading,
        segments=lambda stream: runs_backwards(stream.profiles),
    )
    depth = greater(OUTPUTS["temperature_cross"].formula(batch), -totals["pinch"])
    is_by_passes = np.True_
    for side in SIDES:
        own = totals[side]
        fall = own["inlet"]["dew_temperature"] - own["outlet"]["dew_temperature"]
        is_by_pressure = (crosses | is_poor) & (own["two_phase"]["duty"] > 0) & (fall > depth)
        is_by_passes = is_by_passes & np.logical_not(is_by_pressure)
        words = "the {} stream's pressure drop lowers its saturation temperature by {}; lessen that drop"
        yield Finding(is_by_pressure, words, side, Shown(fall, u.TEMPERATURE_DIFFERENCE), heading=heading)
    if has_passes:
        is_material = (backflow > _MATERIAL_BACKFLOW * abs(totals["duty"])) | (
            totals["reversed_share"] > _MATERIAL_REVERSED_AREA
        )
        yield Finding(
            is_by_passes & (is_poor | (crosses & is_material)), "add a shell in series", heading=heading
        )


def _has_zones(totals: Any) -> Any:
    """Whether a stream passes its dew or bubble point, so that F says nothing about the passes."""
    hot, cold = (
        (totals[side]["two_phase"]["duty"] > 0) & (totals[side]["one_phase"]["duty"] > 0) for side in SIDES
    )
    return hot | cold | (totals["condensate"] > 0)


def _check_cells(solution: Solution, jobs: Any, totals: Any) -> Findings:
    model, is_vast = solution.problem.case.model, is_beyond_estimate(solution, totals)
    words = "The iteration stalled, so the cells balance only to {:g} % of the duty, "
    words += "which may be several times as far out"
    yield Finding(jobs["tolerance"] > model.solver_tolerance, words, 100 * jobs["tolerance"])
    words = "The parallel paths find no steady shares of the flow, and may surge or run backwards; "
    yield Finding(jobs["holds_splits"], words + "they are given equal shares, so the result is only rough")
    if model.tolerance is None and not model.estimate_error and anywhere(looks_coarse(solution, totals)):
        errors = duty_errors(solution, _MESH_ERROR)
        words = "The cells are coarse, and leave an error of about {} in the duty; set model.tolerance"
        yield Finding((errors > _MESH_ERROR) & ~is_vast, words, Percent(errors))
        words = "The cells look coarse, and their error could not be estimated; set model.tolerance"
        yield Finding(np.isnan(errors) & ~is_vast, words)
    words = "The cells are coarse for so vast a unit, and the duty may be far out; raise model.cells"
    yield Finding(is_vast, words)


def _check_conduction(solution: Solution, totals: Any) -> Findings:
    losses = conduction_losses(solution, totals)
    words = "Conduction along the wall would lower the duty by {}; set model.wall_conduction = true"
    yield Finding(losses > WORTH_A_WARNING, words, Percent(losses))


def _check_level(pool: int | None, jobs: Any) -> Findings:
    if pool is not None:
        words = "The feed boils away on {:.0f} % of the tubes; the rest stand dry"
        if pool == HOT:
            words = "The feed condenses on {:.0f} % of the surface; the rest is flooded, and taken as idle"
        yield Finding(jobs["area_scale"] < 1.0, words, 100 * jobs["area_scale"])


def _check_stream(case: Case, side: int, points: Points) -> list[Iterable[Finding]]:
    stream, given, duty = points.streams[side], case.stream(side), points.totals["duty"]
    found: list[Iterable[Finding]] = [check_fluid(stream, given), _check_energy(stream, duty)]
    if kind := case.exchanger.surface(side):
        found += [
            check_ranges(stream, kind),
            _check_walls(stream),
            _check_speed(stream),
            _check_nozzles(stream),
        ]
        found += [check(stream) for check in kind.checks]
    found.append(_check_service(stream, given.fouling))
    if stream.fluid.gas:
        found += [check_gas(stream), [check_condensate(stream, duty)]]
    if case.model.reversible:
        changes_phase = stream.has_two_phases | (stream.job["is_humid"] & (side == COLD))
        words = "the heat flows back, and the methods for a wet wall are those of the usual direction only"
        found.append([Finding((duty < 0) & changes_phase, words)])
    return found


def _check_energy(stream: StreamPoints, duty: Any) -> Findings:
    """The cells' balances do not show a fault where flows split or mix, but the stream's ends do."""
    totals = stream.totals
    flow, entering = totals["mass_flow"], totals["inlet"]["enthalpy"]
    gained = flow * (totals["outlet"]["enthalpy"] - entering) + totals["loss"]
    if stream.fluid.gas:
        gained = gained + stream.job["gas"]["is_per_carrier"] * totals["condensate_enthalpy"]
    missing = abs(gained + (duty if stream.name == "hot" else -duty))
    allowed = _LOST_ENERGY * (abs(duty) + abs(totals["loss"])) + _ROUNDING * flow * abs(entering)
    if anywhere(is_out := (flow > 0) & (missing > allowed)):
        words = "its heat balance is out by {}, which is a fault in hxsim; do not use this result"
        yield Finding(is_out, words, Shown(missing, u.POWER))


def _check_walls(stream: StreamPoints) -> Findings:
    totals, name = stream.totals, rounded_name(stream.fluid.name)

    def beyond(wall: Any, sign: int, limit: Any, meaning: str, holds: Any = True) -> Finding:
        return Finding(
            holds & (sign * wall > sign * limit),
            meaning.replace("{", "{{").replace("}", "}}") + "{where}: the wall reaches {}",
            Shown(wall, u.TEMPERATURE),
            segments=lambda solved: sign * solved["wall_temperature"] > sign * limit,
        )

    if stream.fluid.gas:
        return
    yield beyond(
        totals["lowest_wall"],
        -1,
        totals["coldest_state"] - 0.01,
        f"{name} may freeze, or is below its range,",
    )
    stays_liquid: Any = True
    if stream.fluid.boiling_pressures:
        # A hot stream is hottest where it enters, and a cold one's wall where it leaves.
        is_hot = stream.name == "hot"
        hottest = totals["inlet"]["temperature"] if is_hot else totals["highest_wall"]
        limit = stream.fluid.boiling_point(totals["inlet" if is_hot else "outlet"]["pressure"])
        stays_liquid = hottest <= limit
        yield Finding(
            hottest > limit,
            "{} may boil, which is not modelled: its boiling point is about {}, and the {} reaches {}",
            name,
            Shown(limit, u.TEMPERATURE),
            "stream" if is_hot else "wall",
            Shown(hottest, u.TEMPERATURE),
        )
    meaning = f"{name} is above its range"
    yield beyond(totals["highest_wall"], 1, totals["hottest_state"] + 0.01, meaning, stays_liquid)
    if (
        stream.name == "hot"
        and "condensation" not in stream.correlations
        and not anywhere(stream.surface["fixed_coefficient"])
    ):
        meaning = f"{name} would condense, which is not modelled on this surface,"
        yield beyond(
            totals["lowest_wall"],
            -1,
            totals["inlet"]["dew_temperature"],
            meaning,
            totals["inlet"]["quality"] >= 1,
        )
    boiling = stream.correlations.get("boiling")
    is_modelled = boiling and lacking(stream.fluid).isdisjoint(("surface_tension", *boiling.needs))
    if stream.name == "cold" and not is_modelled:
        yield beyond(
            totals["one_phase"]["wall_temperature"]["highest"],
            1,
            totals["inlet"]["bubble_temperature"] + 5.0,
            "subcooled boiling, which is not modelled on this surface or without the fluid's saturation "
            "properties, is likely",
            (totals["outlet"]["quality"] < 0) & (stream.surface["fixed_coefficient"] == 0),
        )


def _check_speed(stream: StreamPoints) -> Findings:
    mach = stream.totals["mach"]
    yield Finding(
        (mach >= _FAST_MACH) & (mach < 1.0),
        "the Mach number reaches about {:.2f}, but kinetic energy is neglected",
        mach,
    )
    yield Finding(
        mach >= 1.0,
        "the Mach number reaches about {:.1f}, so this flow would choke; switch pressure drop on",
        mach,
    )


def _check_nozzles(stream: StreamPoints) -> Findings:
    for end in ("inlet", "outlet"):
        if not anywhere((section := stream.surface[f"{end}_nozzles"]) > 0):
            continue
        flux = stream.totals["mass_flow"] / section
        stiffness = HEAT_CAPACITY_RATIO * stream.totals[end]["pressure"]
        mach = flux * np.sqrt(gas_volume(stream.fluid, stream.job, stream.totals, end) / stiffness)
        is_known = stream.job["has_pressure"]
        words = f"the Mach number in the {end} nozzle or port is about {{:.2f}}, "
        is_fast = is_known & (mach >= _FAST_MACH) & (mach < 1.0)
        yield Finding(is_fast, words + "but kinetic energy is neglected", mach)
        yield Finding(is_known & (mach >= 1.0), words + "so this flow would choke; widen it", mach)


def _check_service(stream: StreamPoints, fouling: Any) -> Findings:
    if isinstance(fouling, str) and (hotter := f"hot-{fouling}") in FOULING_SERVICES:
        hottest = greater(stream.totals["inlet"]["temperature"], stream.totals["outlet"]["temperature"])
        yield Finding(
            hottest > _HOT_WATER, 'the water passes 50 degC, where it fouls more; use fouling = "{}"', hotter
        )

"""The outside of a bank of bare tubes, which one phase crosses."""

from math import inf

import numpy as np

from hxsim import units
from hxsim.correlations import bank as formulas
from hxsim.correlations import buoyancy, film_condensation
from hxsim.correlations.types import Film
from hxsim.inputs.fields import Value
from hxsim.jit import Routine
from hxsim.pointwise import anywhere, greater
from hxsim.solver.passage import Passage
from hxsim.solver.surface import (
    Drop,
    FrictionFlow,
    SinglePhaseFlow,
    Surface,
    TwoPhaseFlow,
    prandtl_of,
    reynolds_of,
)
from hxsim.surfaces import two_phase
from hxsim.surfaces.findings import Finding, Findings, StreamPoints, Variable
from hxsim.surfaces.kind import SurfaceKind, crossflow_film, drop_of, method
from hxsim.surfaces.unusual_fluids import check_outside_ducts


class Bank(Surface):
    """`diameter` is the width that a tube shuts off."""

    is_staggered: bool
    transverse_pitch: float
    longitudinal_pitch: float
    rows: float  # that the stream crosses; in a baffled shell, between the baffles' tips


@Routine
def friction(bank: Bank, passage: Passage, flow: FrictionFlow) -> Drop:
    across, along = bank.transverse_pitch / bank.diameter, bank.longitudinal_pitch / bank.diameter
    reynolds = reynolds_of(bank, flow.mass_flux, flow.viscosity)
    heads = bank.rows * formulas.gaddis_gnielinski(
        reynolds, bank.is_staggered, across, along, flow.wall_viscosity_ratio
    )
    return drop_of(bank, passage, heads, flow)


@method(formulas.ZUKAUSKAS)
def zukauskas(bank: Bank, flow: SinglePhaseFlow) -> Film:
    pitch_ratio = bank.transverse_pitch / bank.longitudinal_pitch
    nusselt = formulas.zukauskas(
        flow.reynolds, flow.prandtl, prandtl_of(flow.wall), bank.is_staggered, pitch_ratio, bank.rows
    )
    return crossflow_film(bank, flow, nusselt)


@method(formulas.COLBURN_BANK)
def colburn(bank: Bank, flow: SinglePhaseFlow) -> Film:
    return crossflow_film(bank, flow, formulas.colburn_bank(flow.reynolds, flow.prandtl, bank.is_staggered))


@method(formulas.HILPERT)
def hilpert(bank: Bank, flow: SinglePhaseFlow) -> Film:
    approach_reynolds = flow.reynolds * (1.0 - bank.diameter / bank.transverse_pitch)
    return crossflow_film(bank, flow, formulas.hilpert(approach_reynolds, flow.prandtl))


@Routine
def condensate_film(bank: Bank, flow: TwoPhaseFlow) -> Film:
    """Of a vapour that condenses from a gas: Nusselt's for one tube, with neither inundation nor shear."""
    return film_condensation.nusselt(flow.sat, bank.diameter, flow.wall_subcooling)


def _pitch_ratio(stream: StreamPoints, is_staggered: bool) -> Value:
    surface = stream.surface
    ratio = surface["transverse_pitch"] / surface["longitudinal_pitch"]
    return np.where(surface["is_staggered"] == is_staggered, ratio, np.nan)


_PITCH_RATIO = "the transverse over the longitudinal pitch"
VARIABLES = {
    "rows": Variable("the number of rows", units.NUMBER, lambda stream, _: stream.surface["rows"]),
    "staggered_pitch_ratio": Variable(_PITCH_RATIO, units.NUMBER, lambda s, _: _pitch_ratio(s, True)),
    "in_line_pitch_ratio": Variable(_PITCH_RATIO, units.NUMBER, lambda s, _: _pitch_ratio(s, False)),
}
# Kays and London's in-line bank falls away from the fits below the upper end, and their data stop at 1000.
_IN_LINE_TRANSITION = (100.0, 4000.0)
_STRONG_BUOYANCY = 0.8  # natural convection's film over the forced one; added as cubes, they make 15 % more
_MATERIAL_AREA = 0.05  # in one phase, as where condensate subcools


def _check_transition(stream: StreamPoints) -> Findings:
    span, (low, high) = stream.totals["one_phase"]["reynolds"], _IN_LINE_TRANSITION
    if not anywhere(is_within := (span["lowest"] < high) & (span["highest"] > low)):
        return
    yield Finding(
        ~stream.surface["is_staggered"] & is_within,
        "the in-line bank is in transition (Re is {:.0f}), where the film coefficient and the friction "
        "measured in air dip to less than half of the correlations'",
        np.maximum(span["lowest"], low),
    )


def _check_buoyancy(stream: StreamPoints) -> Findings:
    extremes = stream.totals["one_phase"]
    ratio = buoyancy.natural_over_crossflow(greater(extremes["lift"]["highest"], 0.0))
    acts = ("single_phase" in stream.correlations) & (extremes["area_share"] > _MATERIAL_AREA)
    yield Finding(
        acts & (ratio > _STRONG_BUOYANCY),
        "buoyancy is strong in this slow crossflow, and no method for a bank allows for it: natural "
        "convection alone would give up to about {:.1f} times the film coefficient, which probably reads low",
        ratio,
    )


def _check_friction(stream: StreamPoints) -> Findings:
    surface, span = stream.surface, stream.totals["one_phase"]["reynolds"]
    acts = (stream.totals["friction"] > 0) & (span["lowest"] <= span["highest"])
    across, along = (
        surface[name] / surface["diameter"] for name in ("transverse_pitch", "longitudinal_pitch")
    )
    closest = np.where(
        surface["is_staggered"], formulas.GADDIS_CLOSEST_STAGGERED, formulas.GADDIS_CLOSEST_IN_LINE
    )
    for label, lowest, highest, (low, high) in (
        ("Re", span["lowest"], span["highest"], formulas.GADDIS_REYNOLDS),
        ("the transverse pitch over the diameter", across, across, formulas.GADDIS_PITCHES),
        ("the longitudinal pitch over the diameter", along, along, (closest, formulas.GADDIS_PITCHES[1])),
        ("the number of rows", surface["rows"], surface["rows"], (formulas.GADDIS_LEAST_ROWS, inf)),
    ):
        heading = "the bank's friction, by Gaddis and Gnielinski, is out of its range"
        words = f"{label} is {{:.3g}}, {{}} {{:g}}"
        yield Finding(acts & (lowest < 0.999 * low), words, lowest, "below", low, heading=heading)
        yield Finding(acts & (highest > 1.001 * high), words, highest, "above", high, heading=heading)


FILM_CHECKS = (_check_transition, _check_buoyancy, check_outside_ducts)
CHECKS = (*FILM_CHECKS, _check_friction)
SINGLE_PHASE = (zukauskas, colburn, hilpert)
# An iteration may stray into two phases, though a solution may not stay there.
ONE_PHASE_ONLY = {"void_fraction": two_phase.homogeneous.routine}

BARE_BANK = SurfaceKind(
    "bare bank",
    Bank,
    {"single_phase": SINGLE_PHASE},
    {"friction": friction, "condensation": condensate_film, **ONE_PHASE_ONLY},
).checking(VARIABLES, *CHECKS)

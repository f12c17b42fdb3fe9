"""The outside of a bundle between segmental baffles."""

from math import exp, log, sqrt
from typing import Any, NamedTuple

import numpy as np

from hxsim import units
from hxsim.correlations import shell as formulas
from hxsim.correlations.hot_wall import TABOREK_GAS_EXPONENT, power_of
from hxsim.correlations.types import Film
from hxsim.inputs.fields import Value
from hxsim.jit import Routine, inline
from hxsim.records import fill
from hxsim.solver.passage import Passage
from hxsim.solver.surface import Drop, FrictionFlow, SinglePhaseFlow, reynolds_of
from hxsim.surfaces import bare_bank
from hxsim.surfaces.bundle import Bundle, bundle_kinds
from hxsim.surfaces.duct import gas_factor_by, liquid_ratio, viscosity_ratio
from hxsim.surfaces.findings import Variable
from hxsim.surfaces.kind import crossflow_film, drop_of, method
from hxsim.surfaces.solved import SolvedStream


class BaffledBundle(Bundle):
    is_kern: bool  # the section and the diameter are Kern's
    is_bell_delaware: bool
    baffle_count: float
    baffle_cut: float
    inlet_ratio: float  # end spacings over the central one
    outlet_ratio: float
    shell_diameter: float
    window_rows: float
    window_area_ratio: float  # window over crossflow area
    window_resistance: float  # to laminar flow
    bypass: float  # area over crossflow area, less what sealing strips close
    cut_factor: float  # Jc
    leakage_factor: float  # Jl
    leakage_drop_factor: float  # Rl


class Compartment(NamedTuple):
    """The space between two central baffles, in the terms of the Bell-Delaware method."""

    spacing: Value
    rows: Value  # between the baffles' tips
    window_rows: Value
    share_in_window: Value  # of the tubes, in one window
    window_diameter: Value  # hydraulic
    crossflow_area: Value
    window_area: Value
    bypass_area: Value
    shell_leak_area: Value
    tube_leak_area: Value
    has_window_tubes: bool = True


def describe(surface: Any, between: Compartment, sealing_strips: Value, abreast: int) -> Value:
    """Add the baffles to a bundle whose pitch and diameters are written. Gives one shell's flow area."""
    crossflow, leaks = between.crossflow_area, (between.shell_leak_area, between.tube_leak_area)
    gap = surface["pitch"] - surface["diameter"]
    fill(
        surface,
        rows=between.rows,
        window_rows=between.window_rows,
        window_area_ratio=between.window_area / crossflow,
        window_resistance=formulas.window_resistance(
            between.window_rows, gap, between.spacing, between.window_diameter
        ),
        bypass=formulas.open_bypass(between.bypass_area / crossflow, sealing_strips / between.rows),
        cut_factor=formulas.baffle_cut_factor(1 - 2 * between.share_in_window)
        if between.has_window_tubes
        else 1.0,
        leakage_factor=formulas.leakage_factor(*leaks, crossflow),
        leakage_drop_factor=formulas.leakage_drop_factor(*leaks, crossflow),
    )
    if surface["is_kern"][0]:
        crossflow = surface["shell_diameter"] * between.spacing * gap / surface["pitch"]
        surface["diameter"] = formulas.kern_equivalent_diameter(
            surface["diameter"], surface["pitch"], surface["layout"][0]
        )
    surface["section"] = crossflow * abreast
    return crossflow


@inline
def _correction_factors(shell: BaffledBundle, reynolds: float) -> tuple[float, float, float, float, float]:
    """Jc, Jl, Jb, Js and Jr."""
    jb = formulas.bypass_factors(reynolds, shell.bypass)[0]
    js = formulas.spacing_factors(reynolds, shell.baffle_count, shell.inlet_ratio, shell.outlet_ratio)[0]
    rows_crossed = (shell.rows + shell.window_rows) * (shell.baffle_count + 1.0)
    return shell.cut_factor, shell.leakage_factor, jb, js, formulas.laminar_factor(reynolds, rows_crossed)


@method(formulas.BELL_DELAWARE, is_bell_delaware=True)
def bell_delaware(shell: BaffledBundle, flow: SinglePhaseFlow) -> Film:
    j = formulas.taborek(flow.reynolds, shell.pitch / shell.tube_diameter, shell.layout)[0]
    ideal = j * flow.reynolds * exp(log(flow.prandtl) / 3.0 - 0.14 * log(liquid_ratio(flow)))
    ideal *= gas_factor_by(flow, TABOREK_GAS_EXPONENT)
    jc, jl, jb, js, jr = _correction_factors(shell, flow.reynolds)
    return crossflow_film(shell, flow, ideal * jc * jl * jb * js * jr)


@Routine
def bell_delaware_friction(shell: BaffledBundle, passage: Passage, flow: FrictionFlow) -> Drop:
    reynolds = reynolds_of(shell, flow.mass_flux, flow.viscosity)
    f = formulas.taborek(reynolds, shell.pitch / shell.tube_diameter, shell.layout)[1]
    f *= power_of(flow.wall_viscosity_ratio, 0.14)  # the windows take no such factor
    rb = formulas.bypass_factors(reynolds, shell.bypass)[1]
    rs = formulas.spacing_factors(reynolds, shell.baffle_count, shell.inlet_ratio, shell.outlet_ratio)[1]
    central_rows = (shell.baffle_count - 1.0) * shell.rows * shell.leakage_drop_factor
    end_rows = 2.0 * (shell.rows + shell.window_rows) * rs
    across = drop_of(shell, passage, 4.0 * f * rb * (central_rows + end_rows), flow).along
    window_flux = flow.mass_flux / sqrt(shell.window_area_ratio)
    window = formulas.window_drop(
        reynolds, window_flux, flow.density, flow.viscosity, shell.window_rows, shell.window_resistance
    )
    return Drop(across, shell.baffle_count * window * shell.leakage_drop_factor * passage.length)


@Routine
def kern_friction(shell: BaffledBundle, passage: Passage, flow: FrictionFlow) -> Drop:
    factor = formulas.kern_friction(reynolds_of(shell, flow.mass_flux, flow.viscosity))
    factor *= power_of(flow.wall_viscosity_ratio, 0.14)
    heads = factor * shell.shell_diameter * (shell.baffle_count + 1.0) / shell.diameter
    return drop_of(shell, passage, heads, flow)


@method(formulas.KERN, is_kern=True, friction=kern_friction)
def kern(shell: BaffledBundle, flow: SinglePhaseFlow) -> Film:
    return crossflow_film(
        shell, flow, formulas.kern_nusselt(flow.reynolds, flow.prandtl, viscosity_ratio(flow))
    )


def factors_table(stream: SolvedStream) -> dict[str, float] | None:
    """Bell-Delaware's factors, at the mean Reynolds number of the single-phase part of the shell."""
    shares = stream.profiles["area_share"] * ~stream.is_two_phase
    if not (stream.surface.is_bell_delaware and shares.any()) or stream.surface.fixed_coefficient:
        return None
    reynolds = float(np.average(stream["reynolds"], weights=shares))
    factors = map(float, _correction_factors(stream.surface, reynolds))
    return {"reynolds": reynolds} | dict(zip(("jc", "jl", "jb", "js", "jr"), factors, strict=True))


_VARIABLES = bare_bank.VARIABLES | {
    "baffle_cut": Variable("the baffle cut", units.NUMBER, lambda stream, _: stream.surface["baffle_cut"]),
}
_KINDS = bundle_kinds(
    "baffled shell",
    BaffledBundle,
    (bell_delaware, kern, *bare_bank.SINGLE_PHASE),
    bell_delaware_friction,
    has_windows=True,
)
KINDS = {build: kind.checking(_VARIABLES, *bare_bank.FILM_CHECKS) for build, kind in _KINDS.items()}

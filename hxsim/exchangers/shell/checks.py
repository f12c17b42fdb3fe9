"""The rules of good practice for a bundle."""

from collections.abc import Mapping

import numpy as np

from hxsim import units
from hxsim.exchangers.shell import tema
from hxsim.exchangers.shell.baffles import Baffles, Bundle
from hxsim.inputs.fields import Value
from hxsim.pointwise import lesser
from hxsim.surfaces.findings import Finding, Findings, Shown, StreamPoints

# The longest unsupported span of a steel tube, by its diameter, in m.
_SPAN_DIAMETERS, _SPANS = (0.019, 0.0254, 0.0317, 0.0381, 0.0508), (1.524, 1.880, 2.235, 2.540, 3.175)
_MOMENTUM_LIMIT, _CORROSIVE_MOMENTUM_LIMIT = 2250.0, 750.0  # rho v^2, in kg/m/s2
_LEAST_BAFFLED = 0.95  # of the length: a data sheet's spaces leave out the baffles' own thickness
_CLOSEST, _WIDEST = 0.1995, 1.005  # baffle spacings in shell diameters, with room for rounding
_USUAL_CUTS = {"segmental": (0.2, 0.45), "double-segmental": (0.15, 0.25), "no-tubes-in-window": (0.15, 0.3)}


def on_bundle(bundle: Bundle, usual: Value) -> Findings:
    ratio = bundle.pitch / bundle.tube_diameter
    yield Finding(ratio < 1.249, "The pitch is {:.2f} tube diameters; the usual least is 1.25", ratio)
    words = "The bundle is tight: such a shell usually holds {:.0f} tubes, not {:.0f}"
    yield Finding(bundle.count > usual + 0.5, words, usual, bundle.count)


def on_passes(smallest: Value) -> Findings:
    words = "The layout's smallest pass has {:.0f} % of the mean's tubes, but the passes are solved as equal"
    yield Finding(smallest < 0.8, words + "; give `tubes_per_pass`", 100 * smallest)


def on_baffles(stream: StreamPoints, bundle: Bundle, baffles: Baffles) -> Findings:
    least, most = _USUAL_CUTS[baffles.type]
    words = f"The baffle cut is {{:.0f}} %; the usual range is {100 * least:.0f} to {100 * most:.0f} %"
    yield Finding((baffles.cut < least) | (baffles.cut > most), words, 100 * baffles.cut)
    yield Finding(
        baffles.type == "double-segmental",
        "Bell-Delaware is applied to each half of the double-segmental flow; no measurement checks that",
    )
    count, spacing, inlet, outlet = baffles.spaces(bundle.length)
    covered = (count - 1) * spacing + inlet + outlet
    yield Finding(
        covered < _LEAST_BAFFLED * bundle.length,
        "The baffle spaces add up to {} of the tubes' {}, yet all the tubes are rated as between them, so "
        "the duty reads high; leave out the baffles' count or a spacing",
        Shown(covered, units.LENGTH),
        Shown(bundle.length, units.LENGTH),
    )
    central, end = spacing / bundle.shell_diameter, lesser(inlet, outlet) / bundle.shell_diameter
    yield Finding(
        central < _CLOSEST,
        "The baffles are {:.2f} of the shell's diameter apart; closer than a fifth, much of the flow leaks "
        "past them",
        central,
    )
    words = "A baffle space at an end is {:.2f} of the shell's diameter; the usual least is a fifth"
    yield Finding((end < _CLOSEST) & (central >= _CLOSEST), words, end)
    yield Finding(
        _has_one_phase(stream) & (central > _WIDEST),
        "The baffles are {:.2f} shell diameters apart; the usual most is 1. Beyond it the flow turns along "
        "the tubes, and the coefficient for crossflow reads low",
        central,
    )


def _has_one_phase(stream: StreamPoints) -> Value:
    return ("single_phase" in stream.correlations) & (stream.totals["one_phase"]["area_share"] > 0.25)


def on_end_spaces(nozzles: tuple[Value | None, Value | None], spaces: tuple[Value, ...]) -> Findings:
    """Both are those of the inlet and the outlet."""
    for end, bore, space in zip(("inlet", "outlet"), nozzles, spaces, strict=True):
        if bore is not None:
            yield Finding(
                bore > space * 1.001,
                f"The shell's {end} nozzle of {{}} is wider than its baffle space of {{}}, so it cannot be "
                f"built as shown; widen `baffles.{end}_spacing`",
                Shown(bore, units.SMALL_LENGTH),
                Shown(space, units.SMALL_LENGTH),
            )


def on_rear_head(rear_head: str, passes: int) -> Findings:
    yield Finding(
        tema.needs_even_passes(rear_head) and passes % 2 == 1,
        f"With an odd number of tube passes, a type {rear_head} floating head needs a nozzle through the "
        "shell's cover, with a bellows or a gland; the usual build has an even number",
    )


def longest_span(tube: Value) -> Value:
    return np.interp(tube, (0.0, *_SPAN_DIAMETERS), (0.0, *_SPANS))


def on_span(span: Value, tube: Value) -> Findings:
    limit = longest_span(tube)
    yield Finding(
        span > limit * 1.001,
        "The tubes' unsupported span is {}; the limit for steel tubes of this size is {}, and softer metals "
        "need less",
        Shown(span, units.LENGTH),
        Shown(limit, units.LENGTH),
    )


def on_clearances(stream: StreamPoints, dimensions: Mapping[str, Value]) -> Findings:
    """They dominate where Bell-Delaware's Jl and Jb together leave under 40 % of a single-phase film."""
    kept = stream.surface["leakage_factor"] * np.exp(-1.25 * stream.surface["bypass"])
    keys = ("baffles.shell_clearance", "baffles.tube_clearance", "bundle_clearance")
    yield Finding(
        _has_one_phase(stream) & (kept < 0.4),
        "Leakage and bypass dominate the shell: by Bell-Delaware they leave {:.0f} % of its coefficient. "
        "Check the clearances in use, as the defaults are those of process-size shells: "
        + ", ".join(f"{key} is {{}}" for key in keys),
        100 * kept,
        *(Shown(dimensions[f"exchanger.{key}"], units.SMALL_LENGTH) for key in keys),
    )


def momentum_limit(is_corrosive: bool) -> float:
    return _CORROSIVE_MOMENTUM_LIMIT if is_corrosive else _MOMENTUM_LIMIT


def on_inlet(stream: StreamPoints, is_corrosive: bool) -> Findings:
    quality, flow = stream.totals["inlet"]["quality"], stream.totals["mass_flow"]
    is_wet = (quality > 0.0) & (quality <= 1.0 + 1e-9)
    yield Finding(is_wet, "The shell's inlet is saturated or two-phase, so it needs an impingement plate")
    momentum = stream.surface["entry_loss"] * flow**2 / stream.job["density"]
    limit = momentum_limit(is_corrosive)
    words = "The shell's inlet momentum is {:.0f} kg/m/s2; above {:.0f} it needs an impingement plate"
    yield Finding(~is_wet & (momentum > limit), words, momentum, limit)

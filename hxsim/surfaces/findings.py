"""Warnings that are judged at every solved point at once, and put into words for one.

A check reads the solver's records by field name, as in `stream.totals["mach"]`, and yields findings. In a
sweep those records are arrays over the points, so a check uses `&`, `|` and numpy, not `and` and `if`.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from hxsim import units
from hxsim.correlations.types import Correlation, Saturation
from hxsim.inputs.fields import Value
from hxsim.properties.fluid import Fluid
from hxsim.surfaces.solved import SolvedStream

Segments = Callable[[SolvedStream], np.ndarray]


class Shown(NamedTuple):
    """A value to be written with its unit."""

    value: Value
    kind: units.Kind


class Finding:
    """`words` is a format for the `values`, and a sentence without its full stop.

    Findings with one `heading` share a sentence. `segments` picks the part of the stream at fault; a
    single run names that part in place of `{where}`.
    """

    def __init__(
        self, holds: Value, words: str, *values: Any, heading: str = "", segments: Segments | None = None
    ) -> None:
        self.holds, self.words, self.values = holds, words, values
        self.heading, self.segments = heading, segments

    def text(self, where: str) -> str:
        """For a finding about one point."""
        return self.words.format(*map(_written, self.values), where=where)


def _written(value: Any) -> Any:
    if isinstance(value, Shown):
        return units.display(float(_written(value.value)), value.kind)
    return value.item() if isinstance(value, np.ndarray) else value


Findings = Iterator[Finding]


class StreamPoints(NamedTuple):
    """One stream's records, at one point or at many."""

    name: str  # hot or cold
    job: Any
    surface: Any  # with its kind's own fields; None without a surface
    totals: Any
    fluid: Fluid
    correlations: Mapping[str, Correlation]  # by role; only those that act on this stream

    @property
    def sat(self) -> Saturation:
        """At the inlet's pressure, where the stream has two phases."""
        return Saturation._make(map(self.totals["saturation"].__getitem__, Saturation._fields))

    @property
    def has_two_phases(self) -> Value:
        return self.totals["two_phase"]["duty"] > 0

    def has_regime(self, *regimes: int) -> Value:
        seen = self.totals["one_phase"]["regimes"] | self.totals["two_phase"]["regimes"]
        return seen & _bits(regimes) != 0


@cache
def _bits(regimes: tuple[int, ...]) -> int:
    return sum(1 << regime for regime in regimes)


class Variable(NamedTuple):
    """What a correlation's range may be stated in."""

    label: str
    kind: units.Kind
    # From the stream and the extremes where the correlation acts: one value, or the lowest and the highest.
    of: Callable[[StreamPoints, Any], Value | tuple[Value, ...]]
    profile: str = ""  # that holds its local values


def strays(
    label: str,
    kind: units.Kind,
    span: Iterable[Value],
    limits: Iterable[float],
    acts: Value,
    heading: str,
    segments_beyond: Callable[[int, float], Segments] | None = None,
) -> Findings:
    """For the lowest and the highest value, whether it is beyond that end of a range."""
    for word, sign, worst, limit in zip(("below", "above"), (-1, 1), span, limits, strict=True):
        yield Finding(
            acts & (sign * worst > sign * limit + 1e-9 * abs(limit)),
            f"{label} is {{}}, {word} {{}}",
            Shown(worst, kind),
            Shown(limit, kind),
            heading=heading,
            segments=segments_beyond(sign, limit) if segments_beyond else None,
        )


class Points(NamedTuple):
    """Solved points, for a geometry to check."""

    jobs: Any
    totals: Any
    dimensions: Mapping[str, Value]
    streams: tuple[StreamPoints, StreamPoints]

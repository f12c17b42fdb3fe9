"""Standard shells, tube lengths and baffle spacings, and nozzles sized by momentum."""

from collections.abc import Collection, Hashable, Iterator
from itertools import product
from math import ceil, inf, isnan, pi
from typing import Any, NamedTuple

import numpy as np

from hxsim.errors import InputError
from hxsim.exchangers.base import side_named
from hxsim.exchangers.shell import checks, tema
from hxsim.exchangers.standard import Family, Flow, StandardSizes
from hxsim.records import Floats, zeros
from hxsim.solver.job import Job

_INCH, _FOOT = 0.0254, 0.3048
# The bores from 12 in, and the lengths, are the series of the `ht` library. Smaller shells are pipe.
_BORES = _INCH * np.array([6, 8, 10, *range(12, 22), *range(22, 60, 2), *range(60, 121, 3)])
_LENGTHS = _FOOT * np.array([8, 10, 12, 16, 20])
_NOZZLE_BORES = _INCH * np.array([1, 1.5, 2, 3, *range(4, 24, 2), *range(24, 121, 6)])
_WHOLE = {
    "tube_passes": (1, 2, 4, 6, 8),
    "shells_in_series": (1, 2, 3, 4),
    "shells_in_parallel": (1, 2, 3, 4),
}
_SPACINGS, _CLOSEST_BAFFLES = (0.2, 0.25, 0.3, 0.4, 0.5, 0.6, 0.8, 1.0), 2 * _INCH  # the former in bores
_SUPPORTS = (1.0, 0.7, 0.5, 0.35)  # of the longest span
_SLENDERNESS = (2.0, 15.0)  # length over bore
_WIDEST_NOZZLE = 0.6  # of the bore
# The most momentum in a nozzle, as a part of the stream's allowance and of its pressure.
_OF_ALLOWANCE, _OF_PRESSURE = 0.2, 0.05
_NOZZLES = ("shell_inlet", "shell_outlet", "tube_inlet", "tube_outlet")
_ENDS = ("inlet", "outlet")
_BESIDE_NOZZLE = 2 * _INCH  # in an end space, for the nozzle's wall and its weld
_LEAST_HEADS_ACROSS = 0.05  # between two baffles, whatever leaks past; the usual loss is 1 to 5


def _left_open(table: dict[str, Any]) -> dict[str, Any]:
    letter = str(table.get("tema_type") or "-" + str(table.get("shell_type", "E")))[1:2].upper()
    found = {"length": "16 ft", "tube_passes": 2, "shells_in_series": 1, "shells_in_parallel": 1}
    if not {"shell_diameter", "tube_count", "tubes_per_pass"} & table.keys():
        found["shell_diameter"] = "60 in"
    if letter == "K":
        del found["shells_in_series"]
    else:
        found["impingement_plate"] = False
    found = {key: value for key, value in (found | {"tube_counting": "layout"}).items() if key not in table}
    baffles, nozzles = table.get("baffles") or {}, table.get("nozzles") or {}
    if letter in ("X", "K") or table.get("unbaffled"):
        found |= {} if "support_spacing" in table else {"support_spacing": None}
    elif isinstance(baffles, dict) and not (baffles.get("spacing") or baffles.get("count")):
        found["baffles.spacing"] = "12 in"
        if letter in ("E", "F"):
            found |= {f"baffles.{end}_spacing": None for end in _ENDS if not baffles.get(f"{end}_spacing")}
    if isinstance(nozzles, dict):
        found |= {f"nozzles.{name}": None for name in _NOZZLES if not nozzles.get(name)}
    return found


def _nozzles(unit: Any, flows: tuple[Flow, Flow], abreast: int) -> dict[str, float]:
    """The least nominal size of each that keeps rho v^2 within its limits."""
    found, tube_side = {}, side_named(unit.tube_side)
    for name, (side, end) in zip(_NOZZLES, product((1 - tube_side, tube_side), (0, 1)), strict=True):
        flow = flows[side]
        limit = checks.momentum_limit(unit.is_corrosive and name == "shell_inlet")
        limit = min(limit, _OF_ALLOWANCE * flow.allowance, _OF_PRESSURE * flow.pressure)
        if not isnan(density := flow.densities[end]):
            least = (4 / pi * flow.mass_flow / abreast / (limit * density) ** 0.5) ** 0.5
            found[f"nozzles.{name}"] = float(next((bore for bore in _NOZZLE_BORES if bore >= least), inf))
    return found


def _rooms(unit: Any, paths: Collection[str], chosen: dict[str, float]) -> tuple[float, ...]:
    """The end spaces that the shell's nozzles need, where those spaces are to be chosen."""
    bores = (chosen.get(f"nozzles.shell_{end}") or getattr(unit.nozzles, f"shell_{end}") for end in _ENDS)
    return tuple(
        bore + _BESIDE_NOZZLE if bore and f"baffles.{end}_spacing" in paths else 0.0
        for end, bore in zip(_ENDS, bores, strict=True)
    )


def _spacings(
    unit: Any, paths: Collection[str], bore: float, length: float, rooms: tuple[float, ...]
) -> list[tuple[float, ...]]:
    """Of the baffles or supports, each with a whole number of them, from the widest: in the middle, at the
    inlet and at the outlet."""
    longest = float(checks.longest_span(unit.tube.outer_diameter))
    if "support_spacing" in paths:
        return sorted({(length / ceil(length / (share * longest)),) * 3 for share in _SUPPORTS}, reverse=True)
    if "baffles.spacing" not in paths:
        return [(inf,) * 3]
    baffles = unit.baffles
    given = baffles.inlet_spacing, baffles.outlet_spacing
    widest = longest / 2 if baffles.has_window_tubes else inf if unit.support_spacing else longest
    closest, widest = (
        max(_SPACINGS[0] * bore, _CLOSEST_BAFFLES),
        min(widest, _SPACINGS[-1] * bore * (1 + 1e-9)),
    )

    def nearest(free: float, wanted: float, least_spaces: int) -> float | None:
        fewest, most = max(ceil(free / widest), least_spaces), int(free / closest + 1e-9)
        return free / min(max(round(free / wanted), fewest), most) if most >= fewest else None

    found, free = set(), length - sum(end or 0.0 for end in given)
    for even in filter(None, {nearest(free, share * bore, 2) for share in _SPACINGS}):
        ends = [end or max(even, room) for end, room in zip(given, rooms, strict=True)]
        if max(rooms) <= even:
            found.add((even, *ends))
        elif sum(ends) < length and (central := nearest(length - sum(ends), even, 1)):
            found.add((central, *ends))
    return sorted(found, reverse=True)


class _Shell(NamedTuple):
    bore: float
    open_width: float
    area_per_length: float
    tube_heads: float  # the flux of 1 kg/s, squared, times the velocity heads that are certain to be lost


def _shells(unit: Any, paths: Collection[str], passes: int) -> list[_Shell]:
    shells, refusal = [], None
    single = {"tube_passes": passes, "shells_in_series": 1, "shells_in_parallel": 1}
    for bore in _BORES.tolist() if "shell_diameter" in paths else [unit.shell_diameter]:
        try:
            sized = unit.model_copy(update=single | {"shell_diameter": bore})
            found = sized.describe(zeros(Job, 1))
        except InputError as error:
            refusal = error
            continue
        bore, width = float(found["exchanger.shell_diameter"]), sized.bundle().open_width()
        section = (
            pi / 4 * found["exchanger.tube.inner_diameter"] ** 2 * found["exchanger.tube_count"] / passes
        )
        shells.append(_Shell(bore, width, found["area"] / unit.length, passes / section**2))
    if refusal and not shells:
        raise refusal
    return shells


def _bundles(unit: Any, paths: Collection[str], shells: list[_Shell], rooms: tuple[float, ...]) -> Floats:
    """A row for each single shell: bore, length, three spacings, area, `tube_heads`, and the like of that
    across the bundle."""
    rows = []
    is_free = "length" in paths and "shell_diameter" in paths
    is_crossed = "baffles.spacing" in paths and unit.shell_type == "E"
    for shell, length in product(shells, _LENGTHS.tolist() if "length" in paths else [unit.length]):
        if is_free and not _SLENDERNESS[0] <= length / shell.bore <= _SLENDERNESS[1] + 1e-9:
            continue
        for spacing, *ends in _spacings(unit, paths, shell.bore, length, rooms):
            across = 0.0
            if is_crossed:
                crossings = (length - sum(ends)) / spacing**3 + sum(end**-2 for end in ends)
                across = _LEAST_HEADS_ACROSS * crossings / shell.open_width**2
            area = shell.area_per_length * length
            rows.append((shell.bore, length, spacing, *ends, area, shell.tube_heads, across))
    return np.array(rows, float).reshape(-1, 8)


def _families(unit: Any, paths: Collection[str], flows: tuple[Flow, Flow]) -> Iterator[Family]:
    passes, series, parallel = (
        values if key in paths else [getattr(unit, key)] for key, values in _WHOLE.items()
    )
    if "tube_passes" in paths and tema.needs_even_passes(unit.sizing().rear_head):
        passes = [count for count in passes if count % 2 == 0]
    tube_side, shells, refusals = side_named(unit.tube_side), {}, []
    for count in passes:
        try:
            shells[count] = _shells(unit, paths, count)
        except InputError as error:
            refusals.append(error)
    if not shells:
        raise refusals[0]
    shared = {"tube_counting": "layout", "impingement_plate": flows[1 - tube_side].enters_saturated}
    bundles: dict[Hashable, Floats] = {}
    for count, in_series, abreast in product(shells, series, parallel):
        whole = dict(zip(_WHOLE, (count, in_series, abreast), strict=True))
        nozzles = {path: bore for path, bore in _nozzles(unit, flows, abreast).items() if path in paths}
        widest = max(nozzles.values(), default=0.0) / (_WIDEST_NOZZLE if "shell_diameter" in paths else 1.0)
        rooms = _rooms(unit, paths, nozzles)
        if (count, rooms) not in bundles:
            bundles[count, rooms] = _bundles(unit, paths, shells[count], rooms)
        rows = bundles[count, rooms]
        bore, length, spacing, inlet, outlet, area, *heads = rows[rows[:, 0] >= widest].T
        columns = {
            "shell_diameter": bore,
            "length": length,
            "baffles.spacing": spacing,
            "baffles.inlet_spacing": inlet,
            "baffles.outlet_spacing": outlet,
            "support_spacing": spacing,
        }
        hot, cold = (
            np.nan_to_num(in_series * own * (flow.mass_flow / abreast) ** 2 / (2 * max(flow.densities)))
            for flow, own in zip(flows, heads[::-1] if tube_side else heads, strict=True)
        )
        yield Family(
            {path: value for path, value in (whole | shared | nozzles).items() if path in paths},
            {path: values for path, values in columns.items() if path in paths},
            area * in_series * abreast,
            (hot, cold),
            is_single=in_series * abreast == 1,
        )


STANDARD_SIZES = StandardSizes(_left_open, _families)

"""A sweep's points: its axes, and any table of operating points."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from math import prod
from pathlib import Path
from typing import Any

import numpy as np

from hxsim.case.model import Case
from hxsim.case.paths import Marker, value_at
from hxsim.case.questions import SWEEP_SETTINGS, TARGET, check_point_count, input_marker, range_ends
from hxsim.errors import InputError
from hxsim.inputs.fields import Quantity, Section, Whole, require
from hxsim.simulation.variants import is_continuous
from hxsim.solver.mesh import SIDES
from hxsim.studies.design.series import runs_in_series
from hxsim.studies.service.inlets import shown_kinds, with_inputs
from hxsim.studies.sweep.columns import POINT, Series, kind_of, objects, read_points
from hxsim.units import Kind

Block = tuple[slice, ...]


@dataclass(frozen=True)
class Grid:
    case: Case
    sizes: dict[str, int]  # by axis
    inputs: dict[str, Series]  # by path
    notes: dict[str, Series]  # the table's lines, measurements and labels
    warnings: tuple[str, ...] = ()  # about the table

    @property
    def shape(self) -> tuple[int, ...]:
        return tuple(self.sizes.values())

    @property
    def settings(self) -> dict[str, Any]:
        return self.case.sweep or {}

    @property
    def has_bands(self) -> bool:
        return self.case.model.uncertainty or "model.uncertainty" in self.inputs

    @property
    def is_one_by_one(self) -> bool:
        """Whether each point needs Python between its solves."""
        asks_more = self.settings.get("profiles") or "model.tolerance" in self.inputs
        case = self._with_swept_keys
        case = case.without_questions() if self.has_design_series else case
        return bool(asks_more) or self.has_bands or not case.is_plain_rating

    @cached_property
    def has_design_series(self) -> bool:
        """Whether it has a design that many points can solve together."""
        in_design = (path for path in self.inputs if path.startswith("design."))
        return runs_in_series(self.case) and all(path.startswith(TARGET) for path in in_design)

    def is_column(self, path: str) -> bool:
        """Whether the input can differ between points that are solved together."""
        if self.is_one_by_one or not self.inputs[path].kind:
            return False
        return path.startswith(TARGET) or is_continuous(self.case, path)

    @property
    def has_check(self) -> bool:
        case = self._with_swept_keys
        return case.has_allowances or case.is_checked

    @cached_property
    def _with_swept_keys(self) -> Case:
        """The case, with a stand-in for each stream key that only the sweep gives."""
        swept = [path for path in self.inputs if path.startswith(SIDES) and path.count(".") == 1]
        return with_inputs(self.case, {path: 1.0 for path in swept if self.case[path] is None})

    @cached_property
    def shown_kinds(self) -> dict[str, Kind]:
        return shown_kinds(self.case)

    def places(self, block: Block) -> dict[str, np.ndarray]:
        """Each point's index on every axis, in the block's own flat order."""
        return {axis: index.ravel() for axis, index in zip(self.sizes, np.mgrid[block], strict=True)}


def blocks_of(shape: tuple[int, ...], most_points: int) -> Iterator[Block]:
    """Boxes that follow each other in the array's own order."""
    steps: list[int] = []
    room = most_points
    for size in reversed(shape):
        steps.insert(0, max(min(size, room), 1))
        room //= size
    for corner in product(*(range(0, size, step) for size, step in zip(shape, steps, strict=True))):
        yield tuple(
            slice(start, min(start + step, size))
            for start, step, size in zip(corner, steps, shape, strict=True)
        )


def table_path(case: Case) -> Path | None:
    """The table of operating points, which a case file names from its own folder."""
    if case.sweep is None or "table" not in case.sweep:
        return None
    return (Path(case.file).parent if case.file else Path()) / case.sweep["table"]


def grid_of(case: Case) -> Grid:
    if not case.sweep:
        raise InputError("the case has no [sweep] table", "sweep")
    warnings: list[str] = []
    inputs, notes = read_points(case, file, warnings) if (file := table_path(case)) else ({}, {})
    sizes = {POINT: len(notes[POINT].values)} if notes else {}
    for path, axis in case.sweep.items():
        if path not in SWEEP_SETTINGS:
            require(path not in inputs, f'sweep."{path}"', "is a column of the table too")
            inputs[path] = _axis(path, input_marker(case, path), axis)
            sizes[path] = len(inputs[path].values)
    require(bool(sizes), "sweep", "names no input to sweep, and no `table`")
    check_point_count(prod(sizes.values()))
    refuse_clashes(case, list(inputs), "sweep")
    for path, kind in shown_kinds(case).items():
        if path in inputs:
            inputs[path] = inputs[path]._replace(kind=kind)
    return Grid(case, sizes, inputs, notes, tuple(warnings))


def refuse_clashes(case: Case, paths: list[str], table: str) -> None:
    solved = case.design.solved_for if case.design else ()
    for path in paths:
        require(path not in solved, f'sweep."{path}"', "is solved for by the design, so it cannot be swept")
        above, _, name = path.rpartition(".")
        parent = None if path.startswith("design.") or not above else value_at(case, above)
        for group in parent.ALTERNATIVES if isinstance(parent, Section) else ():
            rivals = [
                f"{above}.{key}" for key in group if key != name and f"{above}.{key}" in (*paths, *solved)
            ]
            require(
                name not in group or not rivals,
                f'{table}."{path}"',
                f"over-specified: {' and '.join(rivals)} varies too",
            )


def _axis(path: str, marker: Marker, axis: Any) -> Series:
    kind = kind_of(marker)
    values: Any = axis
    if isinstance(axis, dict) and "values" in axis:
        values = axis["values"]
    elif isinstance(axis, dict):
        first, last = range_ends(marker, axis)
        values = (np.geomspace if axis["spacing"] == "log" else np.linspace)(first, last, axis["points"])
        values = np.rint(values).astype(int) if isinstance(marker, Whole) else values
        require(
            isinstance(marker, Quantity) or np.diff(values).all(),
            f'sweep."{path}"',
            "has more points than whole numbers",
        )
    elif isinstance(marker, Quantity):
        values = [marker.parse(value, from_file=True) for value in axis]
    if kind is not None and (
        isinstance(values, np.ndarray) or all(isinstance(item, int | float) for item in values)
    ):
        return Series(path, np.asarray(values, float if isinstance(marker, Quantity) else int), kind, marker)
    return Series(path, objects(axis), None, marker)

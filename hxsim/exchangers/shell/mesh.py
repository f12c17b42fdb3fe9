"""The meshes of TEMA shells.

The shell is cut into slices along its length. Each pass is one lane of cells, or several where the
shell stream meets its tubes at different states. In each slice the shell stream visits the lanes in turn.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from hxsim.errors import InputError
from hxsim.exchangers.lines import checkerboard, runs, snake, spans
from hxsim.records import Integers
from hxsim.solver.job import HOT
from hxsim.solver.mesh import INLETS, OUTLETS, Mesh, MeshBuilder
from hxsim.solver.state import COUNTER, PARALLEL

SHELL_TYPES = ("E", "F", "G", "H", "J", "X", "K")

# Where each branch of the shell stream enters and turns or leaves, in quarters of the length.
_BRANCHES = {"E": ((0, 4),), "J": ((2, 0), (2, 4)), "H": ((1, 0), (1, 2), (3, 2), (3, 4))}
_BRANCHES |= {"K": _BRANCHES["E"], "F": _BRANCHES["E"], "G": _BRANCHES["J"]}
_DIVIDED_LENGTHWISE = ("F", "G", "H")


class Layout(NamedTuple):
    shell_type: str
    tube_side: int
    pass_shares: tuple[float, ...]  # of the tubes, in the order that the tube stream meets them
    is_counter: bool  # see `tube_direction`
    shells: int
    is_shell_mixed: bool = False  # matters to the X shell only
    hot_slope: float = 0.0


def check_passes(shell_type: str, passes: int, shells: int) -> None:
    if shell_type in _DIVIDED_LENGTHWISE and passes % 2 and (passes > 1 or shell_type == "F"):
        allowed = "an even number of passes" + ("" if shell_type == "F" else ", or one")
        raise InputError(f"the long baffle of a type {shell_type} shell needs {allowed}", "tube_passes")
    if shell_type == "K" and shells > 1:
        raise InputError("a K shell holds one pool, so it cannot be in series", "shells_in_series")


@lru_cache(maxsize=16)
def shell_mesh(layout: Layout, slices: int) -> Mesh:
    """Shells in series, in overall counterflow. `slices` is rounded up to suit the shell's branches."""
    multiple = 2 if layout.shell_type == "X" else 2 * len(_BRANCHES[layout.shell_type])
    slices = -(-slices // multiple) * multiple
    lanes = _lanes_per_pass(layout, slices)
    builder = MeshBuilder(layout.shells * len(layout.pass_shares) * lanes * slices)
    shells = [_Shell(builder, layout, slices, lanes, number) for number in range(layout.shells)]
    for side, in_order in ((layout.tube_side, shells[::-1]), (1 - layout.tube_side, shells)):
        inlet = INLETS[side]
        for shell in in_order:
            outlet = OUTLETS[side] if shell is in_order[-1] else builder.add_node(side)
            (shell.lead_tubes if side == layout.tube_side else shell.lead_shell)(inlet, outlet)
            inlet = outlet
    return builder.build()


def _lanes_per_pass(layout: Layout, slices: int) -> int:
    if layout.shell_type == "X" and not layout.is_shell_mixed:
        return 2 * max(slices // (2 * len(layout.pass_shares)), 1)
    return 2 if layout.shell_type in _DIVIDED_LENGTHWISE and len(layout.pass_shares) == 1 else 1


def _with_return(slopes: np.ndarray, is_piped_back: bool) -> np.ndarray:
    """Shells in series stand side by side, so the pipe to the next one undoes a route's rise or fall."""
    return slopes - is_piped_back * slopes.sum() * (np.arange(len(slopes)) == len(slopes) - 1)


class _Shell:
    """One shell's cells, as a grid of lanes by slices. The shell stream enters at the first lane."""

    def __init__(self, builder: MeshBuilder, layout: Layout, slices: int, lanes: int, number: int) -> None:
        self.builder, self.layout, self.slices, self.number = builder, layout, slices, number
        passes = len(layout.pass_shares)
        meets_last_pass = layout.is_counter or layout.shell_type not in (*_DIVIDED_LENGTHWISE, "X")
        self.pass_of = np.repeat(np.arange(passes)[:: -1 if meets_last_pass else 1], lanes)
        # The first lane runs against the shell stream, or with it; the others alternate.
        self.is_forwards = (np.repeat(np.arange(passes), lanes) % 2 == 0) != layout.is_counter
        self.shares = np.array(layout.pass_shares)[self.pass_of] / lanes
        groups = self.pass_of + passes * (layout.shells - 1 - number)
        count = len(self.shares) * slices
        shares = np.repeat(self.shares, slices) / (slices * layout.shells)
        contacts = checkerboard(len(self.shares), slices)
        self.grid = builder.add_cells(count, shares, contacts, np.repeat(groups, slices)).reshape(-1, slices)
        builder.join(self.grid)
        hot_sets_out_forwards = layout.tube_side != HOT or self.is_forwards[self.pass_of == 0][0]
        self.slope = layout.hot_slope * (1.0 if hot_sets_out_forwards else -1.0)

    def lead_tubes(self, inlet: int, outlet: int) -> None:
        side, passes, slices = self.layout.tube_side, len(self.layout.pass_shares), self.slices
        first, last = np.arange(slices) == 0, np.arange(slices) == slices - 1
        for number in range(passes):
            header = outlet if number == passes - 1 else self.builder.add_node(side)
            is_piped_back = passes % 2 == 1 and number == passes - 1 and self.number > 0
            for lane in np.flatnonzero(self.pass_of == number):
                way = 1 if self.is_forwards[lane] else -1
                self.builder.route(
                    side,
                    self.grid[lane, ::way],
                    inlet,
                    header,
                    section=self.shares[lane],
                    length=1 / slices,
                    slope=_with_return(np.full(slices, way * self.slope), is_piped_back),
                    returns=last,
                    entries=first * (number == 0),
                    exits=last * (number == passes - 1),
                    **runs(np.arange(slices), slices),
                    **spans(slices, way > 0, self.number),
                )
            inlet = header

    def lead_shell(self, inlet: int, outlet: int) -> None:
        kind, every_lane = self.layout.shell_type, np.arange(len(self.grid))
        if kind == "X":
            routes = [snake(self.grid)] if self.layout.is_shell_mixed else self.grid.T
            for lane in routes:
                self._route(lane, inlet, outlet, 1 / len(routes), 1 / len(lane), np.ones(len(lane)))
            return
        for entry, turn in _BRANCHES[kind]:
            way = 1 if turn > entry else -1
            reach = np.arange(min(entry, turn) * self.slices // 4, max(entry, turn) * self.slices // 4)[::way]
            legs = [(every_lane, way)]
            if kind in _DIVIDED_LENGTHWISE:
                legs = list(zip(np.split(every_lane, 2), (way, -way), strict=True))
            cells, ways = [], []
            for lanes, leg_way in legs:
                block = self.grid[np.ix_(lanes, reach[:: leg_way * way])]
                is_against = self.is_forwards[lanes, None] != (leg_way > 0)
                self.builder.set_contact(block, np.where(is_against, COUNTER, PARALLEL))
                cells.append(snake(block.T))
                ways.append(np.full(block.size, leg_way))
            length = 1 / (self.slices * len(legs[0][0]))
            self._route(np.concatenate(cells), inlet, outlet, 1 / len(legs), length, np.concatenate(ways))

    def _route(
        self, cells: Integers, inlet: int, outlet: int, section: float, length: float, ways: np.ndarray
    ) -> None:
        lane, place = np.divmod(cells - self.grid[0, 0], self.slices)
        if self.layout.shell_type == "X":  # a crossing has no direction of its own: take the tubes'
            is_along = checkerboard(*self.grid.shape)[cells - self.grid[0, 0]] == PARALLEL
            ways = np.where(self.is_forwards[lane] == is_along, 1, -1)
        slopes = ways * self.slope * (self.layout.shell_type != "X")
        middle = self.number + (place + 0.5) / self.slices
        self.builder.route(
            1 - self.layout.tube_side,
            cells,
            inlet,
            outlet,
            section=section,
            length=length,
            slope=_with_return(slopes, self.number < self.layout.shells - 1),
            entries=cells == cells[0],
            exits=cells == cells[-1],
            exposure=1 / (self.grid.size * self.layout.shells),
            start=middle - 0.5 * ways / self.slices,
            end=middle + 0.5 * ways / self.slices,
        )

"""The keys that say how two streams pass through a shell, shared by real and generic shells."""

from typing import Annotated, ClassVar

from hxsim import analytic
from hxsim.exchangers.base import Exchanger, side_named
from hxsim.exchangers.closed_form import ClosedForm
from hxsim.exchangers.shell.mesh import SHELL_TYPES, Layout, shell_mesh
from hxsim.inputs.fields import Choice, Whole
from hxsim.solver.mesh import Mesh


class ShellFlow(Exchanger):
    TABLES: ClassVar[tuple[str, ...]] = ("passes",)

    shell_type: Annotated[str, Choice(SHELL_TYPES)] = "E"
    """The TEMA letter. K is a boiling pool: a kettle, or a flooded evaporator."""
    tube_passes: Annotated[int, Whole(1, 8)] = 1
    """In each shell."""
    tube_direction: Annotated[str, Choice(("counter", "parallel"))] = "counter"
    """The nozzles' orientation: the last pass runs against the shell stream, or with it. In F, G, H and X
    shells, that stream enters at the last pass, or at the first."""
    shells_in_series: Annotated[int, Whole(1, 20)] = 1
    """Joined in overall counterflow."""

    def default_slices(self, tube_side: str, changes_phase: tuple[bool, bool]) -> int:
        """A shell stream that changes phase is near one temperature, so it needs fewer; a condensing
        one, whose film depends least on the heat flux, the fewest."""
        if self.shell_type == "K":
            return max(96 // self.tube_passes, 40)
        if self.shell_type == "X":
            return 40 if any(changes_phase) else 84
        if changes_phase[1 - side_named(tube_side)]:
            return 20 if self.tube_passes > 2 and tube_side == "cold" else 48
        return 136 if self.tube_passes < 3 else 112

    def shell_mesh(
        self,
        slices: int,
        tube_side: str,
        shares: tuple[float, ...],
        changes_phase: tuple[bool, bool],
        slope: float,
    ) -> Mesh:
        side = side_named(tube_side)
        # Vapour finds its way to whichever tubes are coldest, so it cannot be held in lanes.
        is_mixed = self.shell_type == "X" and changes_phase[1 - side]
        is_counter = self.tube_direction == "counter"
        return shell_mesh(
            Layout(self.shell_type, side, shares, is_counter, self.shells_in_series, is_mixed, slope), slices
        )

    def has_opposed_passes(self) -> bool:
        return self.tube_passes > 1 and self.shell_type != "K"  # whose pool has one temperature

    def shell_closed_form(self, tube_side: str) -> ClosedForm:
        side = 1 - side_named(tube_side)
        letter, passes, units = self.shell_type, self.tube_passes, self.shells_in_series
        turned = "-parallel" * (self.tube_direction == "parallel")
        if letter == "F" and not turned:
            letter, passes, units = "E", passes // 2, 2 * units
        if letter == "K":  # against a pool at one temperature, every arrangement is the same
            return ClosedForm("counterflow")
        if letter == "X":
            return ClosedForm("crossflow", side, units if turned else units * passes)
        if letter == "E" and passes % 2 == 0:
            return ClosedForm(f"E-1-{passes}", side, units)
        names = [f"{letter}-1-{count}{suffix}" for count in range(passes, 0, -1) for suffix in (turned, "")]
        return ClosedForm(
            next((name for name in names if name in analytic.STREAM_ARRANGEMENTS), "parallel"), side, units
        )

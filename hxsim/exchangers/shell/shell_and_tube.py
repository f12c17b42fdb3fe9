"""A bundle of plain or low-fin tubes in a TEMA shell."""

from functools import reduce
from math import inf, nan, pi
from typing import Any

import numpy as np

from hxsim import units
from hxsim.correlations.vibration import ONE_END_CLAMPED, PINNED
from hxsim.exchangers.base import (
    NO_ROOM,
    Dimensions,
    Drawing,
    Skin,
    add_tube_ends,
    fill_nozzles,
    first_slope,
    side_named,
)
from hxsim.exchangers.closed_form import ClosedForm
from hxsim.exchangers.course import Course
from hxsim.exchangers.outcome import Outcome, passes_table
from hxsim.exchangers.shell import checks, vibration
from hxsim.exchangers.shell.baffles import CROSS_PITCH, ROW_PITCH, Bundle
from hxsim.exchangers.shell.course import shell_course
from hxsim.exchangers.shell.keys import ShellAndTubeKeys
from hxsim.exchangers.shell.sizing import Sizing, envelope_of
from hxsim.exchangers.shell.standard import STANDARD_SIZES
from hxsim.exchangers.standard import StandardSizes
from hxsim.exchangers.thermosiphon import Loop
from hxsim.exchangers.tube_velocity import on_slow_tubes
from hxsim.inputs.fields import Value, require
from hxsim.records import Records, fill
from hxsim.solver.job import COLD, HOT, Job
from hxsim.solver.mesh import SIDES, Mesh
from hxsim.surfaces import baffled_shell, open_shell, unbaffled_shell
from hxsim.surfaces.bundle import Build, describe_pool
from hxsim.surfaces.findings import Findings, Points
from hxsim.surfaces.kind import SurfaceKind
from hxsim.surfaces.solved import Profiles
from hxsim.surfaces.two_phase import describe_bends

# Velocity heads for each pass: 0.5 to enter the tubes, 1 to leave them and 1 to turn in a header. Two
# passes of U tubes enter, leave and turn once, and lose 0.5 in their bend.
_STRAIGHT_HEADS, _U_TUBE_HEADS = 2.5, 1.5
_USUAL_LANE_DEPTH = 20  # rows

_SHELL_NOZZLES = {"J": (1, 2), "H": (2, 2)}  # inlets and outlets


class ShellAndTube(ShellAndTubeKeys):
    TABLES = ("passes", "bell_delaware")
    TAKES_LOOP = True
    DERIVED = {
        "tube_count": units.NUMBER,
        "shell_diameter": units.SMALL_LENGTH,
        "tube.inner_diameter": units.SMALL_LENGTH,
        "pitch": units.SMALL_LENGTH,
        "bundle_diameter": units.SMALL_LENGTH,
        "baffles.count": units.NUMBER,
        "baffles.spacing": units.SMALL_LENGTH,
        "baffles.inlet_spacing": units.SMALL_LENGTH,
        "baffles.outlet_spacing": units.SMALL_LENGTH,
        "baffles.shell_clearance": units.SMALL_LENGTH,
        "baffles.tube_clearance": units.SMALL_LENGTH,
        "bundle_clearance": units.SMALL_LENGTH,
        "leakage_fraction": units.NUMBER,
        "bypass_fraction": units.NUMBER,
        "crossflow_area": units.AREA,
        "window_area": units.AREA,
        **vibration.FIGURES,
    }

    def loop(self) -> Loop | None:
        return Loop(self.thermosiphon, self.length, self.shells_in_parallel) if self.thermosiphon else None

    def pool_side(self) -> int | None:
        return 1 - side_named(self.tube_side) if self.shell_type == "K" else None

    @classmethod
    def standard_sizes(cls) -> StandardSizes:
        return STANDARD_SIZES

    def surface(self, side: int) -> SurfaceKind:
        is_vertical = self.orientation == "vertical"
        if side == side_named(self.tube_side):
            return self.tube.inside(is_vertical)
        module = baffled_shell if self.baffles else unbaffled_shell if self.unbaffled else open_shell
        return module.KINDS[Build(is_vertical, self.fins is not None, side == HOT)]

    def _root_diameter(self) -> Value:
        return self.fins.root_diameter(self.tube.outer_diameter) if self.fins else self.tube.outer_diameter

    def axial_conductance(self) -> tuple[Value, ...]:
        root = self._root_diameter()
        tubes = self.bundle().count * self.shells_in_series * self.shells_in_parallel
        return (self.tube.axial_conductance(root, self.length, tubes),)

    def sizing(self) -> Sizing:
        tube = self.tube.outer_diameter
        pitch = 1.25 * tube if self.pitch is None else self.pitch
        require(pitch > tube, "exchanger.pitch", "must exceed the tubes' outer diameter")
        empty_cut = self.baffles.cut if self.baffles and not self.baffles.has_window_tubes else 0.0
        rear_head = (self.tema_type or "")[2:]
        return Sizing(self.layout, self.tube_passes, pitch, tube, rear_head, self.bundle_clearance, empty_cut)

    def bundle(self) -> Bundle:
        sizing = self.sizing()
        size = sizing.laid_out if self.tube_counting == "layout" else sizing.estimated
        count, diameter = size(
            sum(self.tubes_per_pass) if self.tubes_per_pass else self.tube_count, self.shell_diameter
        )
        pitch, tube, clearance = sizing.pitch, sizing.tube, sizing.clearance(diameter)
        require(diameter - clearance > tube, "exchanger.shell_diameter", "leaves no room for a bundle")
        blocking = self.fins.blocking_diameter(tube) if self.fins else tube
        return Bundle(diameter, diameter - clearance, count, self.length, pitch, self.layout, tube, blocking)

    def heads_per_fanning(self, side: int, surface: Any, diameter: Value) -> Value:
        shells = 1 if side == side_named(self.tube_side) else self.shells_in_series
        return super().heads_per_fanning(side, surface, diameter) / shells

    def describe(self, jobs: Records[Job]) -> Dimensions:
        bundle, side = self.bundle(), side_named(self.tube_side)
        inside, outside = (self.surface(own).columns(jobs, own) for own in (side, 1 - side))
        abreast = self.shells_in_parallel
        tubes = bundle.count * self.shells_in_series * abreast
        root = self._root_diameter()
        self.tube.fill_inside(inside, root, self.length, tubes, bundle.count * abreast)
        heads = _U_TUBE_HEADS if self.u_tubes else _STRAIGHT_HEADS * (self.tube_passes > 1)
        inside["return_heads"] = heads if self.return_loss is None else self.return_loss
        if self.u_tubes:  # two passes share a bend, whose mean radius is at the centroid of half the shell
            describe_bends(inside, 2 * bundle.shell_diameter / (3 * pi), 0.5)
        perimeter = self.fins.describe(outside, self.tube) if self.fins else pi * bundle.tube_diameter
        area = perimeter * self.length * tubes
        self._describe_outside(outside, bundle, area)
        derived: Dimensions = {
            f"exchanger.{name}": nan for name in self.DERIVED if name not in vibration.FIGURES
        }
        if self.baffles:
            derived |= self.baffles.describe(outside, bundle, abreast)
        for name, bore in self.nozzles:
            require(
                bore is None or bore <= bundle.shell_diameter,
                f"exchanger.nozzles.{name}",
                "is wider than the shell",
            )
        bores = [self.nozzles.tube_inlet, self.nozzles.tube_outlet]
        if self.thermosiphon:
            pipes = self.thermosiphon.inlet_pipe, self.thermosiphon.outlet_pipe
            bores = [pipe.diameter if bore is None else bore for bore, pipe in zip(bores, pipes, strict=True)]
        fill_nozzles(inside, bores[0], bores[1], (abreast, abreast))
        if self.tube_passes == 1 and self.return_loss is None:
            add_tube_ends(inside)
        inlets, outlets = (abreast * count for count in _SHELL_NOZZLES.get(self.shell_type, (1, 1)))
        fill_nozzles(outside, self.nozzles.shell_inlet, self.nozzles.shell_outlet, (inlets, outlets))
        jobs["wall_resistance"] = self.tube.wall_resistance(root, self.length * tubes)
        return derived | {
            "area": area,
            "length": self.length,
            "exchanger.tube_count": bundle.count,
            "exchanger.shell_diameter": bundle.shell_diameter,
            "exchanger.tube.inner_diameter": self.tube.bore(root),
            "exchanger.pitch": bundle.pitch,
            "exchanger.bundle_diameter": bundle.diameter,
            "exchanger.bundle_clearance": bundle.shell_diameter - bundle.diameter,
        }

    def _describe_outside(self, surface: Any, bundle: Bundle, area: Value) -> None:
        """As a bank that the stream crosses once. Baffles then change the section and the rows."""
        abreast, row_pitch = self.shells_in_parallel, ROW_PITCH[self.layout] * bundle.pitch
        envelope = np.minimum(bundle.diameter, envelope_of(bundle))
        free_section = pi / 4 * (bundle.shell_diameter**2 - bundle.count * bundle.blocking_diameter**2)
        fill(
            surface,
            area=area,
            section=bundle.open_width() * self.length * abreast,
            length=self.length,
            volume=free_section * self.length * self.shells_in_series * abreast,
            diameter=bundle.blocking_diameter,
            tube_diameter=bundle.tube_diameter,
            is_staggered=self.layout != 90,
            layout=self.layout,
            pitch=bundle.pitch,
            transverse_pitch=CROSS_PITCH[self.layout] * bundle.pitch,
            longitudinal_pitch=row_pitch,
            rows=np.maximum(bundle.count * CROSS_PITCH[self.layout] * bundle.pitch / envelope, 1.0),
            column=np.sqrt(bundle.count) if self.tubes_per_column is None else self.tubes_per_column,
            wetted_perimeter=area / (self.length * self.shells_in_series),
        )
        if self.unbaffled:
            wetted = pi * (bundle.count * bundle.tube_diameter + bundle.shell_diameter)
            fill(surface, section=free_section * abreast, diameter=4 * free_section / wetted)
        if self.steam_lanes:
            self._open_lanes(surface)
        describe_pool(surface, envelope, bundle.tube_diameter, bundle.pitch, bundle.count, self.layout)

    def _open_lanes(self, surface: Any) -> None:
        """The lanes unfold the bundle into a bank that is shallow and as much wider."""
        depth = np.minimum(self.lane_depth or _USUAL_LANE_DEPTH, surface["rows"])
        surface["section"] *= surface["rows"] / depth
        surface["rows"] = depth
        if self.tubes_per_column is None:
            surface["column"] = np.minimum(depth, surface["column"])

    def choking_remedy(self, side: int) -> str:
        is_solid = self.shell_type == "X" and not self.steam_lanes and side != side_named(self.tube_side)
        return "a surface condenser has lanes through its bundle: set exchanger.steam_lanes = true" * is_solid

    def default_cells(self, changes_phase: tuple[bool, bool]) -> int:
        return self.default_slices(self.tube_side, changes_phase)

    def mesh(self, cells: int, changes_phase: tuple[bool, bool]) -> Mesh:
        counts = self.tubes_per_pass or (1,) * self.tube_passes
        shares = tuple(count / sum(counts) for count in counts)
        return self.shell_mesh(
            cells, self.tube_side, shares, changes_phase, first_slope(self.orientation, self.hot_flow)
        )

    def closed_form(self) -> ClosedForm:
        return self.shell_closed_form(self.tube_side)

    def course(self, profiles: Profiles, length: float) -> Course:
        return shell_course(profiles, self, length)

    def drawing(self) -> Drawing | None:
        if self.steam_lanes or not (self.tema_type or self.tube_counting == "layout"):
            return None
        from hxsim.exchangers.shell.layout_view import layout_view

        return layout_view(self.sizing(), self.bundle(), self.baffles, is_small=False)

    def sketch(self) -> Drawing | None:
        if self.steam_lanes:
            return None
        from hxsim.exchangers.shell.layout_view import layout_view

        return layout_view(self.sizing(), self.bundle(), self.baffles, is_small=True)

    def table(self, name: str, outcome: Outcome) -> Any:
        side = side_named(self.tube_side)
        if name == "passes":
            return passes_table(outcome, side)
        return baffled_shell.factors_table(outcome.streams[1 - side]) if self.baffles else None

    def skin(self, dimensions: Dimensions) -> Skin:
        diameter = dimensions["exchanger.shell_diameter"] + 2 * self.shell_thickness
        length = self.length * self.shells_in_series * self.shells_in_parallel
        return Skin(
            1 - side_named(self.tube_side), diameter, length, self.length * (self.orientation == "vertical")
        )

    def _spans(self) -> list[vibration.Span]:
        """Without baffles or a stated spacing, supports are taken to be as far apart as TEMA allows."""
        supports = self.support_spacing
        if not self.baffles:
            supports = checks.longest_span(self.tube.outer_diameter) if supports is None else supports
            return [vibration.Span(np.minimum(supports, self.length), PINNED)]
        spans = self.baffles.unsupported_spans(self.length)
        if supports is not None:
            return [vibration.Span(np.minimum(span, supports), PINNED, spans[0] / span) for span in spans]
        held = (PINNED, ONE_END_CLAMPED, PINNED if self.u_tubes else ONE_END_CLAMPED)
        return [vibration.Span(span, ends, spans[0] / span) for span, ends in zip(spans, held, strict=True)]

    def figures(self, jobs: Any, totals: Any) -> Dimensions:
        if self.unbaffled or self.shell_type == "K":  # no crossflow is known
            return {f"exchanger.{name}": nan for name in vibration.FIGURES}
        bundle, outer = self.bundle(), SIDES[1 - side_named(self.tube_side)]
        root = self._root_diameter()
        streams = jobs[self.tube_side], jobs[outer], totals[outer]
        with np.errstate(all="ignore"):
            return vibration.screen(bundle, self.tube, root, self._spans(), *streams)

    def notes(self) -> list[str]:
        if self.tube_counting == "layout" or self.steam_lanes or not (self.tube_count or self.tubes_per_pass):
            return []
        bundle = self.bundle()
        room = float(self.sizing().tubesheet(bundle.shell_diameter).tube_count())
        remedy = 'with tube_counting = "layout" and no shell_diameter, the shell is sized to hold them'
        return [f"{NO_ROOM} {room:.0f} of its {bundle.count:.0f} tubes; {remedy}."] * bool(
            room < bundle.count
        )

    def objections(self, points: Points) -> Findings:
        yield from super().objections(points)
        longest = reduce(np.maximum, (span.length for span in self._spans()))
        yield from checks.on_span(longest, self.tube.outer_diameter)
        assumptions = ["steel tubes"] * (not self.tube.has_known_stiffness)
        assumptions += ["the widest `support_spacing`"] * (not self.baffles and self.support_spacing is None)
        yield from vibration.objections(self.figures(points.jobs, points.totals), assumptions)
        if loop := self.loop():
            yield from loop.objections(points.streams[COLD])

    def checks(self, points: Points) -> Findings:
        side, bundle = side_named(self.tube_side), self.bundle()
        sizing, is_exact = self.sizing(), self.tube_counting == "layout"
        yield from checks.on_bundle(bundle, inf if is_exact else sizing.usual_count(bundle.shell_diameter))
        if is_exact and not self.tubes_per_pass:
            yield from checks.on_passes(sizing.tubesheet(bundle.shell_diameter).smallest_pass())
        yield from self.objections(points)
        yield from on_slow_tubes(points.streams[side])
        if loop := self.loop():
            yield from loop.checks(points.streams[COLD])
        yield from checks.on_rear_head(sizing.rear_head, self.tube_passes)
        if self.baffles and self.has_end_nozzles:
            nozzles = self.nozzles.shell_inlet, self.nozzles.shell_outlet
            yield from checks.on_end_spaces(nozzles, self.baffles.spaces(self.length)[2:])
        if self.baffles:
            yield from checks.on_baffles(points.streams[1 - side], bundle, self.baffles)
            yield from checks.on_clearances(points.streams[1 - side], points.dimensions)
        if not self.impingement_plate and self.shell_type != "K":
            yield from checks.on_inlet(points.streams[1 - side], self.is_corrosive)

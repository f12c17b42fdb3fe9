"""Rows of bare or finned tubes, crossed by air or another single-phase stream."""

from functools import lru_cache
from math import nan, pi
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import Discriminator, Field, Tag, model_validator

from hxsim import analytic, units
from hxsim.exchangers.base import Dimensions, Drawing, Exchanger, add_tube_ends, side_named
from hxsim.exchangers.closed_form import ClosedForm
from hxsim.exchangers.coil import tables
from hxsim.exchangers.coil.circuits import INLET, Branch, Circuit, branches, header_passes
from hxsim.exchangers.coil.course import coil_course
from hxsim.exchangers.coil.distributor import Distributor
from hxsim.exchangers.coil.fins import Bank, CoilFins, wet_fins
from hxsim.exchangers.coil.mesh import coil_mesh
from hxsim.exchangers.course import Course
from hxsim.exchangers.outcome import Outcome, Row
from hxsim.exchangers.tube import Tube
from hxsim.inputs.fields import (
    Choice,
    Count,
    Factor,
    Heads,
    Length,
    Quantity,
    SideName,
    Size,
    Value,
    Whole,
    require,
)
from hxsim.records import Records, fill
from hxsim.solver.job import Job
from hxsim.solver.mesh import SIDES, Mesh, check_cell_count
from hxsim.surfaces import bare_bank, feeder, finned_bank
from hxsim.surfaces.findings import Finding, Findings, Points
from hxsim.surfaces.kind import SurfaceKind
from hxsim.surfaces.solved import Profiles
from hxsim.surfaces.two_phase import describe_bends

_CELLS_ALONG_A_CIRCUIT, _USUAL_CELL_LIMIT = 48, 4000

_BEND_HEADS, _HEADER_HEADS = 0.6, 2.5

_branches = lru_cache(maxsize=32)(branches)
_header_passes = lru_cache(maxsize=32)(header_passes)


def _circuits_form(value: Any) -> str:
    return "<listed>" if isinstance(value, list | tuple) else "<counted>"


class Coil(Exchanger):
    ALTERNATIVES = (("circuits", "tube_passes"),)
    DERIVED = {
        "tube.inner_diameter": units.SMALL_LENGTH,
        "tube_count": units.NUMBER,
        "face_area": units.AREA,
        "narrowest_area": units.AREA,
        "hydraulic_diameter": units.SMALL_LENGTH,
        "fin_area": units.AREA,
        "bare_area": units.AREA,
        "return_loss": units.NUMBER,
        "bare_u": units.FILM_COEFFICIENT,
        "fan_power": units.POWER,
    }
    GROUP = "circuit"
    TABLES = ("circuits", "tubes")

    type: Literal["coil"]
    tube_side: SideName
    length: Length
    """The finned length of one tube."""
    rows: Annotated[int, Whole(1, 100)]
    tubes_per_row: Annotated[int, Whole(1, 1000)]
    circuits: (
        Annotated[
            Annotated[Count, Tag("<counted>")]
            | Annotated[tuple[Circuit, ...], Field(min_length=1), Tag("<listed>")],
            Discriminator(_circuits_form),
        ]
        | None
    ) = None
    """A count, or a list of circuits: each a list of tubes, or a table with `tubes`, `from` and `to`."""
    tube_passes: Annotated[int, Whole(1, 100)] | None = None
    """In place of `circuits`: passes between headers in which the stream mixes, as in an air cooler."""
    arrangement: Annotated[str, Choice(("cross-counter", "cross-parallel", "cross"))] = "cross-counter"
    """How a count of circuits or passes is laid out."""
    circuit_shares: tuple[Factor, ...] | None = None
    """Fixes each circuit's relative flow. Without it, their pressure drops agree."""
    distributor: Distributor | None = None
    """Feeder tubes before the circuits. The stream's inlet is then that of the distributor."""
    layout: Annotated[str, Choice(("staggered", "in-line"))] = "staggered"
    transverse_pitch: Size
    longitudinal_pitch: Size
    tube: Tube
    fins: CoilFins | None = None
    velocity_profile: Annotated[tuple[Factor, ...], Field(min_length=1)] = (1.0,)
    """Relative face velocities in equal bands, from the top."""
    return_loss: Heads | None = None
    """Velocity heads lost in each return; by default 0.6 in a bend and 2.5 in a header."""
    fan_efficiency: Annotated[float, Quantity(units.NUMBER, highest=1.0)] | None = None
    """Of fan and drive, on static pressure. It gives `fan_power`, for a fan in the inlet air."""

    @model_validator(mode="after")
    def _check_circuits(self) -> Self:
        self.need("circuits", "tube_passes")
        require(not (self.tube_passes and self.circuit_shares), "circuit_shares", "need `circuits`")
        return self

    def branches(self) -> tuple[Branch, ...]:
        check_cell_count(self.rows * self.tubes_per_row)
        if self.tube_passes:
            return _header_passes(self.tube_passes, self.arrangement, self.rows, self.tubes_per_row)
        return _branches(self.circuits, self.circuit_shares, self.arrangement, self.rows, self.tubes_per_row)

    def crossing_side(self) -> int:
        return 1 - side_named(self.tube_side)

    def face_area(self) -> Value:
        return self.length * self.tubes_per_row * self.transverse_pitch

    def surface(self, side: int) -> SurfaceKind:
        if side != self.crossing_side():
            return feeder.fed(self.tube.inside(False)) if self.distributor else self.tube.inside(False)
        return finned_bank.KINDS[self.fins.type] if self.fins else bare_bank.BARE_BANK

    def describe(self, jobs: Records[Job]) -> Dimensions:
        self.branches()
        outer, count = self.tube.outer_diameter, self.rows * self.tubes_per_row
        side = side_named(self.tube_side)
        inside, outside = (self.surface(own).columns(jobs, own) for own in (side, 1 - side))
        self.tube.fill_inside(inside, outer, self.length, count, 1)
        heads = _HEADER_HEADS if self.tube_passes else _BEND_HEADS
        inside["return_heads"] = heads = heads if self.return_loss is None else self.return_loss
        if self.tube_passes:
            add_tube_ends(inside)
        else:
            describe_bends(inside, self.transverse_pitch / 2)
        if fed := self.distributor:
            require(self.tube_passes is None, "exchanger.distributor", "feeds `circuits`, not `tube_passes`")
            feeder.describe(inside, fed.feeder_diameter, fed.feeder_length, fed.end_loss)
        bank = Bank(
            outer, self.transverse_pitch, self.longitudinal_pitch, self.rows, self.layout == "staggered"
        )
        bank.require_room(outer, "the tube's diameter")
        root, perimeter, gap = outer, pi * outer, bank.gap(outer)
        if self.fins:
            root, perimeter, gap = self.fins.describe(outside, bank)
        area, narrowest = perimeter * self.length * count, gap * self.length * self.tubes_per_row
        free_volume = (
            (self.transverse_pitch * self.longitudinal_pitch - pi / 4 * root**2) * self.length * count
        )
        fill(
            outside,
            area=area,
            section=narrowest,
            volume=free_volume,
            diameter=root,
            is_staggered=bank.is_staggered,
            transverse_pitch=self.transverse_pitch,
            longitudinal_pitch=self.longitudinal_pitch,
            rows=self.rows,
        )
        jobs["wall_resistance"] = self.tube.wall_resistance(outer, self.length * count)
        if self.fins and self.fins.contact_conductance is not None:
            jobs["wall_resistance"] += 1 / (self.fins.contact_conductance * pi * outer * self.length * count)
        return {
            "area": area,
            "length": self.length,
            "exchanger.tube.inner_diameter": self.tube.bore(outer),
            "exchanger.tube_count": count,
            "exchanger.bare_area": self._bare_area(),
            "exchanger.return_loss": heads,
            "exchanger.face_area": self.face_area(),
            "exchanger.narrowest_area": narrowest,
            "exchanger.hydraulic_diameter": 4 * gap * self.longitudinal_pitch / perimeter,
            "exchanger.fin_area": area * outside["fin_share"] if self.fins else 0.0,
        }

    def _bare_area(self) -> Value:
        return pi * self.tube.outer_diameter * self.length * self.rows * self.tubes_per_row

    def figures(self, jobs: Any, totals: Any) -> Dimensions:
        name = SIDES[self.crossing_side()]
        air, efficiency = totals[name], nan if self.fan_efficiency is None else self.fan_efficiency
        work = air["mass_flow"] / jobs[name]["density"] * (air["friction"] + air["acceleration"])
        return {
            "exchanger.bare_u": totals["conductance"] / (self._bare_area() * jobs["area_scale"]),
            "exchanger.fan_power": work / efficiency,
        }

    def default_cells(self, changes_phase: tuple[bool, bool]) -> int:
        tubes = self.rows * self.tubes_per_row
        inlets = sum(branch.start == INLET for branch in self.branches())
        return max(min(-(-_CELLS_ALONG_A_CIRCUIT * inlets // tubes), _USUAL_CELL_LIMIT // tubes), 2)

    def mesh(self, cells: int, changes_phase: tuple[bool, bool]) -> Mesh:
        shape = (self.rows, self.tubes_per_row, cells)
        return coil_mesh(
            shape,
            self.branches(),
            side_named(self.tube_side),
            self.velocity_profile,
            self.layout == "staggered",
            self.distributor.feeders(self.branches()) if self.distributor else (),
        )

    def axial_conductance(self) -> tuple[Value, ...]:
        """Along the tubes, and through plate fins down a row and from row to row."""
        outer, count = self.tube.outer_diameter, self.rows * self.tubes_per_row
        along = self.tube.axial_conductance(outer, self.length, count)
        if not self.fins or self.fins.type == "circular":
            return (along,)
        sheets = self.fins.k * self.fins.thickness * self.length / self.fins.pitch
        depth, height = self.rows * self.longitudinal_pitch, self.tubes_per_row * self.transverse_pitch
        # In a staggered bank, the slanting links carry part of the heat that flows down a row.
        slant = (self.transverse_pitch / (2 * self.longitudinal_pitch)) ** 2 * (
            self.layout == "staggered" and self.rows > 1
        )
        return along, sheets * depth / height * np.maximum(1 - slant, 0.0), sheets * height / depth

    def closed_form(self) -> ClosedForm:
        air, rows = self.crossing_side(), self.rows
        passes = self.tube_passes or rows
        if self.arrangement == "cross" or rows == 1 or passes == 1:
            return ClosedForm(f"rows-{rows}-passes-1", air)
        if self.arrangement == "cross-parallel":
            return ClosedForm("parallel")
        name = f"rows-{rows}-passes-{passes}"
        return ClosedForm(name, air) if name in analytic.STREAM_ARRANGEMENTS else ClosedForm("counterflow")

    def course(self, profiles: Profiles, length: float) -> Course:
        return coil_course(profiles, self)

    def drawing(self) -> Drawing:
        from hxsim.exchangers.coil.end_view import END_VIEW

        return END_VIEW

    def table(self, name: str, outcome: Outcome) -> list[Row]:
        side = side_named(self.tube_side)
        if name == "circuits":
            return (tables.passes if self.tube_passes else tables.circuits)(outcome, side, self.branches())
        return tables.tubes(outcome, side, self.branches(), self.tubes_per_row)

    def most_sought(self, path: str) -> float:
        return float(np.max(self.transverse_pitch)) if path == "exchanger.fins.pitch" else np.inf

    def checks(self, points: Points) -> Findings:
        if self.distributor:
            yield from self.distributor.checks(points.streams[side_named(self.tube_side)])
        if self.fins:
            yield from self.fins.assumptions()
            yield wet_fins(points, self.crossing_side())
            yield Finding(
                self.fins.pitch > self.transverse_pitch,
                "The fins are further apart than the tubes, which no correlation here covers",
            )
            yield Finding(
                self.layout == "in-line" and self.rows > 1,
                "The fin correlations, but for Schmidt's, come from staggered tubes; in line they read high",
            )

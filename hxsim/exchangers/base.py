"""What every geometry provides."""

from collections.abc import Callable, Mapping
from typing import Any, ClassVar, NamedTuple

import numpy as np
from pydantic import ConfigDict

from hxsim.errors import InputError
from hxsim.exchangers.closed_form import ClosedForm
from hxsim.exchangers.course import Course
from hxsim.exchangers.outcome import Outcome
from hxsim.exchangers.standard import StandardSizes
from hxsim.exchangers.thermosiphon import Loop
from hxsim.exchangers.tube_velocity import on_fast_tubes
from hxsim.inputs.fields import Section, Value
from hxsim.records import Records
from hxsim.solver.job import COLD, HOT, Job
from hxsim.solver.mesh import Mesh
from hxsim.surfaces.duct import Duct
from hxsim.surfaces.findings import Findings, Points
from hxsim.surfaces.kind import SurfaceKind
from hxsim.surfaces.solved import Profiles
from hxsim.units import Kind

# `area`, `length` and a geometry's derived values, by result path.
Dimensions = dict[str, Value]

# A warning that a check looks for, and the opening of a note that a specification sheet repeats.
WET_FINS = "The fins are wet, which may add 40 to 70 % to the pressure drop given here"
WETTEST_DROP = 1.7  # over the dry one
NO_ROOM = "A real layout of this shell has room for"


class Skin(NamedTuple):
    """The outer pipe or shell, which faces the ambient."""

    side: int
    diameter: Value
    length: Value
    height: Value  # 0 if horizontal


class BatchRun(NamedTuple):
    """Contents that are taken from their stream's temperature to another."""

    side: int
    mass: Value
    final_temperature: Value


class Drawing(NamedTuple):
    """A picture of a solved unit. Each function takes the `Result`."""

    title: str
    description: str
    width: Callable[[Any], float]  # in inches
    height: Callable[[Any], float]  # when it stands alone
    fill: Callable[[Any, Any, str, float], None]  # draws into a figure, in a system of units, at a height


def _allow_selection(schema: dict[str, Any], geometry: Any) -> None:
    """An editor must not demand the keys that a selection may choose."""
    if sizes := geometry.standard_sizes():
        schema["required"] = [key for key in schema["required"] if key not in sizes.left_open({})]


class Exchanger(Section):
    """A geometry. Its arithmetic must take arrays, as a sweep puts them in its dimensional fields."""

    model_config = ConfigDict(json_schema_extra=_allow_selection)

    # The kind of each derived value that `describe` or `figures` gives, by its path under `exchanger`.
    DERIVED: ClassVar[Mapping[str, Kind]] = {}
    # What a group of cells is called, if that means anything to a user.
    GROUP: ClassVar[str] = "pass"
    HAS_FEW_CELLS: ClassVar[bool] = False  # so that a sweep's points are cheap
    TAKES_BATCH: ClassVar[bool] = False
    TAKES_LOOP: ClassVar[bool] = False
    # The parts that `table` adds to the summary. Other geometries hold null there.
    TABLES: ClassVar[tuple[str, ...]] = ()

    def surface(self, side: int) -> SurfaceKind | None:
        """What that stream meets; None where the exchanger has no surfaces."""
        raise NotImplementedError

    def describe(self, jobs: Records[Job]) -> Dimensions:
        """Check the dimensions, and write the surfaces and the wall into `jobs`."""
        raise NotImplementedError

    def default_cells(self, changes_phase: tuple[bool, bool]) -> int:
        raise NotImplementedError

    def mesh(self, cells: int, changes_phase: tuple[bool, bool]) -> Mesh:
        """`changes_phase` says, by side, whether a stream can reach its dome."""
        raise NotImplementedError

    def closed_form(self) -> ClosedForm:
        """The exact one where there is one, and otherwise the nearest."""
        raise NotImplementedError

    def course(self, profiles: Profiles, length: float) -> Course:
        """The lines along which a result is drawn."""
        raise NotImplementedError

    def drawing(self) -> Drawing | None:
        """It stands beside the profiles. Import its module here, as that loads matplotlib."""
        return None

    def sketch(self) -> Drawing | None:
        """A small one, for a specification sheet."""
        return None

    def table(self, name: str, outcome: Outcome) -> Any:
        raise NotImplementedError

    def axial_conductance(self) -> tuple[Value, ...]:
        """Of the wall from end to end, in W/K, for each direction in which the mesh joins its cells."""
        return ()

    @classmethod
    def standard_sizes(cls) -> StandardSizes | None:
        """What a selection may choose from."""
        return None

    def most_sought(self, path: str) -> float:
        """Beyond this value of an input the methods give nonsense, so a design seeks no further."""
        return np.inf

    def is_one_line(self) -> bool:
        """Whether each stream passes once along one wall."""
        return False

    def has_opposed_passes(self) -> bool:
        """Whether one stream meets passes of the other that run both ways, so that heat can flow back."""
        return False

    def pool_side(self) -> int | None:
        """The stream that boils or condenses in a shell or vessel, where its feed sets a level."""
        return None

    def is_pool(self, side: int) -> bool:
        """Whether that stream is well mixed at saturation."""
        return side == self.pool_side()

    def is_mixed(self, side: int) -> bool:
        """Whether all the surface meets that stream in one state. It then needs no flow."""
        return self.is_pool(side)

    def refuses_flow(self, side: int) -> str:
        """Why that stream can be given no flow, if it cannot."""
        return ""

    def batch_run(self) -> BatchRun | None:
        return None

    def loop(self) -> Loop | None:
        """Through which the cold stream circulates of itself."""
        return None

    def crossing_side(self) -> int | None:
        """The stream that enters through a coil's face."""
        return None

    def own_diameter(self, side: int, surface: Any) -> Value:
        """That of the user's own Nu on a described surface, unless they give another."""
        return surface["diameter"]

    def heads_per_fanning(self, side: int, surface: Any, diameter: Value) -> Value:
        """The velocity heads that a Fanning factor of 1 loses over one `length` of a described surface.

        That is 4 L / D in a duct, and elsewhere the area that the stream passes over its narrowest section.
        """
        kind = self.surface(side)
        if kind and issubclass(kind.layout, Duct):
            return 4 * surface["length"] / diameter
        return surface["area"] / surface["section"]

    def face_area(self) -> Value:
        raise NotImplementedError

    def skin(self, dimensions: Dimensions) -> Skin:
        raise InputError(
            "heat loss is modelled for double pipes and shell-and-tube exchangers only", "ambient"
        )

    def figures(self, jobs: Any, totals: Any) -> Dimensions:
        """The derived values that need the solution, by result path."""
        return {}

    def choking_remedy(self, side: int) -> str:
        """What this geometry offers a stream that chokes or loses all its pressure."""
        return ""

    def objections(self, points: Points) -> Findings:
        """The findings that make a unit inadequate, whatever its duty."""
        name = getattr(self, "tube_side", None)
        if name and self.surface(side := side_named(name)):
            yield from on_fast_tubes(points.streams[side])

    def notes(self) -> list[str]:
        """What a reader should know of the geometry, though it casts no doubt on the result."""
        return []

    def checks(self, points: Points) -> Findings:
        """Warnings about the design."""
        yield from ()


def side_named(name: str) -> int:
    return HOT if name == "hot" else COLD


def stream_columns(jobs: Records[Job], side: int) -> Any:
    return jobs["hot" if side == HOT else "cold"]


def fill_nozzles(
    surface: Any, inlet: Value | None, outlet: Value | None, counts: tuple[Value, Value] = (1, 1)
) -> None:
    """A jet loses one velocity head on entering a header, and half of one on leaving it."""
    if inlet is not None:
        surface["inlet_nozzles"] = section = counts[0] * np.pi / 4 * inlet**2
        surface["entry_loss"] = 1.0 / section**2
    if outlet is not None:
        surface["outlet_nozzles"] = section = counts[1] * np.pi / 4 * outlet**2
        surface["exit_loss"] = 0.5 / section**2


def add_tube_ends(surface: Any) -> None:
    """Half a velocity head to enter the first tubes from a header, and one to leave the last."""
    surface["entry_heads"], surface["exit_heads"] = 0.5, 1.0


def first_slope(orientation: str, direction: str) -> float:
    """The slope on which a stream sets out: 1 upwards, -1 downwards."""
    return 0.0 if orientation == "horizontal" else 1.0 if direction == "up" else -1.0

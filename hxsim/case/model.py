"""The case: everything that one file describes."""

from collections.abc import Callable, Iterable, Mapping
from typing import Annotated, Any, Self

from pydantic import (
    PrivateAttr,
    ValidationError,
    ValidationInfo,
    field_validator,
    model_validator,
)

from hxsim.case.changes import changed
from hxsim.case.correlations import Correlations
from hxsim.case.faults import first_error
from hxsim.case.geometries import AnyExchanger, with_stand_ins
from hxsim.case.measurement import Fit, checked_tolerances
from hxsim.case.paths import field_marker, value_at
from hxsim.case.questions import Design, checked_sweep, with_hint_to_guess
from hxsim.case.settings import Ambient, Model, Prices
from hxsim.case.stream import OUTLET_KEYS, StreamInput
from hxsim.errors import InputError
from hxsim.exchangers.base import Exchanger
from hxsim.exchangers.vessel.vessel import Vessel
from hxsim.inputs.fields import Section, Whole, keys_of, require
from hxsim.solver.given import FLOW_KEYS, HUMIDITY_KEYS, LEVEL_KEYS, STATE_KEYS
from hxsim.solver.job import COLD, HOT
from hxsim.solver.mesh import SIDES
from hxsim.units import Kind

# The kind of each result of a geometry, by path. The layer that makes the results supplies it.
ResultKinds = Callable[[type[Exchanger]], Mapping[str, Kind]]

CASE_FORMAT = 1

_NO_DESIGN = Design.model_construct()
# By path: the stream, the key and what it takes.
_INLETS: dict[str, tuple[str, str, Any]] = {
    f"{name}.{key}": (name, key, field_marker(StreamInput, key))
    for name in SIDES
    for key in (*FLOW_KEYS, *LEVEL_KEYS, *STATE_KEYS, *HUMIDITY_KEYS)
}


class Case(Section):
    """A checked case, in SI. Make one with `load_case`; it cannot be changed in place."""

    format: Annotated[int, Whole()] = CASE_FORMAT
    """The version of this file format."""
    title: str = ""
    hot: StreamInput
    cold: StreamInput
    exchanger: AnyExchanger
    model: Model = Model.model_construct()
    ambient: Ambient = Ambient.model_construct()
    prices: Prices | None = None
    design: Design | None = None
    sweep: dict[str, Any] | None = None
    """Inputs by path, each with its values; or a `table` of operating points."""
    fit: Fit | None = None
    tolerances: dict[str, Any] = {}
    """Inputs by path, each with the distance that holds it nine times in ten; for `model.uncertainty`."""

    # The inputs that a selection chooses. Until then, the exchanger holds stand-ins for them.
    _left_open: tuple[str, ...] = PrivateAttr(())
    _file: str | None = PrivateAttr(None)
    _result_kinds: ResultKinds = PrivateAttr()

    @model_validator(mode="before")
    @classmethod
    def _check_format(cls, tables: Any) -> Any:
        if isinstance(tables, dict) and isinstance(tables.get("format"), int):
            require(tables["format"] <= CASE_FORMAT, "format", "this case needs a newer hxsim")
        return tables

    @field_validator("design", "sweep", "fit", "tolerances")
    @classmethod
    def _check_paths(cls, value: Any, info: ValidationInfo) -> Any:
        if value is None or not {"hot", "cold", "exchanger", "model", "ambient", "prices"} <= set(info.data):
            return value
        context: Any = info.context
        case, from_file = cls.model_construct(**info.data), context["from_file"]
        case._result_kinds = context["result_kinds"]
        if info.field_name == "tolerances":
            return checked_tolerances(value, case, from_file)
        return (
            value.checked(case, from_file)
            if isinstance(value, Design | Fit)
            else checked_sweep(value, case, from_file)
        )

    @model_validator(mode="after")
    def _check_streams(self) -> Self:
        require(
            self.exchanger.pool_side() != HOT or isinstance(self.exchanger, Vessel),
            "exchanger.tube_side",
            'a K shell boils its pool, so this must be "hot"',
        )
        for side in (HOT, COLD):
            name, stream, is_crossing = SIDES[side], self.stream(side), side == self.exchanger.crossing_side()
            if (cause := self.exchanger.refuses_flow(side)) and (index := stream.given(FLOW_KEYS)[0]) >= 0:
                raise InputError(f"{cause}; leave it out", f"{name}.{FLOW_KEYS[index]}")
            circulates = side == COLD and self.exchanger.loop() is not None
            if not (self.exchanger.is_mixed(side) or stream.has_flow or circulates):
                keys = " or ".join(FLOW_KEYS if is_crossing else FLOW_KEYS[:2])
                require(side in self.outlets(), name, f"under-specified: give {keys}, or state its outlet")
            if stream.allowable_pressure_drop is not None:
                has_surface = self.exchanger.surface(side) is not None
                require(
                    self.model.pressure_drop if has_surface else stream.pressure_drop is not None,
                    f"{name}.allowable_pressure_drop",
                    "cannot be checked, as this case does not work out a pressure drop",
                )
            require(
                stream.face_velocity is None or is_crossing,
                f"{name}.face_velocity",
                "applies only outside a coil",
            )
            if stream.pressure_drop is not None:
                cause = "is worked out for this exchanger; only a `generic` one takes it as given"
                require(self.exchanger.surface(side) is None, f"{name}.pressure_drop", cause)
                require(
                    side != self.exchanger.pool_side(), f"{name}.pressure_drop", "does not apply to a pool"
                )
            if self.exchanger.surface(side) is None:
                cause = "has no effect on a generic exchanger, whose UA is given"
                require(stream.film_coefficient is None, f"{name}.film_coefficient", cause)
                require(
                    dict(stream.correlations) | {"lewis_number": None}
                    == dict(Correlations.model_construct()),
                    f"{name}.correlations",
                    cause,
                )
        return self

    @model_validator(mode="after")
    def _check_loop(self) -> Self:
        if self.exchanger.loop() is None:
            return self
        cause = "under-specified: give the column's pressure or saturation_temperature"
        require(self.cold.given(LEVEL_KEYS)[0] >= 0, "cold", cause)
        cause = "the loop sets a thermosiphon's outlet; give `design.required_duty`, or a target"
        require(COLD not in self.outlets(), "cold", cause)
        require(self.model.pressure_drop, "model.pressure_drop", "must be on, to balance a thermosiphon")
        # These rate many variants at once, each at a flow that is known.
        asked = {"fit": self.fit, "model.uncertainty": self.model.uncertainty}
        for key, is_asked in (asked | {"design.select": self.design and self.design.select}).items():
            require(not is_asked, key, "does not solve for a thermosiphon's circulation; sweep it instead")
        return self

    @model_validator(mode="after")
    def _check_service(self) -> Self:
        design = self.design or _NO_DESIGN
        require(not design.lacks_target or self.fixes_duty(design.required_duty), "design", design.miscount)
        if design.select:
            cause = "needs a duty: give one stream's flow, pressure and outlet, or `required_duty`"
            require(self.fixes_duty(design.required_duty), "design.select", cause)
        if not self.states_service:
            return self
        floating = [name for name in SIDES if getattr(self, name).has_floating_pressure]
        require(len(floating) < 2, "", "under-specified: give the pressure of at least one stream")
        if not self.fixes_duty(design.required_duty):
            unknowns = [*self.missing_flows(), *(f"{name}.pressure" for name in floating)]
            stated = len(self.outlets()) + (design.required_duty is not None)
            fault = "over" if stated > len(unknowns) else "under"
            cause = (
                f"{fault}-specified: {stated} outlets or duties are stated, to find {' and '.join(unknowns)}"
            )
            require(stated == len(unknowns), "", cause)
        for path in design.solved_for:
            name, _, key = path.partition(".")
            is_inlet = any(key in group for group in StreamInput.ALTERNATIVES)
            if name in SIDES and is_inlet and SIDES.index(name) in self.outlets():
                raise InputError(
                    f"cannot vary {path}, as that stream states its outlet; use a target", "design"
                )
        return self

    def outlets(self) -> dict[int, tuple[str, float]]:
        """By side, the stated outlet's quantity and value. Steam with no flow leaves through a trap."""
        found = {}
        for side in (HOT, COLD):
            index, value = (stream := self.stream(side)).given(OUTLET_KEYS)
            if index >= 0:
                found[side] = OUTLET_KEYS[index].removeprefix("outlet_"), value
            elif (
                side == HOT
                and not stream.has_flow
                and stream.may_be_steam
                and not self.exchanger.is_mixed(HOT)
            ):
                found[side] = "quality", 0.0
        return found

    def missing_flows(self) -> list[str]:
        return [f"{SIDES[side]}.mass_flow" for side in self.outlets() if not self.stream(side).has_flow]

    @property
    def has_floating_pressure(self) -> bool:
        return self.hot.has_floating_pressure or self.cold.has_floating_pressure

    def fixes_duty(self, required_duty: float | None) -> bool:
        """Whether the duty is known before the unit is."""
        is_stated = required_duty is not None or any(self.stream(side).has_flow for side in self.outlets())
        return is_stated and not self.has_floating_pressure

    @property
    def is_checked(self) -> bool:
        """Whether it has a duty to meet, from its streams or its own design."""
        return self.fixes_duty(self.design.required_duty if self.design else None)

    @property
    def states_service(self) -> bool:
        """Whether the streams say anything of their outlets."""
        suction = self.hot.outlet_saturation_temperature or self.cold.outlet_saturation_temperature
        return bool(suction or self.outlets())

    @property
    def has_allowances(self) -> bool:
        return bool(self.hot.allowable_pressure_drop or self.cold.allowable_pressure_drop)

    @property
    def is_plain_rating(self) -> bool:
        """Whether the solver can take the case as it stands, and one solve answers it."""
        is_indirect = self.hot.has_indirect_inlet or self.cold.has_indirect_inlet
        asks_more = self.design or self.model.tolerance or self.model.estimate_error or self.has_allowances
        return not (asks_more or is_indirect or self.states_service or self.exchanger.loop())

    @property
    def left_open(self) -> tuple[str, ...]:
        return self._left_open

    def without_questions(self) -> "Case":
        plain = self.model_copy(update={"design": None, "sweep": None})
        plain._left_open = ()
        return plain

    def stream(self, side: int) -> StreamInput:
        return self.hot if side == HOT else self.cold

    @property
    def file(self) -> str | None:
        """The file that the case was read from."""
        return (self.__pydantic_private__ or {})["_file"]  # by attribute, it takes twenty times as long

    def result_kinds(self) -> Mapping[str, Kind]:
        return self._result_kinds(type(self.exchanger))

    def __getitem__(self, path: str) -> Any:
        """An input by dotted path, in SI."""
        return None if path in self._left_open else value_at(self, path)

    def to_dict(self) -> dict[str, Any]:
        """The case as a file would hold it, with units."""
        tables = self.model_dump(mode="json", by_alias=True, exclude_defaults=True)
        if self.design and self.design.select:  # a default that was written is not open to choice
            tables["exchanger"] = self.exchanger.model_dump(mode="json", by_alias=True, exclude_unset=True)
            for path in self._left_open:
                _remove(tables, path.split("."))
        return {"format": CASE_FORMAT} | tables

    def replace(self, changes: Mapping[str, Any]) -> "Case":
        """A copy with inputs changed by dotted path. Bare numbers are SI."""
        if moved := self._with_moved_inlets(changes):
            return moved
        file, tables = self.file, self._tables_for(changes)
        return validate(changed(tables, self, changes, file), file, self._result_kinds, from_file=False)

    def _with_moved_inlets(self, changes: Mapping[str, Any]) -> "Case | None":
        """The quick way, for plain numbers that only move inlets which are given. Beside a stated flow,
        no check of a case looks at their values."""
        streams: dict[str, StreamInput] = {}
        for path, value in changes.items():
            if path not in _INLETS or not isinstance(value, float):
                return None
            name, key, marker = _INLETS[path]
            stream = streams.get(name) or getattr(self, name)
            if getattr(stream, key) is None or not (stream.has_flow and marker.admits(float(value))):
                return None
            streams[name] = stream.model_copy(update={key: float(value)})
        asks_more = self.design or self.sweep is not None or self.fit or self.tolerances
        return None if asks_more else self.model_copy(update=streams)

    def _tables_for(self, paths: Iterable[Any]) -> dict[str, Any]:
        """As `to_dict`, but the parts that no path leads into stay as they are, and are not read again."""
        if self.design and self.design.select:
            return self.to_dict()
        depths = dict.fromkeys((*SIDES, "exchanger"), 0)
        for path in map(str, paths):
            if (name := path.partition(".")[0]) == "design":
                return self.to_dict()  # it may come to select, which asks what the exchanger leaves out
            if name in depths:
                depths[name] = max(depths[name], path.count("."))
        tables: dict[str, Any] = {}
        for name, depth in depths.items():
            section: Section = getattr(self, name)
            if depth == 0:
                tables[name] = section
            elif depth == 1 and name in SIDES:
                given = section.model_fields_set
                tables[name] = {
                    key: getattr(section, field)
                    for key, field in keys_of(type(section)).items()
                    if field in given
                }
        if rest := self.model_fields_set - tables.keys() - {"title"}:
            tables |= self.model_dump(mode="json", by_alias=True, exclude_defaults=True, include=rest)
        return tables | {"title": self.title}


def _remove(tables: dict[str, Any], names: list[str]) -> None:
    first, *below = names
    if below and tables.get(first):
        _remove(tables[first], below)
    if not (below and tables.get(first)):
        tables.pop(first, None)


def validate(tables: dict[str, Any], file: str | None, result_kinds: ResultKinds, *, from_file: bool) -> Case:
    tables, left_open = with_stand_ins(tables, file)
    try:
        case = Case.model_validate(
            tables, context={"from_file": from_file, "result_kinds": result_kinds, "file": file}
        )
    except ValidationError as failure:
        raise with_hint_to_guess(first_error(failure, file), tables) from None
    case._file, case._result_kinds, case._left_open = file, result_kinds, left_open
    return case

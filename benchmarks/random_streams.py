"""Random pairs of streams, with the rough figures that size an exchanger for them."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from math import exp, log, sqrt
from random import Random
from typing import Any

from CoolProp.CoolProp import PropsSI

Table = dict[str, Any]

REFRIGERANTS = ("R134a", "R410A", "R407A", "R454B", "R290", "R32", "R22", "R1234yf", "Ammonia", "CO2")
_PURE_STAND_INS = {"R407A": "R407C", "R454B": "R410A"}  # only for rough sizing
_GLIDE = 6.0  # K, at most, in those two
_LIQUIDS = {"Water": (285.0, 400.0), "INCOMP::MEG-50%": (255.0, 370.0), "INCOMP::T66": (285.0, 600.0)}
# A vapour, the gas that carries it, and the ratio of their molar masses.
_GASES = (
    *[("Water", "Air", 0.622)] * 3,
    ("Water", "Nitrogen", 0.643),
    ("Water", "CarbonDioxide", 0.409),
    ("Ethanol", "Nitrogen", 1.645),
    ("Toluene", "Nitrogen", 3.289),
)


@dataclass
class Stream:
    table: Table
    enthalpy_span: float
    least_density: float
    viscosity: float
    film: float  # a rough coefficient
    flux: float  # a usual mass flux in a tube
    changes_phase: bool = False
    is_mixed: bool = False  # and so it loses no pressure

    @property
    def section(self) -> float:
        return self.table["mass_flow"] / self.flux

    def may_cool_to(self, temperature: float) -> None:
        """Widen the bound on a liquid's viscosity."""
        if (fluid := str(self.table["fluid"])) in _LIQUIDS and not self.changes_phase:
            self.viscosity = max(self.viscosity, PropsSI("V", "T", temperature, "P", 8e5, fluid))


Pairing = Callable[[Random, str | None, bool], tuple[Stream, Stream, float]]


def between(random: Random, low: float, high: float) -> float:
    return exp(random.uniform(log(low), log(high)))


@cache
def _critical_temperature(fluid: str) -> float:
    return PropsSI("Tcrit", _PURE_STAND_INS.get(fluid, fluid))


def _saturated(random: Random, is_hot: bool, cold: float, hot: float) -> Stream | None:
    fluid = random.choice((*REFRIGERANTS, "Water") if cold > 330 else REFRIGERANTS)
    stand_in, is_blend = _PURE_STAND_INS.get(fluid, fluid), fluid.startswith("R4")
    ceiling = _critical_temperature(fluid) - (12.0 if is_blend else 0.2)
    inlet, on_line = hot if is_hot else cold, random.random() < 0.4
    saturation = inlet if on_line else cold + (hot - cold) * random.uniform(0.1, 0.9)
    if not on_line and random.random() < 0.3 and cold + 5 < ceiling < hot:
        saturation = ceiling - between(random, 0.01, 4.0)
    glide = _GLIDE * (fluid in _PURE_STAND_INS)
    if saturation > ceiling or (on_line and not is_hot and saturation + glide > ceiling):
        return None
    table = {"fluid": fluid, "saturation_temperature": saturation}
    if not on_line:
        if abs(inlet - saturation) < 0.01:
            return None
        table["temperature"] = inlet
    else:
        table["quality"] = random.choice(
            (1.0, 1.0, random.uniform(0.3, 1)) if is_hot else (0.0, random.uniform(0, 0.5))
        )
        if is_blend and is_hot and hot - cold < glide + 1:
            return None
    latent = PropsSI("H", "T", saturation, "Q", 1, stand_in) - PropsSI("H", "T", saturation, "Q", 0, stand_in)
    pressure = PropsSI("P", "T", saturation, "Q", 1, stand_in)
    ideal_density = pressure * PropsSI("M", stand_in) / (8.314 * hot)
    flux = between(random, 0.1, 1) * min(600.0, 25 * ideal_density)
    return Stream(table, latent + 1500 * (hot - cold), ideal_density, 3e-5, 2500, flux, True)


def _single_phase(
    random: Random, is_hot: bool, cold: float, hot: float, kinds: tuple[str, ...]
) -> Stream | None:
    kind, temperature = random.choice(kinds), hot if is_hot else cold
    if kind == "liquid":
        fluid = random.choice(list(_LIQUIDS))
        lowest, highest = _LIQUIDS[fluid]
        if cold < lowest or hot > highest:
            return None
        viscosity = PropsSI("V", "T", max(cold - 10, lowest - 10), "P", 8e5, fluid)
        table = {"fluid": fluid, "pressure": 8e5, "temperature": temperature}
        is_oil = fluid.endswith("T66")
        return Stream(
            table,
            (1700 if is_oil else 4000) * (hot - cold),
            850,
            viscosity,
            300 if is_oil else 4000,
            between(random, 50, 2000),
        )
    if kind == "supercritical":
        table = {
            "fluid": "CO2",
            "pressure": random.choice((between(random, 74e5, 80e5), between(random, 80e5, 140e5))),
        }
        density = table["pressure"] / (189 * hot)
        return Stream(
            table | {"temperature": temperature},
            3000 * (hot - cold),
            density,
            8e-5,
            3000,
            between(random, 100, 1000),
        )
    table = {
        "fluid": random.choice(("Air", "Nitrogen")),
        "pressure": between(random, 1e5, 30e5),
        "temperature": temperature,
    }
    density = table["pressure"] / (297 * hot)
    return Stream(
        table, 1020 * (hot - cold), density, 2.5e-5, 40 * sqrt(density), between(random, 2, 20) * density
    )


def _air(random: Random, is_hot: bool, cold: float, hot: float) -> Stream:
    table = {"fluid": "Air", "pressure": 101325.0, "temperature": hot if is_hot else cold}
    if random.random() < 0.6 and table["temperature"] < 335:
        table |= {"fluid": "HumidAir", "relative_humidity": random.choice((1.0, *[random.random()] * 5))}
    return Stream(table, 1020 * (hot - cold), 101325 / (297 * hot), 2.5e-5, 60, between(random, 0.5, 4))


def any_pair(random: Random, outer_air: str | None, boils: bool = False) -> tuple[Stream, Stream, float]:
    """Two streams with flows for a similar duty, and the UA that such a duty would usually get."""
    while True:
        cold = random.uniform(250, 350)
        hot = cold + between(random, 2, 90)
        streams: list[Any] = []
        for side in ("hot", "cold"):
            if side == outer_air:
                streams.append(_air(random, side == "hot", cold, hot))
            elif random.random() < 0.5 or (boils and side == "cold"):
                streams.append(_saturated(random, side == "hot", cold, hot))
            else:
                streams.append(
                    _single_phase(
                        random, side == "hot", cold, hot, ("liquid",) * 4 + ("gas", "supercritical")
                    )
                )
        if None in streams or not _stays_in_range(streams[0], streams[1], cold, hot):
            continue
        if boils and _least_inlet_temperature(streams[0].table) <= streams[1].table["saturation_temperature"]:
            continue  # it could not boil a pool
        duty = between(random, 1e3, 1e5)
        for stream in streams:
            stream.table["mass_flow"] = duty / stream.enthalpy_span * between(random, 0.5, 6)
        return streams[0], streams[1], duty / (0.3 * (hot - cold))


def gas_pair(random: Random, outer_air: str | None, boils: bool) -> tuple[Stream, Stream, float]:
    """A hot vapour in a gas, from a trace of vapour to a trace of gas, and any stream to cool it."""
    while True:
        vapor, carrier, molar_ratio = random.choice(_GASES)
        pressure = random.choice((0.2e5, 1e5, 1e5, 3e5, 8e5))
        share = random.choice((between(random, 0.005, 0.6), 1 - between(random, 1e-4, 0.4)))  # by mole
        if share * pressure < 1500:
            continue
        dew = PropsSI("T", "P", share * pressure, "Q", 1, vapor)
        cold, hot = dew - between(random, 1, 80), dew + random.choice((0.05, between(random, 0.1, 200)))
        if outer_air == "cold":
            coolant: Stream | None = _air(random, False, cold, hot)
        elif boils or random.random() < 0.25:
            coolant = _saturated(random, False, cold, dew) if hot < 400 else None
        else:
            coolant = _single_phase(random, False, cold, hot, ("liquid",) * 4 + ("gas",))
        if coolant and 255 < cold < 370:
            break
    humidity = molar_ratio * share / (1 - share)
    table: Table = {"fluid": "HumidAir", "humidity_ratio": humidity}
    if carrier != "Air":
        table = {"fluid": {"mole_fractions": {vapor: share, carrier: 1 - share}}}
    latent = PropsSI("H", "T", dew, "Q", 1, vapor) - PropsSI("H", "T", dew, "Q", 0, vapor)
    span, density = 1200 * (hot - cold) + latent * humidity / (1 + humidity), pressure / (460 * hot)
    gas = Stream(table, span, density, 2e-5, 60 + 2000 * share**4, between(random, 2, 25) * density)
    table |= {"pressure": pressure, "temperature": hot}
    duty = between(random, 1e3, 1e5)
    for stream in (gas, coolant):
        stream.table["mass_flow"] = duty / stream.enthalpy_span * between(random, 0.5, 6)
    if carrier == "Air":  # the flow is the dry air's, but the section must pass the vapour too
        table["mass_flow"], gas.flux = table["mass_flow"] / (1 + humidity), gas.flux / (1 + humidity)
        gas.least_density /= (1 + humidity) ** 2
    return gas, coolant, duty / (0.3 * (hot - cold))


def _stays_in_range(hot: Stream, cold: Stream, low: float, high: float) -> bool:
    is_steam = hot.changes_phase and hot.table["fluid"] == "Water"
    has_blend = any(stream.table["fluid"] in _PURE_STAND_INS for stream in (hot, cold))
    return high < 400 and not (is_steam and low < 300) and not (has_blend and high - low < 8)


def _least_inlet_temperature(table: Table) -> float:
    if "temperature" in table:
        return table["temperature"]
    glide = _GLIDE * (table["fluid"] in _PURE_STAND_INS)
    return table["saturation_temperature"] - glide * (1 - table["quality"])


def dew_pressure(table: Table) -> float:
    return PropsSI(
        "P", "T", table["saturation_temperature"], "Q", 1, _PURE_STAND_INS.get(table["fluid"], table["fluid"])
    )

"""Seeded random cases that have a solution, from tiny to a hundred times oversized.

Both inlets lie inside both fluids' ranges. Pressure drop stays on unless a bound on it, taken with each
stream at its least dense throughout, says that the pressure might run out.
"""

from math import ceil, pi, sqrt
from random import Random

import hxsim
from benchmarks import random_compact, random_vessels
from benchmarks.built_cases import as_built
from benchmarks.random_streams import Pairing, Stream, Table, any_pair, between, dew_pressure, gas_pair

_AMBIENT = 295.0  # K
_NAMED = {
    "single_phase": (
        "gnielinski",
        "colburn",
        "dittus-boelter",
        "sieder-tate",
        "mikheev",
        "hausen",
        "leveque",
    ),
    "condensation": ("shah-1979", "shah-2009", "dobson-chato", "chato", "akers-rosson", "tandon"),
    "boiling": ("liu-winterton", "gungor-winterton-1987"),
    "dryout": ("mori", "none"),
    "two_phase_friction": ("friedel",),
    "void_fraction": ("zivi", "homogeneous"),
}


def _area(random: Random, hot: Stream, cold: Stream, ua: float) -> float:
    return between(random, 0.01, 100) * ua * (1 / hot.film + 1 / cold.film)


def _tube(bore: float) -> Table:
    return {"inner_diameter": bore, "outer_diameter": 1.15 * bore, "conductivity": 100.0}


def generic(random: Random, pair: Pairing) -> tuple[Stream, Stream, Table]:
    hot, cold, ua = pair(random, None, False)
    arrangement = random.choice(("counterflow",) * 4 + ("parallel",))
    return hot, cold, {"type": "generic", "arrangement": arrangement, "ua": ua * between(random, 0.01, 100)}


def double_pipe(random: Random, pair: Pairing) -> tuple[Stream, Stream, Table]:
    hot, cold, ua = pair(random, None, False)
    side = random.choice(("hot", "cold"))
    inner, outer = (hot, cold) if side == "hot" else (cold, hot)
    bore = sqrt(4 * inner.section / pi)
    for stream in (hot, cold):
        if random.random() < 0.25:
            stream.table["correlations"] = {role: random.choice(names) for role, names in _NAMED.items()}
    exchanger = {
        "type": "double-pipe",
        "arrangement": random.choice(("counterflow",) * 3 + ("parallel",)),
        "tube_side": side,
        "length": _area(random, hot, cold, ua) / (pi * 1.15 * bore),
        "pipe_diameter": sqrt((1.15 * bore) ** 2 + 4 * outer.section / pi),
        "tube": _tube(bore),
    }
    exchanger["hairpins"] = min(ceil(exchanger["length"] / 6), 20) * (random.random() < 0.3)
    if exchanger["length"] < 4 * max(2 * exchanger["hairpins"], 1) and random.random() < 0.5:
        exchanger |= {"orientation": "vertical", "hot_flow": random.choice(("up", "down"))}
    return hot, cold, exchanger


def shell(random: Random, pair: Pairing) -> tuple[Stream, Stream, Table]:
    letter = random.choice("EEEEFGHJXK")
    hot, cold, ua = pair(random, None, letter == "K")
    side = "hot" if letter == "K" else random.choice(("hot", "cold"))
    passes = random.choice((2, 4, 6, 8) if letter in "FGH" else (1, 1, 2, 2, 3, 4, 4, 6, 8))
    series = 1 if letter == "K" else random.choice((1, 1, 1, 2, 3))
    bore = random.choice((0.008, 0.0135, 0.02))
    count = min(max(ceil((hot if side == "hot" else cold).section / (pi / 4 * bore**2)), 3), 2000) * passes
    length = _area(random, hot, cold, ua) / (pi * 1.15 * bore * count * series)
    exchanger = {
        "type": "shell-and-tube",
        "shell_type": letter,
        "tube_side": side,
        "length": length,
        "tube": _tube(bore),
    }
    exchanger |= {"tube_count": count, "tube_passes": passes, "shells_in_series": series}
    exchanger |= {
        "layout": random.choice((30, 45, 60, 90)),
        "tube_direction": random.choice(("counter", "parallel")),
    }
    if letter not in "XK":
        spacing = 7 * (cold if side == "hot" else hot).section / (1.6 * bore * sqrt(count))
        exchanger["baffles"] = {
            "count": max(min(round(length / spacing), 500), 1),
            "cut": random.uniform(0.2, 0.45),
        }
    if random.random() < 0.2:
        exchanger["fins"] = {"pitch": 1.3e-3, "height": 0.04 * bore, "thickness": 0.3e-3}
    if letter == "E" and length < 4 and random.random() < 0.4:
        exchanger["orientation"] = "vertical"
    if letter == "K":
        cold.table = {key: cold.table[key] for key in ("fluid", "saturation_temperature", "mass_flow")}
        cold.table["quality"] = random.uniform(0, 0.3)
        if random.random() < 0.5:
            del cold.table["mass_flow"]
    return hot, cold, exchanger


def coil(random: Random, pair: Pairing) -> tuple[Stream, Stream, Table]:
    outer = random.choice(("hot", "cold"))
    hot, cold, _ = pair(random, outer, False)
    air, inner = (hot, cold) if outer == "hot" else (cold, hot)
    circuits = min(ceil(inner.section / (pi / 4 * 0.0083**2)), 12)
    bore = min(max(sqrt(4 * inner.section / (pi * circuits)), 0.005), 0.014)
    per_row, rows = (
        max(circuits * random.choice((1, 2, 3)) + random.choice((0, 0, 1)), 2),
        random.randint(1, 8),
    )
    exchanger = {
        "type": "coil",
        "tube_side": "cold" if outer == "hot" else "hot",
        "arrangement": random.choice(("cross-counter", "cross-counter", "cross-parallel", "cross")),
        "length": air.section / (per_row * 0.03) * between(random, 0.03, 30),
        "rows": rows,
        "tubes_per_row": per_row,
        "circuits": circuits,
        "transverse_pitch": 0.03,
        "longitudinal_pitch": 0.0285,
        "tube": _tube(bore),
        "velocity_profile": [between(random, 0.3, 1.5) for _ in range(random.choice((1, 1, 2, 4)))],
    }
    kind = random.choice(("plain", "wavy", "louvered", "circular", None))
    if kind:
        exchanger["fins"] = {
            "type": kind,
            "pitch": between(random, 1.5e-3, 4e-3),
            "thickness": 1.2e-4,
            "conductivity": 220,
        }
        exchanger["fins"] |= {"diameter": 0.028} if kind == "circular" else {}
    return hot, cold, exchanger


def plate(random: Random, pair: Pairing) -> tuple[Stream, Stream, Table]:
    hot, cold, ua = pair(random, None, False)
    passes = [random.choice((1, 1, 1, 2, 3, 4)) for _ in range(2)]
    channels = random.randint(max(passes), 40)
    section = 4 * max(hot.section * passes[0], cold.section * passes[1])
    width = section / (channels * 0.0025)
    sheet: Table = {"thickness": 5e-4, "conductivity": 16.0}
    if random.random() < 0.85:
        sheet |= {"chevron_angle": random.uniform(25, 65) * pi / 180, "enlargement": 1.2}
    length = _area(random, hot, cold, ua) / (2 * channels * width)
    exchanger = {
        "type": "plate",
        "plate_count": 2 * channels + random.choice((1, 2)),
        "length": length,
        "width": width,
    }
    exchanger |= {"gap": 0.0025, "plate": sheet, "hot_passes": passes[0], "cold_passes": passes[1]}
    exchanger["arrangement"] = random.choice(("counterflow",) * 3 + ("parallel",))
    if length < 1.5 and random.random() < 0.5:
        exchanger["orientation"] = "vertical"
    return hot, cold, exchanger


FAMILIES = {
    "core": (generic, double_pipe, double_pipe),
    "shell": (shell,),
    "coil": (coil,),
    "plate": (plate,),
    "built": (shell, shell, shell, coil, coil, plate),
    "spiral": (random_vessels.spiral,),
    "tank-coil": (random_vessels.tank_coil,),
    "jacketed-vessel": (random_vessels.jacketed_vessel,),
    "wire-on-tube": (random_vessels.wire_on_tube,),
    "plate-fin": (random_compact.plate_fin,),
    "microchannel": (random_compact.microchannel,),
    "microfin": tuple(map(random_compact.with_microfins, (coil, coil, double_pipe, shell))),
    "gas": (generic, double_pipe, double_pipe, shell, coil, plate),
}


def random_case(family: str, seed: int) -> Table:
    random = Random(f"{family} {seed}")
    hot, cold, exchanger = random.choice(FAMILIES[family])(random, gas_pair if family == "gas" else any_pair)
    if family == "built":
        exchanger = as_built(random, exchanger)
    case: Table = {"hot": hot.table, "cold": cold.table, "exchanger": exchanger}
    if exchanger["type"] == "double-pipe" and random.random() < 0.1:
        case["ambient"] = {"heat_loss": True, "temperature": _AMBIENT}
        for stream in (hot, cold):
            stream.may_cool_to(_AMBIENT)
    if exchanger["type"] != "generic":
        case["model"] = {"pressure_drop": _has_pressure_to_spare(hot, cold, exchanger)}
    elif family == "gas":
        exchanger["hot_resistance_share"] = random.uniform(0.3, 0.99)
    return case


def _has_pressure_to_spare(hot: Stream, cold: Stream, exchanger: Table) -> bool:
    """Solve the same exchanger for two fluids of constant, worst properties, and compare the drops."""
    allowed = 0.25
    # A drop that cools the tubes below a pool leaves nothing to boil it.
    is_kettle = "K" in exchanger.get("tema_type", exchanger.get("shell_type", ""))
    if is_kettle or exchanger.get("contents") == "boiling":
        exchanger = exchanger | ({"shell_type": "X", "tema_type": None} if is_kettle else {})
        warmest = hot.table.get("temperature") or hot.table["saturation_temperature"]
        allowed = min(allowed, 0.005 * (warmest - cold.table["saturation_temperature"]))
    exchanger = {
        key: value for key, value in exchanger.items() if key not in ("contents", "steam_trap", "batch")
    }
    worst: Table = {"exchanger": exchanger, "model": {"cells": 2}}
    for side, stream in (("hot", hot), ("cold", cold)):
        fluid = {
            "specific_heat": 2e3,
            "conductivity": 0.1,
            "density": stream.least_density,
            "viscosity": stream.viscosity,
        }
        worst[side] = {"fluid": fluid, "temperature": 300.0, "mass_flow": stream.table.get("mass_flow", 1e-6)}
        if stream.is_mixed and exchanger["type"] == "wire-on-tube":
            del worst[side]["mass_flow"]
    try:
        bound = hxsim.run(worst)
    except hxsim.NoSolutionError:
        return False
    for side, stream in (("hot", hot), ("cold", cold)):
        if stream.is_mixed:
            continue
        pressure = stream.table.get("pressure") or dew_pressure(stream.table)
        head = 1300 * 9.81 * exchanger["length"] if exchanger.get("orientation") == "vertical" else 0.0
        head += 1300 * 9.81 * exchanger["width"] if exchanger.get("axial_side") == side else 0.0
        head *= exchanger.get("shells_in_series", 1) if stream.changes_phase else 0.0
        dynamic = stream.least_density * bound[f"{side}.velocity"] ** 2
        two_phase = 12 if exchanger["type"] == "plate" else 2  # friction, over that of the vapour alone
        is_wet = "humidity_ratio" in stream.table or "mole_fractions" in stream.table["fluid"]
        drop = (two_phase if stream.changes_phase else 4 if is_wet else 1) * abs(
            bound[f"{side}.pressure_drop"]
        )
        if drop + head + 3 * dynamic > allowed * pressure:
            return False
    return True

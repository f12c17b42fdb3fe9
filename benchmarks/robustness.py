"""Solve seeded random cases and count the failures: `python -m benchmarks.robustness [FAMILY[:COUNT] ...]`.

A case fails if it is not solved, loses energy or water, or destroys entropy. With `--cells`, the
duty at the default cells is compared with that at four times as many. `--from=SEED` starts at another seed
than 0. Those from 9,000,000 on have played no part in tuning the solver.
"""

import sys
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from typing import Any

import numpy as np

import hxsim
from benchmarks.random_cases import random_case
from benchmarks.timing import print_table
from hxsim.results.assembly import assemble
from hxsim.studies.rating import answer, rate_exchanger

COUNTS = {"core": 10_000, "shell": 10_000, "coil": 2_000, "plate": 2_000, "gas": 5_000, "built": 2_000}
COUNTS |= dict.fromkeys(("spiral", "tank-coil", "jacketed-vessel", "wire-on-tube"), 2_000)
COUNTS |= {"plate-fin": 2_000, "microchannel": 2_000, "microfin": 2_000}


def broken_law(result: Any) -> str | None:
    """Judged from the streams' ends, which the solver reaches by another way than its duty."""
    gains = [
        side.mass_flow * (side.outlet.enthalpy - side.inlet.enthalpy) for side in (result.hot, result.cold)
    ]
    for index, side in enumerate((result.hot, result.cold)):
        if side.mass_flow == 0:  # it is held at its temperature, whatever heat it takes
            gains[index] = (-1, 1)[index] * result.duty
    if result.case.exchanger.batch_run() and not result.batch.time and "no time" not in str(result.warnings):
        return "the batch has no time"
    rounding = sum(1e-13 * side.mass_flow * abs(side.inlet.enthalpy) for side in (result.hot, result.cold))
    scale = 1e-9 * (abs(result.duty) + abs(result.heat_loss)) + rounding
    hot, missing = result.hot, -sum(gains) - result.heat_loss
    if result.condensate is not None:
        is_air = hot.fluid == "HumidAir"  # whose flow is the dry air's, and whose enthalpy has no condensate
        carrier = hot.mass_flow / (1 if is_air else 1 + hot.inlet.humidity_ratio)
        lost = carrier * (hot.inlet.humidity_ratio - hot.outlet.humidity_ratio)
        if abs(lost - result.condensate) > 1e-9 * carrier * hot.inlet.humidity_ratio:
            return f"water is out by {lost - result.condensate:.3g} kg/s"
        if is_air and result.condensate_enthalpy is not None:
            missing -= result.condensate_enthalpy * result.profiles["condensate"].sum()
    if abs(missing) > scale:
        return f"energy is out by {missing:.3g} W"
    return "entropy is destroyed" if result.exergy.destroyed < -scale else None


def trial(family: str, seed: int) -> tuple[int, str | None, bool]:
    """The marches taken, the cause of any failure, and whether it ended in a rough answer, with a warning."""
    try:
        case = hxsim.load_case(random_case(family, seed))
        solution, parts = answer(case)
    except hxsim.HxsimError as error:
        return 0, str(error), False
    result, job = assemble(solution, case, **parts), solution.problem.jobs[0]
    is_rough = job.tolerance > case.model.solver_tolerance or job.holds_splits
    return result.solver.iterations, broken_law(result), bool(is_rough)


def mesh_error(family: str, seed: int) -> tuple[float, bool]:
    """The error of the default cells, and whether a warning says that they are coarse.

    NaN with heat loss, which can leave a net duty of nothing, and for X shells, which grow too large.
    """
    case = hxsim.load_case(random_case(family, seed))
    if case.ambient.loses_heat or getattr(case.exchanger, "shell_type", "") == "X":
        return np.nan, False
    usual = rate_exchanger(case)
    finer = rate_exchanger(case.replace({"model.cells": 4 * usual.cells}))
    error = abs(usual.totals["duty"][0] / finer.totals["duty"][0] - 1)
    return error, "coarse" in " ".join(assemble(usual, case).warnings)


def main(arguments: list[str]) -> int:
    asked = dict(
        argument.partition(":")[::2] for argument in arguments if argument[0] != "-"
    ) or dict.fromkeys(COUNTS, "")
    counts = {
        family: int(count or COUNTS[family] // (10 if "--cells" in arguments else 1))
        for family, count in asked.items()
    }
    first = next((int(item.partition("=")[2]) for item in arguments if item.startswith("--from=")), 0)
    trial("core", 0)  # compiles once, before the workers start
    rows: list[tuple[Any, ...]] = []
    with ProcessPoolExecutor(mp_context=get_context("spawn")) as pool:
        for family, count in counts.items():
            if "--cells" in arguments:
                found = pool.map(partial(mesh_error, family), range(first, first + count), chunksize=10)
                errors, warns = np.array([pair for pair in found if np.isfinite(pair[0])]).T
                spread = (*np.percentile(errors, (50, 99, 100)), errors[warns == 0].max())
                within = f"{100 * np.mean(errors <= 1e-3):.1f} %"
                rows.append((family, len(errors), within, *(f"{100 * value:.2g} %" for value in spread)))
                continue
            marches, causes, roughs = zip(
                *pool.map(partial(trial, family), range(first, first + count), chunksize=50), strict=True
            )
            for index in np.flatnonzero(causes):
                print(f"{family} {first + index}: {causes[index]}", flush=True)
            rows.append(
                (
                    family,
                    f"{count:,}",
                    np.count_nonzero(causes),
                    sum(roughs),
                    *np.percentile(marches, (50, 99, 100)).astype(int),
                )
            )
    if "--cells" in arguments:
        spreads = ("median error", "99th percentile", "worst", "worst with no warning")
        print_table(("family", "cases", "within 0.1 %", *spreads), rows)
        return 0
    print_table(("family", "cases", "failures", "rough", "median marches", "99th percentile", "most"), rows)
    return int(any(row[2] for row in rows))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))

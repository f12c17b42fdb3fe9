import re

import numpy as np
import pytest

from hxsim import analytic
from hxsim.case.paths import assign
from hxsim.simulation.mesh_error import duty_errors, looks_coarse
from hxsim.simulation.problem import pose
from hxsim.simulation.solution import solve
from tests.samples import case, constant, generic, run


def test_a_mesh_that_misses_the_closed_form_says_by_how_much():
    shell = generic(20e3, "shell", tube_side="cold", tube_passes=2)
    result = run(constant(1000, 400), constant(1000, 300), shell, model={"cells": 10})
    error = abs(result.duty / (1e5 * analytic.temperature_effectiveness(20.0, 1.0, "E-1-2")) - 1)
    (text,) = (text for text in result.warnings if "cells are coarse" in text)
    assert error > 1e-3
    assert float(re.search(r"about ([\d.]+) %", text)[1]) == pytest.approx(100 * error, rel=0.5)


def test_an_exact_answer_has_no_such_warning_however_few_its_cells():
    assert run(constant(1000, 400), constant(2000, 300), generic(20e3), model={"cells": 3}).warnings == []


@pytest.mark.parametrize("cells", [10, 16])
def test_a_sweep_that_samples_the_error_warns_where_single_runs_do(cells):
    shell = generic(20e3, "shell", tube_side="cold", tube_passes=2)
    unit = case(constant(1000, 400), constant(1000, 300), shell, model={"cells": cells})
    sizes = np.geomspace(500.0, 20e3, 150)
    solution = solve(pose(assign(unit, "exchanger.ua", sizes), len(sizes)))
    alone = [duty_errors(solve(pose(assign(unit, "exchanger.ua", size))), 7e-4)[0] for size in sizes]
    assert looks_coarse(solution, solution.totals).sum() > 64
    assert (duty_errors(solution, 7e-4) > 7e-4).tolist() == [error > 7e-4 for error in alone]


def test_an_error_that_cannot_be_estimated_is_not_taken_for_none(monkeypatch):
    monkeypatch.setattr("hxsim.simulation.mesh_error.PASSES_FOR_A_WARNING", 1)
    shell = generic(20e3, "shell", tube_side="cold", tube_passes=2)
    result = run(constant(1000, 400), constant(1000, 300), shell, model={"cells": 10})
    assert "could not be estimated" in " ".join(result.warnings)

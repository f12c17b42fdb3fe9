import numpy as np

from hxsim.case.paths import assign
from hxsim.simulation.conduction_loss import WORTH_A_WARNING, conduction_losses
from hxsim.simulation.problem import pose
from hxsim.simulation.solution import solve
from tests.samples import example


def test_rows_in_no_order_warn_where_conduction_costs_them_duty():
    coil = example("coil-chilled-water")
    flows = np.exp(np.random.default_rng(1).uniform(np.log(0.1), np.log(1.5), 24))
    rows = assign(coil, "cold.mass_flow", flows)
    plain, conducting = (
        solve(pose(assign(rows, "model.wall_conduction", conducts), len(flows))) for conducts in (False, True)
    )
    losses = 1 - conducting.totals["duty"] / plain.totals["duty"]
    is_clear = abs(losses / WORTH_A_WARNING - 1) > 0.1
    warns = conduction_losses(plain, plain.totals)[is_clear] > WORTH_A_WARNING
    assert 3 < warns.sum() < len(warns) - 3
    assert warns.tolist() == (losses[is_clear] > WORTH_A_WARNING).tolist()

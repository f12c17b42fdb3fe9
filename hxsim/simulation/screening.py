"""Which points of a sweep are worth the further solves that only a warning needs."""

from collections.abc import Callable, Iterable

import numpy as np

from hxsim.records import Floats, Integers

_SAMPLED_EVERY, _MARGIN = 32, 3.0


def screened(
    measure: Callable[[Integers], Floats],
    rows: Integers,
    limit: float,
    signs: Floats,
    features: Iterable[Floats],
    all_up_to: int,
) -> Floats:
    """The `measure` of each of the rows; or 0, where a sample shows that it is far below the `limit`.

    The jobs share a mesh, so the sample's worst ratio of the measure to its `signs`, with a margin, speaks
    for all. The sample holds the extremes of the `features`, as a table's rows may be in any order.
    """
    if len(rows) <= all_up_to:
        return measure(rows)
    found, is_sampled = np.zeros(len(rows)), np.arange(len(rows)) % _SAMPLED_EVERY == 0
    for feature in features:
        is_sampled[[feature.argmin(), feature.argmax()]] = True
    found[is_sampled] = measure(rows[is_sampled])
    is_open = ~is_sampled & ~(_MARGIN * (found / signs).max() * signs <= limit)
    if is_open.any():
        found[is_open] = measure(rows[is_open])
    return found

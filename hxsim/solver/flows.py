"""Mass through the network: each channel's flow, the balance of parallel branches, and a stated drop."""

from hxsim.jit import jit
from hxsim.records import Integers
from hxsim.solver.job import Stream
from hxsim.solver.state import Work, channel_of

# A branch's drop is taken to rise as this power of its flow. Too high a guess only slows the balance.
_FLOW_EXPONENT = 2.3
_LARGEST_SHIFT = 0.25  # of a branch's flow, in one step


@jit
def distribute(stream: Stream, side: int, order: Integers, inlet: int, work: Work) -> None:
    """Set the channels' flows from their splits."""
    nodes = work.nodes
    for index in order:
        nodes[channel_of(work.cells[index], side).passage.outlet].flow = 0.0
    nodes[inlet].flow = stream.mass_flow
    for index in order:
        channel = channel_of(work.cells[index], side)
        channel.mass_flow = channel.split * nodes[channel.passage.inlet].flow
        nodes[channel.passage.outlet].flow += channel.mass_flow
    for index in order:
        channel = channel_of(work.cells[index], side)
        channel.weight = channel.mass_flow / nodes[channel.passage.outlet].flow
        channel.per_flow = 0.0 if stream.is_mixed else 1.0 / channel.mass_flow
        channel.mass_flux = (
            channel.loading * channel.mass_flow / (channel.passage.section * stream.surface.section)
        )


@jit
def balance(side: int, order: Integers, work: Work, relaxation: float) -> float:
    """Shift flow between balanced branches, towards equal drops. Gives the largest relative shift due."""
    nodes = work.nodes
    for index in order:
        node = nodes[channel_of(work.cells[index], side).passage.inlet]
        node.drop_ahead = node.compliance = node.shared = 0.0
    for position in range(len(order) - 1, -1, -1):
        channel = channel_of(work.cells[order[position]], side)
        node, ahead = nodes[channel.passage.inlet], nodes[channel.passage.outlet]
        # A branch ends where it merges: the drop beyond is the same whichever branch takes the flow.
        is_branch = channel.weight == 1.0 and ahead.compliance > 0.0
        losses = channel.friction + channel.turning + channel.nozzles + abs(channel.gravity)
        stiffness = _FLOW_EXPONENT * losses / channel.mass_flow
        channel.stiffness = stiffness + (1.0 / ahead.compliance if is_branch else 0.0)
        channel.drop_ahead = channel.drop + ahead.drop_ahead
        node.compliance += 1.0 / channel.stiffness
        node.drop_ahead += (channel.drop_ahead - node.drop_ahead) / (channel.stiffness * node.compliance)
    largest = 0.0
    for index in order:
        channel = channel_of(work.cells[index], side)
        if channel.passage.is_balanced:
            excess = channel.drop_ahead - nodes[channel.passage.inlet].drop_ahead
            channel.shift = -excess / (channel.stiffness * channel.mass_flow)
            largest = max(largest, abs(channel.shift))
    _shift_splits(side, order, work, relaxation * min(1.0, _LARGEST_SHIFT / max(largest, 1e-300)))
    return largest


@jit
def _shift_splits(side: int, order: Integers, work: Work, factor: float) -> None:
    """A node's shifts cancel, but not in rounding once a branch is starved. So its splits are scaled to 1."""
    for index in order:
        channel = channel_of(work.cells[index], side)
        if channel.passage.is_balanced:
            channel.split *= 1.0 + factor * channel.shift
            work.nodes[channel.passage.inlet].shared += channel.split
    for index in order:
        channel = channel_of(work.cells[index], side)
        if channel.passage.is_balanced:
            channel.split /= work.nodes[channel.passage.inlet].shared


@jit
def spread_stated_drop(stream: Stream, side: int, order: Integers, work: Work) -> None:
    """Let the pressure fall in step with the area that each path has passed."""
    for index in order:
        work.nodes[channel_of(work.cells[index], side).passage.outlet].pressure = 0.0
    for index in order:
        channel = channel_of(work.cells[index], side)
        channel.drop = channel.friction = (
            stream.stated_drop * work.cells[index].share * stream.mass_flow * channel.per_flow
        )
        entering = work.nodes[channel.passage.inlet].pressure
        channel.pressure = entering - 0.5 * channel.drop
        work.nodes[channel.passage.outlet].pressure += channel.weight * (entering - channel.drop)

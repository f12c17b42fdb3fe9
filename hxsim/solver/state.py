"""The records that a solve works on.

A cell is a piece of wall with a channel of each stream. Channels run between nodes. Where a stream
changes zone inside a cell, or changes much, the cell is cut into pieces; each piece has two faces.
"""

from typing import Annotated, NamedTuple

from hxsim.jit import inline, splice
from hxsim.properties.table import Level, Table, level_at
from hxsim.records import Floats, Record, Records
from hxsim.solver.job import Job, Stream
from hxsim.solver.passage import Passage

# How the streams meet in a cell. Where one crosses the other, the cell counts as parallel.
COUNTER, PARALLEL = range(2)

# In order of rising enthalpy; the last is a fluid with no dome at its pressure.
ZONES = ("liquid", "two-phase", "dryout", "mist", "vapor", "single-phase")
LIQUID, TWO_PHASE, DRYING, MISTY, VAPOUR, NO_DOME = range(len(ZONES))

MOST_PIECES = 25


class Channel(Record):
    passage: Passage
    split: float
    mass_flow: float
    per_flow: float  # 1 / mass_flow, or 0 in a mixed stream
    follows: float  # 1 if the stream changes along the pieces, 0 if it crosses them
    weight: float  # in the mix at the outlet node
    mass_flux: float
    area: float
    pressure: float  # at the middle; a cell exchanges heat at one pressure
    row: int
    crosses: bool  # every piece meets the inlet state: in a coil's air, and in a gas that may condense
    suspended: float  # vapour and mist in a unit of carrier gas, at the inlet
    vapour: float
    suspended_out: float
    loading: float  # the mean mass of gas for a unit of `mass_flow`
    enthalpy: float  # at the inlet
    temperature: float
    outlet_enthalpy: float
    onset: float  # enthalpies at which the wall starts and finishes drying
    completion: float
    boiling_flux: float
    gain: float  # d|duty| / d(enthalpy flow at the inlet)
    film_gain: float  # the same through its quality's effect on the film, which `gain` holds fixed
    flux_gain: float  # and through the effect of the heat flux, or of a wet wall
    steering_gain: float  # the sum of the three, as the Newton step takes it
    retention: float  # of a change in inlet enthalpy, after the ambient has taken its part
    loss: float  # heat to the ambient, or enthalpy in the condensate
    conducted: float  # heat that reaches the stream from further along the wall
    loss_temperature: float  # of the stream where it loses that heat
    skin_temperature: float
    friction: float
    turning: float  # in returns, or in baffle windows
    nozzles: float
    gravity: float
    acceleration: float
    drop: float
    drop_ahead: float  # from its inlet to the stream's outlet
    stiffness: float  # d(drop)/d(flow), to the end of its branch
    shift: float  # relative change of flow that would balance it


class Cell(Record):
    hot: Channel
    cold: Channel
    contact: int
    share: float  # of the area
    group: int  # the pass, circuit or wall, for results
    tube: int
    resistance: float
    longest_piece: float  # in W
    duty: float
    tried: float  # the duty at which its properties were last taken
    step: float
    condensate: float
    moisture: float  # kg condensed for each J of the duty
    drained: float  # and the enthalpy that drains with it
    pieces: int


class Face(Record):
    start_enthalpy: float
    end_enthalpy: float
    start_temperature: float
    end_temperature: float
    slope: float  # K per W
    zone: int
    quality: float
    coefficient: float
    flux_exponent: float
    response: float  # of the heat to this stream's temperature, over that with the films held
    film_coefficient: float  # of the condensate alone on a wet wall
    efficiency: float
    resistance: float  # film and fouling, over the whole cell
    wall_temperature: float
    wall_point: int  # in the table, where the next search starts
    regime: int
    prandtl: float
    density: float
    viscosity: float
    conductivity: float  # in one phase
    wall_viscosity_ratio: float  # over the bulk's, in a liquid; 1 in a gas
    rayleigh: float
    wall_weight: float  # the share of the wall's effect on one phase that counts
    supercritical_share: float
    specific_heat: float
    lewis_number: float
    loss: float  # of pressure, by friction and turning


class Piece(Record):
    """Pieces follow the hot stream, or the cold one where the hot one crosses."""

    hot: Face
    cold: Face
    cut_by: int  # the side whose change of zone ends the piece, or -1
    duty: float
    share: float  # of the cell's area
    conductance: float  # UA, were the whole cell like this piece
    effective: float  # heat per driving kelvin; less than UA where a stream crosses
    feedback: float  # d ln(conductance) / d ln(heat flow), through films that boil or condense
    moisture: float  # kg condensed per J
    drained: float  # J that leave with it
    interface_temperature: float  # between the gas and the wet surface, fins included
    interface_share: float  # where that lies between the coolant and the gas, to start the next search
    gas_film_share: float  # of the temperature difference
    apparent_conductance: float  # all of the heat over the local difference
    stiffness: float  # the heat's answer to the coolant's temperature, over `effective`, if a gas condenses
    latent_gain: float  # the U that results report, over that of the sensible heat alone
    entropy: float  # generated by heat transfer, in W/K
    friction_entropy: float


class Node(Record):
    side: int
    slot: int  # of its diagonal in the matrix
    enthalpy: float  # a wall's node holds its temperature here
    mixed: float  # what the cells upstream deliver
    flow: float
    pressure: float
    humidity: float
    mixed_humidity: float
    volume: float  # that carries the momentum, per kg
    drop_ahead: float  # to the stream's outlet
    compliance: float  # d(flow)/d(drop) of the branches ahead
    shared: float  # the sum of their splits


class Wall(Record):
    """A cell's wall, where heat is conducted along it."""

    node: int
    from_hot_slot: int  # in the matrix: the wall's answer to each inlet, and each outlet's to the wall
    from_cold_slot: int
    to_hot_slot: int
    to_cold_slot: int
    conductance: float  # to the two streams together
    hot_part: float  # of the heat that it passes to them
    hot_slope: float  # K per W
    cold_slope: float
    linked: float  # the conductance to all its neighbours
    inflow: float  # from them


class Link(Record):
    """From one wall to a neighbour. Another link leads back."""

    cell: int
    neighbour: int  # a node
    slot: int
    direction: int
    factor: float  # on the whole wall's conductance in that direction


class Work(NamedTuple):
    """The memory of a solve. It is kept between points, so each starts from its neighbour."""

    cells: Records[Cell]
    pieces: Annotated[Records[Piece], 2]  # [piece, cell]: nearly all cells touch only the first row
    nodes: Records[Node]
    walls: Records[Wall]  # empty without conduction along the wall
    links: Records[Link]
    matrix: Floats
    correction: Floats
    scratch: Floats


class Side(NamedTuple):
    """One stream in one cell."""

    table: Table
    level: Level
    stream: Stream
    channel: Channel


@splice
def side_of(table: Table, stream: Stream, channel: Channel) -> Side:
    level = level_at(table, channel.pressure, channel.row)
    channel.row = level.row
    return Side(table, level, stream, channel)


@splice
def stream_of(job: Job, side: int) -> Stream:
    return (job.hot, job.cold)[side]


@splice
def channel_of(cell: Cell, side: int) -> Channel:
    return (cell.hot, cell.cold)[side]


@splice
def face_of(piece: Piece, side: int) -> Face:
    return (piece.hot, piece.cold)[side]


@inline
def greatest_duty(stream: Stream) -> float:
    """With which it would reach the other's inlet temperature."""
    return stream.mass_flow * abs(stream.far_enthalpy - stream.enthalpy)


@inline
def is_two_phase(zone: int) -> bool:
    return TWO_PHASE <= zone <= MISTY


@inline
def whole_conductance(piece: Piece) -> float:
    """With the latent heat, where a gas condenses."""
    return piece.apparent_conductance if piece.moisture > 0.0 else piece.conductance

"""Natural convection within a forced flow.

`rayleigh` is on the hydraulic diameter and the difference in density between the bulk and the wall, so no
expansion coefficient enters. Each term is proportional to it, or smaller, as it vanishes.
"""

import numpy as np

from hxsim.correlations.types import Values
from hxsim.jit import inline
from hxsim.records import Floats

HIGHEST_RAYLEIGH = 1e9  # at which natural convection ceases to be laminar
# Not from a source: the fit for tubes never vanishes, so it is faded out where cross currents are too weak
# to matter. In the data behind it, Ra is far higher.
ONSET_RAYLEIGH = 1e4
# Opposing buoyancy takes at most this share of Nu^3. By then the flow at the wall has turned back.
MOST_OPPOSED = 0.5


@inline
def eubank_proctor(rayleigh: float) -> float:
    """Natural convection's part of the mean Nu^3 in a horizontal tube, times (L/D)^0.4.

    Eubank and Proctor (1951), as given in pychemqt: Nu = 1.8 [Gz + 12.6 (Ra D/L)^0.4]^(1/3).
    """
    return 1.8**3 * 12.6 * rayleigh**0.4 * rayleigh / (rayleigh + ONSET_RAYLEIGH)


@inline
def vertical_wall(rayleigh: float, prandtl: float) -> float:
    """The mean Nu^3 of natural convection along a vertical wall, times (L/D)^0.75.

    The laminar boundary layer of Churchill and Chu (1975), as given in pychemqt.
    """
    return 0.67**3 * rayleigh**0.75 / (1.0 + (0.492 / prandtl) ** (9.0 / 16.0)) ** (4.0 / 3.0)


def natural_over_turbulent(richardson: Values, reynolds: Values, prandtl: Values) -> Values:
    """The turbulent limit of Churchill and Chu's Nu for a wall, in which no length enters, over Colburn's."""
    natural = 0.387**2 / (1.0 + (0.492 / prandtl) ** (9.0 / 16.0)) ** (16.0 / 27.0)
    return natural / 0.023 * (richardson / reynolds**0.4) ** (1.0 / 3.0)


def natural_over_crossflow(lift: Values) -> Values:
    """Natural convection's Nu on a lone level tube, over the Nu in `lift`, which is Ra / Nu^4.

    Morgan (1975) for Ra from 1e4 to 1e7, as given in the ht library.
    """
    return 0.48 * lift**0.25


def annulus_shape(diameter_ratio: float | Floats) -> float | Floats:
    """The geometry in `raithby_hollands`; the ratio is inner over outer."""
    return 16.0 * (1.0 - diameter_ratio) / (diameter_ratio * np.power(1.0 + diameter_ratio**0.6, 5))


@inline
def raithby_hollands(rayleigh: float, prandtl: float, shape: float) -> float:
    """Nu^4 of natural convection between horizontal cylinders, on the inner wall and the hydraulic diameter.

    Raithby and Hollands (1975), in its textbook form: k_eff/k = 0.386 [Ra_c Pr/(0.861 + Pr)]^(1/4).
    """
    return 0.386**4 * shape * rayleigh * prandtl / (0.861 + prandtl)

"""Flow-induced vibration of tubes, after section 6 of the TEMA standards, in SI.

The formulas came through an open transcription (Arken-AI's hx_design_engine). All accept arrays. `mass` is
that of a metre of tube, with its contents and the fluid that moves with it.
"""

from math import pi

import numpy as np

from hxsim.correlations.shell import Values

# The constant of a span's first mode, by how its ends are held: a baffle pins it, a tubesheet clamps it.
PINNED, ONE_END_CLAMPED = 9.87, 15.42
_LIFT = 0.091  # the greatest of TEMA's coefficients
HEAT_CAPACITY_RATIO = 1.3  # puts the speed of sound of any ideal gas within 14 %


def added_mass_coefficient(pitch_ratio: Values, layout: int) -> Values:
    """A tube among its neighbours acts as one in a pipe of an equivalent bore."""
    bore = (0.96 + 0.5 * pitch_ratio if layout in (30, 60) else 1.07 + 0.56 * pitch_ratio) * pitch_ratio
    return (bore**2 + 1) / (bore**2 - 1)


def natural_frequency(constant: float, span: Values, stiffness: Values, mass: Values) -> Values:
    """`stiffness` is the elastic modulus times the second moment of area."""
    return constant * np.sqrt(stiffness / mass) / (2 * pi * span**2)


def liquid_decrement(tube: Values, mass: Values, frequency: Values, density: Values, mu: Values) -> Values:
    return tube / mass * np.fmax(200.0 / frequency, 5.56 * np.sqrt(density * mu / frequency))


def gas_decrement(spans: Values, support_thickness: Values, span: Values) -> Values:
    return 0.314 * (1 - 1 / spans) * np.sqrt(support_thickness / span)


def critical_reduced_velocity(mass_damping: Values, pitch_ratio: Values, layout: int) -> Values:
    """The velocity of instability over frequency x diameter, from mass x decrement/(rho d^2)."""
    root = np.sqrt(mass_damping)
    if layout == 30:
        return 8.86 * (pitch_ratio - 0.9) * np.maximum(mass_damping**0.34, root)
    if layout == 60:
        return 2.80 * np.maximum(mass_damping**0.17, root)
    if layout == 90:
        return np.where(mass_damping <= 0.7, 2.10 * mass_damping**0.15, 2.35 * root)
    return 4.13 * (pitch_ratio - 0.5) * root


def owen_strouhal(across: Values, along: Values) -> Values:
    """The wakes' dominant frequency x diameter over the velocity in the gaps, from the two pitch ratios."""
    return (3.05 * (1 - 1 / across) ** 2 + 0.28) / (across * along)


def resonant_amplitude(
    density: Values, velocity: Values, decrement: Values, frequency: Values, mass: Values
) -> Values:
    """At mid-span, over the tube's diameter, if the wakes lock on to the tube."""
    return _LIFT * density * velocity**2 / (2 * pi**2 * decrement * frequency**2 * mass)


def acoustic_frequency(sound_speed: Values, width: Values, across: Values, along: Values) -> Values:
    """Of the first standing wave across the shell. The tubes slow the sound."""
    return sound_speed / (2 * width * np.sqrt(1 + 0.5 / (across * along)))

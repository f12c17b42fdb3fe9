"""Condensation, boiling and two-phase friction between chevron plates.

Coefficients act on the developed (corrugated) area. The mass flux is over gap x width, and the chevron
angle is in radians from the flow direction. `diameter` is 2 x gap for the condensation correlations, and
2 x gap / enlargement factor for the others.
"""

from math import exp, log, radians, sqrt

from hxsim.correlations.groups import (
    equivalent_flux,
    flux_exponent,
    homogeneous_volume,
    liquid_prandtl,
    share_above,
)
from hxsim.correlations.types import (
    CONVECTIVE_BOILING,
    GRAVITY,
    LAMINAR_FILM,
    SHEAR_FILM,
    Correlation,
    Film,
    Saturation,
)
from hxsim.jit import inline, jit

_AMALFI_STEEPEST_ANGLE = radians(70.0)
_AMALFI_SOURCE = (
    "Amalfi, Vakili-Farahani and Thome (2016), checked against open-source implementations; ranges from "
    "Amalfi's thesis, through the LaboThapPy library"
)
_JOINING_QUALITY = 0.05


LONGO = Correlation(
    "longo",
    "Gravity film or forced convection, by equivalent Reynolds number",
    "Longo et al. (2015), checked against the implementation by R. Dickes. It has no term for the angle, so "
    "the range is 5 degrees on each side of the authors' plate. The other ranges are those of the data on "
    "which Shah (2021) tested its forced branch, through a secondary source",
    {
        "chevron_angle": (radians(60.0), radians(70.0)),
        "mass_flux": (0.0, 165.0),
        "reduced_pressure": (0.0083, 0.8),
    },
)


@jit
def longo(
    sat: Saturation, mass_flux: float, quality: float, diameter: float, wall_subcooling: float, length: float
) -> Film:
    """Nusselt's mean over the plate's `length` below Re_eq = 1600, and forced convection above."""
    reynolds = equivalent_flux(sat, mass_flux, quality) * diameter / sat.mu_l
    forced = share_above(reynolds, 1600.0)
    drainage = sat.k_l**3 * sat.rho_l**2 * GRAVITY * sat.h_fg / (sat.mu_l * wall_subcooling * length)
    h_gravity = (1.0 - forced) * 0.943 * sqrt(sqrt(drainage))
    if forced == 0.0:
        return Film(h_gravity, -1.0 / 3.0, LAMINAR_FILM)
    nusselt = 1.875 * exp(0.445 * log(reynolds) + log(liquid_prandtl(sat)) / 3.0)
    h = h_gravity + forced * nusselt * sat.k_l / diameter
    return Film(h, flux_exponent(-0.25 * h_gravity / h), SHEAR_FILM if forced > 0.5 else LAMINAR_FILM)


YAN = Correlation(
    "yan",
    "Fit to R134a in one plate pack",
    "Yan, Lio and Lin (1999), checked against open-source implementations",
    {"mass_flux": (60.0, 120.0), "heat_flux": (1e4, 1.8e4)},
)


@jit
def yan(sat: Saturation, mass_flux: float, quality: float, diameter: float) -> Film:
    """Condensation: Nu = 4.118 Re_eq^0.4 Pr^(1/3)."""
    reynolds = equivalent_flux(sat, mass_flux, quality) * diameter / sat.mu_l
    nusselt = 4.118 * reynolds**0.4 * liquid_prandtl(sat) ** (1.0 / 3.0)
    return Film(nusselt * sat.k_l / diameter, 0.0, SHEAR_FILM)


AMALFI = Correlation(
    "amalfi",
    "Fit to many fluids and plates, split by Bond number",
    _AMALFI_SOURCE,
    {
        "chevron_angle": (radians(28.0), radians(70.0)),
        "bond": (1.89, 78.9),
        "density_ratio": (19.1, 1350.0),
        "boiling_number": (2.97e-5, 4.05e-3),
        "reynolds": (0.0, 5360.0),
    },
    needs=("surface_tension",),
)


@jit
def amalfi(
    sat: Saturation, mass_flux: float, quality: float, diameter: float, heat_flux: float, chevron_angle: float
) -> Film:
    """Boiling, with one fit for confined channels (Bond number below 4) and one for wider ones."""
    bond = bond_number(sat, diameter, sat.sigma)
    wide = share_above(bond, 4.0)
    ln_angle = log(chevron_angle / _AMALFI_STEEPEST_ANGLE)
    ln_densities = log(sat.rho_l / sat.rho_v)
    ln_boiling = log(heat_flux / (mass_flux * sat.h_fg))
    nu_confined = nu_wide = 0.0
    if wide < 1.0:
        ln_flow = 0.315 * log(mass_flux**2 * diameter * homogeneous_volume(sat, quality) / sat.sigma)
        ln_rest = 1.101 * ln_angle - 0.224 * ln_densities + 0.320 * ln_boiling
        nu_confined = (1.0 - wide) * 982.0 * exp(ln_flow + ln_rest)
    if wide > 0.0:
        ln_flow = 0.135 * log(mass_flux * quality * diameter / sat.mu_v)
        ln_flow += 0.351 * log(mass_flux * diameter / sat.mu_l)
        ln_rest = 0.248 * ln_angle - 0.223 * ln_densities + 0.235 * log(bond) + 0.198 * ln_boiling
        nu_wide = wide * 18.495 * exp(ln_flow + ln_rest)
    nusselt = nu_confined + nu_wide
    exponent = (0.320 * nu_confined + 0.198 * nu_wide) / nusselt
    return Film(nusselt * sat.k_l / diameter, exponent, CONVECTIVE_BOILING)


AMALFI_FRICTION = Correlation(
    "amalfi",
    "Friction factor from the Weber and Bond numbers",
    _AMALFI_SOURCE,
    {
        "chevron_angle": (radians(30.0), radians(65.0)),
        "bond": (2.4, 49.1),
        "density_ratio": (19.1, 1350.0),
        "weber": (0.0267, 150.0),
    },
    needs=("surface_tension",),
)


@jit
def amalfi_friction(
    sat: Saturation, mass_flux: float, quality: float, diameter: float, chevron_angle: float, sigma: float
) -> float:
    """The friction gradient in Pa/m. It does not tend to the single-phase gradients at either end."""
    inertia = mass_flux**2 * homogeneous_volume(sat, quality)
    weber = inertia * diameter / sigma
    angle_factor = 2.125 * (chevron_angle / _AMALFI_STEEPEST_ANGLE) ** 9.993 + 0.955
    ln_groups = (
        -0.475 * log(weber)
        + 0.255 * log(bond_number(sat, diameter, sigma))
        - 0.571 * log(sat.rho_l / sat.rho_v)
    )
    fanning = 15.698 * angle_factor * exp(ln_groups)
    return 2.0 * fanning * inertia / diameter


@inline
def joined_friction(quality: float, fitted: float, homogeneous: float) -> float:
    """Lead a `fitted` drop into the single-phase ones, within 0.05 of each end of the dome.

    Far beyond its mass fluxes a fit would fall below the `homogeneous` drop, which is then kept.
    """
    inside = min(quality, 1.0 - quality, _JOINING_QUALITY) / _JOINING_QUALITY
    return homogeneous + inside * (2.0 - inside) * max(fitted - homogeneous, 0.0)


HAN_LEE_KIM = Correlation(
    "han-lee-kim",
    "Fit to R410A and R22 in brazed plates of 45 to 70 degrees",
    "Han, Lee and Kim (2003), checked against the ht library",
    {
        "mass_flux": (13.0, 34.0),
        "heat_flux": (2500.0, 8500.0),
        "chevron_angle": (radians(45.0), radians(70.0)),
    },
)


@jit
def han_lee_kim(
    sat: Saturation,
    mass_flux: float,
    quality: float,
    diameter: float,
    heat_flux: float,
    chevron_angle: float,
    wavelength: float,
) -> Film:
    """Boiling: Nu = Ge1 Re_eq^Ge2 Bo_eq^0.3 Pr^0.4. `wavelength` is the corrugation's pitch."""
    # The authors measure their angle from across the flow, so their pi/2 - beta is `chevron_angle`.
    ge_1 = 2.81 * (wavelength / diameter) ** -0.041 * chevron_angle**-2.83
    ge_2 = 0.746 * (wavelength / diameter) ** -0.082 * chevron_angle**0.61
    flux = equivalent_flux(sat, mass_flux, quality)
    boiling = heat_flux / (flux * sat.h_fg)
    nusselt = ge_1 * (flux * diameter / sat.mu_l) ** ge_2 * boiling**0.3 * liquid_prandtl(sat) ** 0.4
    return Film(nusselt * sat.k_l / diameter, 0.3, CONVECTIVE_BOILING)


@inline
def bond_number(sat: Saturation, diameter: float, sigma: float) -> float:
    return (sat.rho_l - sat.rho_v) * GRAVITY * diameter**2 / sigma

"""Physical units, for G = c = 1 and lengths in solar masses."""

_C, _GM = 2.99792458e10, 1.3271244e26  # These are in cgs units. The second is the IAU's GM☉.
_G = 6.67430e-8
_LENGTH = _GM / _C**2

GRAM_PER_CM3 = _G * _LENGTH**2 / _C**2
DYN_PER_CM2 = GRAM_PER_CM3 / _C**2
MEV_PER_FM3 = 1.602176634e33 * DYN_PER_CM2
# One unit of length, of time or of angular frequency is so many of these.
PHYSICAL = {"km": _LENGTH / 1e5, "ms": 1e3 * _LENGTH / _C, "khz": _C / _LENGTH / 6283.185307179586}

"""Choose where a search begins, without using any known threshold."""

import math

from ...errors import InputError
from ...generated.relations import mass_power
from ...parameters.keys import keys, lacks_effect
from ...parameters.mixtures import part_of
from ...parameters.model import Parameters
from ...parameters.reading import changed, known_key
from ...spacetime.cosmology.curvature import unit_profile
from ...spacetime.symmetries import rules_of

_FAINT = 1e-8  # At this amplitude the mass is exactly quadratic in it.
# A gravitational wave needs a larger one, since its first-order terms cancel only to the truncation
# error.
_FAINT_WAVE = 0.03
# A fluctuation starts with this peak of −rζ′ or of Kr², which is 1 at a throat.
_NEAR_TYPE_TWO = 0.9


def tuned_parameters(p: Parameters) -> Parameters:
    """Check `p` for a search, and return it with the tuned key in its canonical spelling."""
    key = known_key(p.search.parameter, p.catalogue, "search.parameter: ")
    if not keys(p.catalogue)[
        shared := part_of(key, keys(p.catalogue))[0]
    ].is_real or key.startswith(("search.", "output.")):
        raise InputError(f"search.parameter must name a real number that shapes the run, not {key}")
    if when := lacks_effect(p, key):
        raise InputError(f"search.parameter: {key} has no effect; it applies when {when.phrase}")
    if p.puncture or p.data.has_horizon or not (p.parts or p.data.is_metric):
        raise InputError("a search needs matter or a wave, with no black hole")
    if shared != key:  # This also checks that there is such a part.
        p = changed(p, {key: p[key] if int(key[-1]) <= len(p.mixture) else 0})
    if not p[key] and key != "initial.amplitude" and p.search.low is None:
        raise InputError(f"{key} gives no scale to start from: set search.low and search.high")
    # A run is decided by its first horizon, and near the centre.
    needless = {"time.past_horizon": False, "output.radii": [], "output.infinity": False}
    return changed(p, {"search.parameter": key} | needless)


def starting_value(p: Parameters) -> float:
    """Return the first value to try, and refuse bad data before any worker starts.

    For a pulse's amplitude it is the power of two that makes 2M about equal to the pulse's width.
    """
    key, initial_data = p.search.parameter, rules_of(p).initial_data
    if key != "initial.amplitude" or p.data.turns or p.own_keys:
        start = p[key] if p.search.low is None else max(p.search.low, p["search.high"], key=abs)
        initial_data(changed(p, {key: start}))
        return float(start)
    if p.is_expanding:
        return _NEAR_TYPE_TWO / unit_profile(p)[2].height
    small = _FAINT_WAVE if p.data.is_metric else _FAINT
    faint = initial_data(changed(p, {key: small})).scales
    # A massive field has its own length, however wide the pulse.
    length = min(faint.width, 2 / p.field_mass) if p.field_mass else faint.width
    power = 1 if p.fields and p.fields[0].is_positive else 2  # The mass is linear in a density.
    lacking = (length / (2 * p.mass_length(faint.adm_mass))) ** mass_power(p.gravity.dimension)
    size = small * lacking ** (1 / power)
    return math.copysign(2.0 ** math.ceil(math.log2(size)), p.search.low or p[key])

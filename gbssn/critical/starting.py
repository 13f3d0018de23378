"""Where a search begins. It knows nothing of any threshold."""

import math

from ..errors import InputError
from ..parameters.model import KEYS, Parameters, condition_of, has_effect
from ..parameters.reading import changed, known_key
from ..spacetime.initial import initial_data

_FAINT = 1e-8


def tuned_parameters(p: Parameters) -> Parameters:
    """`p`, checked for a search, with the tuned key in its canonical spelling."""
    key = known_key(p.search.parameter, "search.parameter: ")
    is_real = isinstance(p[key], float) or (p[key] is None and KEYS[key].annotation != (int | None))
    if (
        not is_real
        or key.startswith(("search.", "output."))
        or key.endswith(("file", "formula", "potential"))
    ):
        raise InputError(f"search.parameter must name a real number that shapes the run, not {key}")
    if (when := condition_of(key)) and not has_effect(p, key):
        raise InputError(f"search.parameter: {key} has no effect; it applies when {when.phrase}")
    if p.time.past_horizon or p.initial.profile == "schwarzschild":
        raise InputError("a search needs data with no black hole, and time.past_horizon = false")
    if not p[key] and key != "initial.amplitude" and p.search.low is None:
        raise InputError(f"{key} gives no scale to start from: set search.low and search.high")
    return changed(p, {"search.parameter": key})


def starting_value(p: Parameters) -> float:
    """For a pulse's amplitude, the power of two that makes 2M about equal to its width.

    This also refuses bad data before any worker starts.
    """
    key = p.search.parameter
    if key != "initial.amplitude" or p.initial.profile == "boson-star":
        start = p[key] if p.search.low is None else max(p.search.low, p["search.high"], key=abs)
        initial_data(changed(p, {key: start}))
        return float(start)
    faint = initial_data(changed(p, {key: _FAINT}))
    # A massive field has its own length, however wide the pulse.
    length = (
        faint.width
        if not p.matter.effective_mass
        else min(faint.width, 2 / p.matter.effective_mass)
    )
    size = _FAINT * math.sqrt(length / (2 * abs(faint.adm_mass)))
    return math.copysign(2.0 ** math.ceil(math.log2(size)), p.search.low or p.initial.amplitude)

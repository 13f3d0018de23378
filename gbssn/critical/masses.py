"""The mass that obeys Choptuik's law: the horizon's, at a fixed age in units of that mass.

Age is advanced time on the horizon itself, normalised to Kodama's vector there. Neither it nor the
tube of marginal surfaces depends on the slicing or has a scale. The moment of birth does depend on
the slicing, by a few masses, but the hole has nearly stopped growing long before.
In a universe the hole goes on accreting, so its final mass is taken, in units of the horizon mass.
"""

from collections import deque

from ..parameters.reading import changed
from ..spacetime.rules.spacetime import Spacetime
from ..spacetime.state import State

AGE = 100
_NEVER = 1e30


def aged_mass(spacetime: Spacetime, state: State) -> float | None:
    """Continue a run from its first horizon, and return its aged mass, or None if it fails."""
    p = changed(spacetime.parameters, {"time.past_horizon": True, "time.end": _NEVER})
    if p.is_expanding:
        rules = type(spacetime)(changed(p, {"time.end": None}), spacetime.scales)
        last, reading, verdict = deque(rules.history(state), 1)[0]
        return rules.summary(last, reading, verdict)["mass_over_horizon_mass"] if verdict else None
    advanced, last_mass, last_age = 0.0, 0.0, 0.0
    for now, reading, verdict in type(spacetime)(p, spacetime.scales).history(state):
        if verdict or not reading.horizon:
            break
        if now.memory.hole:
            surface, mass = reading.surfaces[0], reading.horizon.mass
            length = p.mass_length(mass)
            if last_mass:  # Advanced time grows as dv = N dt + dR/tilt.
                advanced += surface.of(reading["clock_rate"]) * now.time_step
                advanced += 2 * (length - p.mass_length(last_mass)) / surface.of(reading["tilt"])
            if (age := advanced / length) >= AGE:
                return last_mass + (mass - last_mass) * (AGE - last_age) / (age - last_age)
            last_mass, last_age = mass, age
    return None

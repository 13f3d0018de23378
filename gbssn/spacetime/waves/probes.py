"""Sample fields at fixed areal radii: those of output.radii, and that of the world tube."""

import numpy as np

from ...numerics.arrays import Array
from ...numerics.grids.interpolation import resample
from ...parameters.model import Parameters
from ..kernels import cone_kernel, evolution_kernel
from ..measure.reading import Reading
from ..roles import kernel_roles
from ..state import Scales
from .zone import tube_radius

_POINTS = 8


class Probes:
    def __init__(self, p: Parameters, scales: Scales) -> None:
        tube = [tube_radius(p, scales) * share for share in p.symmetry.tube * p.records_infinity]
        self.radii, self._listed = np.array([*p.output.radii, *tube]), len(p.output.radii)
        kernel = evolution_kernel(p)
        roles = kernel_roles(kernel)
        names = [*roles.matter, *(("density", *roles.profiles) if p.has_fluid else ())]
        names += ["misner_sharp_mass", *p.symmetry.probed]
        names += (kernel.roles.get("tube") or cone_kernel(p).roles["tube"]) if tube else []
        self.names = list(dict.fromkeys(names)) if len(self.radii) else []
        powers = {entry.name: entry.power for entry in p.fields}
        self._powers = np.array([powers.get(name, 0) for name in self.names])[:, None]

    @np.errstate(all="ignore")  # A slice that has broken down is reported with a message.
    def sample(self, reading: Reading) -> Array:
        """Return the values by name and radius, with NaN inside a horizon.

        A field is given as its shape divided by a power of R.
        """
        where, areal = reading.indices, reading["areal_radius"]
        start = reading.last_inside
        # Only the points outside any throat are used.
        outside = slice(start + int(areal[start] >= areal[start + 1]), where.stop)
        rows = np.array([*(reading[name] for name in self.names), where.grid.r])[:, outside]
        *values, r = resample(areal := areal[outside], rows, self.radii, _POINTS)
        is_reached = (areal[0] <= self.radii) & (self.radii <= areal[-1])
        return np.where(is_reached, values * (r / self.radii) ** self._powers, np.nan)

    def on_tube(self, samples: Array) -> Array:
        """Return the `samples` of the world tube by name, and by sphere if it has several."""
        own = samples[:, self._listed :]
        return own if own.shape[1] > 1 else own[:, 0]


def clock(time: Array, rate: Array, jump: float | None) -> Array:
    """Return ∫ `rate` dt. The rate may `jump` at one time, as it does at an excision."""
    from scipy.interpolate import make_interp_spline

    elapsed, start, total = np.zeros(len(time)), time[0], 0.0
    for stop in (np.inf,) if jump is None else (jump, np.inf):
        if (era := (start <= time) & (time < stop)).any():
            curve = make_interp_spline(time[era], rate[era], k=min(5, era.sum() - 1))
            integral = curve.antiderivative()
            elapsed[era] = total + integral(time[era]) - integral(start)
            start, total = stop, total + integral(min(stop, time[-1])) - integral(start)
    return elapsed


def spaced(time: Array, gap: float) -> Array:
    """Return the first slice in each interval of length `gap`.

    Near the threshold most slices have nearly the same time.
    """
    return np.unique(np.floor(time / gap), return_index=True)[1]

"""The role that each field and diagnostic of a kernel plays, as its spec declares it."""

from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any, NamedTuple, Self

from ..generated.relations import horizon_radius
from ..io.store.result import Result
from ..kernels.data import evaluated
from ..numerics.kernel import Kernel
from ..parameters.dimension import constants, dimension_in


class Observable(NamedTuple):
    """A scalar whose central value is recorded."""

    name: str
    dimension: float  # It scales as length to the power −dimension.
    label: str  # The label is LaTeX.
    is_central: bool = True  # Otherwise its peak is sought over the whole slice.

    @property
    def series(self) -> str:
        return f"central_{self.name}"

    @property
    def peak(self) -> str:
        return f"max_central_{self.name}" if self.is_central else f"max_{self.name}"


class Roles(NamedTuple):
    lapse: str
    shift: str  # A shift that is zero is not a field of the kernel.
    conformal_factor: str
    geometry: Mapping[str, float]  # These other fields show a slice's shape. Each has its offset.
    matter: tuple[str, ...]  # These are the matter's fields, without their momenta.
    wave_powers: tuple[float, ...]  # The weak waves of each are f(r ± t)/r to this power.
    observables: tuple[Observable, ...]
    echoing: Observable  # Its zeros give Δ.
    scaling: Observable  # Its largest value gives γ.
    constraints: tuple[str, ...]
    conserved: tuple[str, ...]  # Each has a diagnostic NAME_per_radius.
    incoming: tuple[str, ...]  # These rows give the strength of the ingoing waves.
    is_scale_free: bool
    # Each of these derives a quantity from recorded ones. It comes with its variables.
    formulas: Mapping[str, tuple[str, Sequence[str]]]
    # These are the real and imaginary parts of each complex field.
    turning: tuple[Sequence[str], ...] = ()
    lapse_keeps_sign: bool = True  # If its equation keeps the sign, a negative lapse is an error.
    fluid_fields: tuple[str, ...] = ()  # These evolved fields may have shocks.
    profiles: tuple[str, ...] = ()  # These further diagnostics are stored as profiles.
    # If there are any, only these observables have their peaks reported.
    peaks: tuple[str, ...] = ()
    has_ghosts: bool = False  # Then the density may be negative, and a horizon may shrink.

    @classmethod
    def described(cls, about: Mapping[str, Any]) -> Self:
        values: dict[str, Any] = {
            name: tuple(v) if isinstance(v, list) else v for name, v in about.items()
        }
        named = {entry["name"]: Observable(**entry) for entry in about["observables"]}
        values["observables"] = tuple(named.values())
        values |= {role: named[about[role]] for role in ("echoing", "scaling")}
        return cls(**{name: values[name] for name in cls._fields if name in values})

    def derived(self, name: str, values: Mapping[str, Any] | Result) -> Any:
        """Return one of the `formulas`, with each variable taken from `values`."""
        text, variables = self.formulas[name]
        D = dimension_in(values.parameters if isinstance(values, Result) else {})
        known = {f"{symbol}_gravity": value for symbol, value in constants(D).items()}
        known |= {each: values[each] for each in variables if each not in known}
        return evaluated(((name, text),), known)[name]

    @property
    def density_row(self) -> str:
        """The name of the density that sets the radius of curvature."""
        return "density_size" if self.has_ghosts else "density"

    @property
    def has_matter(self) -> bool:
        return bool(self.matter or self.fluid_fields)

    @property
    def peaked(self) -> tuple[Observable, ...]:
        """The observables whose largest value a run reports: the curvatures and the model's."""
        if self.peaks:
            return tuple(o for o in self.observables if o.name in self.peaks)
        anywhere = (o for o in self.observables if not o.is_central)
        return tuple(dict.fromkeys((*self.observables[:2], self.scaling, *anywhere)))


@cache
def kernel_roles(kernel: Kernel) -> Roles:
    return Roles.described(kernel.roles)


def stored_roles(result: Result) -> Roles:
    return Roles.described(result.notes["roles"])


def is_axial(result: Result) -> bool:
    """Return whether a result is axisymmetric rather than spherical."""
    return result.parameters.get("grid.symmetry") == "axial"


def is_universe(result: Result) -> bool:
    """Tell whether a run, or a slice of initial data, has an expanding background."""
    return "scale_factor" in result


def radius_of_mass(run: Result, mass: Any) -> Any:
    """Return the areal radius of a horizon with this mass, in the dimension of a run."""
    return horizon_radius(mass, dimension_in(run.parameters))

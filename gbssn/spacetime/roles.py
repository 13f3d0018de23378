"""The part that each field and diagnostic of a kernel plays. The runtime knows no more physics."""

from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any, NamedTuple, Self

from ..io.result import Result
from ..numerics.kernel import Kernel


class Observable(NamedTuple):
    """A scalar whose central value is recorded."""

    name: str
    dimension: float  # it scales as length to minus this
    label: str  # LaTeX
    is_central: bool = True  # else its peak is sought everywhere

    @property
    def series(self) -> str:
        return f"central_{self.name}"

    @property
    def peak(self) -> str:
        return f"max_central_{self.name}" if self.is_central else f"max_{self.name}"


class Roles(NamedTuple):
    lapse: str
    shift: str  # not a field of the kernel if it is zero
    conformal_factor: str
    geometry: Mapping[str, float]  # the other fields that show a slice's shape, with their offsets
    matter: tuple[str, ...]  # without their momenta
    wave_powers: tuple[float, ...]  # each one's weak waves are f(r ± t)/r to this power
    observables: tuple[Observable, ...]
    echoing: Observable  # its zeros give Δ
    scaling: Observable  # its largest value gives γ
    constraints: tuple[str, ...]
    conserved: tuple[str, ...]  # each has a diagnostic NAME_per_radius
    incoming: tuple[str, ...]  # the strength of the waves on their way in
    is_scale_free: bool
    turning: tuple[Sequence[str], ...] = ()  # the real and imaginary parts of each complex field
    lapse_keeps_sign: bool = True  # by its equation, so that a negative one is an error

    @classmethod
    def described(cls, about: Mapping[str, Any]) -> Self:
        values: dict[str, Any] = {
            name: tuple(v) if isinstance(v, list) else v for name, v in about.items()
        }
        named = {entry["name"]: Observable(**entry) for entry in about["observables"]}
        values["observables"] = tuple(named.values())
        values |= {role: named[about[role]] for role in ("echoing", "scaling")}
        return cls(**{name: values[name] for name in cls._fields if name in values})

    @property
    def peaked(self) -> tuple[Observable, ...]:
        """Those whose largest value a run reports: the curvatures, and the model's."""
        anywhere = (o for o in self.observables if not o.is_central)
        return tuple(dict.fromkeys((*self.observables[:2], self.scaling, *anywhere)))


@cache
def kernel_roles(kernel: Kernel) -> Roles:
    return Roles.described(kernel.roles)


def stored_roles(result: Result) -> Roles:
    return Roles.described(result._notes["roles"])

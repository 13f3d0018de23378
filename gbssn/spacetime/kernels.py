"""Find the kernels that a set of parameters needs, and the values to give them."""

import contextlib
from collections import deque
from collections.abc import Iterator, Mapping
from typing import Any

from ..errors import InputError
from ..execution.workers import started_workers
from ..generated.relations import unit_area
from ..io.store.notes import Notes
from ..io.text import formula
from ..kernels.cache import cached_kernels
from ..kernels.catalogue import Option, Page
from ..kernels.loading import Described, described_kernel, missing_parts
from ..numerics.kernel import Kernel
from ..parameters.keys import default_of, options
from ..parameters.model import Parameters
from ..parameters.writing import parameter_notes

_LIGHTEST = 1e-6  # Nearly empty space is given this share of the data's width as its mass.
_WIDEST = 1e5


def _described(p: Parameters, pages: tuple[Page, ...], description: dict[str, Any]) -> Described:
    """Complete the description of a kernel whose equations come from those `pages`."""

    def value(key: str, option: Option) -> Any:
        if option.kind == "formula":
            return formula.parse(p[key], (option.variable,))
        return p.tables[p[key]] if option.kind == "table" else p[key]

    fixed = tuple(
        (key, value(key, option))
        for key, option, _ in options(pages)
        if option.kind != "number" and p[key] != option.default and p[key]
    )
    for number, part in enumerate(p.mixture or (p,), 1):
        key = "matter.eos" + f"_{number}" * bool(p.mixture)
        fixed += ((key, part.matter.eos),) * part.has_fluid
    numbers = [p[key] for key, option, _ in options(pages[:1]) if option.kind == "number"]
    matter = {
        "matter": p.matter.model,
        "fixed": fixed,
        "numbers_vanish": all(number == 0 for number in numbers),
    }
    matter |= {"any_dimension": True} if p.has_other_dimension else {}
    parts = [part.page("matter") for part in p.mixture] + [*p.equations_of_state]
    specs = tuple(dict.fromkeys(page.spec for page in (*pages, *parts) if page.spec))
    return description | matter, specs


def _kernel(p: Parameters, pages: tuple[Page, ...], description: dict[str, Any]) -> Kernel:
    return described_kernel(*_described(p, pages, description))


def _differences(p: Parameters) -> dict[str, Any]:
    return {"order": p.scheme.order, "parity": p.grid.map == "log"}


def evolution_description(p: Parameters) -> Described:
    shifted = p.page("shift").is_evolved
    has_puncture = p.puncture or not p.grid.excise
    description = {
        "spec": "collapse",
        "formulation": p.scheme.formulation,
        "background": p.gravity.background,
        "lapse": p.gauge.lapse,
        "shift": p.gauge.shift,
        # Without a shift these two change nothing, so they need no kernel of their own.
        "advective": p.gauge.advective and shifted,
        "sigma": p.scheme.sigma if shifted else 1,
        "eliminated": p.scheme.constraints == "eliminated",
        "densitised": not (p.time.past_horizon and has_puncture),
        **_differences(p),
    }
    if p.symmetry.has_angles:
        description |= {"spec": "axial", "densitised": True}
        del description["eliminated"], description["parity"]
    return _described(p, p.pages, description)


def evolution_kernel(p: Parameters) -> Kernel:
    return described_kernel(*evolution_description(p))


def _initial(p: Parameters, areal: bool = False) -> Described:
    pulses = (part.initial for part in p.parts if not part.data.is_stationary)
    moving = any(pulse.direction == "ingoing" for pulse in pulses)
    moving |= p.table is not None and len(p.table.columns) > 2
    # Without a Lagrangian, nothing tells which of the fields carry momentum.
    moving |= any(entry.rate_column is None for entry in p.fields)
    description = {"spec": "initial", "moving": moving, **_differences(p)}
    description |= {"areal": True, "order": 6, "parity": True} if areal else {}
    return _described(p, p.pages[:1], description | {"puncture": bool(p.puncture)})


def initial_kernel(p: Parameters, areal: bool = False) -> Kernel:
    """Return the constraints' kernel. With `areal`, it is over the areal radius, on a log grid."""
    return described_kernel(*_initial(p, areal))


def stationary_kernel(p: Parameters) -> Kernel:
    return _kernel(p, p.pages[:1], {"spec": "stationary", "turns": p.data.turns, "order": 6})


def hydrostatic_kernel(p: Parameters) -> Kernel:
    return _kernel(p, p.pages[:1], {"spec": "hydrostatic"})


def _universe(p: Parameters) -> dict[str, Any]:
    return {"background": p.gravity.background} if p.is_expanding else {}


def fluctuation_kernel(p: Parameters) -> Kernel:
    return _kernel(p, p.pages[:1], {"spec": "fluctuation", "order": p.scheme.order} | _universe(p))


def _exterior(p: Parameters) -> Described:
    spec = "accretion" if p.is_expanding else "exterior"
    return _described(
        p, p.pages[:1], {"spec": spec, "order": 6, "densitised": False} | _universe(p)
    )


def exterior_kernel(p: Parameters) -> Kernel:
    return described_kernel(*_exterior(p))


def _cones(p: Parameters) -> Described:
    return _described(p, p.pages[:1], {"spec": "cones", "order": 4})


def cone_kernel(p: Parameters) -> Kernel:
    return described_kernel(*_cones(p))


def surface_kernel() -> Kernel:
    return described_kernel({"spec": "surfaces"}, ())


def einstein_kernel(p: Parameters) -> Kernel:
    if p.symmetry.has_angles:
        scheme = {"order": p.scheme.order, "shift": p.page("shift").is_evolved}
        return _kernel(p, p.pages[:1], {"spec": "axial-einstein", **scheme})
    return _kernel(p, p.pages[:1], {"spec": "einstein", **_differences(p), **_universe(p)})


def _build_ahead(described: Described, parts: tuple[str, ...]) -> None:
    """Build the steps on their own first, since a run waits for the names of their fields."""
    with contextlib.suppress(InputError):  # The run reports this, if it comes to need the kernel.
        cached_kernels(*missing_parts(described, "steps"))
        cached_kernels(*(each._replace(label="") for each in missing_parts(described, *parts)))


@contextlib.contextmanager
def built_ahead(p: Parameters, workers: int | None, evolves: bool = True) -> Iterator[None]:
    """Build the kernels that a job starts with. Other cores build its later ones while it runs.

    The Jacobian comes first, since it takes longest to compile.
    """
    implicit = ("jacobian", "steps")
    is_explicit = p.symmetry.has_angles or (p.is_explicit and p.page("lapse").is_evolved)
    of_steps = implicit if evolves and not is_explicit else ("steps",)
    later: list[tuple[Described, tuple[str, ...]]] = []
    if evolves and workers != 1 and not p.symmetry.has_angles:
        later += [(_exterior(p), of_steps)] * p.excises
        later += [(_cones(p), implicit)] * p.output.infinity
    # Only a derivation tells whether the kernel of an outside spec is cached.
    later = [(each, parts) for each, parts in later if each[1] or missing_parts(each, *parts)]
    with started_workers(None, 2 if later else 1) as team:
        built = team.completed(_build_ahead, later)
        wanted = missing_parts(evolution_description(p), *of_steps)
        if wanted and p.data.is_pulse and not (p.symmetry.has_angles or p.is_expanding):
            wanted += missing_parts(_initial(p), *implicit)
        cached_kernels(*wanted)
        yield
        deque(built, 0)


def scaled_options(p: Parameters, adm_mass: float, width: float) -> dict[str, float]:
    """Return the values of the options whose default is a formula in the run's scales."""
    if p.is_expanding:  # The width is comoving, and grows as a length.
        width = _WIDEST * adm_mass
    scales = {"adm_mass": max(p.mass_length(adm_mass), _LIGHTEST * width), "width": width}
    return {
        key: float(formula.evaluate(formula.parse(str(option.default), scales), scales))
        if p[key] is None
        else p[key]
        for key, option, _ in options(p.pages)
        if option.kind == "number" and default_of(option) is None
    }


def kernel_parameters(
    p: Parameters, kernel: Kernel, instead: Mapping[str, float] | None = None
) -> dict[str, float]:
    """Return the values of a kernel's parameters.

    The parameter `name_section` takes the value of the key `section.name`. Values in `instead`
    override those of `p`.
    """
    chosen = {key: p[key] for key, _, _ in options(p.pages)}
    chosen["gravity.unit_area"] = unit_area(p.gravity.dimension)
    given, values = p.values | chosen | dict(instead or {}), {}
    for parameter in kernel.parameters:
        name, _, section = parameter.rpartition("_")
        if given.get(key := f"{section}.{name}") is not None:
            values[parameter] = given[key]
    return values


def job_notes(p: Parameters, kernel: Kernel) -> Notes:
    """Return the notes that let a stored result be read and drawn without its table and specs."""
    return parameter_notes(p) | {"roles": kernel.roles}


class KernelMismatchError(InputError):
    """A worker has other equations.

    This stops a whole job, where other errors fail only one run.
    """


def require_kernel(p: Parameters, expected: str) -> None:
    require_hash(evolution_kernel(p), expected)


def require_hash(kernel: Kernel, expected: str) -> None:
    """Refuse, on a worker, to compute with other equations than the client's."""
    if (found := kernel.hash) != expected:
        raise KernelMismatchError(
            f"a worker has the kernel {found} where the client has {expected}: "
            "install the same gbssn and sympy on every machine"
        )

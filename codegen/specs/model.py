"""The classes that define matter, a gauge or a formulation. The equations are derived from them."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any, ClassVar

from sympy import Expr, Symbol, cancel, latex, symbols, sympify

from ..errors import SpecError
from ..language.boundaries import Boundary
from ..language.system import field
from ..language.tensors import Tensor, tensor
from ..language.values import is_field
from .formulas import formula_text
from .geometry.slices import Slice, r
from .options import Choice, Option
from .variation import Action, Background, Vector, vacuum_constants, written


@dataclass(frozen=True)
class MatterField:
    """A field of the matter, which must be regular at the origin.

    Args:
        field: The field, made by `field(name, r, parity=...)`.
        shape: The quantity that `initial.profile` gives, which is the field times a power of r. By
            default it is the field itself.
        suffix: The ending of the names of its momenta Xi, rate and Pi. By default it is "_"
            followed by the field's name.
        when: A pair of a `Choice` option's key and one of its values. With any other value the
            field is zero, and is not evolved.
        is_ghost: Whether its kinetic energy is meant to be negative.

    Example:
        >>> w = field("w", r, parity="even")
        >>> chi = MatterField(w, shape=r * w)
    """

    field: Expr
    _: KW_ONLY
    shape: Expr | None = None
    suffix: str | None = None
    when: tuple[str, str] | None = None
    is_ghost: bool = False

    def check(self) -> None:
        """Raise a `SpecError` if this cannot be a field of the matter."""
        if not is_field(self.field) or self.field.args[1] != r or self.field.offset:
            raise SpecError(f"{self.field} must be field(name, r, parity=...), with no offset")
        if self.field.parity is None:
            raise SpecError(f'field {self.name} needs a parity: "even" or "odd"')

    @property
    def name(self) -> str:
        return str(self.field.name)

    @property
    def power(self) -> int:
        """The power n for which the shape is rⁿ times the field."""
        factor = cancel(sympify(self.field if self.shape is None else self.shape) / self.field)
        coefficient, power = factor.as_coeff_exponent(r)
        if coefficient != 1 or not (power.is_Integer and power >= 0):
            raise SpecError(f"the shape of {self.name} must be that field times a power of r")
        return int(power)

    def companion(self, stem: str) -> Expr:
        suffix = f"_{self.name}" if self.suffix is None else self.suffix
        return field(stem + suffix, r, parity=self.field.parity)

    def declared(self, has_rate: bool) -> dict[str, Any]:
        return {
            "name": self.name,
            "label": latex(Symbol(self.name)),
            "power": self.power,
            "is_odd": self.field.parity == "odd",
            "column": f"{self.name}_shape" if self.power else self.name,
            "rate_column": self.companion("Pi").name if has_rate else None,
            "when": self.when,
            "length_powers": list(self.length_powers().items()) if has_rate else [],
        }

    def length_powers(self) -> dict[str, int]:
        """Return the power of length in each evolved variable. With G = 1 the shape has none."""
        momenta = (self.companion(stem).name for stem in ("Xi", "rate"))
        own = {self.name: -self.power, f"wave_{self.name}": -self.power - 2}
        return own | dict.fromkeys(momenta, -self.power - 1)


@dataclass(frozen=True)
class VectorField(MatterField):
    """A one-form A_μ, given by its radial component, which is odd.

    Its momentum is n^μF_μr. Its potential Φ = −n^μA_μ evolves so that ∇^μA_μ = 0. For a massive
    field that follows from the field equation, and for a massless one it is the Lorenz gauge. The
    remaining component of the field equation is Gauss's law.

    Args:
        field: The radial component A_r. The other arguments are those of `MatterField`.

    Example:
        >>> A = VectorField(field("A", r, parity="odd"))
        >>> def maxwell(g):
        ...     return -g.curl_squared(A.form) / (16 * pi)
    """

    def check(self) -> None:
        super().check()
        if self.field.parity != "odd":
            raise SpecError(f'the radial component {self.name} needs parity="odd"')

    @property
    def form(self) -> Tensor:
        """The components (A_t, A_r), which stand for the one-form in a Lagrangian."""
        return tensor([field(f"{self.name}_t", r, parity="even"), self.field])

    @property
    def potential(self) -> Expr:
        return field(f"Phi_{self.name}", r, parity="even")

    @property
    def parts(self) -> Vector:
        return Vector(self.form[0], self.field, self.potential)

    def length_powers(self) -> dict[str, int]:
        own = {self.potential.name: 0, f"{self.name}_static": 0}
        own |= {f"{self.name}_electric": -1, f"gauss_{self.name}": -2}
        return super().length_powers() | own

    def declared(self, has_rate: bool) -> dict[str, Any]:
        return super().declared(has_rate) | {"potential": self.potential.name}


def action_of(L: Expr, entries: Sequence[MatterField]) -> Action:
    vectors = [f.parts for f in entries if isinstance(f, VectorField)]
    ghosts = [entry.field for entry in entries if entry.is_ghost]
    return Action(L, [entry.field for entry in entries], vectors, ghosts)


@dataclass(frozen=True)
class Observable:
    """A scalar on the slice, whose central value is recorded at every step.

    Args:
        name: Its name in a result, where the central value is `central_NAME`.
        expression: A function that takes a `Slice` and returns the scalar.
        dimension: Near the threshold the scalar scales as length^−`dimension`.
        label: Its symbol in figures, in LaTeX. By default it is made from the name.

    Example:
        >>> slope = Observable("slope", lambda g: chi / g.areal_radius, dimension=1)
    """

    name: str
    expression: Callable[[Slice], Expr]
    dimension: float = 0
    label: str | None = None


@dataclass(frozen=True)
class Page:
    """A definition of matter, data, a gauge or the like, which a parameter file selects by name."""

    kind: ClassVar[str]
    name: str
    _: KW_ONLY
    options: Sequence[Option] = ()

    def check(self) -> None:
        """Raise a `SpecError` if the page has a mistake.

        The constructor checks nothing, so that one mistake leaves the other pages of a file usable.
        """
        if not re.fullmatch(r"[a-z0-9+]+(-[a-z0-9+]+)*", str(self.name)):
            raise SpecError(f"{self.name!r} cannot be a name: use small letters, digits and -")
        if stray := [o for o in self.options if not isinstance(o, Option)]:
            raise SpecError(f"{self.name}: {stray[0]!r} is not a Number, a Choice or a Formula")

    def declared(self) -> dict[str, Any]:
        """Return what the runtime must know before any kernel exists, as plain data."""
        self.check()
        options = [option.declared() for option in self.options]
        return {"kind": self.kind, "name": self.name, "options": options}


@dataclass(frozen=True, kw_only=True)
class Matter(Page):
    """A matter model, which becomes a choice of `matter.model`.

    Give either the `lagrangian`, or both the `stress` and the `evolution`.

    Args:
        name: The value of `matter.model` that selects it.
        fields: Its fields. `initial.profile` gives the first of them.
        lagrangian: A function that takes a `Background` and returns L.
        stress: A function that takes a `Slice` and returns T_μν, as a 4 × 4 array.
        evolution: A function that takes a `Slice` and maps each field to its time derivative.
        phase: Two fields that a symmetry rotates into each other. Its Noether charge is derived.
        soliton: A rough formula in r for the first field's shape in a static solution.
        observables: Further scalars whose central values are recorded.
        echoing: The field or observable whose central zeros give Δ; by default the first field.
        scaling: The quantity whose largest value gives γ: an observable, "density" or "ricci".
        options: Its options, which become keys of `[matter]`.
        defaults: Values of other keys that suit this matter. They override the preset's.

    Example:
        >>> u = field("u", r, parity="even")
        >>> wave = Matter("wave", fields=[MatterField(u)], lagrangian=lambda g: -g.dot(u, u) / 2)
    """

    kind = "matter"
    fields: Sequence[MatterField]
    lagrangian: Callable[[Background], Expr] | None = None
    stress: Callable[[Slice], Tensor] | None = None
    evolution: Callable[[Slice], Mapping[Expr, Expr]] | None = None
    phase: tuple[Expr, ...] = ()
    soliton: str | None = None
    observables: Sequence[Observable] = ()
    echoing: str | None = None
    scaling: str = "density"
    defaults: Mapping[str, Any] | None = None

    def check(self) -> None:
        super().check()
        given = [part is not None for part in (self.lagrangian, self.stress, self.evolution)]
        if given not in ([True, False, False], [False, True, True]):
            raise SpecError(f"{self.name} needs a lagrangian, or else both stress and evolution")
        if not all(isinstance(entry, MatterField) for entry in self.fields):
            raise SpecError(f"the fields of {self.name} are a list of MatterField")
        for entry in self.fields:
            entry.check()
        choices = [
            (str(o.symbol), name)
            for o in self.options
            if isinstance(o, Choice)
            for name in o.values
        ]
        for entry in self.fields:
            if entry.when and (entry is self.fields[0] or entry.when not in choices):
                raise SpecError(
                    f"{entry.name}: `when` must name a Choice and one of its values, "
                    "and the first field cannot have one"
                )
        if self.phase and not (self.lagrangian and {*self.phase} <= {f.field for f in self.fields}):
            raise SpecError(f"the phase of {self.name} needs a lagrangian, and two of its fields")
        if any(
            f.is_ghost and (not self.lagrangian or isinstance(f, VectorField)) for f in self.fields
        ):
            raise SpecError(f"a ghost of {self.name} must be a scalar field with a lagrangian")
        if not self.lagrangian and any(isinstance(entry, VectorField) for entry in self.fields):
            raise SpecError(f"{self.name} has a VectorField, which needs a lagrangian")
        names = [entry.name for entry in self.fields] + [o.name for o in self.observables]
        if self.echoing not in (None, *names):
            raise SpecError(f"echoing is one of {', '.join(names)}, not {self.echoing!r}")
        scaling = ["density", "ricci", *(o.name for o in self.observables if o.dimension > 0)]
        if self.scaling not in scaling:
            raise SpecError(f"scaling is one of {', '.join(scaling)}, not {self.scaling!r}")

    def declared(self) -> dict[str, Any]:
        about = super().declared()
        about["fields"] = [entry.declared(bool(self.lagrangian)) for entry in self.fields]
        about |= {"phase": [u.name for u in self.phase], "soliton": self.soliton}
        about |= {"defaults": list(self.defaults.items())} if self.defaults else {}
        if self.lagrangian and self.fields:
            about |= vacuum_constants(
                action_of(written(self.lagrangian), self.fields), self.options
            )
        return about


@dataclass(frozen=True)
class Gauge(Page):
    """A condition on the lapse or the shift.

    `evolution` returns ∂_t of the lapse or shift. If the gauge has `fields` of its own, it maps the
    lapse or shift and each of those fields to its ∂_t. The expressions may contain ∂_t of the
    geometry's fields. With `gauge.advective`, every ∂_t stands for ∂_t − β ∂_r.
    """

    evolution: Callable[[Slice], Expr | Mapping[Expr, Expr]] | None
    _: KW_ONLY
    fields: Sequence[Expr] = ()

    def declared(self) -> dict[str, Any]:
        return super().declared() | {"is_evolved": self.evolution is not None}


class Lapse(Gauge):
    """A slicing condition, which becomes a choice of `gauge.lapse`.

    Args:
        name: The value of `gauge.lapse` that selects it.
        evolution: A function that takes a `Slice` and returns ∂_t α. With None, the lapse is
            solved for on each slice so that K stays zero.
        fields: Auxiliary fields, which start at zero. `evolution` then maps the lapse and each of
            them to its time derivative.
        options: Its options, which become keys of `[gauge]`.

    Example:
        >>> harmonic = Lapse("my-harmonic", lambda g: -g.lapse**2 * g.K)
    """

    kind = "lapse"


class Shift(Gauge):
    """A shift condition, which becomes a choice of `gauge.shift`.

    Args:
        name: The value of `gauge.shift` that selects it.
        evolution: A function that takes a `Slice` and returns ∂_t β^r. With None, β is zero.
        fields: Auxiliary fields, which start at zero. `evolution` then maps the shift and each of
            them to its time derivative.
        options: Its options, which become keys of `[gauge]`.

    Example:
        >>> driver = Shift("my-driver", lambda g: 3 * g.Lambda[0] / 4 - g.shift[0])
    """

    kind = "shift"


@dataclass(frozen=True)
class Formulation(Page):
    """A formulation of Einstein's equations.

    `evolution` takes a slice, the matter's sources and σ, and returns ∂_t of the geometry's fields.
    """

    kind = "formulation"
    evolution: Callable[..., Mapping[Expr, Expr]]
    _: KW_ONLY
    trace_excess: Expr | int = 0  # This is the true K minus the field that is stored as K.


density, mass, radius, time, dimension = symbols("density mass radius time dimension")
height, bend, deceleration = symbols("height bend deceleration")


@dataclass(frozen=True, kw_only=True)
class FarField(Page):
    """The spacetime that the data lie in, which the solution approaches far from the centre.

    Args:
        boundary: A function from the evolution equations to the conditions at the outer end. With
            None, it is a universe that expands by the model's own homogeneous equations.
        relations: What the runtime must know of that spacetime, by name. Each is an expression in
            the symbols above. The shipped pages have all that are needed.
        vacuum_energy: The energy density of empty space.
        defaults: Values of other keys that suit this background.
    """

    kind = "background"
    boundary: Callable[[Mapping[Expr, Any]], Boundary] | None
    relations: Mapping[str, Expr | float]
    vacuum_energy: Expr | int = 0
    defaults: Mapping[str, Any] | None = None

    def declared(self) -> dict[str, Any]:
        known = (density, mass, radius, time, dimension, height, bend, deceleration)
        texts = [(name, formula_text(e, known, name)) for name, e in self.relations.items()]
        about = {"relations": texts, "is_expanding": self.boundary is None}
        return super().declared() | about | {"defaults": list((self.defaults or {}).items())}

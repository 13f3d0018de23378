"""Combine several matter models into one. They interact only through gravity."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from sympy import Expr, Function, Symbol, sympify

from ..errors import SpecError
from ..language.system import field
from .frames import without_gravity
from .geometry.slices import r
from .model import Matter, MatterField, VectorField
from .options import Option


def _numbered_symbol(option: Option, number: int) -> Any:
    return (Symbol if isinstance(option.symbol, Symbol) else Function)(f"{option.symbol}_{number}")


def with_numbered_options(expression: Expr, page: Matter, number: int) -> Expr:
    """Return an expression of a page, in the options of that part of a mixture."""
    for option in page.options:
        expression = expression.replace(option.symbol, _numbered_symbol(option, number))
    return expression


def _numbered(page: Matter, number: int) -> Matter:
    """Return the model with _1, _2, … appended to its options' names.

    The names of its fields get the same ending, unless it is the first model.
    """
    ending = f"_{number}" * (number > 1)

    def entry(old: MatterField) -> MatterField:
        new = field(old.name + ending, r, parity=old.field.parity)
        return replace(
            old,
            field=new,
            shape=None if old.shape is None else old.shape.xreplace({old.field: new}),
            suffix=None if old.suffix is None else old.suffix + ending,
            when=old.when and (f"{old.when[0]}_{number}", old.when[1]),
        )

    fields, names = list(map(entry, page.fields)), {}
    for old, new in zip(page.fields, fields, strict=True):
        names[old.field] = new.field
        if isinstance(old, VectorField) and isinstance(new, VectorField):
            names |= {old.form[0]: new.form[0], old.potential: new.potential}
    options = [replace(o, symbol=_numbered_symbol(o, number)) for o in page.options]

    def renamed(write: Any) -> Callable[[Any], Expr]:
        def written(g: Any) -> Expr:
            return with_numbered_options(sympify(write(g)).xreplace(names), page, number)

        return written

    return replace(
        page,
        fields=fields,
        options=options,
        lagrangian=renamed(page.lagrangian),
        phase=tuple(names[u] for u in page.phase),
        observables=[
            replace(o, name=o.name + ending, expression=renamed(o.expression))
            for o in page.observables
        ],
        echoing=page.echoing and page.echoing + ending,
        scaling=page.scaling + ending * (page.scaling not in ("density", "ricci")),
    )


def mixture(pages: Sequence[Matter]) -> Matter:
    """Return the sum of the models. The first one supplies the quantity whose echoes give Δ."""
    if direct := [page.name for page in pages if not page.lagrangian]:
        raise SpecError(f"{direct[0]} has no Lagrangian, so it cannot be part of a mixture")
    parts = [_numbered(page, number) for number, page in enumerate(pages, 1)]
    return Matter(
        "mixture",
        lagrangian=lambda g: sum(
            without_gravity(part.lagrangian(g)) for part in parts if part.lagrangian
        ),
        fields=[entry for part in parts for entry in part.fields],
        options=[option for part in parts for option in part.options],
        phase=tuple(u for part in parts for u in part.phase),
        observables=[observable for part in parts for observable in part.observables],
        echoing=parts[0].echoing,
        scaling=parts[0].scaling if len({part.scaling for part in parts}) == 1 else "density",
    )

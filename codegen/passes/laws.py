"""Check a system's conservation laws and pointwise fields, and replace them by stages."""

from dataclasses import replace

from sympy import Expr

from ..algebra.opaque import Held, Root, greatest
from ..algebra.trees import distinct
from ..errors import SpecError
from ..language.conservation import ConservationLaw
from ..language.reductions import maximum
from ..language.system import System
from ..language.values import as_expression
from .riemann import courant_rate, stages_along
from .stages import TINY, Stage, intermediate, pointwise_stages

COURANT_RATE = "courant_rate"


def with_primitives(system: System) -> System:
    """Return the system with the primitives of its laws among its pointwise fields."""
    pointwise = dict(system.pointwise)
    for law in system.laws:
        if not isinstance(law, ConservationLaw):
            raise SpecError(f"the laws of a System are a list of ConservationLaw, not {law!r}")
        for w, written in law.recovery.items():
            value = as_expression(written, f"the primitive {w.name}")
            is_bounded = w.is_positive and not isinstance(value, Root)
            pointwise[w] = greatest(value, TINY) if is_bounded else value
        for u in law.conserved:
            nodes = set(distinct(system.equations[u])) if u in system.evolution else set()
            if not {term.derivative for x in law.fluxes for term in law.terms(u, x)} <= nodes:
                raise SpecError(f"the evolution of {u.name} must hold its entry of the law's rates")
    return replace(system, pointwise=pointwise)


def _sources(system: System, expression: Expr) -> set[Expr]:
    """Return the unknowns that an expression depends on through pointwise fields."""
    found: set[Expr] = set()
    waiting = [u for u in system.pointwise if expression.has(u)]
    while waiting:
        definition = system.pointwise[waiting.pop()]
        new = {v for v in (*system.equations, *system.pointwise) if definition.has(v)} - found
        found |= new
        waiting += new & system.pointwise.keys()
    return found & system.equations.keys()


def _check_algebraic_rows(system: System) -> None:
    """Refuse rows whose solution would need the derivative of a pointwise field."""
    for u, equation in system.constraints.items():
        if through := sorted(v.name for v in _sources(system, equation) & {*system.constraints}):
            raise SpecError(
                f"the constraint for {u.name} depends on {through[0]} through a pointwise field: "
                "write that field out"
            )
    for face, end in system.faces.items():
        for rule in end.conditions:
            is_algebraic = rule.expression is not None and not rule.evolves
            if is_algebraic and _sources(system, rule.expression):
                raise SpecError(
                    f"the {system.name_of(face)} boundary condition for {rule.field.name} must be "
                    "written in the evolved fields, and not in primitive or pointwise ones"
                )


def staged(system: System) -> tuple[list[Stage], System]:
    """Return a system's stages, and the system whose equations read their outputs."""
    if not system.pointwise:
        return [], system
    stages, evolution = pointwise_stages(system), dict(system.evolution)
    _check_algebraic_rows(system)
    for law in system.laws:
        for x in law.fluxes:
            along, differences = stages_along(law, x)
            stages += along
            evolution |= {u: evolution[u].xreplace(own) for u, own in differences.items()}
        for u in law.repaired:
            change = intermediate(u, "repair")
            stages.append(Stage({change: Held(law.conserved[u] - u) * courant_rate(law)}))
            evolution[u] += change
    diagnostics = dict(system.diagnostics)
    if system.laws and not system.roles:  # A kernel with roles declares its own diagnostics.
        diagnostics |= {w.name: w for law in system.laws for w in law.primitives}
        diagnostics[COURANT_RATE] = maximum(greatest(*map(courant_rate, system.laws)))
    return stages, replace(system, evolution=evolution, diagnostics=diagnostics)

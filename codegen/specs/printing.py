"""Write a model's equations, boundary conditions and finite differences as a LaTeX document."""

from collections.abc import Iterator, Mapping
from typing import Any

from sympy import Expr, Piecewise, Symbol, Tuple, ilcm, latex, symbols

from ..language.boundaries import Boundary
from ..language.stencils import Stencil, chain_rule, kreiss_oliger, stencil
from ..language.system import System
from ..show.typeset import Typesetter, aligned
from .dynamics import Dynamics
from .geometry import maps, slices
from .geometry.origin import NEAR
from .geometry.slices import ANY_DIMENSION, SPHERICAL, Slice, ansatz, on_equator, r

LETTERS = {
    "gamma_rr": r"\tilde{\gamma}_{r}",
    "gamma_thth": r"\tilde{\gamma}_{\theta}",
    "A_rr": r"\tilde{A}_{r}",
    "A_thth": r"\tilde{A}_{\theta}",
    "Lambda": r"\tilde{\Lambda}",
    "rate": r"\Pi",
    "mass": "m",
    "quartic": r"\lambda",
    "charge": "q",
    "damping": r"\kappa_{1}",
    "dissipation": r"\varepsilon",
    "absorption": r"\varepsilon_{s}",
    "onset": "r_{s}",
    "rest_density": r"\rho_{0}",
    "fluid_density": "e",
    "internal_energy": r"\epsilon",
    "four_velocity": "u",
    "pressure": "P",
    "adiabatic_index": r"\Gamma",
    "fluid_ram": "T",
    "fluid_volume": "V",
    "fluid_light": "c",
    "fluid_drift": "b",
    "hubble": "H",
    "dimension": "D",
    "unit_area": r"\Omega",
}
MEASURED = {"misner_sharp_mass": "M", "expansion": r"\theta_{+}", "ricci": "{}^{(4)}R"}
_CONSTRAINTS = {"hamiltonian": r"\mathcal{H}", "momentum": r"\mathcal{M}^{r}"}
# In points, this is an article's 345 minus the left side and the equation number.
_LINE_WIDTH = 255
_STEPS = {
    "crank-nicolson": "the Crank--Nicolson rule, of second order, solved by Newton's method",
    "gauss-seidel": "the Crank--Nicolson rule, of second order, solved by Gauss--Seidel sweeps",
    "rodas": "the Rosenbrock method RODAS, of fourth order, with the exact Jacobian",
    "ssprk4": "a strong-stability-preserving Runge--Kutta method of fourth order",
}
_LAWS = """The fluid's primitive variables are interpolated to each face by WENO-Z, and the fluxes
there come from the HLL Riemann solver. In terms of the primitives,"""
_METRIC = r"""With $G = c = 1$, and a prime for $\partial_r$,
\begin{align}
ds^2 &= -\alpha^2 dt^2 + e^{4\phi} \left[ \tilde{\gamma}_r (dr + \beta\, dt)^2
  + r^2 \tilde{\gamma}_\theta\, d\Omega^2 \right], \\
K_{ij} &= e^{4\phi}\, \mathrm{diag}(\tilde{A}_r, r^2 \tilde{A}_\theta,
  r^2 \tilde{A}_\theta \sin^2\theta) + \tfrac{1}{3} \gamma_{ij} K .
\end{align}"""
_ANY_DIMENSION = r"""That is for $D = 4$. In general $d\Omega^2$ is the metric of a unit sphere with
$D - 2$ dimensions and the area $\Omega$, and $D - 1$ replaces the 3."""
_EINSTEIN_FRAME = (
    "The metric is that of the Einstein frame, and any fluid moves in the Jordan frame."
)
_PARTS = r"""TF marks a trace-free part, and a $\theta\theta$ component is divided by $r^2$.
The Ricci tensor of the slice is $\tilde{R}_{ij} + R^\phi_{ij}$. The matter has the density $\rho$,
the momentum $S_i$, and the stress $S_{ij}$ with the trace $S$."""


def _slice_of(collapse: System) -> Slice:
    has = collapse.fields.__contains__
    return ansatz(
        shift=has(slices.beta),
        unit_determinant=not has(slices.gamma_rr),
        trace_free=not has(slices.A_rr),
        maximal=not has(slices.K),
        symmetry=ANY_DIMENSION if ANY_DIMENSION.D in collapse.parameters else SPHERICAL,
    )


def _parts(g: Slice, matter: Dynamics) -> Iterator[tuple[str, Expr]]:
    """Yield the subexpressions that a textbook would name, each with its LaTeX symbol."""
    sources = matter.sources(g)
    tensors = {
        r"\tilde{R}^{": g.conformal_ricci,
        r"R^{\phi\,": g.ricci - g.conformal_ricci,
        r"(DD\alpha)^{": g.physical.hessian(g.lapse),
        "S^{": sources.stress,
    }
    for start, T in tensors.items():
        free = g.conformal.trace_free(T)
        yield start + r"\mathrm{TF}}_{\theta\theta}", free[1, 1] / r**2
        yield start + r"\mathrm{TF}}_{rr}", free[0, 0]
    yield r"\tilde{R}", g.conformal.trace(g.conformal_ricci)
    yield r"D^2\alpha", g.physical.laplacian(g.lapse)
    yield r"\tilde{D}_i\beta^i", g.conformal.divergence(g.shift)
    yield r"\rho", sources.density
    yield r"(\rho + S)", sources.density + sources.stress_trace
    yield "S_r", sources.momentum[0]


def closed(expression: Expr) -> Expr:
    """Return the expression with closed forms in place of the series used near the origin."""
    series = (p for p in expression.atoms(Piecewise) if p.args[0].cond.has(NEAR**2))
    return expression.xreplace({p: p.args[-1].expr for p in series})


def typesetter(
    collapse: System, matter: Dynamics, letters: Mapping[str, str], room: float
) -> Typesetter:
    """Return a typesetter for the system. It names a parameter by its key, without the section."""
    own = Typesetter(letters, room)
    for u in collapse.fields:
        own.letter(u.name)
    for parameter in collapse.parameters:
        own.letter(parameter.name, parameter.name.rpartition("_")[0])
    for text, part in _parts(_slice_of(collapse), matter):
        own.offer(text, on_equator(part))
    return own


def _align(equations: list[tuple[str, list[str]]]) -> str:
    rows = aligned(equations, r"\nonumber ")
    return f"\\begin{{align}}\n{rows}\n\\end{{align}}" if equations else ""


def _verbatim(text: object) -> str:
    """Return any text in typewriter type, with a line break allowed after each punctuation mark."""
    marks = (
        c if c.isalnum() else "\\ " if c == " " else rf"\symbol{{{ord(c)}}}\allowbreak{{}}"
        for c in str(text).encode("ascii", "backslashreplace").decode()
    )
    return rf"\texttt{{{''.join(marks)}}}"


def _variables(collapse: System, own: Typesetter, values: Mapping[str, Any]) -> Iterator[str]:
    yield _METRIC
    g = _slice_of(collapse)
    if g.symmetry is ANY_DIMENSION:
        yield _ANY_DIMENSION
    fixed = {
        slices.gamma_rr: g.conformal.down[0, 0],
        slices.A_rr: g.A[0, 0],
        slices.K: g.K,
        slices.beta: g.shift[0],
    }
    rules = [
        f"${own.letter(u.name)} = {own.text(own.flattened(value))}$"
        for u, value in fixed.items()
        if u not in collapse.fields
    ]
    if rules:
        yield f"Here {', '.join(rules)}."
    names = ", ".join(f"${own.letter(u.name)}$~({_verbatim(u.name)})" for u in collapse.fields)
    yield f"The fields, with their names in files, are {names}."
    settings = []
    for parameter in collapse.parameters:
        name, _, section = parameter.name.rpartition("_")
        value = values.get(key := f"{section}.{name}")
        shown = "" if value is None else f" = {latex(value)}"
        if parameter != ANY_DIMENSION.unit_area:
            settings.append(f"${own.letter(parameter.name)}{shown}$~({_verbatim(key)})")
    yield f"The parameters are {', '.join(settings)}."


def _boundary(place: str, end: Boundary, collapse: System, own: Typesetter) -> Iterator[str]:
    if end.ghosts == "parity":
        even, odd = (
            ", ".join(f"${own.letter(u.name)}$" for u in collapse.fields if u.parity == parity)
            for parity in ("even", "odd")
        )
        yield f"The fields are mirrored about ${place}$: {even} are even; the odd ones are {odd}."
    for row in sorted({rule.row for rule in end.conditions}):
        rules = [
            rf"$\partial_t {own.letter(rule.field.name)} = {text}$"
            if rule.evolves
            else f"${text} = 0$"
            for rule in end.conditions
            if rule.row == row and rule.expression is not None
            for text in [own.text(own.flattened(rule.expression))]
        ]
        instead = ", in place of their equations at the next point" * bool(row)
        yield f"At ${place}${instead}: {', '.join(rules)}."


def _stencil(left: str, weights: Stencil, power: int) -> tuple[str, list[str]]:
    scale = ilcm(1, *(weight.q for weight in weights.terms.values()))
    terms = [
        f"{'-' if weight < 0 else '+'} {abs(weight * scale)} u_{{i{f'{k:+}' * bool(k)}}}"
        for k, weight in weights.terms.items()
    ]
    lines = [" ".join(terms[k : k + 4]).replace(" 1 u", " u") for k in range(0, len(terms), 4)]
    below = latex(scale * Symbol("h") ** power)
    lines[0] = rf"\frac{{1}}{{{below}}} \bigl( {lines[0].removeprefix('+ ')}"
    return left, [*lines[:-1], rf"{lines[-1]} \bigr)"]


def _scheme(collapse: System, own: Typesetter, values: Mapping[str, Any]) -> Iterator[str]:
    names = {
        maps.r_infinity: r"R_\infty",
        maps.core: r"r_\mathrm{core}",
        maps.knee: r"r_\mathrm{knee}",
        maps.weight: "c",
    }
    left, right = (
        ("r", maps.paper()) if values["grid.map"] == "paper" else ("x", maps.logarithmic())
    )
    yield "The points are evenly spaced in $x$, a distance $h$ apart, where"
    yield _align([(left, [latex(right, symbol_names=names, inv_trig_style="full")])])
    yield f"Derivatives are centred differences of order {collapse.order}:"
    slopes, rows = symbols("r_x r_xx"), []
    for n, derivative in enumerate(("u_x", "u_xx"), 1):
        total = sum(c * Symbol("u_" + "x" * k) for k, c in chain_rule(n, slopes).items())
        rows += [("u" + "'" * n, [latex(total)])]
        rows += [_stencil(latex(Symbol(derivative)), stencil(n, collapse.order), n)]
    yield _align(rows)
    yield r"Kreiss--Oliger dissipation adds $s_u\, \mathcal{D}u / r_x$ to each $\partial_t u$, with"
    groups: dict[Expr, list[str]] = {}
    for u, strength in collapse.damping.items():
        groups.setdefault(strength, []).append(own.letter(u.name))
    *others, usual = sorted(groups, key=lambda strength: len(groups[strength]))
    rows = [(f"s_{{{','.join(groups[s])}}}", own.lines(own.flattened(s))) for s in others]
    rows.append((r"s_\mathrm{others}" if others else "s_u", own.lines(own.flattened(usual))))
    yield _align([_stencil(r"\mathcal{D}u", kreiss_oliger(collapse.order), 1), *rows])
    yield f"A step in time is {_STEPS[values['scheme.integrator']]}."


def _evolution(collapse: System, own: Typesetter) -> list[tuple[str, list[str]]]:
    """Typeset each field's equation. A conservation law ends with its fluxes."""
    rates = {u: rate for law in collapse.laws for u, rate in law.rates.items()}
    others = {u: closed(e) for u, e in collapse.equations.items() if u not in rates}
    rows = own.equations(others, collapse.evolution)
    for law in collapse.laws:
        for u in law.conserved:
            name, sources = own.letter(u.name), closed(collapse.evolution[u] - rates[u])
            flux = rf"r^{{-2}} (r^2 F_{{{name}}})'" + rf" + P_{{{name}}}'" * (u in law.pressures)
            lines = own.equation("", sources)[1] if sources != 0 else []
            rows.append((rf"\partial_t {name}", [*lines, rf"- \bigl[ {flux} \bigr]"]))
    return rows


def _definitions(collapse: System, own: Typesetter) -> Iterator[str]:
    """Yield the fluxes, and the quantities that the equations take at a single point."""
    used = [*collapse.equations.values()]
    for law in collapse.laws:
        rows = {own.letter(u.name): e for u, e in law.conserved.items()}
        for u in law.conserved:
            parts = zip("FP", law.terms(u, r), strict=False)
            rows |= {f"{kind}_{{{own.letter(u.name)}}}": term.flux for kind, term in parts}
        used += rows.values()
        yield from (_LAWS, _align([own.equation(left, closed(e)) for left, e in rows.items()]))
    named: dict[Expr, Expr] = {}
    while new := {
        u: e for u, e in collapse.pointwise.items() if u not in named and Tuple(*used).has(u)
    }:
        named, used = named | new, [*new.values()]
    if named:
        yield "At each point,"
        yield _align([own.equation(own.letter(u.name), closed(e)) for u, e in named.items()])


def _constraint_letter(name: str, own: Typesetter) -> str:
    return _CONSTRAINTS.get(name) or own.letter(f"C_{name}").replace("{C}", r"\mathcal{C}")


def document(collapse: System, matter: Dynamics, values: Mapping[str, Any]) -> str:
    """Return the LaTeX document of a system. `values` holds the parameters' values, by key."""
    own, measured = typesetter(collapse, matter, LETTERS, _LINE_WIDTH), collapse.diagnostics
    evolution = [_align(_evolution(collapse, own)), *_definitions(collapse, own)]
    constraints = [
        own.equation(_constraint_letter(name, own), closed(measured[name]))
        for name in collapse.roles["constraints"]
        if own.flattened(closed(measured[name])) != 0
    ]
    diagnostics = [own.equation(left, closed(measured[name])) for name, left in MEASURED.items()]
    choices = ("matter.model", "scheme.formulation", "gauge.lapse", "gauge.shift")
    chosen = (f"{key} = {values[key]}" for key in choices if key in values)
    ends = zip(("r = 0", r"r = \infty"), collapse.ends.values(), strict=True)
    sections = {
        "Variables": [
            f"These are the equations for {', '.join(map(_verbatim, chosen))}.",
            *[_EINSTEIN_FRAME] * (matter.coupling != 1),
            *_variables(collapse, own, values),
        ],
        "Evolution": evolution,
        "Constraints": ["Each vanishes on a solution.", _align(constraints)],
        "Diagnostics": [
            "The Misner--Sharp mass, the outgoing expansion and the Ricci scalar of spacetime are",
            _align(diagnostics),
        ],
        "Named parts": [_PARTS, _align(own.definitions())],
        "Boundaries": [text for end in ends for text in _boundary(*end, collapse, own)],
        "Differences": list(_scheme(collapse, own, values)),
    }
    body = (f"\\section*{{{title}}}\n" + "\n".join(texts) for title, texts in sections.items())
    preamble = "\\documentclass{article}\n\\usepackage{amsmath}\n\\allowdisplaybreaks\n"
    start = preamble + "\\begin{document}\n\\raggedright"
    return "\n\n".join([start, *body, "\\end{document}\n"])

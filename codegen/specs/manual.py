"""docs/equations.md: the equations that run, printed from the specs."""

from pathlib import Path

from sympy import Derivative, Expr, Symbol, latex

from ..regroup import multiplied_out
from ..system import System, differentiated, t
from .catalogue import SHIPPED, system
from .geometry.slices import r

_SYMBOLS = {
    "phi": r"\phi",
    "gamma_rr": "A",
    "gamma_thth": "B",
    "A_rr": r"\tilde{A}_{r}",
    "A_thth": r"\tilde{A}_{\theta}",
    "Lambda": r"\tilde{\Lambda}",
    "alpha": r"\alpha",
    "beta": r"\beta",
    "Psi": r"\Psi",
    "Xi": r"\Xi",
}
_TERMS_A_LINE = 4


def _symbol(jet: Expr) -> Symbol:
    u, primes = (jet.expr, jet.derivative_count) if isinstance(jet, Derivative) else (jet, 0)
    name = _SYMBOLS.get(u.name, u.name)
    sign = {"positive": True} if u.is_positive and not primes else {"real": True}
    return Symbol(f"{{{name}{primes * chr(39)}}}", **sign)


def _equation(left: str, expression: Expr, fields: tuple[Expr, ...]) -> str:
    keys = {s: Symbol(s.name.removesuffix("_gauge")) for s in expression.free_symbols - {r, t}}
    expression = differentiated(expression).xreplace(keys)
    jets = {jet: _symbol(jet) for jet in (*expression.atoms(Derivative), *fields)}
    terms = [latex(term) for term in multiplied_out(expression.xreplace(jets)).as_ordered_terms()]
    signed = [terms[0], *(term if term.startswith("-") else f"+ {term}" for term in terms[1:])]
    lines = (" ".join(signed[k : k + _TERMS_A_LINE]) for k in range(0, len(signed), _TERMS_A_LINE))
    body = " \\\\\n& ".join(lines)
    return f"```math\n\\begin{{aligned}}\n{left} ={{}} & {body}\n\\end{{aligned}}\n```"


def _origin_rules(collapse: System) -> str:
    rules: dict[str, list[str]] = {}
    for rule in collapse.ends["left"].conditions:
        jets = {jet: _symbol(jet) for u in collapse.fields for jet in (u, u.diff(r))}
        assert rule.expression is not None
        text = (
            "its own equation" if rule.evolves else f"${latex(rule.expression.xreplace(jets))} = 0$"
        )
        rules.setdefault(f"${_symbol(rule.field)}$", []).append(text)
    rows = [f"| {name} | {' and '.join(texts)} |" for name, texts in rules.items()]
    return "\n".join(["| Field | At r = 0 |", "|---|---|", *rows])


def equations_page() -> str:
    collapse = system(**SHIPPED["paper_gamma_driver"])
    fields, measured = collapse.fields, collapse.diagnostics
    shown = {
        "density": r"\rho",
        "misner_sharp_mass": "m",
        "expansion": r"\Theta",
        "ricci": "{}^{(4)}R",
    }
    parts = {
        "EVOLUTION": [
            _equation(rf"\partial_t {_symbol(u)}", e, fields) for u, e in collapse.evolution.items()
        ],
        "CONSTRAINTS": [
            _equation(rf"\mathrm{{{name}}}", measured[name], fields)
            for name in collapse.roles["constraints"]
        ],
        "DIAGNOSTICS": [_equation(left, measured[name], fields) for name, left in shown.items()],
        "ORIGIN": [_origin_rules(collapse)],
    }
    page = Path(__file__).with_suffix(".md").read_text(encoding="utf-8")
    for marker, blocks in parts.items():
        page = page.replace(f"@{marker}@", "\n\n".join(blocks))
    return page

"""Write docs/equations.md, which shows the evolved equations as the specs derive them."""

from pathlib import Path

from ..language.system import System
from ..show.typeset import Typesetter, aligned
from .catalogue import SHIPPED, matter_dynamics, system
from .printing import LETTERS, MEASURED, typesetter

_LINE_WIDTH = 420  # This is in points.
_AS_IN_THE_PAPER = {"gamma_rr": "A", "gamma_thth": "B"}


def _origin_rules(collapse: System, own: Typesetter) -> str:
    rules: dict[str, list[str]] = {}
    for rule in collapse.ends["left"].conditions:
        text = f"${own.text(own.flattened(rule.expression))} = 0$"
        name = f"${own.letter(rule.field.name)}$"
        rules.setdefault(name, []).append("its own equation" if rule.evolves else text)
    rows = [f"| {name} | {' and '.join(texts)} |" for name, texts in rules.items()]
    return "\n".join(["| Field | At r = 0 |", "|---|---|", *rows])


def equations_page() -> str:
    collapse = system(**(description := SHIPPED["paper_gamma_driver"]))
    own = typesetter(
        collapse, matter_dynamics(**description), LETTERS | _AS_IN_THE_PAPER, _LINE_WIDTH
    )
    measured, constraints = collapse.diagnostics, collapse.roles["constraints"]
    parts = {
        "EVOLUTION": own.equations(collapse.equations, collapse.evolution),
        "CONSTRAINTS": [own.equation(rf"\mathrm{{{n}}}", measured[n]) for n in constraints],
        "DIAGNOSTICS": [own.equation(left, measured[name]) for name, left in MEASURED.items()],
        "PARTS": own.definitions(),
    }
    page = Path(__file__).with_suffix(".md").read_text(encoding="utf-8")
    for marker, rows in parts.items():
        blocks = (
            f"```math\n\\begin{{aligned}}\n{aligned([row])}\n\\end{{aligned}}\n```" for row in rows
        )
        page = page.replace(f"@{marker}@", "\n\n".join(blocks))
    return page.replace("@ORIGIN@", _origin_rules(collapse, own))

"""What the checks share. Known values serve only for comparison."""

from collections.abc import Iterator
from decimal import Decimal
from pathlib import Path
from typing import Any, NamedTuple

import gbssn
from gbssn.io.text.digits import with_error
from gbssn.parameters.model import Parameters

EXAMPLES = Path(__file__).parent.parent / "examples"
STORE = Path(__file__).parent.parent / "build/verification"
# γ and Δ: Gundlach 1997 and Martín-García & Gundlach 2003; for Yang–Mills, gr-qc/9610069.
EXPONENTS = {"scalar": (0.373961, 3.445452402), "yang-mills": (0.1964, 0.73784)}
BRILL_MASSES = {
    1: 0.03392950,
    2: 0.12634090,
    4.6967: 0.62115019,
    5: 0.69912108,
    10: 2.91319604,
    -3.5091139: 0.84707725,
}
YANG_MILLS = {"matter_model": "yang-mills", "initial_profile": "r2-gaussian", "initial_centre": 0}


class Row(NamedTuple):
    check: str
    found: str
    passes: bool


Rows = Iterator[Row]


def parameters(preset: str, specs: tuple[Path, ...] = (), **values: Any) -> Parameters:
    overrides = {key.replace("_", ".", 1): value for key, value in values.items()}
    return gbssn.load_parameters(preset=preset, overrides=overrides, specs=specs)


def stored_search(name: str, p: Parameters) -> gbssn.Result:
    """Kept until the code changes, so that a check that was stopped goes on where it was."""
    STORE.mkdir(parents=True, exist_ok=True)
    return gbssn.search(p, STORE / f"{name}.h5")


def near(
    label: str,
    result: gbssn.Result,
    name: str,
    known: float,
    allowed: float,
    known_error: float | None = None,
) -> Row:
    """Compare a number with a `known` one, from which it may differ by at most what is `allowed`.

    If it has an error, it must also agree within twice that, plus the `known_error`. By default
    that is the rounding of the last digit of `known`.
    """
    if (value := result.summary[name]) is None:
        return Row(f"{label}: {name}", f"none: {result.summary[f'{name}_reason']}", False)
    if known_error is None:
        known_error = 10.0 ** int(Decimal(str(known)).as_tuple().exponent) / 2
    if error := result.summary.get(f"{name}_error"):
        allowed = min(allowed, 2 * error + known_error)
    shown = with_error(value, error) if error else f"{value:.10g}"
    found = f"{shown}; {value - known:+.1e} from {known}"
    return Row(f"{label}: {name}", found, abs(value - known) <= allowed)


def agrees(label: str, result: gbssn.Result, name: str, other: gbssn.Result) -> Row:
    """Compare two of our own results, which must agree within the sum of their errors."""
    known, known_error = other.summary[name], other.summary[f"{name}_error"]
    allowed = (result.summary[f"{name}_error"] or 0) + known_error
    return near(label, result, name, known, allowed, known_error)


def orders(label: str, test: gbssn.Result) -> Row:
    measured = [order for order in test.orders.values() if order is not None]
    found = f"{min(measured):.2f}–{max(measured):.2f}"
    return Row(f"{label}: orders", found, not test.falls_short_from)

"""Change a slicing that the user did not choose, if it gives a shock or a negative lapse."""

from collections.abc import Callable, Mapping
from typing import Any, TypeVar

from ...parameters.model import Parameters
from ...parameters.reading import changed
from .remedies import Cause, other_slicing

T = TypeVar("T")


def fallback(p: Parameters) -> Parameters | None:
    """Return the parameters in the slicing to turn to, or None if the job must keep its own."""
    remedy = other_slicing(p)
    # 1+log slicing is a remedy only for a slicing that the user chose, since it forms shocks.
    if p.slicing_is_chosen or remedy.changes["gauge.lapse"] == "1+log":
        return None
    return changed(p, remedy.changes)


def has_gauge_trouble(run: Mapping[str, Any]) -> bool:
    """Return whether a finished `run` met a gauge shock, or a proper time that ran backwards."""
    return bool(
        run["finished"] and (run["cause"] == Cause.GAUGE_SHOCK or run["lapse_turned_negative"])
    )


def change_of_slicing(run: Mapping[str, Any], other: Parameters) -> str:
    """Return the sentence that tells the user why the slicing of a `run` was changed."""
    trouble = "formed a gauge shock" if run["cause"] == Cause.GAUGE_SHOCK else "failed"
    trouble = trouble if run["cause"] else "made the lapse negative"
    return f"{run['slicing']} slicing {trouble}, so {other.gauge.lapse} slicing was used"


def in_a_regular_slicing(
    p: Parameters,
    attempt: Callable[[Parameters, str | None], T],
    summary_of: Callable[[T], Mapping[str, Any]],
) -> T:
    """Make an `attempt` at a run, and make it again in another slicing if its own gave trouble.

    `attempt` is given the parameters, and the reason for the change if there was one.
    """
    first = summary_of(found := attempt(p, None))
    if not (has_gauge_trouble(first) and (other := fallback(p))):
        return found
    second = summary_of(found := attempt(other, change_of_slicing(first, other)))
    if second["cause"] and not first["cause"]:
        return attempt(changed(p, {"gauge.lapse": p.gauge.lapse}), None)
    return found


def as_stored(p: Parameters, stored: Mapping[str, Any]) -> Parameters:
    """Return `p` in the slicing that a job with these `stored` parameters has already turned to."""
    other = fallback(p)
    return other if other and other.gauge.lapse == stored.get("gauge.lapse") else p

"""The schema of what a result keeps beside its summary and its arrays."""

from typing import Any, TypedDict


class Notes(TypedDict, total=False):
    """What a result keeps for the program's own use, as plain data. Each kind has some of it."""

    gbssn_version: str  # This release wrote the file.

    # These let a result of spacetimes be read and drawn without its table and its specs.
    roles: dict[str, Any]  # These are the kernel's `Roles`.
    length_powers: dict[str, float]  # Each matter field has the unit of length to this power.
    slicing_is_chosen: bool
    table: Any  # These are the columns of the table of initial data.
    tables: dict[str, Any]  # These are the columns of each other table, by the name of its file.
    specs: dict[str, dict[str, Any]]  # Each kind of page has its outside spec's name and source.

    # These belong to one evolution.
    state: Any  # This is its last `State`, without the fields.
    scales: dict[str, Any]  # These are the `Scales` of a spacetime.
    tail_until: float | None  # After this time the sponge affects a tail.
    grid_summary: dict[str, Any]  # These are the numbers of the stored grid alone.

    # These belong to a user's own setup.
    identity: Any  # These are the settings that determine the solution.
    origin: tuple[int, float]  # Fixed steps are counted from this step and time.
    is_kept: bool  # The last snapshot was scheduled, and not taken only for a checkpoint.
    is_polar: bool
    outcome: str  # A search counts this outcome as collapse.
    scaling: Any  # This is the name and the dimension of the series whose peaks give γ.

    # These belong to a job of many runs.
    progress: Any  # This is its own state, as `packed` gives it.
    axes: dict[str, list[Any]]  # These are the values of each swept key.
    errors: bool  # The members of the sweep have errors.
    inputs: dict[str, str]  # This is a digest of each file or function that the members read.
    rows: list[tuple[int, dict[str, Any]]]  # Each finished member has its number and summary.

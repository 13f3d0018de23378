"""A compiled kernel, known to the runtime by its metadata alone."""

import json
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple


class Input(NamedTuple):
    name: str
    time_order: int
    parity: str | list[str | None] | None  # at every mirror, or by axis
    offset: float

    def parity_along(self, axis: int) -> str | None:
        return self.parity[axis] if isinstance(self.parity, list) else self.parity


class End(NamedTuple):
    ghosts: str  # extrapolated, parity or periodic
    degree: int
    turned: tuple[int, ...] = ()  # the axes that are the angles of a pole
    # [input, ghost, point]: the weights of a stable closure. An input without has the polynomial.
    closures: tuple[tuple[tuple[float, ...], ...], ...] = ()

    @property
    def points(self) -> int:
        """The points from the end that its ghosts are extrapolated from."""
        return max([self.degree + 1, *(len(own[0]) for own in self.closures if own)])


class Axis(NamedTuple):
    coordinate: str
    order: int
    left: End
    right: End
    map_derivatives: int
    reach: int  # of any stencil
    has_faces: bool = False
    halo: int = 0  # in several dimensions: the reach, but for that of a face inwards
    depth: int = 0  # the points from an end that its ghosts and conditions depend on
    ghosted: Sequence[int] = ()  # the inputs that need ghosts
    coefficients: Sequence[int] = ()  # above second order: the given inputs within its fluxes

    @property
    def ends(self) -> tuple[End, End]:
        return self.left, self.right


class Row(NamedTuple):
    side: str
    field: int
    depth: int  # below zero, it counts from the other end
    evolves: bool


class Patch(NamedTuple):
    """The rows of one face that are applied together. A later patch overrules an earlier one."""

    kind: str  # adds, evolves, slope, value or coupled
    axis: int
    side: str
    depth: int
    fields: list[int]
    displaced: list[int]  # those fields whose rows hold a condition on other fields

    @property
    def is_algebraic(self) -> bool:
        return self.kind in ("slope", "value", "coupled")


class Reduction(NamedTuple):
    kind: str  # integral, at, maximum or minimum
    places: list[float]
    end_weights: list[list[float]]  # of an integral's first and last points

    def along(self, axis: int, dimension: int) -> "Reduction":
        count = len(self.places) // dimension
        places = self.places[axis * count : (axis + 1) * count]
        return Reduction(self.kind, places, self.end_weights[2 * axis : 2 * axis + 2])


def _axis(about: dict[str, Any], order: int) -> Axis:
    left, right = (End(kind, degree, *map(tuple, more)) for kind, degree, *more in about["ends"])
    if "closures" in about:
        left, right = (
            end._replace(closures=tuple(tuple(map(tuple, own)) for own in closures))
            for end, closures in zip((left, right), about["closures"], strict=True)
        )
    known = {name: about[name] for name in Axis._fields if name in about and name != "order"}
    return Axis(**known, order=order, left=left, right=right)


class Kernel:
    """The first inputs are the unknowns, and the first of those are evolved in time.

    In several dimensions the entry points are in parts, which `compile_part` builds when needed.
    """

    def __init__(
        self,
        metadata: str,
        digest: str,
        entry_points: dict[str, object],
        compile_part: Callable[[str, tuple[bool, ...]], "Kernel"] | None = None,
    ) -> None:
        about = json.loads(metadata)
        self.hash, self.entry_points, self._compile_part = digest, entry_points, compile_part
        self.order: int = about["order"]
        self.evolved: int = about["evolved"]
        self.inputs = tuple(Input(*entry) for entry in about["inputs"])
        self.fields = tuple(entry.name for entry in self.inputs[: about["unknowns"]])
        self.parameters: dict[str, float] = about["parameters"]
        self.diagnostics: tuple[str, ...] = tuple(about["diagnostics"])
        self.series: tuple[str, ...] = tuple(about.get("series", ()))
        self.reductions = tuple(Reduction(*entry) for entry in about.get("reductions", ()))
        self.roles: dict[str, Any] = about.get("roles", {})
        self.switches: list[list[Any]] = about.get("switches", [])  # see `switches.py`
        self.axes = tuple(_axis(axis, self.order) for axis in about.get("axes", [about]))
        self.coordinates = tuple(axis.coordinate for axis in self.axes)
        self.entries: list[list[int]] = about.get("entries", [])  # equation, field, offsets
        # In one dimension:
        self.coordinate, _, self.left, self.right, self.map_derivatives, self.reach, *_ = self.axes[
            0
        ]
        self.rows = tuple(Row(*row) for row in about.get("rows", ()))
        self.tile: int = about.get("tile", 1)
        self.row_entries: list[list[int]] = about.get("row_entries", [])  # row, field, offset
        # In several:
        self.patches = tuple(Patch(*patch) for patch in about.get("patches", ()))
        self.patch_entries: list[list[list[int]]] = about.get("patch_entries", [])
        self.leading: list[int] = about.get("leading", [])  # fields with a stage of their own
        self.is_direct: bool = about.get("is_direct", False)  # its conditions need no iteration
        self.is_explicit = self.is_direct and 0 < self.evolved == len(self.fields)
        # The power of the spacing that an explicit step must shrink as.
        self.stiffness: float = about.get("stiffness", self.map_derivatives)

    @property
    def is_polar(self) -> bool:
        """Whether its coordinates are the radius and the angle of a disc."""
        first, *others = self.axes
        return bool(first.left.turned) and [axis.left.ghosts for axis in others] == ["periodic"]

    def part(self, name: str, uniform: Sequence[bool] = ()) -> "Kernel":
        """The steps, the jacobian or the relaxation; quicker along the axes that are `uniform`."""
        if self._compile_part is None:
            return self
        return self._compile_part(name, tuple(uniform) or (False,) * len(self.axes))

    def __repr__(self) -> str:
        return f"<Kernel {self.hash}: {', '.join(self.fields)}; order {self.order}>"

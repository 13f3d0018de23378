"""Describe a compiled kernel, which the runtime knows only through its metadata."""

import json
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple


class Input(NamedTuple):
    name: str
    time_order: int
    parity: str | list[str | None] | None  # this is one parity for all axes, or a list by axis
    offset: float

    def parity_along(self, axis: int) -> str | None:
        return self.parity[axis] if isinstance(self.parity, list) else self.parity


class End(NamedTuple):
    ghosts: str  # this is "extrapolated", "parity" or "periodic"
    degree: int
    turned: tuple[int, ...] = ()  # at a pole, these axes are the angles
    # These are the weights [input, ghost, point] of the stable closures. An input that has none is
    # extrapolated by a polynomial.
    closures: tuple[tuple[tuple[float, ...], ...], ...] = ()

    @property
    def points(self) -> int:
        """The number of points next to the end from which its ghost points are extrapolated."""
        return max([self.degree + 1, *(len(own[0]) for own in self.closures if own)])


class Axis(NamedTuple):
    coordinate: str
    order: int
    left: End
    right: End
    map_derivatives: int
    reach: int  # no stencil reaches further than this
    has_faces: bool = False
    halo: int = 0  # in several dimensions, this is the reach, apart from that of a face inwards
    depth: int = 0  # an end's ghosts and conditions depend on this many points
    ghosted: Sequence[int] = ()  # these inputs need ghost points
    coefficients: Sequence[int] = ()  # above second order, these given inputs occur in fluxes

    @property
    def ends(self) -> tuple[End, End]:
        return self.left, self.right


class Row(NamedTuple):
    side: str
    field: int
    depth: int  # a negative depth counts from the other end
    evolves: bool


class Patch(NamedTuple):
    """The rows of one face that are applied together. A later patch overrides an earlier one."""

    kind: str  # this is "adds", "evolves", "slope", "value" or "coupled"
    axis: int
    side: str
    depth: int
    fields: list[int]
    displaced: list[int]  # the rows of these fields hold a condition on other fields

    @property
    def is_algebraic(self) -> bool:
        return self.kind in ("slope", "value", "coupled")


class Reduction(NamedTuple):
    kind: str  # this is "integral", "at", "maximum" or "minimum"
    places: list[float]
    end_weights: list[list[float]]  # these weight an integral's first and last points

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


# This returns a part of a kernel, given its name and which axes are uniform.
Parts = Callable[[str, tuple[bool, ...]], "Kernel"]


class Kernel:
    """A compiled kernel and its metadata.

    Its first inputs are the unknowns, and the first of those are evolved in time.

    The entry points are divided into parts, which `compile_part` builds when they are needed.
    """

    def __init__(
        self,
        metadata: str,
        digest: str,
        entry_points: dict[str, object],
        compile_part: Parts | None = None,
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
        # A kernel with stages has a Jacobian only for its algebraic rows, and steps explicitly.
        self.has_stages: bool = about.get("has_stages", False)
        self.has_laws: bool = about.get("has_laws", False)  # Its solutions may have shocks.
        # WENO has fifth order, but only fourth beside the origin of spherical coordinates.
        self.design_order = min(self.order, 4) if self.has_laws else self.order
        self.axes = tuple(_axis(axis, self.order) for axis in about.get("axes", [about]))
        self.coordinates = tuple(axis.coordinate for axis in self.axes)
        # The part with the Jacobian has these. Each is [equation, field, offsets…].
        self.entries: list[list[int]] = about.get("entries", [])
        # The following attributes apply in one dimension.
        first = self.axes[0]
        self.coordinate, self.left, self.right = first.coordinate, first.left, first.right
        self.map_derivatives, self.reach = first.map_derivatives, first.reach
        self.rows = tuple(Row(*row) for row in about.get("rows", ()))
        self.tile: int = about.get("tile", 1)
        # Each is [row, field, offset].
        self.row_entries: list[list[int]] = about.get("row_entries", [])
        # The following attributes apply in several dimensions.
        self.patches = tuple(Patch(*patch) for patch in about.get("patches", ()))
        self.patch_entries: list[list[list[int]]] = about.get("patch_entries", [])
        self.leading: list[int] = about.get("leading", [])  # these fields have a separate stage
        # If true, the boundary conditions need no iteration.
        self.is_direct: bool = about.get("is_direct", False)
        self.is_explicit = self.is_direct and 0 < self.evolved == len(self.fields)
        # An explicit time step must shrink as this power of the grid spacing.
        self.stiffness: float = about.get("stiffness", self.map_derivatives)

    @property
    def is_polar(self) -> bool:
        """Whether its coordinates are the radius and the angle of a disc."""
        first, *others = self.axes
        return bool(first.left.turned) and [axis.left.ghosts for axis in others] == ["periodic"]

    def part(self, name: str, uniform: Sequence[bool] = ()) -> "Kernel":
        """Return the part "steps", "jacobian" or "relaxation", optimized for the `uniform` axes."""
        if self._compile_part is None or name in self.entry_points:
            return self
        return self._compile_part(name, tuple(uniform) or (False,) * len(self.axes))

    def __repr__(self) -> str:
        return f"<Kernel {self.hash}: {', '.join(self.fields)}; order {self.order}>"

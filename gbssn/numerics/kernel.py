"""A compiled kernel, known to the runtime by its metadata alone."""

import json
from types import ModuleType
from typing import Any, NamedTuple


class Input(NamedTuple):
    name: str
    time_order: int
    parity: str | None
    offset: float


class End(NamedTuple):
    ghosts: str  # extrapolated, parity or periodic
    degree: int


class Row(NamedTuple):
    side: str
    field: int
    depth: int  # below zero, it counts from the other end
    evolves: bool


class Reduction(NamedTuple):
    kind: str  # integral, at, maximum or minimum
    places: list[float]
    end_weights: list[list[float]]  # of an integral's first and last points


class Kernel:
    """The first inputs are the unknowns, and the first of those are evolved in time."""

    def __init__(self, module: ModuleType) -> None:
        about = json.loads(module.METADATA)
        self.hash: str = module.HASH
        self.entry_points: dict[str, object] = module.__pyx_capi__
        self.coordinate: str = about["coordinate"]
        self.order: int = about["order"]
        self.evolved: int = about["evolved"]
        self.inputs = tuple(Input(*entry) for entry in about["inputs"])
        self.fields = tuple(entry.name for entry in self.inputs[: about["unknowns"]])
        self.parameters: dict[str, float] = about["parameters"]
        self.diagnostics: tuple[str, ...] = tuple(about["diagnostics"])
        self.series: tuple[str, ...] = tuple(about.get("series", ()))
        self.reductions = tuple(Reduction(*entry) for entry in about.get("reductions", ()))
        self.has_faces: bool = about.get("has_faces", False)
        self.map_derivatives: int = about["map_derivatives"]
        self.reach: int = about["reach"]
        self.left, self.right = (End(*end) for end in about["ends"])
        self.rows = tuple(Row(*row) for row in about["rows"])
        self.roles: dict[str, Any] = about.get("roles", {})
        self.tile: int = about.get("tile", 1)
        self.entries: list[list[int]] = about.get("entries", [])  # equation, field, offset
        self.row_entries: list[list[int]] = about.get("row_entries", [])  # row, field, offset

    def __repr__(self) -> str:
        return f"<Kernel {self.hash}: {', '.join(self.fields)}; order {self.order}>"

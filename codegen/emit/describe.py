"""Collect the metadata of a kernel: what the runtime must know about it, as plain data."""

import json
from typing import Any

import numpy as np
from sympy import Expr, S, Tuple, floor

from ..errors import SpecError
from ..language.stencils import end_weights
from ..language.system import SIDES, Face, System
from ..passes.closures import closure_for
from ..passes.fluxes import orders
from ..passes.parts import with_definitions
from ..passes.patches import are_direct, displaced_fields, leading_fields, patches
from ..passes.scheme import Scheme
from ..passes.switches import switches
from ..passes.validate import mirrors


def _end_weights(system: System, density: Expr) -> list[list[float]]:
    """Return the quadrature weights of an integral at each end.

    A periodic end needs none, and nor does a reflecting end about which the density is even.
    """
    weights = []
    for face, end in system.faces.items():
        is_mirror = end.ghosts == "parity"
        is_plain = end.ghosts == "periodic" or (is_mirror and mirrors(system, face, density, 1))
        first = () if is_plain else end_weights(system.order, S.Half * int(is_mirror))
        weights.append(list(map(float, first)))
    return weights


def _axis(scheme: Scheme, a: int) -> dict[str, Any]:
    system, axis = scheme.system, scheme.axes[a]
    offsets = [k for _, stencils in scheme.differences.values() for k in stencils[a].offsets]
    offsets += [int(floor(at)) for _, at in axis.nearby.values()]
    if scheme.stages:  # A stage reads the map as far away as it runs.
        rows = (row.expression for row in scheme.rows)
        everything = Tuple(*scheme.equations, *rows, *scheme.diagnostics.values())
        offsets += [at[a] for _, at in scheme.reads(Tuple(everything, *scheme.densities.values()))]
    highest = len(axis.grid) - 2
    reach = max(map(abs, offsets), default=0)
    closures = [  # the indices are [end, input, ghost, point]
        [
            [closure.weights(beyond + 1) for beyond in range(reach)] if closure else []
            for closure in (closure_for(system, face, known.field) for known in scheme.inputs)
        ]
        for face in (Face(system.coordinates[a], side) for side in SIDES)
    ]
    coefficients = {  # these are the given fields that a flux evaluates between grid points
        index
        for index, stencils in scheme.differences.values()
        if len(scheme.inputs) > index >= len(scheme.equations) > 0
        and system.order > 2
        and not stencils[a].at.is_Integer
    }
    return {
        **({"coefficients": sorted(coefficients)} if coefficients else {}),
        "map_derivatives": highest,
        "reach": reach,
        **({"closures": closures} if any(map(any, closures)) else {}),
        "ends": [
            [end.ghosts, system.order + highest - 1 if end.degree is None else end.degree]
            + [list(map(system.coordinates.index, end.turned))] * bool(end.turned)
            for end in system.ends_along(system.coordinates[a]).values()
        ],
    }


def _axis_of_box(scheme: Scheme, a: int) -> dict[str, Any]:
    """Describe one axis of a kernel in several dimensions.

    `halo` is the farthest that any stencil reaches, except that a boundary condition may read
    `depth` points inwards from its face.
    """
    everywhere = (*scheme.equations, *scheme.diagnostics.values(), *scheme.densities.values())
    reads = {(index, abs(at[a])) for e in everywhere for index, at in scheme.reads(e)}
    depth, about = 1, _axis(scheme, a)
    for row in scheme.rows:
        for index, at in scheme.reads(row.expression):
            if row.axis == a and (at[a] > 0) == (row.side == "left"):
                depth = max(depth, abs(at[a]) + 1)
            else:
                reads.add((index, abs(at[a])))
    halo = max((distance for _, distance in reads), default=0)
    degrees = [degree for ghosts, degree, *_ in about["ends"] if ghosts == "extrapolated" and halo]
    degrees += [len(own[0]) - 1 for end in about.get("closures", ()) for own in end if own]
    return about | {
        "coordinate": scheme.system.coordinates[a].name,
        "has_faces": bool(scheme.axes[a].faces),
        "halo": halo,
        "depth": max(depth, halo, *(degree + 1 for degree in degrees)),
        "ghosted": sorted({index for index, distance in reads if distance}),
    }


def _stiffness(system: System) -> float:
    """Return the power of 1/h in the largest eigenvalue: 1 for waves, and 2 for diffusion.

    It is the largest mean order of the derivatives around a cycle of fields that drive each other.
    """
    fields, equations = list(system.equations), system.equations
    links = np.full((len(fields), len(fields)), -np.inf)
    for k, equation in enumerate(equations.values()):
        for x in system.coordinates:
            for u, order in orders(with_definitions(system, equation), x).items():
                if u in equations:
                    links[k, fields.index(u)] = max(links[k, fields.index(u)], order)
    paths, power = links, links.max(initial=1) if system.constraints else 1
    for length in range(1, len(fields) + 1):
        power = max(power, paths.diagonal().max() / length)
        paths = (paths[:, :, None] + links).max(axis=1)
    return float(power)


def description(scheme: Scheme) -> dict[str, Any]:
    system, is_line = scheme.system, len(scheme.axes) == 1
    optional = {
        "roles": system.roles,
        "has_faces": is_line and bool(scheme.axes[0].faces),
        "has_stages": bool(scheme.stages),
        "has_laws": bool(system.laws),
        "series": list(scheme.series),
        "switches": switches(scheme),
        "reductions": [
            [r.kind, r.places, _end_weights(system, r.density)] for r in scheme.reductions.values()
        ],
    }
    about = {
        "coordinate": system.coordinates[0].name,
        "order": system.order,
        "evolved": len(system.evolution),
        "unknowns": len(scheme.equations),
        "inputs": [
            [a.field.name, a.time_order, a.field.parity, 0 if a.time_order else a.field.offset]
            for a in scheme.inputs
        ],
        "parameters": {p.name: float(value) for p, value in system.parameters.items()},
        "diagnostics": list(scheme.diagnostics),
    }
    if is_line:
        about |= _axis(scheme, 0)
        about["rows"] = [[row.side, row.field, row.depth, row.evolves] for row in scheme.rows]
    else:
        about["axes"] = [_axis_of_box(scheme, a) for a in range(len(scheme.axes))]
        about["patches"] = [
            [*p[:4], [row.field for row in p.rows], displaced_fields(scheme, p.rows)]
            for p in patches(scheme)
        ]
        about |= {"is_direct": are_direct(scheme), "stiffness": _stiffness(system)}
        about["leading"] = leading_fields(scheme)
    return about | {name: value for name, value in optional.items() if value}


def as_text(about: dict[str, Any]) -> str:
    try:
        return json.dumps(about)
    except TypeError as error:
        raise SpecError(f"the roles must be plain data: {error}") from None

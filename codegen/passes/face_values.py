"""Replace arrays in boundary conditions by given fields, whose values go in the kernel's roles."""

from dataclasses import replace
from typing import Any

from ..errors import SpecError
from ..language.system import System, field
from ..language.values import parity_of


def with_face_values(system: System) -> System:
    """Return the system with a given field in place of each array of values on a face."""
    faces, given, carried = system.faces, list[Any](), dict[str, Any]()
    for face, end in system.faces.items():
        rules = []
        for rule in end.conditions:
            for array in rule.arrays:
                u, name = rule.field, f"the boundary values {len(given) + 1}"
                where = f"the {system.name_of(face)} boundary condition for {u.name}"
                if any(array.imaginary) and u.is_real:
                    raise SpecError(f"{where} is complex: declare the field with complex=True")
                parity = {x: parity_of(u, x) for x in system.coordinates}
                given.append(field(name, *parity, parity=parity, complex=any(array.imaginary)))
                carried[name] = {
                    "where": where,
                    "axis": system.coordinates.index(face.coordinate),
                    **{key: list(getattr(array, key)) for key in ("shape", "real", "imaginary")},
                }
                assert rule.expression is not None
                rule = replace(rule, expression=rule.expression.xreplace({array.symbol: given[-1]}))
            rules.append(replace(rule, arrays=()))
        faces[face] = replace(end, conditions=tuple(rules))
    if not given:
        return system
    roles = {**system.roles, "face_values": carried}
    return replace(system.with_faces(faces), given=(*system.given, *given), roles=roles)

"""The rules by which the keys of a job must fit together."""

from collections.abc import Iterator

from ..io.text import formula
from .model import TINY_STEP, Parameters


def _symmetry_conflicts(p: Parameters) -> Iterator[str]:
    if not p.symmetry.has_angles:
        for key, is_axial in (
            ("initial.profile", p.data.is_axial),
            ("initial.eccentricity", p.initial.eccentricity),
            ("scheme.integrator", p.scheme.integrator == "rk4"),
        ):
            if is_axial:
                yield f"{key} = {p[key]} needs --preset axisymmetric"
        return
    for key, value in p.symmetry.required.items():
        if p[key] != value:
            yield f"in axisymmetry {key} must be {str(value).lower()}"
    if not (p.data.is_pulse or p.data.is_metric):
        yield f"initial.profile = {p.initial.profile} needs spherical symmetry"
    if p.initial.radius == "areal":
        yield "initial.radius = areal needs spherical symmetry"


def _matter_conflicts(p: Parameters) -> Iterator[str]:
    page, culprit = p.page("matter"), "the matter's potential"
    for option in page.options:
        if option.kind == "formula" and (text := p[page.key(option)]):
            culprit, x = page.key(option), option.variable
            zero = 1e-200 * page.is_fluid  # A pressure may hold the logarithm of the density.
            if not abs(formula.evaluate(formula.parse(text, (x,)), {x: zero})) < 1e-14:
                yield f"{culprit} must vanish at {x} = 0, or space cannot be flat at infinity"
    slope, nearby = (p.matter_constant("mass_squared", step) for step in (TINY_STEP, 1e-30))
    if not (slope >= 0 and abs(slope - nearby) <= 1e-6 * slope + 1e-10):
        yield f"{culprit} needs a finite slope of 0 or more where the field vanishes"
    for name, text in page.inertias:
        if not p.matter_formula(text) > 0:
            yield (
                f"with these options the kinetic energy of {name} has the wrong sign: a field has "
                "a negative one if, and only if, its page declares is_ghost=True"
            )
    if page.couples_to_curvature and p.is_expanding:
        yield f"{page.name} couples to the curvature, so it needs flat space as its background"
    if p.data.turns and not (p.is_complex and p.field_mass):
        choice = next((f"matter.{' = '.join(f.when)}" for f in page.fields if f.when), None)
        yield f"a star needs {choice or 'a complex field'} and a positive matter.mass"
    if p.data.is_hydrostatic:
        if not (page.is_fluid and p.page("eos").has_rest_mass):
            yield (
                f"initial.profile = {p.initial.profile} needs a fluid with a rest-mass density: "
                "set matter.model = fluid, and a matter.eos such as ideal-gas"
            )
    elif p.data.is_stationary and not (p.data.gives("guess", "field") or page.soliton):
        yield f"initial.profile is {p.initial.profile}, but {page.name} declares none"
    for first in p.fields[:1] if p.initial.direction == "ingoing" else ():
        if first.rate_column is None or first.potential:
            lack = "is a vector" if first.potential else "has no Lagrangian"
            yield f"initial.direction cannot be ingoing, since {page.name} {lack}"


def _dimension_conflicts(p: Parameters) -> Iterator[str]:
    page, start = p.page("matter"), f"gravity.dimension is {p.gravity.dimension:g}, but"
    if page.needs_two_spheres:
        yield (
            f"{start} the Lagrangian of {page.name} is reduced on two-dimensional spheres: it "
            "holds g.areal_radius and not g.sphere_dimension"
        )
    for what, is_used in (
        ("axisymmetry", p.symmetry.has_angles),
        ("a fluid or a universe", p.is_explicit),
        ("matter without a Lagrangian", any(entry.rate_column is None for entry in p.fields)),
        (f"initial.profile = {p.initial.profile}", not p.data.has_any_dimension),
        ("output.infinity", p.output.infinity),
    ):
        if is_used:
            yield f"{start} {what} is derived only for D = 4"
    if p.initial.radius == "areal" and p.gravity.dimension % 1:
        yield f"{start} data in the areal radius are smooth at infinity only for an integer D"


def conflicts(p: Parameters, is_whole: bool) -> Iterator[str]:
    """Yield a message for each way in which the keys of a job, or of one part, do not fit."""
    if p.has_other_dimension:
        yield from _dimension_conflicts(p)
    if is_whole:
        yield from _fluid_conflicts(p)
    yield from _symmetry_conflicts(p)
    if not p.mixture:  # The parts of a mixture have been checked already.
        yield from _data_conflicts(p)
    elif sum(part.data.is_stationary or part.data.is_table for part in p.mixture) > 1:
        yield "only one part of a mixture can be a star or a table"
    elif len({part.puncture_mass for part in p.mixture} - {0}) > 1:
        yield "the parts of a mixture share one black hole, so they must agree on its mass"
    if p.puncture and p.is_areal:
        yield "the areal radius is no coordinate on a slice through a black hole's throat"
    if is_whole:
        yield from _run_conflicts(p)


def _data_conflicts(p: Parameters) -> Iterator[str]:
    if (key := p.data.shape_key) and not p[key]:
        yield f"initial.profile is {p.initial.profile}, so {key} must be set"
    if p.data.is_typed:
        p.shape.parsed()
    yield from _matter_conflicts(p)
    for text, message in p.data.conditions:
        if not p.data_satisfy(text):
            yield message


def _puncture_conflicts(p: Parameters) -> Iterator[str]:
    start = "time.past_horizon without grid.excise needs"
    if p.time.end is None:
        yield f"{start} time.end"
    if p.grid.map != "log":
        yield f"{start} a grid with no point at r = 0: set grid.map = log"
    if not p.page("shift").is_evolved:
        yield (
            f"{start} a shift, or the slices stretch without end: gauge.shift is "
            f"{p.gauge.shift}; set it to gamma-driver"
        )


def _fluid_conflicts(p: Parameters) -> Iterator[str]:
    if p.is_explicit and (p.symmetry.has_angles or p.grid.map != "log"):
        yield "a fluid or a universe needs spherical symmetry and grid.map = log: use --preset deep"
    if p.is_explicit != (p.scheme.integrator == "ssprk4"):
        yield "scheme.integrator must be ssprk4 for a fluid or a universe, and otherwise another"
    if p.is_expanding:
        if not all(part.data.is_pulse for part in p.mixture or (p,)):
            yield f"initial.profile = {p.initial.profile} needs flat space as its background"
        if p.output.radii or p.output.infinity or not p.grid.excise or p.page("shift").is_evolved:
            yield "a universe needs grid.excise, and takes no output.radii, infinity or shift"
        if p.time.past_horizon and p.gauge.lapse != "maximal":
            yield "in a universe, time.past_horizon needs gauge.lapse = maximal"


def _run_conflicts(p: Parameters) -> Iterator[str]:
    time = p.time
    if not p.fields and (p.data.is_table or p.is_areal):
        yield f"{p.matter.model} has no field that a table or an areal profile could give"
    if p.puncture and p.grid.map != "log":
        yield "a puncture needs a grid with no point at r = 0: use --preset deep"
    if time.past_horizon and not (p.grid.excise or p.symmetry.has_angles):
        yield from _puncture_conflicts(p)
    if p.output.infinity:
        if p.field_mass or not (p.fields or p.symmetry.has_angles):
            yield "output.infinity needs massless matter, since nothing else gets there"
        if any(entry.rate_column is None for entry in p.fields):
            yield "output.infinity needs matter with a Lagrangian, which defines its waves"
    if p.search.masses and not p.grid.excise:
        yield "search.masses needs grid.excise"
    if (p.search.low is None) != (p.search.high is None):
        yield "search.low and search.high go together"
    if p.search.low is not None and p.search.low == p.search.high:
        yield "search.low and search.high must differ"

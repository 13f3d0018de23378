"""The sections of the parameters: each key's default, range and meaning, and when it applies.

The options of the data, the matter and the gauge are not here: their pages declare them.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Annotated, Any, Literal

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
)

MOST_POINTS, FEWEST_ANGLES, MOST_ANGLES = 1_000_000, 4, 256


@dataclass(frozen=True)
class When:
    """The condition under which a key has an effect."""

    phrase: str
    holds: Callable[[Any], object]  # It is given the job's `Parameters`.


def _not_a_flag(value: object) -> object:
    if isinstance(value, bool):
        raise ValueError("should be a number, not true or false")
    return value


def _whole(value: object) -> object:
    """Accept 2048.0, "2048" and "2e3"; leave the rest for the type check to refuse."""
    try:
        number = float(_not_a_flag(value)) if isinstance(value, str | float | bool) else None  # type: ignore[arg-type]
    except ValueError:
        return _not_a_flag(value)
    return int(number) if number is not None and number.is_integer() else value


def _joined(value: object) -> object:
    return ",".join(map(str, value)) if isinstance(value, list | tuple) else value


def spelling(value: object) -> object:
    if not isinstance(value, str):
        return value
    return "-".join(value.lower().replace("_", " ").replace("–", "-").replace(" + ", "+").split())


def _curvature(value: object) -> object:
    return {"k": "K", "ζ": "zeta"}.get(str(spelling(value)), spelling(value))


Real = Annotated[float, BeforeValidator(_not_a_flag), Field(ge=-1e30, le=1e30)]
Positive = Annotated[Real, Field(gt=0)]
Length = Annotated[Real, Field(ge=1e-30)]
NonNegative = Annotated[Real, Field(ge=0)]
Count = Annotated[int, BeforeValidator(_whole)]
Whole, Choice = BeforeValidator(_whole), BeforeValidator(spelling)


def listed(names: Sequence[str]) -> str:
    return " or ".join(filter(None, (", ".join(names[:-1]), names[-1])))


_PULSE = When(
    "the data are a pulse in flat space", lambda p: p.data.is_pulse and not p.is_expanding
)
_WAVE = When(
    "the data are not a star or a universe", lambda p: not (p.data.is_stationary or p.is_expanding)
)
_TABLE = When("the data are a table", lambda p: p.data.is_table)
_FLUID = When("the matter is a fluid", lambda p: p.has_fluid)
_EXPANDING = When("the background expands", lambda p: p.is_expanding)
_SHIFTED = When("there is a shift", lambda p: p.page("shift").is_evolved)
_PAPER_MAP = When("grid.map is paper", lambda p: p.grid.map == "paper")
_AXIAL = When("grid.symmetry is axial", lambda p: p.symmetry.has_angles)
_LOG_MAP = When("grid.map is log", lambda p: p.grid.map == "log")


class Section(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, defer_build=True)


def key(default: Any, meaning: str, **limits: Any) -> Any:
    return Field(default, description=meaning, **limits)


class Initial(Section):
    model_config = ConfigDict(extra="allow")  # The pages' options are checked beforehand.

    profile: str = key("gaussian", "The kind of initial data")
    eccentricity: Annotated[
        NonNegative,
        When(
            "grid.symmetry is axial and the data are a pulse",
            lambda p: p.symmetry.has_angles and p.data.is_pulse,
        ),
    ] = key(0.0, "ε: the r of the shape is √(ρ² + (1 − ε²)z²)", le=0.99)
    formula: Annotated[
        str | None, When("the data are a typed formula", lambda p: p.data.is_typed)
    ] = key(None, "The shape, in r, centre and width; in axisymmetry also in rho and z")
    file: Annotated[str | None, _TABLE] = key(
        None, "A table of r and the shape; a relative path starts at the parameter file"
    )
    columns: Annotated[str | None, BeforeValidator(_joined), _TABLE] = key(
        None, "Names for the table's columns, separated by commas, which replace its header"
    )
    radius: Annotated[Literal["isotropic", "areal"] | None, Choice, _PULSE] = key(
        None,
        "The meaning of r in the shape; isotropic by default, unless a table's header says areal",
    )
    direction: Annotated[Literal["time-symmetric", "ingoing"], Choice, _WAVE] = key(
        "time-symmetric", "The initial motion of the pulse"
    )
    frequency: Annotated[
        Real,
        When(
            "the data are a pulse of a complex field",
            lambda p: p.is_complex and not p.data.is_stationary,
        ),
    ] = key(0.0, "ω: adds iω times the field to its rate Π, which gives the pulse a charge")
    lapse: Annotated[
        Literal["unit", "pre-collapsed"],
        Choice,
        When(
            "the lapse is evolved and the data are not a star",
            lambda p: p.page("lapse").is_evolved and not p.data.is_stationary,
        ),
    ] = key("unit", "The initial lapse: α = 1, or α = ψ⁻²")
    curvature: Annotated[
        Literal["zeta", "K", "spectrum"], BeforeValidator(_curvature), _EXPANDING
    ] = key(
        "zeta",
        "What the profile gives: ζ(r), K(r), or the power spectrum of ζ as a function of k, whose "
        "mean peak is taken",
    )
    hubble_mass: Annotated[Length, _EXPANDING] = key(
        1.0, "M_H, the horizon mass when the fluctuation enters the Hubble radius"
    )
    background_field: Annotated[Real, _EXPANDING] = key(
        0.0, "The universe's first scalar field at that time"
    )
    epsilon: Annotated[Positive | None, _EXPANDING] = key(
        None,
        "ε = 1/(aHr_m) on the first slice; by default it falls with the grid's spacing",
        ge=1e-6,
        le=0.3,
    )

    @property
    def stretch(self) -> float:
        """The factor by which a pulse is stretched along the axis."""
        return float((1 - self.eccentricity**2) ** -0.5)


class Matter(Section):
    model_config = ConfigDict(extra="allow")  # The pages' options are checked beforehand.

    model: str = key(
        "scalar",
        "The kind of matter. A list is a mixture, whose second part takes width_2 and so on",
    )
    eos: Annotated[str, _FLUID] = key("linear", "The equation of state")
    units: Annotated[Literal["solar"] | None, Choice, _FLUID] = key(
        None,
        "With solar, lengths are solar masses, and results are also given in km, ms and kHz. An "
        "equation of state in physical units implies it",
    )


class Gravity(Section):
    model_config = ConfigDict(extra="allow")

    background: str = key("flat", "The spacetime far from the centre")
    dimension: Real = key(
        4.0, "D, the dimension of spacetime, which need not be an integer", gt=3, le=12
    )


class Gauge(Section):
    model_config = ConfigDict(extra="allow")

    lapse: str | Callable[[Any], Any] = key(
        "1+log",
        "The slicing; from Python, also a function that gives ∂α/∂t. Unless you set it, a job "
        "changes it to avoid a gauge shock or a negative lapse",
    )
    shift: str = key("zero", "The shift condition")
    advective: Annotated[bool, _SHIFTED] = key(False, "Add β·∂ to the lapse and shift conditions")


class Scheme(Section):
    model_config = ConfigDict(extra="allow")

    formulation: str = key("bssn", "The form of Einstein's equations")
    order: Annotated[Literal[2, 4, 6], Whole] = key(6, "Order of accuracy in space")
    integrator: Annotated[
        Literal["crank-nicolson", "rodas", "gauss-seidel", "rk4", "ssprk4"], Choice
    ] = key(
        "rodas",
        "The time integrator, of order 2, 4, 2, 4 and 4 respectively. Gauss–Seidel needs a tiny "
        "time.step, RK4 is for axisymmetry, and SSPRK4 is for fluids and universes",
    )
    implicit: Annotated[
        Literal["everywhere", "core"],
        Choice,
        When(
            "scheme.integrator is rodas and grid.map is log",
            lambda p: p.scheme.integrator == "rodas" and p.grid.map == "log",
        ),
    ] = key("core", "Where steps are implicit; with core, RK4 replaces RODAS wherever it is stable")
    sigma: Annotated[Literal[0, 1], Whole, _SHIFTED] = key(
        1, "σ: 1 is the Lagrangian condition on det γ̃, and 0 the Eulerian"
    )
    constraints: Annotated[Literal["free", "eliminated"], Choice] = key(
        "eliminated", "Evolve γ̃_rr and Ã_rr, or take them from the determinant and the trace"
    )
    dissipation: NonNegative = key(0.5, "ε, the strength of the Kreiss–Oliger dissipation", le=10)


class Grid(Section):
    symmetry: Annotated[Literal["spherical", "axial"], Choice] = key(
        "spherical", "Axial symmetry has no twist, and is reflection-symmetric about the equator"
    )
    angles: Annotated[Count | None, _AXIAL] = key(
        None,
        "Rays between the axis and the equator; by default as many as the data need",
        ge=FEWEST_ANGLES,
        le=MOST_ANGLES,
    )
    focus: Annotated[Real, _AXIAL] = key(
        1.0,
        "How far the finest cells reach round the curvature's peak, in units of the core's radius",
        ge=0.5,
        le=10,
    )
    map: Annotated[Literal["paper", "log"], Choice] = key(
        "log", "The paper's grid, or one that fits the data and refines its own core"
    )
    points: Count | None = key(
        None,
        "Points at finite r; by default 2048 for paper, and for log what grid.spacing needs",
        ge=32,
        le=MOST_POINTS,
    )
    delta: Annotated[Real, _PAPER_MAP] = key(
        -12.0, "δ, the initial lower end of x; a lower value is finer at the origin", ge=-100, lt=0
    )
    refine: bool = key(True, "Refine the centre as the solution shrinks; else the grid is fixed")
    excise: Annotated[
        bool,
        When(
            "time.past_horizon is true and grid.symmetry is spherical",
            lambda p: p.time.past_horizon and not p.symmetry.has_angles,
        ),
    ] = key(
        True, "Excise the hole's interior; else evolve it as a moving puncture, which needs a shift"
    )
    r_infinity: Annotated[Positive, _PAPER_MAP] = key(
        3.0, "R∞, where the map reaches infinity", le=100
    )
    spacing: Annotated[
        Real,
        When(
            "grid.map is log and grid.points is not set",
            lambda p: p.grid.map == "log" and p.grid.points is None,
        ),
    ] = key(
        0.17,
        "The step in ln r in the logarithmic part; a stiff fluid and D > 6 refine it",
        ge=1e-4,
        le=1,
    )
    core: Annotated[Real, _LOG_MAP] = key(
        0.05,
        "The core's radius, as a fraction of the smallest length in the solution",
        ge=1e-8,
        le=2,
    )


class Time(Section):
    end: NonNegative | None = key(
        None, "Coordinate time to stop at; by default, when the outcome is known"
    )
    step: Positive | None = key(None, "A fixed time step; by default it adapts to the solution")
    step_scale: Annotated[Real, When("time.step is not set", lambda p: p.time.step is None)] = key(
        1.0, "A factor that multiplies every time step", ge=1e-4, le=100
    )
    substeps: Annotated[
        Count,
        When(
            "scheme.integrator is crank-nicolson, rk4 or ssprk4, and time.step is not set",
            lambda p: (
                p.scheme.integrator in ("crank-nicolson", "rk4", "ssprk4") and p.time.step is None
            ),
        ),
    ] = key(
        4,
        "The number of time steps that are recorded as one and share any Jacobian; a coarse "
        "grid takes fewer",
        ge=1,
        le=8,
    )
    past_horizon: bool = key(False, "Go on after a horizon forms, to time.end or until it settles")
    max_steps: Count = key(1_000_000, "A run that needs more steps fails", ge=1, le=10**12)


class Output(Section):
    profile_every: Count | None = key(
        None,
        "Steps between stored profiles; by default the interval grows with the run",
        ge=1,
        le=10**12,
    )
    radii: tuple[Length, ...] = key(
        (), "Areal radii at which to record the matter's fields", max_length=100
    )
    infinity: bool = key(False, "Record the radiation and the Bondi mass at null infinity")
    checkpoint_seconds: Positive = key(300.0, "Wall time between checkpoints")
    wall_limit_seconds: Positive | None = key(None, "Wall time after which to checkpoint and stop")


class Search(Section):
    parameter: str = key("initial.amplitude", "The key to tune")
    tolerance: Real = key(1e-14, "The relative width δp of the bracket", ge=2.3e-16, le=0.5)
    low: Real | None = key(None, "One end of a bracket to try first")
    high: Real | None = key(None, "The other end of that bracket")
    fit: bool = key(True, "Add the runs that the fits need")
    masses: bool = key(False, "Follow each hole past its horizon, and fit the law of their masses")
    half_echoes: Count = key(
        20,
        "The number of half echoes that `gbssn echoes` follows; over 20 use finer grids",
        ge=6,
        le=100,
    )


SECTIONS: dict[str, type[Section]] = {
    "initial": Initial,
    "matter": Matter,
    "gravity": Gravity,
    "gauge": Gauge,
    "scheme": Scheme,
    "grid": Grid,
    "time": Time,
    "output": Output,
    "search": Search,
}

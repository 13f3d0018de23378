"""What integrators and solvers need of a kernel that is bound to a grid, in any dimension."""

from abc import ABC, abstractmethod
from typing import Any, Protocol

from .arrays import Array, Solver
from .grids.grid import Grid, Mesh
from .grids.ranks import ALONE, Ranks
from .kernel import Kernel
from .linear.floating import FloatingFields
from .stepping.tableaus import ExplicitTableau


class ExplicitStepper(Protocol):
    def steps(self, u: Array, t: float, dt: float, count: int) -> Array | None:
        """Take `count` compiled steps, or return None if the boundary conditions forbid it."""


class Problem(ABC):
    """The equations mass·du/dt = residual(u, t), for given values of the parameters.

    A state `u` is an array [field, point] of stored values: each field less its offset.
    """

    kernel: Kernel
    grid: Grid | Mesh
    shape: tuple[int, int]
    floating: FloatingFields | None = None

    @property
    def ranks(self) -> Ranks:
        """The processes that share the grid."""
        return ALONE

    @property
    @abstractmethod
    def pattern(self) -> Any:
        """The places of the Jacobian's entries."""

    @property
    def mass(self) -> Array:
        """The diagonal of the mass matrix: 1 for an evolution equation, and otherwise 0."""
        return self.pattern.mass

    @abstractmethod
    def explicit_stepper(self, tableau: ExplicitTableau) -> ExplicitStepper | None:
        """Return the compiled stepper of an explicit method, or None if a field needs a solve."""

    @property
    @abstractmethod
    def given(self) -> Array:
        """The inputs that follow the unknowns."""

    @property
    @abstractmethod
    def is_replaced(self) -> Array:
        """A mask [field, point] of the equations that boundary conditions replace."""

    @abstractmethod
    def give(self, rows: Array) -> None:
        """Set the inputs that follow the unknowns."""

    @abstractmethod
    def residual(self, u: Array, t: float, out: Array | None = None) -> Array:
        """Evaluate the equations and the boundary conditions."""

    @abstractmethod
    def interior_rates(self, u: Array, t: float) -> Array:
        """Evaluate the equations alone, without the boundary conditions."""

    @abstractmethod
    def time_derivative(self, u: Array, t: float) -> Array | None:
        """Return ∂residual/∂t at fixed u, or None if time does not appear in the equations."""

    @abstractmethod
    def diagnostics(self, u: Array, t: float) -> Array:
        """Return the diagnostics that have a value at each point, as [diagnostic, point]."""

    @abstractmethod
    def series(self, u: Array, t: float) -> Array:
        """Return the diagnostics that are one number each."""

    @abstractmethod
    def jacobian(self, u: Array, t: float) -> Any:
        """Return the entries to which `pattern` refers. The next call may overwrite them."""

    @abstractmethod
    def diagonal(self, u: Array, t: float) -> Array:
        """Return the diagonal of the Jacobian, as [field, point]."""

    @abstractmethod
    def factor(self, u: Array, t: float, shift: float) -> Solver:
        """Return a solver for shift·mass − J(u), which is good until the next Jacobian."""

    @abstractmethod
    def relax(self, u: Array, t: float, weight: float, known: Array) -> None:
        """Make one Gauss–Seidel sweep over mass·u − weight·residual(u) = mass·known, in place."""

    def with_boundary_values(self, u: Array, t: float) -> Array | None:
        """Return `u` with its algebraic rows met point by point, or None if that needs a solve."""
        return None

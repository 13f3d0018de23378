"""The coefficients of the Runge–Kutta and Rosenbrock methods.

Every stepper, compiled or not, takes any tableau of its kind. An entry in `EXPLICIT` or in
`ROSENBROCK` is all that a new method needs.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

Rows = tuple[tuple[float, ...], ...]
MOST_STAGES = 8
COURANT = 0.6  # In a conservation law's usual step, the fastest signal crosses this many cells.


@dataclass(frozen=True)
class ExplicitTableau:
    """An explicit Runge–Kutta method, u_s = u_0 + dt Σ_k rows[s − 1][k] f(u_k).

    The `rows` are those of the Butcher matrix below its first, followed by the weights. The last
    entry of a row must not be zero.
    """

    order: int
    rows: Rows

    def __post_init__(self) -> None:
        is_triangular = all(len(row) == s and row[-1] for s, row in enumerate(self.rows, 1))
        if not (is_triangular and 0 < self.stages <= MOST_STAGES):
            raise ValueError(
                f"a tableau has up to {MOST_STAGES} rows; "
                "row s has s entries, and its last is not 0"
            )

    @property
    def stages(self) -> int:
        return len(self.rows)

    @cached_property
    def times(self) -> tuple[float, ...]:
        """The time of each of u_0, u_1, …, as a share of the step."""
        return (0.0, *(sum(row) for row in self.rows[:-1]), 1.0)

    @cached_property
    def shu_osher(self) -> Rows:
        """The α in u_s = u_0 + Σ_j α[s − 1][j − 1] (u_j − u_0) + dt rows[s − 1][−1] f(u_{s−1}).

        In this form a stage needs only one rate, so a kernel can add it as it computes it.
        """
        butcher = np.array([(*row, *[0.0] * (self.stages - len(row))) for row in self.rows])
        alpha = -np.diag(butcher)[:, None] * np.linalg.inv(butcher)
        alpha[abs(alpha) < 1e-14] = 0
        return tuple(tuple(row[:s]) for s, row in enumerate(alpha.tolist()))


@dataclass(frozen=True)
class RosenbrockTableau:
    """A stiffly accurate Rosenbrock method, whose last stage is also the estimate of its error.

    The notation is that of Hairer & Wanner, Solving Ordinary Differential Equations II, (IV.7.25):
    `arguments` are a_ij, `couplings` c_ij, `times` α_i, and `time_couplings` γ_i.
    """

    order: int
    gamma: float
    arguments: Rows
    couplings: Rows
    times: tuple[float, ...]
    time_couplings: tuple[float, ...]


RK4 = ExplicitTableau(4, ((1 / 2,), (0, 1 / 2), (0, 0, 1), (1 / 6, 1 / 3, 1 / 3, 1 / 6)))
# This method preserves strong stability (Shu & Osher 1988).
SSPRK3 = ExplicitTableau(3, ((1,), (1 / 4, 1 / 4), (1 / 6, 1 / 6, 2 / 3)))
# So does this one, with steps half as long again (Spiteri & Ruuth 2002).
SSPRK4 = ExplicitTableau(
    4,
    (
        (0.39175222657189,),
        (0.21766909626116882, 0.368410593050371),
        (0.08269208665781061, 0.13995850219189535, 0.251891774271694),
        (0.06796628363711478, 0.11503469850463156, 0.20703489859738566, 0.544974750228521),
        (
            0.14681187608478655,
            0.24848290944497606,
            0.10425883033198079,
            0.2744389009013502,
            0.226007483236906,
        ),
    ),
)

_FIFTH = (1.221224509226641, 6.019134481288629, 12.53708332932087, -0.6878860361058950)
# This method is L-stable (Hairer & Wanner, section VI.4).
RODAS = RosenbrockTableau(
    order=4,
    gamma=0.25,
    arguments=(
        (),
        (1.544,),
        (0.9466785280815826, 0.2557011698983284),
        (3.314825187068521, 2.896124015972201, 0.9986419139977817),
        _FIFTH,
        (*_FIFTH, 1.0),
    ),
    couplings=(
        (),
        (-5.6688,),
        (-2.430093356833875, -0.2063599157091915),
        (-0.1073529058151375, -9.594562251023355, -20.47028614809616),
        (7.496443313967647, -10.24680431464352, -33.99990352819905, 11.70890893206160),
        (
            8.083246795921522,
            -7.981132988064893,
            -31.52159432874371,
            16.31930543123136,
            -6.058818238834054,
        ),
    ),
    times=(0.0, 0.386, 0.21, 0.63, 1.0, 1.0),
    time_couplings=(0.25, -0.1043, 0.1035, -0.0362, 0.0, 0.0),
)

EXPLICIT = {"rk4": RK4, "ssprk3": SSPRK3, "ssprk4": SSPRK4}
ROSENBROCK = {"rodas": RODAS}

"""The Hamiltonian constraint for a Brill wave, from its metric, and the wave's mass."""

from gbssn.codegen import PARITY, Metric, System, diagonal, field, integral, robin
from sympy import exp, pi, sin, sinh, symbols

import gbssn

r, θ, φ, x, amplitude = symbols("r θ φ x amplitude")
ψ = field("ψ", r, θ, parity="even", offset=1)
q = amplitude * (r * sin(θ)) ** 2 * exp(-(r**2))
conformal = Metric(diagonal(exp(2 * q), exp(2 * q) * r**2, (r * sin(θ)) ** 2), (r, θ, φ))
source = (exp(2 * q) * conformal.trace(conformal.ricci) / 8).expand() * ψ

brill = System(
    constraints={ψ: (exp(2 * q) * conformal.laplacian(ψ)).expand() - source},
    parameters={amplitude: 5},
    boundaries={r: (PARITY, [robin(ψ, 1, r, 1)]), θ: PARITY},  # the axis, and the equator
    diagnostics={"mass": -2 * integral(source * r**2 * sin(θ))},  # by Gauss's theorem
    order=6,
)


def half(cells: int) -> gbssn.Box:
    radii = gbssn.Interval(0, 4, 4 * cells, map=sinh(x))
    return gbssn.Box(radii, gbssn.Interval(0, pi / 2, cells))


def solve(cells: int, strength: float = 5) -> gbssn.Result:
    return gbssn.solve(brill, half(cells), parameters={amplitude: strength})


if __name__ == "__main__":
    print(f"the mass is {(result := solve(32))['mass'][0]:.6f}")
    print(gbssn.plot(result, "brill_wave.png", fields=["ψ"], xlim=(0, 4)))

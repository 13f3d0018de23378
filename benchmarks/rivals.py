"""Classical RK4 in double precision by Devito and by pystencils, each at its best settings.

Both get the form that moves least memory: each stage is one sweep that writes base + weight·rate.
Neither is given any boundary to work on. Their ghost points stay zero, as the data do there.
"""

import itertools
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np
import sympy
from gbssn.codegen import stencil

# Fields, and a function for their derivatives (field, axis, count) → their rates.
Rates = Callable[[Sequence[Any], Callable[[Any, int, int], Any]], list[Any]]
Run = Callable[[int], Sequence[np.ndarray]]  # takes so many further steps, and gives the fields
Variants = list[Run]  # one for each setting; they share the fields


def _stages(arrays: Sequence[Any], value: Callable[[Any], Any], dt: float) -> list[tuple]:
    """Of each: the fields that it reads, those that it writes, their bases, and its weight."""
    start, *stages = arrays
    old = list(map(value, start))
    last = [
        (value(a) + 2 * value(b) + value(c) - value(u)) / 3
        for u, a, b, c in zip(*arrays, strict=True)
    ]
    weights = (dt / 2, dt / 2, dt, dt / 6)
    return list(zip(arrays, (*stages, start), (old, old, old, last), weights, strict=True))


def by_devito(
    rates: Rates, data: np.ndarray, h: float, dt: float, order: int, threads: int
) -> Variants:
    from devito import Eq, Grid, Operator, TimeFunction, configuration

    configuration["log-level"] = "ERROR"
    configuration["language"] = "openmp"
    count, n = data.shape[:2]
    grid = Grid((n,) * 3, extent=(h * (n - 1),) * 3, dtype=np.float64)
    options = {"grid": grid, "space_order": (order, order // 2, order // 2), "time_order": 0}
    arrays = [[TimeFunction(name=f"s{s}f{k}", **options) for k in range(count)] for s in range(4)]

    def derivative(f: Any, axis: int, times: int) -> Any:
        return getattr(f, f"d{'xyz'[axis]}{times if times > 1 else ''}")

    equations = [
        Eq(new, base + weight * rate, subs=grid.spacing_map)
        for old, news, bases, weight in _stages(arrays, lambda f: f, dt)
        for new, base, rate in zip(news, bases, rates(old, derivative), strict=True)
    ]
    operator = Operator(equations, opt="advanced", subs=grid.spacing_map)
    names = [p.name for p in operator.parameters if p.name.endswith("_size") and "_blk" in p.name]
    for f, values in zip(arrays[0], data, strict=True):
        f.data[0] = values

    def run(block: tuple[int, int], steps: int) -> list[np.ndarray]:
        sizes = {name: block["xy".index(name[0])] for name in names}
        operator.apply(time_m=0, time_M=steps - 1, nthreads=threads, **sizes)
        return [f.data[0] for f in arrays[0]]

    blocks = ((4, 4), (8, 8), (16, 16), (32, 8), (n // 2, 8), (n // 2, 16))
    return [partial(run, block) for block in blocks]


def _aligned(shape: tuple[int, ...], margin: int, skew: int) -> np.ndarray:
    """Each row's first point inside starts a cache line, and no two arrays collide in the cache."""
    row = (-(-shape[-1] // 8) | 1) * 8
    raw = np.zeros(shape[0] * shape[1] * row + 4096)
    start = (-raw.ctypes.data % 4096 // 8 - margin) % 512 + 8 * (9 * skew % 64)
    return raw[start : start + shape[0] * shape[1] * row].reshape(*shape[:2], row)[..., : shape[2]]


def by_pystencils(
    rates: Rates, data: np.ndarray, h: float, dt: float, order: int, threads: int
) -> Variants:
    import pystencils as ps
    from pystencils.jit.cpu import CpuJit, GccInfo

    (count, n), margin = data.shape[:2], order // 2
    names = [[f"s{s}f{k}" for k in range(count)] for s in range(4)]
    flat = enumerate(itertools.chain(*names))
    memory = {name: _aligned((n + 2 * margin,) * 3, margin, k) for k, name in flat}
    arrays = [[ps.Field.create_from_numpy_array(f, memory[f]) for f in some] for some in names]
    inside = (slice(margin, -margin),) * 3

    def derivative(f: Any, axis: int, times: int) -> Any:
        terms = stencil(times, order).terms
        return sum(
            float(w)
            / h**times
            * (f.neighbor(axis, k) + (-1) ** times * f.neighbor(axis, -k) * min(k, 1))
            for k, w in terms.items()
            if k >= 0
        )

    def kernel(stage: tuple) -> Callable[..., None]:
        old, news, bases, weight = stage
        shared, found = sympy.cse(rates([f.center for f in old], derivative))
        work = [ps.Assignment(*pair) for pair in shared]
        for f, base, rate in zip(news, bases, found, strict=True):
            work.append(ps.Assignment(f.center, base + weight * rate))
        config = ps.CreateKernelConfig(target=ps.Target.CurrentCPU)
        strip = slice(ps.TypedSymbol("first", "int64"), ps.TypedSymbol("stop", "int64"))
        config.iteration_slice = (inside[0], strip, inside[2])
        config.cpu.openmp.enable, config.cpu.openmp.num_threads = threads > 1, threads
        config.cpu.vectorize.enable = config.cpu.vectorize.assume_inner_stride_one = True
        config.jit = CpuJit(GccInfo(optlevel="fast", target=ps.Target.CurrentCPU))
        function = ps.create_kernel(work, config)
        return partial(
            function.compile(), **{f.name: memory[f.name] for f in function.get_fields()}
        )

    sweeps = list(map(kernel, _stages(arrays, lambda f: f.center, dt)))
    for name, values in zip(names[0], data, strict=True):
        memory[name][inside] = values

    def run(rows: int, steps: int) -> list[np.ndarray]:
        """It blocks no loop itself, so it is called on strips of so many `rows`."""
        for sweep, first in itertools.product(sweeps * steps, range(margin, margin + n, rows)):
            sweep(first=first, stop=first + rows)
        return [memory[name][inside] for name in names[0]]

    return [partial(run, rows) for rows in (4, 8, 16, 32)]

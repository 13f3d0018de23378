"""`python -m benchmarks [NAME...]`."""

import os
import sys
from functools import partial

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # the baselines get one core, as we do

from . import axisymmetry, boxes, collision, fluids, jobs, kernels, runs, toolkit

BENCHMARKS = {
    "solver": kernels.solver,
    "residual": kernels.residual,
    "vectors": kernels.vector_instructions,
    "overhead": runs.overhead,
    "scaling": runs.scaling,
    "paper": runs.against_relaxation,
    "fluids": fluids.steps,
    "wave": toolkit.wave,
    "ring": toolkit.ring,
    "box-4": partial(boxes.wave, 4),
    "box-8": partial(boxes.wave, 8),
    "box-map": boxes.wave_map,
    "box-brusselator": boxes.brusselator,
    "box-growth": boxes.growth,
    "box-footprint": boxes.footprint,
    "bracket": jobs.bracket,
    "start": jobs.start_up,
    "cores": jobs.throughput,
    "memory": jobs.memory,
    "axisymmetry": axisymmetry.kernel,
    "collision": collision.against_nrpy,
}

if unknown := set(sys.argv[1:]) - set(BENCHMARKS):
    sys.exit(f"no benchmark {unknown.pop()}; there are {', '.join(BENCHMARKS)}")
print("| Work | Ratio | Goal | Detail and accuracy |\n|---|---|---|---|")
for name in sys.argv[1:] or BENCHMARKS:
    for row in BENCHMARKS[name]():
        print(f"| {' | '.join(row)} |", flush=True)

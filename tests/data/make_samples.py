"""Write a small stored result of every kind, in today's format, into format-N/ beside this file.

Run it only for a format that has not been released: the samples of the others stay as they are.
"""

import runpy
import shutil
from pathlib import Path

import gbssn
from gbssn.io.store.hdf5 import FORMAT_VERSION
from gbssn.io.store.result import save

HERE = Path(__file__).parent


def centred(**values):
    overrides = {key.replace("_", ".", 1): value for key, value in values.items()}
    return gbssn.load_parameters(preset="deep", overrides={"initial.centre": 0} | overrides)


def spheroid(path):
    values = {"initial.eccentricity": 0.5, "initial.amplitude": 0.4, "output.profile_every": 1000}
    values |= {"grid.angles": 6, "grid.points": 48}
    gbssn.run(gbssn.load_parameters(preset="axisymmetric", overrides=values), path, errors=False)


def write(folder):
    weak = {"initial_amplitude": 0.1, "grid_points": 48}
    stopped = {"output_profile_every": 1000, "output_radii": [1], "output_wall_limit_seconds": 0.01}
    gbssn.run(centred(**weak, **stopped), folder / "checkpoint.h5")
    gbssn.converge(centred(initial_amplitude=0.1, time_end=1), folder / "convergence.h5")
    gbssn.search(centred(grid_spacing=0.3, search_tolerance=1e-3), folder / "search.h5")
    gbssn.echoes(centred(grid_spacing=0.6, search_half_echoes=6), folder / "echoes.h5")
    gbssn.sweep(centred(**weak), folder / "sweep.h5", over={"initial.width": [1, 2]})
    (folder / "sweep.csv").unlink()
    spheroid(folder / "axial.h5")
    save(
        runpy.run_path(HERE.parent.parent / "examples/heat.py")["solve"](8), folder / "solution.h5"
    )


if __name__ == "__main__":
    samples = HERE / f"format-{FORMAT_VERSION}"
    shutil.rmtree(samples, ignore_errors=True)
    samples.mkdir()
    write(samples)

import numpy as np
import pytest

import gbssn
from gbssn.io.store.record import Variable
from gbssn.io.store.result import Result

ROLES = {
    "lapse": "alpha",
    "shift": "beta",
    "conformal_factor": "phi",
    "geometry": {},
    "observables": [{"name": "density", "dimension": 2, "label": "d"}],
    "is_scale_free": True,
    "echoing": "density",
    "scaling": "density",
    "formulas": {"light_speed": ("alpha/sqrt(gamma_rr)", ["alpha", "gamma_rr"])},
    **dict.fromkeys(("matter", "wave_powers", "constraints", "conserved", "incoming"), ()),
}


def stored(count, end, r, areal, lapse, shift, radial, **series):
    """An exact metric, given as functions of t and r, in the form of a run."""
    t = np.linspace(0, end, count + 1)
    rows = {"r": lambda t, r: r, "areal_radius": areal, "alpha": lapse, "beta": shift}
    rows |= {"phi": lambda t, r: 0 * r, "gamma_rr": lambda t, r: radial(t, r) ** 2}
    variables = {
        name: Variable(("snapshot", "point"), f(t[:, None], r) + 0 * t[:, None])
        for name, f in rows.items()
    }
    columns = {"snapshot": t, "time": t, "proper_time": t, "snapshot_step": np.arange(count + 1)}
    columns |= {name: value + 0 * t for name, value in series.items()}
    variables |= {name: Variable(("time",), values) for name, values in columns.items()}
    summary = {"outcome": "time-limit", "grid_outcome": "time-limit", "adm_mass": 1.2}
    return Result("run", summary, variables=variables, notes={"roles": ROLES})


def breathing(count):
    """Flat space, with R = r·(1 + sin(t)/3)."""
    a = lambda t: 1 + np.sin(t) / 3  # noqa: E731
    r = (np.arange(60) + 0.5) / 4
    parts = (lambda t, r: r * a(t), lambda t, r: 1 + 0 * r, lambda t, r: r * np.cos(t) / 3 / a(t))
    return gbssn.causal_structure(stored(count, 4, r, *parts, lambda t, r: a(t) + 0 * r))


def falling(count, end=6):
    """Schwarzschild in Painlevé–Gullstrand coordinates, with M = 1."""
    one = lambda t, r: 1 + 0 * r  # noqa: E731
    r, shift = np.geomspace(0.5, 40, 400), lambda t, r: np.sqrt(2 / r)
    run = stored(count, end, r, lambda t, r: r, one, shift, one, horizon_mass=1)
    return gbssn.causal_structure(run)


def orders(errors):
    return np.log2(np.divide(errors[:-1], errors[1:]))


def test_rays_of_flat_space_converge_at_fourth_order_through_the_centre():
    def error(count):
        rays = breathing(count).rays(0, [-3, -1, 2])
        return abs(rays.areal_radius - rays.time[:, None] - [-3, -1, 2]).max()

    errors = [error(count) for count in (20, 40, 80)]
    assert errors[-1] < 1e-7
    assert orders(errors).min() > 3.8


def test_rays_of_schwarzschild_converge_at_fourth_order():
    def error(count):
        rays = falling(count).rays(0, [3, -14])
        root, sign = np.sqrt(abs(rays.areal_radius) / 2), np.array([1, -1])
        elapsed = sign * 2 * root**2 + 4 * root + sign * 4 * np.log(root - sign)
        return np.ptp(elapsed - rays.time[:, None], axis=0).max()

    assert orders([error(count) for count in (6, 12, 24)]) == pytest.approx(4, abs=0.3)


def test_the_bounds_on_the_event_horizon_close_at_the_surface_gravity():
    time, _, radii = falling(80, 40).event_horizon()
    assert radii[-1] == pytest.approx([2, 2.4])
    assert radii[:, 0] == pytest.approx(2, abs=1e-8)
    assert np.polyfit(time[:20], np.log(radii[:20, 1] - 2), 1)[0] == pytest.approx(0.25, rel=1e-3)


def test_the_cone_and_the_null_coordinates_of_flat_space():
    causal = breathing(40)
    for tip in (2.345, 5):  # within the run, and after it
        cone = causal.light_cone(tip)
        assert cone.areal_radius[:, 0] == pytest.approx(cone.time - tip, abs=1e-5)
    time, r, u, v = causal.double_null()
    areal = np.outer(1 + np.sin(time) / 3, r)
    assert abs(u - time[:, None] + areal)[:, r < 3].max() < 1e-4
    assert abs(v - time[:, None] - areal)[:, r < 3].max() < 1e-4


def test_a_ray_is_the_same_wherever_it_is_taken_up():
    causal, times = breathing(40), np.sort(np.random.default_rng(0).uniform(0, 4, 5))
    first = causal.rays(0, -2, times)
    again = causal.rays(times, first.r[:, 0], times)
    assert abs(again.r - first.r).max() < 1e-5


def test_what_cannot_be_traced_is_refused(root):
    with pytest.raises(gbssn.InputError, match="not a run"):
        gbssn.causal_structure(root / "tests/data/format-1/search.h5")
    with pytest.raises(gbssn.InputError, match="from 0 to 4"):
        breathing(8).rays(5, 1)

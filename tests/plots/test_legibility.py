"""Figures show what they should, hide nothing, and are written whole or not at all."""

import os
import signal
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest

import gbssn
from gbssn.io.store.record import Variable
from gbssn.io.store.result import Result
from gbssn.plots.labels import run_title
from gbssn.plots.movies import render_frames
from gbssn.plots.style import styled

pytestmark = pytest.mark.filterwarnings("ignore::gbssn.ParameterWarning")


@pytest.fixture(scope="module")
def charged(parameters):
    pulse = {"initial_centre": 0, "initial_amplitude": 0.3, "initial_frequency": 1}
    return gbssn.run(parameters("puncture", matter_model="charged-scalar", **pulse), errors=False)


def solution(values):
    """Return a solution whose field has these values, by time and by one or two coordinates."""
    names = ("t", "x", "y")[: values.ndim]
    axes = zip(names, values.shape, strict=True)
    variables = {name: Variable((name,), np.arange(float(size))) for name, size in axes}
    variables["u"] = Variable(names, values)
    return Result("solution", {"coordinates": list(names[1:])}, variables=variables)


def colours_of(axes):
    picture = axes.collections[0]
    return {tuple(colour) for colour in picture.to_rgba(np.ravel(picture.get_array()))}


def boxes(figure, artists):
    figure.draw_without_rendering()
    with styled(figure.view):
        return [artist.get_window_extent() for artist in artists]


def test_a_brill_wave_is_shown_at_its_end_and_its_first_lapse_is_uniform(parameters):
    p = parameters("axisymmetric", initial_profile="brill", time_end=0.3, grid_spacing=0.3)
    run = gbssn.run(p, errors=False)
    assert gbssn.figure(run).axes[0].get_title() == "t = 0.3"
    figure = gbssn.figure(run, times=[0])
    assert len(colours_of(figure.axes[1])) == 1
    labels = boxes(figure, [axes.yaxis.label for axes in figure.axes])
    assert not any(a.overlaps(b) for a, b in combinations(labels, 2))
    assert {len(tick.get_text()) < 25 for tick in figure.axes[-1].get_yticklabels()} == {True}


def test_the_modulus_of_a_plane_wave_is_drawn_as_a_constant():
    wave = np.exp(1j * np.random.default_rng(0).uniform(0, 6, (3, 8, 8)))
    assert np.ptp(abs(wave)) > 0
    assert len(colours_of(gbssn.figure(solution(wave)).axes[0])) == 1
    assert gbssn.figure(solution(wave[:, 0])).axes[0].get_ylim() == pytest.approx((0.9, 1.1))


@pytest.mark.parametrize("options", [{}, {"clim": (-1, 5)}, {"cscale": "log"}])
def test_a_signed_field_is_white_at_zero_and_red_and_blue_beside_it(options):
    values = np.linspace(-1, 3, 32).reshape(2, 4, 4)
    picture = gbssn.figure(solution(values), times=[0], **options).axes[0].collections[0]
    below, zero, above = picture.to_rgba(np.array([-0.9, 0, 0.9]))[:, :3]
    assert zero.min() > 0.94
    assert below[2] > below[0] + 0.1
    assert above[0] > above[2] + 0.1


@pytest.mark.parametrize("name", ["a.png", "a.gif"])
@pytest.mark.parametrize("last", [0, 1, -1])
def test_a_logarithmic_colour_scale_takes_zeros(name, last):
    values = np.zeros((2, 4, 4))
    values[-1, -1, -1] = last
    assert gbssn.plot(solution(values), name, cscale="log").stat().st_size > 1000


def test_ingoing_rays_cross_the_horizon_after_an_excision(charged):
    radii, times = gbssn.figure(charged, "spacetime").arrays["abs_Psi"]["light rays"]
    ends = np.flatnonzero(np.isnan(radii)) - 1
    ends = ends[(times[ends] > charged.excision_time + 1) & (times[ends] < 0.9 * charged.time)]
    horizon = 2 * np.interp(times[ends], charged["time"], charged["horizon_mass"])
    assert len(ends) > 5
    assert ((0.7 * horizon < radii[ends]) & (radii[ends] < horizon)).all()


def test_the_title_gives_a_charged_holes_mass_and_not_half_its_radius(charged):
    mass = charged.horizon_mass + charged.horizon_charge**2 / (4 * charged.horizon_mass)
    shown = float(gbssn.figure(charged).get_suptitle().rpartition("mass ")[2])
    assert shown == pytest.approx(mass, rel=2e-3)
    assert shown > 1.01 * charged.horizon_mass


def test_a_complex_field_has_its_modulus(charged):
    _, central = gbssn.figure(charged).arrays["field"]["abs_Psi"]
    np.testing.assert_array_equal(
        central, np.hypot(charged["central_Psi"], charged["central_Psi_im"])
    )
    figure = gbssn.figure(charged, "profiles", times=[0], radius="coordinate")
    r, modulus = figure.arrays["abs_Psi"]["t = 0"]
    assert modulus == pytest.approx(0.3 * np.exp(-r * r), abs=1e-5)
    assert r"|\Psi|" in figure.axes[0].get_ylabel()


def test_no_legend_covers_a_panel_and_every_label_is_shown(charged):
    figure = gbssn.figure([charged, charged], labels=["_first", "second"])
    legends = [axes.get_legend() for axes in figure.axes]
    panels = boxes(figure, figure.axes)
    assert not any(a.overlaps(b) for a in boxes(figure, legends) for b in panels)
    assert [text.get_text().strip() for text in legends[1].get_texts()] == ["_first", "second"]


@pytest.mark.parametrize("name", ["a.gif", "a.mp4"])
def test_an_interrupted_movie_leaves_the_old_one(command, monkeypatch, tmp_path_factory, name):
    ffmpeg = tmp_path_factory.mktemp("programs") / "ffmpeg"
    ffmpeg.write_text('#!/bin/sh\nfor last; do :; done\ncat > "$last"\n')  # It copies its input.
    ffmpeg.chmod(0o755)
    monkeypatch.setenv("PATH", str(ffmpeg.parent), prepend=os.pathsep)
    solution(np.arange(40.0).reshape(5, 8)).save("a.h5")
    assert command("plot a.h5 -o", name).status == 0
    old = Path(name).read_bytes()

    def interrupted(movie):
        yield next(render_frames(movie))
        signal.raise_signal(signal.SIGINT)

    monkeypatch.setattr("gbssn.plots.saving.render_frames", interrupted)
    assert "nothing new was stored" in command("plot a.h5 -o", name).err
    assert (set(os.listdir()), Path(name).read_bytes()) == ({name, "a.h5"}, old)


@pytest.mark.parametrize(
    ("program", "name", "message"),
    [
        ("ffmpeg", "a.mp4", "ffmpeg failed with status 3: No such codec"),
        ("xelatex", "a.pgf", "which needs TeX"),
        ("other", "a.pgf", "which needs TeX"),
    ],
)
def test_a_missing_or_failing_program_is_named(command, monkeypatch, program, name, message):
    solution(np.arange(40.0).reshape(5, 8)).save("a.h5")
    Path(program).write_text("#!/bin/sh\necho No such codec >&2\nexit 3\n")
    Path(program).chmod(0o755)
    Path(name).write_text("old")
    monkeypatch.setenv("PATH", os.getcwd())
    done = command("plot a.h5 -o", name)
    assert (done.status, done.err.count("\n"), Path(name).read_text()) == (2, 1, "old"), done.err
    assert message in done.err


@pytest.mark.parametrize(
    ("outcome", "ending"),
    [
        ("dispersed", ""),
        ("black-hole", " on this grid; finer grids form a black hole"),
        ("undecided", " on this grid; the true outcome is undecided"),
    ],
)
def test_a_title_describes_the_stored_grid_in_few_digits(outcome, ending):
    summary = {"outcome": outcome, "grid_outcome": "dispersed", "time": 6.35301}
    summary |= {"adm_mass": 0.30717338296694, "adm_mass_error": 3e-13}
    assert run_title(Result("run", summary)) == f"ADM mass 0.3072: dispersal by t = 6.353{ending}"
    summary["adm_mass_error"] = 2.1e-3
    assert run_title(Result("run", summary)).startswith("ADM mass 0.3072(21): ")

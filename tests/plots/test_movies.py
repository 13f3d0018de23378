"""The shortcuts that make movies quick do not change what their frames show."""

from pathlib import Path

import numpy as np
import pytest
from PIL import Image, ImageSequence

from gbssn.plots.encoders import ENCODERS
from gbssn.plots.meridians import _at_pixels
from gbssn.plots.movies import Movie, render_frames
from gbssn.plots.style import SEQUENTIAL_COLOURS, named_panels, styled
from gbssn.plots.view import View


def test_each_frame_is_what_a_full_redraw_gives():
    x, outer_radii = np.linspace(0, 4, 50), [4, 4, 1, 0.001, 0.001]
    with styled():
        figure, (fixed, zooming) = named_panels(["map", "curve"], View(), (3, 2))
        mesh = fixed.pcolormesh(x, x, np.zeros((50, 50)), vmin=-1, vmax=1)
        figure.colorbar(mesh)
        (line,) = zooming.plot(x, np.sin(x) / 2)
        zooming.set(xlabel="$R$", ylim=(-1, 1))

        def show_frame(k):
            mesh.set_array(np.sin(np.add.outer(x, x) + k))
            line.set_ydata(np.sin(x + k) / 2)
            zooming.set_xlim(0, outer_radii[k])

        frames = list(render_frames(Movie(figure, [fixed, zooming], range(5), show_frame)))
        assert [size % 2 for size in frames[0].size] == [0, 0]
        for artist in (fixed, zooming, *figure.texts):
            artist.set_animated(False)
        for k, frame in enumerate(frames):
            show_frame(k)
            figure.texts[0].set_text(f"t = {k}")
            figure.canvas.draw()
            redrawn = np.asarray(figure.canvas.buffer_rgba(), int)[..., :3]
            # The order of drawing differs where a curve crosses a tick mark.
            assert (abs(np.asarray(frame) - redrawn) > 3).any(axis=-1).sum() < 20


@pytest.mark.parametrize(("levels", "tolerance"), [(1, 0), (100, 0), (256, 4)])
def test_a_gif_keeps_the_colours_of_every_frame(levels, tolerance):
    colours = SEQUENTIAL_COLOURS(np.linspace(0, 1, levels), bytes=True)[:, :3]
    frames = np.full((2, 8, levels, 3), 255, np.uint8)
    frames[0, 0], frames[1, 0] = colours, 255 - colours
    ENCODERS[".gif"](map(Image.fromarray, frames), Path("a.gif"))
    with Image.open("a.gif") as movie:
        found = np.array([frame.convert("RGB") for frame in ImageSequence.Iterator(movie)], int)
    assert abs(found - frames).max() <= tolerance
    assert (found[:, 1:] == 255).all()


def test_a_meridian_is_interpolated_to_the_right_pixels():
    r = np.linspace(0, 1.5, 40) ** 2
    _, (axes,) = named_panels(["map"], View())
    axes.set(xlim=(-1, 2), ylim=(-2, 1))
    theta = np.pi * np.linspace(0, 1, 193) ** 1.5
    found = _at_pixels(axes, theta, r, np.outer(np.cos(theta) + 2 * np.sin(theta), r))
    up, across = ((np.arange(n) + 0.5) / n for n in found.shape)
    rho, z = np.meshgrid(3 * across - 1, 3 * up - 2)
    has_data = (rho >= 0) & (np.hypot(rho, z) <= r[-1])
    np.testing.assert_allclose(found, np.where(has_data, z + 2 * rho, np.nan), atol=1e-3)

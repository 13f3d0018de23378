"""The encoders that write the frames of a movie as a GIF or an MP4."""

import contextlib
import itertools
import shutil
import subprocess
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

import matplotlib
import numpy as np
from PIL import Image
from scipy.spatial import KDTree

from ..errors import InputError
from ..numerics.arrays import Array

_FRAMES_PER_SECOND = 10
_PALETTE_SIZE, _PALETTE_ITERATIONS = 256, 8
_RGB_COLOURS = 2**24


def _colour_codes(frame: Image.Image) -> Array:
    """Return each pixel's red, green and blue values as the lowest three bytes of one integer."""
    return np.frombuffer(frame.tobytes("raw", "RGBX"), "<u4") & (_RGB_COLOURS - 1)


def _palette(colours: Array, counts: Array) -> Array:
    """Return the RGB palette that best represents these colours, by k-means clustering.

    A colour's weight grows only as the square root of its pixel count, so that the few pixels of a
    colour bar or of lettering are also represented well.
    """
    weights, background = np.sqrt(counts), colours[counts.argmax()]
    seeds, distances = [background], np.full(len(colours), np.inf)
    while len(seeds) < min(_PALETTE_SIZE, len(colours)):  # Start from colours that are far apart.
        offsets = colours - seeds[-1]
        distances = np.minimum(distances, np.einsum("ij,ij->i", offsets, offsets))
        seeds.append(colours[(weights * distances).argmax()])
    centres = np.array(seeds)
    for _ in range(_PALETTE_ITERATIONS):
        nearest = KDTree(centres).query(colours)[1]
        totals = np.bincount(nearest, weights, len(centres))
        sums = np.transpose([np.bincount(nearest, weights * c, len(centres)) for c in colours.T])
        np.divide(sums, totals[:, None], out=centres, where=totals[:, None] > 0)
        centres[0] = background  # It stays exact.
    return centres.round()


def _write_gif(frames: Iterator[Image.Image], path: Path) -> None:
    """Write a GIF whose frames share one palette, so that its colours do not flicker."""
    images = list(frames)
    histograms = [np.unique(_colour_codes(image), return_counts=True) for image in images]
    all_codes, all_counts = np.hstack(histograms)
    codes, positions = np.unique(all_codes, return_inverse=True)
    colours = (codes[:, None] >> np.array([0, 8, 16]) & 255).astype(float)
    palette = _palette(colours, np.bincount(positions, all_counts))
    # Pillow's own conversion to a palette would ignore the two lowest bits of each colour.
    entry_of = np.zeros(_RGB_COLOURS, np.uint8)
    entry_of[codes] = KDTree(palette).query(colours)[1]
    for k, image in enumerate(images):
        images[k] = Image.frombytes("P", image.size, entry_of[_colour_codes(image)].tobytes())
        images[k].putpalette(palette.astype(np.uint8).tobytes())
    timing = {"duration": 1000 // _FRAMES_PER_SECOND, "loop": 0}
    images[0].save(path, "GIF", save_all=True, append_images=images[1:], **timing)


def _ffmpeg() -> str:
    return str(matplotlib.rcParams["animation.ffmpeg_path"])


def _write_mp4(frames: Iterator[Image.Image], path: Path) -> None:
    """Pipe the frames to ffmpeg. Raise a `CalledProcessError` if it fails."""
    first = next(frames)
    source = f"-f rawvideo -pix_fmt rgb24 -s {first.width}x{first.height} -r {_FRAMES_PER_SECOND}"
    options = f"-loglevel error {source} -i pipe: -vcodec h264 -pix_fmt yuv420p -y"
    command = [_ffmpeg(), *options.split(), str(path)]
    with tempfile.TemporaryFile() as log:
        process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=log, stderr=log)
        assert process.stdin
        with contextlib.suppress(BrokenPipeError), process:  # The log says why a pipe broke.
            for frame in itertools.chain([first], frames):
                process.stdin.write(frame.tobytes())
        if process.wait() or not path.exists():
            log.seek(0)
            printed = log.read().decode(errors="replace")
            raise subprocess.CalledProcessError(process.returncode, command, stderr=printed)


ENCODERS: dict[str, Callable[[Iterator[Image.Image], Path], None]] = {
    ".gif": _write_gif,
    ".mp4": _write_mp4,
}


def check_encoder(path: Path) -> None:
    """Raise an `InputError` if the format of `path` needs a program that is not installed."""
    if path.suffix.lower() == ".mp4" and not shutil.which(_ffmpeg()):
        raise InputError(f"cannot write {path} without the program ffmpeg: install it, or use .gif")

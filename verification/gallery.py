"""`python -m verification.gallery`: run the commands of docs/figures.md, for its pictures."""

import contextlib
import re
import shlex
import shutil
import sys
import tempfile
from pathlib import Path

from PIL import Image

from gbssn.cli.main import main

PAGE = Path(__file__).parent.parent.absolute() / "docs/figures.md"
_DOTS_AN_INCH = 85


def commands() -> list[list[str]]:
    blocks = re.findall(r"^```console\n(.*?)^```", PAGE.read_text("utf-8"), re.S | re.M)
    return [shlex.split(line)[1:] for block in blocks for line in block.splitlines()]


def _shrink(source: Path, target: Path) -> None:
    if source.suffix == ".gif":  # A movie is small enough as it is.
        shutil.copyfile(source, target)
        return
    with Image.open(source) as image:
        size = [round(side * _DOTS_AN_INCH / image.info["dpi"][0]) for side in image.size]
        small = image.convert("RGB").resize(size, Image.Resampling.LANCZOS)
    target.parent.mkdir(exist_ok=True)
    small.save(target, optimize=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        for words in commands():
            if main(words):
                sys.exit(f"gbssn {shlex.join(words)} failed")
        for name in re.findall(r"\]\(figures/(.*?)\)", PAGE.read_text("utf-8")):
            _shrink(Path(name), PAGE.parent / "figures" / name)

"""Progress on standard error: a bar on a terminal, and an occasional line in a log."""

import contextlib
import sys
import time
from collections.abc import Iterator

from ..execution.jobs import Progress, no_progress
from ..io.text.strings import printable

_LOG_SECONDS = 10.0


def _time_left(started: float, share: float) -> str:
    if share < 0.02:
        return ""
    seconds = (time.monotonic() - started) * (1 - share) / share
    return f"about {seconds:.0f} s left" if seconds < 100 else f"about {seconds / 60:.0f} min left"


@contextlib.contextmanager
def shown_progress(quiet: bool) -> Iterator[Progress]:
    started = last = time.monotonic()

    def log(text: str, share: float) -> None:
        nonlocal last
        if time.monotonic() > last + _LOG_SECONDS:
            last = time.monotonic()
            print(f"{printable(text)}  {_time_left(started, share)}", file=sys.stderr, flush=True)

    if quiet or not sys.stderr.isatty():
        yield no_progress if quiet else log
        return

    from rich import progress
    from rich.console import Console

    columns = (
        progress.BarColumn(12),
        progress.TextColumn("{task.description}", markup=False),
        progress.TextColumn("{task.fields[left]}"),
    )
    # There is no refreshing thread, because the workers are forked while the bar is up.
    with progress.Progress(
        *columns, console=Console(stderr=True), auto_refresh=False, transient=True
    ) as bar:
        task = bar.add_task("starting", total=1, left="")

        def draw(text: str, share: float) -> None:
            nonlocal last
            if time.monotonic() > last + 0.1:
                last = time.monotonic()
                bar.update(
                    task,
                    description=printable(text),
                    completed=share,
                    left=_time_left(started, share),
                    refresh=True,
                )

        yield draw

"""Show progress on standard error, as a bar on a terminal or an occasional line in a log."""

import contextlib
import math
import sys
import time
from collections.abc import Iterator

from ..execution.jobs import Progress, no_progress
from ..io.text.strings import printable

_LOG_SECONDS = 10.0
_LEAST_SHARE = 0.05  # Less progress than this gives no forecast.


class _Forecast:
    """An estimate of the time left, from the rate of progress since the first report.

    The time before that report is ignored, because work such as compiling a kernel does not predict
    the rest.
    """

    def __init__(self) -> None:
        self._start, self._first_share = 0.0, math.inf

    def time_left(self, share: float) -> str:
        if share < self._first_share or not share:
            self._start, self._first_share = time.monotonic(), share
        if (gained := share - self._first_share) < _LEAST_SHARE:
            return ""
        seconds = (time.monotonic() - self._start) * (1 - share) / gained
        amount = f"{seconds:.0f} s" if seconds < 100 else f"{seconds / 60:.0f} min"
        return f"about {amount} left"


@contextlib.contextmanager
def shown_progress(quiet: bool) -> Iterator[Progress]:
    last, forecast = time.monotonic(), _Forecast()

    def log(text: str, share: float) -> None:
        nonlocal last
        left = forecast.time_left(share)
        if time.monotonic() > last + _LOG_SECONDS:
            last = time.monotonic()
            print(f"{printable(text)}  {left}", file=sys.stderr, flush=True)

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
    # The bar has no refresh thread, because worker processes are forked while it is displayed.
    with progress.Progress(
        *columns, console=Console(stderr=True), auto_refresh=False, transient=True
    ) as bar:
        task = bar.add_task("starting", total=1, left="")

        def draw(text: str, share: float) -> None:
            nonlocal last
            left = forecast.time_left(share)
            if time.monotonic() > last + 0.1:
                last = time.monotonic()
                bar.update(
                    task,
                    description=printable(text),
                    completed=share,
                    left=left,
                    refresh=True,
                )

        yield draw

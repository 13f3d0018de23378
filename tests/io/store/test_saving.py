from dataclasses import replace
from functools import partial
from pathlib import Path
from types import SimpleNamespace

import pytest

import gbssn
from gbssn.io.store import saving as module

PATH = Path("job.h5")


@pytest.fixture
def clock(monkeypatch):
    now = SimpleNamespace(seconds=0.0)
    monkeypatch.setattr(module, "time", SimpleNamespace(monotonic=lambda: now.seconds))
    return now


@pytest.fixture
def after(parameters):
    run = gbssn.run(parameters("deep", time_end=0))
    return lambda tasks: replace(run, summary=dict(run.summary) | {"steps": tasks})


@pytest.mark.parametrize(("seconds", "stored"), [(0.4, [1, 1, 1, 4]), (0.6, [1, 2, 3, 4])])
def test_only_quick_tasks_wait_to_be_stored(clock, after, seconds, stored):
    seen = []
    with module.Saver(PATH, workers=2) as saver:
        for tasks in range(1, 5):
            clock.seconds += seconds
            saver.offer(partial(after, tasks))
            seen.append(gbssn.load(PATH).steps)
    assert seen == stored


def test_an_interruption_stores_what_waited(clock, after):
    with pytest.raises(KeyboardInterrupt), module.Saver(PATH, workers=2) as saver:
        saver.offer(partial(after, 1))
        saver.offer(partial(after, 2))
        raise KeyboardInterrupt
    assert gbssn.load(PATH).steps == 2

from pathlib import Path

from gbssn.parameters.reading import load_parameters
from gbssn.studies import reproduce

SMALL_TEST = {"initial.amplitude": 0.2, "grid.points": 128, "time.end": 2.5}


def centred(*, overrides, preset=None):
    """The pulse is spared its way in from r = 10. `make verify ARGS=signals` runs the real one."""
    small = {"initial.centre": 0} | ({"search.tolerance": 1e-11} if preset else SMALL_TEST)
    return load_parameters(preset=preset, overrides=overrides | small)


def test_it_makes_every_figure_and_the_table(command, monkeypatch):
    monkeypatch.setattr(reproduce, "load_parameters", centred)
    done = command("reproduce --quick -o out")
    assert done.status == 0
    assert len(list(Path("out").glob("figure[1-7].p[nd][gf]"))) == 14
    (row,) = [line for line in done.out.splitlines() if line.startswith("| Δ")]
    for cell in row.split("|")[2:4]:
        value, error = map(float, cell.split("±"))
        assert abs(value - 3.445) < min(0.02, 2 * error)

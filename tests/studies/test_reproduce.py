from pathlib import Path

import pytest


@pytest.mark.slow
def test_it_makes_every_figure_and_the_table(command):
    done = command("reproduce --quick -o out")
    assert done.status == 0
    assert len(list(Path("out").glob("figure[1-7].p[nd][gf]"))) == 14
    (row,) = [line for line in done.out.splitlines() if line.startswith("| Δ")]
    for cell in row.split("|")[2:4]:
        value, error = map(float, cell.split("±"))
        assert abs(value - 3.445) < min(0.02, 2 * error)

import pytest

from gbssn.numerics.stepping.tableaus import EXPLICIT, ExplicitTableau

TABLEAUS = EXPLICIT | {
    "euler": ExplicitTableau(1, ((1,),)),
    "butcher's fifth order": ExplicitTableau(
        5,
        (
            (1 / 4,),
            (1 / 8, 1 / 8),
            (0, -1 / 2, 1),
            (3 / 16, 0, 0, 9 / 16),
            (-3 / 7, 2 / 7, 12 / 7, -12 / 7, 8 / 7),
            (7 / 90, 0, 32 / 90, 12 / 90, 32 / 90, 7 / 90),
        ),
    ),
}


@pytest.fixture(params=TABLEAUS.values(), ids=TABLEAUS)
def tableau(request):
    """Each shipped explicit method, and two more with fewer and with more stages."""
    return request.param

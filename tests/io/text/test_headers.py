import warnings

import pytest

from gbssn import InputError, ParameterWarning
from gbssn.io.text.table import parse_table

COLUMNS = ("Psi", "Pi", "Psi_im", "Pi_im")
R = [0.25 * k for k in range(12)]
PSI = [round(0.125 - 0.0137 * k, 4) for k in range(12)]


def read(header, *columns, separator=",", **keys):
    rows = (separator.join(map(str, row)) for row in zip(*(columns or (R, PSI)), strict=True))
    return parse_table("\n".join([header, *rows]), "t.csv", COLUMNS, **keys)[0].columns


@pytest.mark.parametrize(
    "header",
    [
        *("r,r*Psi", "r,dPsi/dr", "ln(r),Psi", "index,Psi", "# r  r * Psi", "r,rPsi", "r,Psi'"),
        *("r,Psi(r)/r", "log10 r,Psi", "log_r,Psi", "t,Psi", "r,Ψ²", "r^2,Psi", "r,Im(Psi)"),
        *("# 1:r 2:Psi_r", "ln(r),f", "# columns: i, Psi"),
    ],
)
def test_another_quantity_is_not_taken_for_the_radius_or_the_field(header):
    with pytest.raises(InputError, match=r"line 2: the header has .* itself is needed"):
        read(header)
    assert read(header, given=["r", "Psi"]) == {"r": R, "Psi": PSI}


@pytest.mark.parametrize(
    "header", ["r,Psi(r)", "r/M,Ψ", "x,y", "# my pulse", "Var1,Var2", "# r [M]  Psi (t=0)", ""]
)
def test_a_plain_header_passes_in_silence(header):
    with warnings.catch_warnings(action="error"):
        assert read(header) == {"r": R, "Psi": PSI}


@pytest.mark.parametrize(
    ("header", "message"),
    [
        ("r,density", "taking the column 'density' for Psi"),
        ("r,Pi,Psi", "the header does not fit 2 columns"),
        ("R,Psi", "taking the radius as isotropic"),
        ("# against the areal radius", "taking the radius as isotropic"),
        ("r,Psi (10^-3)", "factor .* is not applied"),
    ],
)
def test_a_guess_is_told(header, message):
    with pytest.warns(ParameterWarning, match=message):
        assert read(header) == {"r": R, "Psi": PSI}


@pytest.mark.parametrize("header", ["areal_radius,Psi", "# areal radius Psi", "R (areal),psi"])
def test_an_areal_radius_is_known(header):
    assert read(header) == {"areal_radius": R, "Psi": PSI}


def test_the_conformal_factor_is_not_taken_for_the_field():
    factor = [1 + value for value in PSI]
    with pytest.raises(InputError, match=r"either 'phi' or 'psi'.*initial.columns"):
        read("r,phi,psi", R, PSI, factor)
    assert read("r,phi,psi", R, PSI, factor, given=["r", "Psi", "-"]) == {"r": R, "Psi": PSI}
    assert read("r,psi,Psi", R, factor, PSI) == {"r": R, "Psi": PSI}
    with pytest.raises(InputError, match=r"3 columns, but initial.columns has 2"):
        read("r,phi,psi", R, PSI, factor, given=["r", "Psi"])

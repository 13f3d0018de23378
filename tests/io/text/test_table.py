import contextlib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gbssn import InputError
from gbssn.io.text.strings import decode
from gbssn.io.text.table import parse_table

COLUMNS = ("Psi", "Pi", "Psi_im", "Pi_im")
R = [0.25 * k for k in range(12)]
PSI = [round(0.125 - 0.0137 * k, 4) for k in range(12)]


def read(text):
    return parse_table(text, "t.csv", COLUMNS)[0].columns


def lines(separator=" "):
    return [f"{r}{separator}{value}" for r, value in zip(R, PSI, strict=True)]


@pytest.mark.filterwarnings("ignore:.*taking the radius as isotropic")
@given(
    separator=st.sampled_from([",", ", ", ";", "; ", "\t", " ", "    "]),
    style=st.sampled_from(["{}", "{:.6E}", "{:+.4f}", "D", "comma", "quoted comma"]),
    header=st.sampled_from(
        [
            None,
            ("r", "Psi"),
            ("R", "PSI"),
            ('"radius"', '"Ψ"'),
            ("# r", "psi"),
            ("x", "y"),
            ("r (M)", "Psi [1]"),
        ]
    ),
    title=st.sampled_from(
        [
            [],
            ["Pulse 3, saved 2024-01-05", ""],
            ["# 12 rows", "% by hand"],
            ["2024 run of pulses"],
            ["Pulse 3"],
        ]
    ),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le"]),
    newline=st.sampled_from(["\n", "\r\n", "\r"]),
    falling=st.booleans(),
    untidy=st.booleans(),
)
def test_a_table_reads_the_same_however_it_was_saved(
    separator, style, header, title, encoding, newline, falling, untidy
):
    def number(value):
        if style == "D":
            return f"{value:.6E}".replace("E", "D")
        if "comma" in style:
            text = str(value).replace(".", ",")
            return f'"{text}"' if "quoted" in style or "," in separator else text
        return style.format(value)

    rows = [separator.join(map(number, pair)) for pair in zip(R, PSI, strict=True)][
        :: -1 if falling else 1
    ]
    if untidy:
        rows[3:3] = ["", "# a remark", separator]
        rows[0] += "  # another"
        rows[1] += separator
    text = newline.join([*title, *([separator.join(header)] if header else []), *rows])
    assert read(decode(text.encode(encoding), "t.csv")) == {"r": R, "Psi": PSI}


def test_named_columns_may_come_in_any_order():
    rows = [f"{2 * value},note,{value},{r}" for r, value in zip(R, PSI, strict=True)]
    table, ignored = parse_table("\n".join(["pi,Remark,psi,r", *rows]), "t.csv", COLUMNS)
    assert table.columns == {"r": R, "Psi": PSI, "Pi": [2 * value for value in PSI]}
    assert ignored == ["Remark"]


@pytest.mark.parametrize(
    ("row", "replacement", "message"),
    [
        (4, "1.0,nan", "line 5: Psi is 'nan', not a finite number"),
        (4, "1.0,#N/A", "line 5: Psi is '#N/A'"),
        (4, "1.0,", "line 5: 1 value"),
        (4, ",0.1", "line 5: r is missing"),
        (0, "0.0,", "line 1: 1 value"),
        (0, "0.0,oops", "line 1: Psi is 'oops'"),
        (0, "n/a,0.1", "line 1: r is 'n/a'"),
        (0, "about 0.0,0.1", "line 1: r is 'about 0.0'"),
        (0, "nan,0.1", "line 1: r is 'nan'"),
        (0, "O.0,0.1", "line 1: r is 'O.0'"),
        (4, "0.75,0.1", "line 5: r = 0.75 repeats line 4"),
        (4, "0.1,0.1", "line 5: r = 0.1 is out of order"),
        (0, "-0.25,0.1", "line 1: r = -0.25 is negative"),
        (4, "and so on", "line 5"),
        (4, "1.0,0.1,7", "line 5: 3 value"),
    ],
)
def test_a_damaged_row_is_named(row, replacement, message):
    rows = lines(",")
    rows[row] = replacement
    with pytest.raises(InputError, match=message):
        read("\n".join(rows))


def test_a_gap_is_named():
    with pytest.raises(InputError, match=r"line 13: r = 10 follows a gap"):
        read("\n".join([*lines(), "10 0", "10.25 0"]))


def test_decimal_commas_between_commas_are_ambiguous():
    with pytest.raises(InputError, match=r"line 1: 4 columns.*decimal commas"):
        read("\n".join(lines(",")).replace(".", ","))


@given(
    st.binary(max_size=200) | st.text('0123456789 \t\n,;.-+eDrΨ#"', max_size=300).map(str.encode),
    st.integers(0, 140),
)
def test_any_input_gives_a_table_or_a_refusal(junk, place):
    clean = "\n".join(lines()).encode()
    for data in (junk, clean[:place] + junk[:3] + clean[place:]):
        with contextlib.suppress(InputError):
            radii = read(decode(data, "t.csv"))["r"]
            assert radii == sorted(set(radii))


def pairs(form):
    return [form(r, value) for r, value in zip(R, PSI, strict=True)]


def mathematica(value):
    return f"{value:.4e}".replace("e", "`20.*^")


EXPORTS = {
    "mixed white space": "\n".join(pairs("\t{} \t {}".format)),
    "comments that touch": "\n".join(pairs("{} {}#note".format)),
    "fixed width": "\n".join(pairs("{:11.5E}{:12.5E}".format)),
    "quadruple precision": "\n".join(pairs("{:.5E} {:.5E}".format)).replace("E", "Q"),
    "a list on one line": "data = {" + ", ".join(pairs("{{{}, {}}}".format)) + "};",
    "a wrapped list": "(* by Put *)\n{" + ", ".join(pairs("{{{},\n {}}}".format)) + "}",
    "a list a line": "\n".join(pairs("{{{}, {}}}".format)),
    "precision marks": "\n".join(pairs(lambda r, v: f"{r}`\t{mathematica(v)}")),
    "fractions": "\n".join(pairs(lambda r, v: f"{round(4 * r)}/4,{1e4 * v:.0f}.*10^-4")),
    "a separator line": "\n".join(["sep=;", *lines(";")]),
    "an index": "\n".join([",r,Psi", *(f"{k},{row}" for k, row in enumerate(lines(",")))]),
}


@pytest.mark.parametrize("export", EXPORTS)
def test_what_other_programs_export_is_read(export):
    assert read(EXPORTS[export]) == {"r": R, "Psi": PSI}


def test_a_repeat_count_of_fortran_is_read():
    assert read("\n".join(["2*0.0", *lines()[1:]])) == {"r": R, "Psi": [0, *PSI[1:]]}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("\n".join(["***** *****", *lines()[1:]]), r"line 1: r is '\*+'"),
        ("\n".join(pairs("({:.1e}+0.0e+00j) ({:.1e}+1.0e+00j)".format)), r"line 1: r is '\(0.0e"),
        (EXPORTS["a wrapped list"].replace(str(PSI[3]), "Indeterminate"), "line 5: Psi is 'Ind"),
        (EXPORTS["a wrapped list"][:-3], "line 13: .*a brace is not closed"),
    ],
)
def test_an_export_that_cannot_be_read_has_its_line_shown(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_bytes_of_another_encoding_pass_in_a_comment_and_are_refused_in_a_number():
    clean = "\n".join(lines())
    assert read(decode(f"# Größe\n{clean}".encode("cp1252"), "t.csv")) == read(clean)
    for k, row in enumerate(rows := clean.split("\n")):
        for damaged in (f"–{row}", "–".join([row[: row.rindex(" ") + 1], row.split()[-1]])):
            data = "\n".join([*rows[:k], damaged, *rows[k + 1 :]]).encode("cp1252")
            with pytest.raises(InputError):
                read(decode(data, "t.csv"))

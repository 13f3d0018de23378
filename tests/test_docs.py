"""The manual's commands and code, run in order, page by page, at small size."""

import re
import shlex
import sys
import types
from pathlib import Path

import pytest

import gbssn
from gbssn.cli import verbs
from gbssn.cli.arguments import parser
from gbssn.cli.main import main
from gbssn.parameters import page, reading

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(sh|python|toml)\n(.*?)^```", re.S | re.M)


@pytest.fixture(autouse=True)
def _small(monkeypatch):
    full_size = reading.load_parameters

    def load_parameters(*arguments, **options):
        p = full_size(*arguments, **options)
        small = {"search.tolerance": 1e-2, "search.half_echoes": 6, "initial.centre": 0}
        small |= {"grid.points": 128} if p.grid.map == "paper" else {"grid.spacing": 0.25}
        if p.time.end:
            small["time.end"] = 2
        if p.search.parameter != "initial.amplitude":
            small |= {"initial.centre": 2, "initial.amplitude": 0.1}
        return reading.changed(p, small)

    for module in (gbssn, reading, verbs):  # The package would otherwise keep the small version.
        monkeypatch.setattr(module, "load_parameters", load_parameters)


def run_commands(text):
    for line in text.splitlines():
        words = shlex.split(line, comments=True)
        if words[0] == "make":
            assert re.search(rf"^{words[1]}:", (ROOT / "Makefile").read_text(), re.M)
        elif "reproduce" in words or "--scheduler" in words:  # each has a test of its own
            parser().parse_args(words[1:])
        else:
            assert (words[0], main(words[1:])) == ("gbssn", 0), line


@pytest.mark.parametrize(
    "path",
    [path for path in PAGES if BLOCK.search(path.read_text("utf-8"))],
    ids=lambda path: path.name,
)
@pytest.mark.slow_for(
    path=[
        ROOT / "docs" / f"{n}.md"
        for n in ("commands", "holes", "axisymmetry", "fluids", "primordial", "gravity")
    ]
)
def test_a_page_runs(path, monkeypatch):
    Path("examples").symlink_to(ROOT / "examples")
    script = types.ModuleType("manual")  # importable, so that its functions reach the workers
    monkeypatch.setitem(sys.modules, "manual", script)
    for language, text in BLOCK.findall(path.read_text("utf-8")):
        if language == "toml":
            Path(name := text.split()[1]).write_text(text, encoding="utf-8")
            assert reading.load_parameters(name)
        elif language == "sh":
            run_commands(text)
        else:
            code = compile(text, path.name, "exec")
            if not text.startswith("# needs a cluster"):
                exec(code, vars(script))


def test_every_link_leads_somewhere():
    for path in PAGES:
        for target, anchor in re.findall(
            r"\]\((?!http)([^)#]*)#?([^)]*)\)", path.read_text("utf-8")
        ):
            assert (linked := path.parent / target if target else path).exists(), (
                path.name,
                target,
            )
            if anchor:
                assert f"# {anchor.replace('-', ' ')}\n" in linked.read_text(
                    "utf-8"
                ).lower().replace("-", " ")


def test_the_parameter_page_is_current():
    text = (ROOT / "docs/parameters.md").read_text("utf-8")
    assert "`amplitude` | `0.0219`" in text
    assert page.updated(text) == text, "run `make docs`"

import ast
import graphlib
import re

import gbssn.codegen.specs
from gbssn.codegen.specs import catalogue

import gbssn

# A part may import only from those after it.
LAYERS = [
    "__main__", "evolve", "cli", "studies", "plots", "critical", "spacetime", "toolkit",
    "evolution", "execution", "parameters", "kernels", "io", "numerics", "generated", "errors",
    "__version__",
]  # fmt: skip


def imports(path, package):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (tuple(alias.name.split(".")) for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = package[: len(package) + 1 - node.level] if node.level else ()
            module = node.module.split(".") if node.module else ()
            yield from ((*base, *module, alias.name) for alias in node.names)


def modules(root, folder):
    for path in sorted((root / folder).rglob("*.py")):
        parts = path.relative_to(root).with_suffix("").parts
        yield parts, list(imports(path, parts[:-1]))


def test_imports_point_one_way(root):
    edges = {
        (parts[1], name[1])
        for parts, names in modules(root, "gbssn")
        for name in names
        if name[0] == "gbssn" and len(name) > 1 and parts[1] != "__init__" and name[1] != "codegen"
    }
    assert ("critical", "spacetime") in edges
    assert {(a, b) for a, b in edges if LAYERS.index(a) > LAYERS.index(b)} == set()


def test_no_modules_import_each_other_in_a_circle(root):
    found = dict([*modules(root, "gbssn"), *modules(root, "codegen")])
    graph = {
        parts: {target for name in names for target in (name, name[:-1]) if target in found}
        for parts, names in found.items()
    }
    assert sum(map(len, graph.values())) > 500
    graphlib.TopologicalSorter(graph).prepare()  # This raises an error that names any cycle.


def test_the_runtime_names_no_kind_of_matter_data_or_background(root):
    kinds = ("matter", "data", "background")
    names = {page.name for page in catalogue.shipped_pages() if page.kind in kinds}
    assert {"proca", "brill", "flat"} <= names
    naming = {
        (str(path.relative_to(root)), node.value)
        for path in (root / "gbssn").rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Constant) and node.value in names - {"formula", "table"}
    }
    # Each key has its default, and a migration knows what earlier files held.
    defaults = {("gbssn/parameters/sections.py", name) for name in ("scalar", "gaussian", "flat")}
    defaults |= {("gbssn/parameters/presets.py", name) for name in ("fluid", "expanding")}
    # These are a function in formulas, and a word that users put in the headers of tables.
    homonyms = {("gbssn/io/text/formula.py", "tanh"), ("gbssn/io/text/headers.py", "scalar")}
    assert {entry for entry in naming if "migrations" not in entry[0]} == defaults | homonyms


def test_the_runtime_has_one_door_to_the_compiler(root):
    users = {
        parts
        for parts, names in modules(root, "gbssn")
        for name in names
        if {"sympy", "codegen"} & set(name[:2])
    }
    assert users == {("gbssn", "kernels", "compiler")}


def test_the_compiler_knows_no_runtime_and_no_physics(root):
    found = dict(modules(root, "codegen"))
    assert not [
        parts for parts, names in found.items() if any(name[0] == "gbssn" for name in names)
    ]
    readers = {parts[1] for parts, names in found.items() if any("specs" in name for name in names)}
    assert readers == {"specs", "__main__", "closed_forms"}


def test_the_runtime_never_names_a_matter_field(root):
    fields = [entry for page in catalogue.shipped_pages() for entry in getattr(page, "fields", ())]
    fields = [entry for entry in fields if hasattr(entry, "companion")]
    names = {entry.name for entry in fields} | {entry.companion("Xi").name for entry in fields}
    assert {"Psi", "Xi_im"} <= names
    # Short names count only as text of their own, since they are also names in mathematics.
    # A file's mode, "w", is not one, and neither is the Weyl scalar Ψ₄.
    short = r"""(?<!open\(")(?<!raw, ")(?<=["']){}(?=["'])"""
    words = "|".join(name if len(name) > 1 else short.format(name) for name in names)
    naming = {
        str(path.relative_to(root))
        for path in (root / "gbssn").rglob("*.py")
        if re.search(rf"(?<![A-Za-z])({words}|Ψ)(?![a-z₄]|_4)", path.read_text(encoding="utf-8"))
    }
    # The paper's figures are of the paper's field, and so are the files of format 1.
    allowed = {"gbssn/plots/paper.py", "gbssn/io/store/migrations.py"}
    # Proca's field shares its letter with a type of primordial horizon.
    assert naming == allowed | {"gbssn/spacetime/cosmology/outcome.py"}


def test_the_public_names_are_all_documented(root):
    manual = "".join(
        (root / "docs" / page).read_text(encoding="utf-8")
        for page in ("commands.md", "specs.md", "dimensions.md", "models.md")
    )
    for package in (gbssn, gbssn.codegen, gbssn.codegen.specs):
        for name in package.__all__:
            assert getattr(package, name) is not None
            assert f"`{name}" in manual, name

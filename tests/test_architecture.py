import ast

import gbssn.codegen

import gbssn

# A part may import only from those after it.
LAYERS = [
    "__main__", "evolve", "cli", "reproduction", "plots", "toolkit", "studies", "critical",
    "spacetime", "cluster", "workers", "jobs", "kernels", "parameters", "io", "numerics",
    "generated", "errors", "__version__",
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
    assert readers == {"specs", "__main__", "maps"}


def test_the_public_names_are_these_and_all_documented(root):
    manual = "".join(
        (root / "docs" / page).read_text(encoding="utf-8") for page in ("commands.md", "specs.md")
    )
    assert (len(gbssn.__all__), len(gbssn.codegen.__all__)) == (17, 19)
    for package in (gbssn, gbssn.codegen):
        for name in package.__all__:
            assert getattr(package, name) is not None
            assert f"`{name}" in manual, name

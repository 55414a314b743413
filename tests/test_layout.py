"""The rules on where code lives that import-linter cannot hold."""

import ast
from graphlib import TopologicalSorter
from importlib.util import resolve_name
from pathlib import Path

import pytest

from quakesheet.runner import kinds

ROOT = Path(__file__).parents[1]
SOURCE = ROOT / "src"
MODULES = {
    ".".join(path.relative_to(SOURCE).with_suffix("").parts).removesuffix(".__init__"): path
    for path in SOURCE.rglob("*.py")
}


@pytest.fixture(scope="module")
def imports():
    """Each (importer, module, name) in the source, those inside functions too."""
    found = []
    for importer, path in MODULES.items():
        package = ".".join(path.parent.relative_to(SOURCE).parts)
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom):
                module = resolve_name("." * node.level + (node.module or ""), package)
                found += [(importer, module, alias.name) for alias in node.names]
    return found


def kind_of(module):
    parts = module.split(".")
    return parts[2] if parts[:2] == ["quakesheet", "calcs"] and len(parts) > 2 else None


def test_calcs_holds_the_kinds_and_each_has_its_page():
    assert {kind_of(module) for module in MODULES} - {None} == set(kinds.KINDS)
    assert {page.stem for page in (ROOT / "docs" / "kinds").iterdir()} == set(kinds.KINDS)


@pytest.mark.slow
def test_a_kind_takes_from_another_only_what_that_one_lists(imports):
    taken = [
        (kind_of(module), name)
        for importer, module, name in imports
        if kind_of(importer) and kind_of(module) not in (None, kind_of(importer))
    ]
    assert ("gravity_dam", "GravityDam") in taken
    assert [(kind, name) for kind, name in taken if name not in kinds.module(kind).__all__] == []


@pytest.mark.slow
def test_no_modules_import_each_other_in_a_loop(imports):
    needs = {module: set() for module in MODULES}
    for importer, module, name in imports:
        needed = f"{module}.{name}" if f"{module}.{name}" in MODULES else module
        if needed in MODULES and needed != importer:
            needs[importer].add(needed)
    assert set(TopologicalSorter(needs).static_order()) == set(MODULES)  # raises CycleError

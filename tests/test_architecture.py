"""What the import contracts in pyproject.toml cannot see."""

import ast
import graphlib
import importlib
import re
from pathlib import Path

import grimp
import nbformat
import pytest

from kit import ROOT
from trainstop import registry

SYSTEMS = list(registry.packages())
SHAPE = {"system", "source", "parameters", "captions", "crew", "experiments", "penalty"}
FOLDERS = {"bench", "onboard", "wayside", "claims", "drawings", "scenarios"}


def test_no_module_imports_itself_by_way_of_others():
    """The contract looks at siblings, and so would miss a circle through a package's own file."""
    graph = grimp.build_graph("railway", "trainstop", *SYSTEMS, cache_dir=None)
    imports = {name: graph.find_modules_directly_imported_by(name) for name in graph.modules}
    assert len(list(graphlib.TopologicalSorter(imports).static_order())) == len(imports) > 300


@pytest.mark.parametrize("package", SYSTEMS)
def test_the_systems_have_one_shape(package):
    folder = ROOT / package
    assert {path.stem for path in folder.iterdir()} >= SHAPE
    assert {path.name for path in folder.iterdir() if path.is_dir()} >= FOLDERS
    pieces = {"wayside.installation": "Wayside", "onboard.equipment": "Onboard", "crew": "Crew"}
    for module, piece in pieces.items():
        assert hasattr(importlib.import_module(f"{package}.{module}"), package.title() + piece)


@pytest.mark.parametrize("package", ["railway", "trainstop", *SYSTEMS])
def test_no_module_has_the_name_of_something_public(package):
    module = importlib.import_module(package)
    assert not {path.stem for path in Path(module.__file__).parent.iterdir()} & set(module.__all__)


def test_shared_code_names_no_system():
    """The front door's first example aside."""
    theirs = [*SYSTEMS, "single-track", "move-to", "inductor-test", "ramp-test"]
    names = re.compile(rf"\b({'|'.join(theirs)})\b(?!\()", re.IGNORECASE)
    paths = [path for name in ("railway", "trainstop") for path in (ROOT / name).rglob("*.py")]
    found = {
        f"{path.relative_to(ROOT)}: {match[0]}"
        for path in paths
        for match in names.finditer(path.read_text())
    }
    assert found == {"trainstop/__init__.py: grs"}


def test_no_notebook_takes_a_sentence_apart():
    cutting = {"split", "rsplit", "partition", "splitlines", "find", "contains", "startswith"}
    for path in ROOT.glob("notebooks/*.ipynb"):
        code = [c.source for c in nbformat.read(path, 4).cells if c.cell_type == "code"]
        for node in ast.walk(ast.parse("\n".join(code))):
            if isinstance(node, ast.Call) and isinstance(node.func, ast.Attribute):
                assert node.func.attr not in {*cutting, "index"}, (path.name, ast.unparse(node))

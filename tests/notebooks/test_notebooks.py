"""What nbval does not check, and the examples in the docs."""

import doctest
import re
import tomllib

import nbformat
import pytest

import trainstop
from kit import ROOT

NOTEBOOKS = sorted(ROOT.glob("notebooks/*.ipynb"))
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def named(path):
    return path.name


@pytest.mark.parametrize("path", NOTEBOOKS, ids=named)
def test_a_notebook_reads_without_a_kernel(path):
    notebook = nbformat.read(path, as_version=4)
    cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
    assert [cell.execution_count for cell in cells] == list(range(1, len(cells) + 1))
    assert all(cell.outputs for cell in cells[1:])
    assert "widgets" not in notebook.metadata
    for data in (output.get("data", {}) for cell in cells for output in cell.outputs):
        assert not any("widget" in kind for kind in data)
        if data.get("text/plain", "").startswith("<"):
            assert "image/png" in data


@pytest.mark.parametrize("system", ["rowell", "regan", "union", "grs"])
def test_a_systems_last_notebook_has_exercises_with_folded_answers(system):
    cells = nbformat.read([p for p in NOTEBOOKS if system in p.name][-1], as_version=4).cells
    answers = [cell for cell in cells if "answer" in cell.metadata.get("tags", ())]
    assert len(answers) in (2, 3)
    for cell in answers:
        assert cell.metadata.jupyter == {"source_hidden": True, "outputs_hidden": True}
        assert any(output.output_type == "stream" for output in cell.outputs)  # for nbval


@pytest.mark.parametrize("path", PAGES + NOTEBOOKS, ids=named)
def test_links_lead_somewhere(path):
    for target in re.findall(r"\]\(([\w./-]+\.\w+)[#)]", path.read_text()):
        assert (path.parent / target).exists(), target


@pytest.mark.parametrize("path", PAGES, ids=named)
def test_the_examples_in_a_page_are_true(path):
    text = path.read_text()
    session = "\n".join(re.findall(r"```pycon\n(.*?)```", text, re.DOTALL))
    example = doctest.DocTestParser().get_doctest(session, {}, path.name, None, 0)
    assert not doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(example).failed
    for block in re.findall(r"```toml\n(format = .*?)```", text, re.DOTALL):
        assert trainstop.run(trainstop.Scenario(tomllib.loads(block))).result()["events"]

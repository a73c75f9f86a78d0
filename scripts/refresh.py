"""Run notebooks and save their outputs. With none named: all of them."""

import sys
from pathlib import Path

import nbformat
from nbclient import NotebookClient

ROOT = Path(__file__).parents[1]
WIDGET = "application/vnd.jupyter.widget-view+json"


def refresh(path: Path) -> None:
    notebook = nbformat.read(path, as_version=4)
    client = NotebookClient(
        notebook, store_widget_state=False, record_timing=False, coalesce_streams=True
    )
    client.execute(cwd=path.parent)
    # With no kernel a widget's view is an error, and it would hide the still beneath it.
    for cell in notebook.cells:
        for output in cell.get("outputs", ()):
            output.get("data", {}).pop(WIDGET, None)
    notebook.metadata.language_info = {"name": "python"}
    nbformat.write(notebook, path)


def main(named: list[str]) -> None:
    for path in [Path(name) for name in named] or sorted(ROOT.glob("notebooks/*.ipynb")):
        refresh(path)


if __name__ == "__main__":
    main(sys.argv[1:])

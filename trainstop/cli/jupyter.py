"""Opening the notebooks in JupyterLab."""

import os
import shutil
import sys
from pathlib import Path

from railway.core.errors import InputError

START = "00-start-here.ipynb"
_INSTALLED = Path(__file__).parents[1] / "notebooks"
_CHECKOUT = Path(__file__).parents[2] / "notebooks"


def notebooks_in(directory: Path | None) -> Path:
    """A checkout's own notebooks, or else copies. A file that is there already is left alone."""
    source = _INSTALLED if _INSTALLED.is_dir() else _CHECKOUT
    if directory is None and source == _CHECKOUT:
        return source
    directory = directory or Path("trainstop-notebooks")
    try:
        directory.mkdir(parents=True, exist_ok=True)
        for notebook in (*source.glob("*.ipynb"), *source.glob("*.csv")):
            if not os.path.lexists(directory / notebook.name):
                shutil.copyfile(notebook, directory / notebook.name)
    except OSError as error:
        raise InputError(f"{directory}: cannot hold the notebooks: {error.strerror}.") from None
    return directory.resolve()


def command(directory: Path, port: int | None, browser: bool) -> list[str]:
    """JupyterLab keeps its token, and listens on the loopback address only."""
    words = [sys.executable, "-m", "jupyterlab", "--ip=127.0.0.1", f"--notebook-dir={directory}"]
    words.append(f"--LabApp.default_url=/lab/tree/{START}")
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        words.append("--allow-root")
    return words + [f"--port={port}"] * (port is not None) + ["--no-browser"] * (not browser)

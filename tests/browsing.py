"""Real JupyterLab, started by our own command, and Chromium to read it with."""

import ast
import json
import os
import re
import shutil
import subprocess
import sys
import time
import uuid
from contextlib import contextmanager, suppress
from pathlib import Path

import nbformat
import pytest
from playwright.sync_api import TimeoutError as TimedOut
from playwright.sync_api import sync_playwright

from kit import ROOT

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
needs_chromium = pytest.mark.skipif(not CHROMIUM, reason="Chromium is not on the PATH")
PATIENCE = 300_000  # ms: only so that a hang is reported
_QUIET = [
    "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
    "--disable-component-update", "--disable-sync",
]  # fmt: skip
_SETTINGS = {
    "apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
    "notebook-extension/tracker": {"windowingMode": "none"},  # so that every cell is in the page
}


@contextmanager
def chromium(**options):
    """A page at a laptop's size. Its `errors` collects what its scripts throw."""
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=_QUIET)
        page = browser.new_page(**{"viewport": {"width": 1440, "height": 1000}} | options)
        page.set_default_timeout(PATIENCE)
        page.errors = []
        page.on("pageerror", lambda error: page.errors.append(str(error)))
        yield page
        browser.close()


@contextmanager
def jupyterlab(folder, dark=False):
    """The server's own account of itself: its url, token and hostname."""
    theme = {"theme": f"JupyterLab {'Dark' if dark else 'Light'}"}
    for name, values in (_SETTINGS | {"apputils-extension/themes": theme}).items():
        path = folder / f"settings/@jupyterlab/{name}.jupyterlab-settings"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(json.dumps(values))
    homes = {
        "JUPYTER_RUNTIME_DIR": "runtime", "JUPYTER_CONFIG_DIR": "config",
        "JUPYTERLAB_SETTINGS_DIR": "settings", "JUPYTERLAB_WORKSPACES_DIR": "workspaces",
        "JUPYTER_DATA_DIR": "data",
    }  # fmt: skip
    words = [sys.executable, "-m", "trainstop", "lab", folder / "notebooks", "--no-browser"]
    env = os.environ | {key: str(folder / name) for key, name in homes.items()}
    with open(folder / "log", "w") as log:
        server = subprocess.Popen([*words, "--port=0"], env=env, cwd=ROOT, stdout=log, stderr=log)
    try:
        while not (found := [p.read_text() for p in folder.glob("runtime/jpserver-*.json")]) or (
            not found[0].endswith("}")
        ):
            assert server.poll() is None, (folder / "log").read_text()
            time.sleep(0.2)
        yield json.loads(found[0])
    finally:
        server.terminate()
        server.wait()


def has_controls(name):
    return "<Controls: " in (ROOT / "notebooks" / name).read_text()


def _names(cell):
    """Those that it uses, and those that it may bind or change."""
    nodes = list(ast.walk(ast.parse(cell.source)))
    names = [node for node in nodes if isinstance(node, ast.Name)]
    bound = {node.id for node in names if isinstance(node.ctx, ast.Store)}
    bound |= {node.name for node in nodes if isinstance(node, ast.FunctionDef)}
    return {node.id for node in names if isinstance(node.ctx, ast.Load)}, bound


def controls_of(server, name):
    """A copy of a notebook with only its controls, and the cells that they need.

    nbval runs the rest.
    """
    notebook, kept, needed = nbformat.read(ROOT / "notebooks" / name, as_version=4), [], set()
    for cell in reversed([cell for cell in notebook.cells if cell.cell_type == "code"]):
        used, bound = _names(cell)
        if "<Controls: " in str(cell.outputs) or "import " in cell.source or bound & needed:
            kept.insert(0, cell)
            needed |= used
    notebook.cells, copy = kept, f"{uuid.uuid4().hex}.ipynb"
    nbformat.write(notebook, Path(server["root_dir"], copy))
    return copy


def open_notebook(page, server, name):
    page.goto(f"{server['url']}doc/tree/{name}?token={server['token']}")
    page.locator(".jp-Notebook .jp-Cell").first.wait_for()
    page.locator("#jp-main-statusbar", has_text="| Idle").wait_for(state="attached")


def choose(page, menu, command):
    page.locator(".lm-MenuBar-item", has_text=menu).click()
    page.locator(f".lm-Menu-item[data-command='{command}']").click()


def run_all(page):
    """Clear the saved outputs first, so that what is then seen came from the kernel."""
    choose(page, "Edit", "editmenu:clear-all")
    begun = page.locator(".jp-CodeCell .jp-InputPrompt", has_text=re.compile(r"[*\d]"))
    # JupyterLab drops the command, without a word, while it is still connecting to the kernel.
    for _ in range(60):
        choose(page, "Run", "runmenu:run-all")
        with suppress(TimedOut):
            begun.first.wait_for(timeout=5000)
            break
    page.wait_for_function(
        """() => document.querySelector('.jp-OutputArea [data-mime-type$=stderr]') ||
        [...document.querySelectorAll('.jp-CodeCell .jp-InputPrompt')]
            .every((prompt) => /\\d/.test(prompt.textContent))"""
    )


def screenshot(target, name):
    """Kept in screenshots/, for a person to look at."""
    target.screenshot(path=ROOT / f"screenshots/{name}.png")

"""The notebooks as static pages: build_site.py [FOLDER [NAME...]]. Nothing loads from outside."""

import re
import sys
from html import escape
from pathlib import Path
from typing import Any

import nbformat
from latex2mathml.converter import convert
from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath.index import dollarmath_plugin
from nbclient import NotebookClient

ROOT = Path(__file__).parents[1]
REPLAY = "application/x-trainstop-page"
START = "00-start-here"

# Runs in the kernel first, so that each widget hands over its page, or else its picture.
SETUP = f"""
from railway.display.player.replay import Replay
from railway.display.player.widget import Player
from trainstop.notebook.controls import Panel

def _static(widget):
    shown, told = getattr(widget, "_picture", None) or widget._replay, {{}}
    if isinstance(widget, Panel):
        told = {{"text/html": widget._says.value}}
    return told | ({{"{REPLAY}": shown.page()}} if isinstance(shown, Replay) else
                   {{"image/png": widget._repr_mimebundle_()["image/png"]}})

for _kind in (Panel, Player):
    get_ipython().display_formatter.mimebundle_formatter.for_type(_kind, _static)
"""
PAGE = """<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<style>
body {{ max-width: 1100px; margin: 0 auto; padding: 12px 16px 60px; background: #fbf7ec;
  color: #2a2622; font: 18px/1.5 Georgia, "Liberation Serif", serif; }}
p, li {{ max-width: 44em; }}
a {{ color: #23659c; }}
pre {{ font-size: 14px; white-space: pre-wrap; }}
summary, aside {{ color: #6f6657; font-size: 15px; }}
table {{ display: block; overflow-x: auto; border-collapse: collapse; font-size: 15px; }}
td, th {{ padding: 3px 12px 3px 0; border-bottom: 1px solid #cbc1aa; text-align: left; }}
img {{ max-width: 100%; }}
math[display=block] {{ margin: 0.8em 0; overflow-x: auto; }}
iframe {{ width: 100%; height: 900px; border: 0; }}
</style>
<aside><a href="index.html">trainstop</a>. The replays on these pages play. To move the sliders
that the text speaks of, open the notebooks with <code>trainstop lab</code>.</aside>
{body}
</html>
"""


def mathml(latex: str, options: dict[str, Any]) -> str:
    return str(convert(latex, display="block" if options["display_mode"] else "inline"))


MARKDOWN = MarkdownIt("commonmark").enable("table").use(dollarmath_plugin, renderer=mathml)


def page_name(stem: str) -> str:
    return "index.html" if stem == START else f"{stem}.html"


def prose(source: str) -> str:
    source = re.sub(r"Choose \*\*Run ▸.*", "", source)
    source = re.sub(r"\]\(([\w-]+)\.ipynb\)", lambda link: f"]({page_name(link[1])})", source)
    return str(MARKDOWN.render(source))


def shown(output: Any, replay: Path) -> str:
    data = output.get("data", {})
    words = data.get("text/html", "")
    if REPLAY in data:
        replay.write_text(data[REPLAY], encoding="utf-8")
        return f'{words}<iframe src="{replay.name}" title="The player" loading="lazy"></iframe>'
    if "image/png" in data:
        alt = escape(data.get("text/plain", "").strip("<>"))
        return f'{words}<img alt="{alt}" src="data:image/png;base64,{data["image/png"]}">'
    if "text/latex" in data:
        latex = data["text/latex"].strip("$").removeprefix(r"\displaystyle")
        return mathml(latex, {"display_mode": True})
    return str(words or f"<pre>{escape(output.get('text') or data.get('text/plain', ''))}</pre>")


def build(path: Path, folder: Path) -> None:
    notebook = nbformat.read(path, as_version=4)
    notebook.cells.insert(0, nbformat.v4.new_code_cell(SETUP))
    NotebookClient(notebook, store_widget_state=False).execute(cwd=path.parent)
    parts = []
    for i, cell in enumerate(notebook.cells[1:]):
        if cell.cell_type == "markdown":
            parts.append(prose(cell.source))
            continue
        parts.append(f"<details><summary>code</summary><pre>{escape(cell.source)}</pre></details>")
        for k, output in enumerate(cell.outputs):
            parts.append(shown(output, folder / f"{path.stem}-replay-{i}-{k}.html"))
    title = escape(notebook.cells[1].source.splitlines()[0].lstrip("# "))
    page = PAGE.format(title=title, body="\n".join(parts))
    (folder / page_name(path.stem)).write_text(page, encoding="utf-8")


if __name__ == "__main__":
    site = Path(sys.argv[1]) if sys.argv[1:] else ROOT / "site"
    site.mkdir(parents=True, exist_ok=True)
    for each in sorted(ROOT.glob("notebooks/*.ipynb")):
        if each.stem in sys.argv[2:] or not sys.argv[2:]:
            build(each, site)
    print(site / "index.html")

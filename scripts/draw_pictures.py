"""The pictures in the README and the docs."""

import io
import json
from collections.abc import Sequence
from pathlib import Path
from xml.etree.ElementTree import Element

import numpy as np
from PIL import Image

import trainstop
from railway.drawing.plate import Plate
from railway.drawing.svg import box, group, path, text

DOCS = Path(__file__).parents[1] / "docs"
FRAMES, FRAME_MS = 90, 160


def animation() -> None:
    """At the player's own pace, which slows where the relays drop."""
    replay = trainstop.run("grs/missed-acknowledgment")._replay()
    times, reel = np.array(json.loads(replay.film())["pace"]).T
    moments = np.interp(np.linspace(0, reel[-1], FRAMES), reel, times)
    frames = [Image.open(io.BytesIO(replay.png(float(t)))).convert("RGB") for t in moments]
    palette = frames[FRAMES // 2].quantize(128)
    first, *rest = (each.quantize(palette=palette, dither=Image.Dither.NONE) for each in frames)
    first.save(DOCS / "replay.gif", save_all=True, append_images=rest, duration=FRAME_MS, loop=0)


def _down(x: float, y: float) -> Element:
    return path(f"M{x} {y} v28 m-5 -8 l5 8 l5 -8")


def _layers(y: float, name: str, depth: float, *rows: Sequence[str]) -> Element:
    """A package, with a box for each of its parts. One row imports only the rows below it."""
    parts = [box(20, y, 720, depth, "ink shade", 4), text(32, y + 20, name, "name left")]
    for i, row in enumerate(rows):
        width = 696 / len(row)
        for k, words in enumerate(row):
            x, top = 32 + k * width, y + 30 + 27 * i
            parts += [box(x + 2, top, width - 4, 23, "thin blank", 3)]
            parts += [text(x + width / 2, top + 16, words)]
    return group(*parts)


def architecture() -> None:
    plate = Plate(760, 854, 1.0, "The packages and their parts, and which imports which")
    front = (("cli", "notebook"), ("loading",), ("studies",), ("stopping",), ("runs",))
    system = (("system",), ("bench",), ("claims", "drawings"), ("experiments",), ("crew",))
    kit = (("bench",), ("display",), ("system",), ("drawing", "claims"), ("simulation",))
    plate.add(
        _layers(12, "trainstop", 200, *front, ("scenario, over profiles, files and registry",)),
        _down(380, 213),
        text(392, 232, "by entry point, when a system is used", "note left"),
        _layers(242, "rowell, regan, union, grs, and any plug-in", 254, *system, ("onboard",),
                ("wayside",), ("captions, parameters, derivations, names, source",)),
        _down(380, 497),
        _layers(526, "railway", 281, *kit, ("crew", "stopping"), ("track",), ("train", "circuits"),
                ("core",)),
        text(380, 826, "Imports go only downward. No system imports another.", "note"),
        text(380, 846, "scenario → simulation → events and traces → plots, drawings, claims"),
    )  # fmt: skip
    (DOCS / "architecture.svg").write_text(plate.frame(0), encoding="utf-8")


if __name__ == "__main__":
    animation()
    architecture()

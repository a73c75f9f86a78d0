"""The pictures in the README and the docs."""

import io
import json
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


def _room(x: float, y: float, width: float, name: str, *lines: str) -> Element:
    middle = x + width / 2
    words = (text(middle, y + 42 + 16 * n, each, "small") for n, each in enumerate(lines))
    return group(box(x, y, width, 70, "ink shade", 4), text(middle, y + 23, name, "name"), *words)


def _down(x: float, y: float) -> Element:
    return path(f"M{x} {y} v28 m-5 -8 l5 8 l5 -8")


def architecture() -> None:
    plate = Plate(760, 350, 1.0, "The packages, and which imports which")
    systems = {
        "rowell": "springs and trips",
        "regan": "ramps and a governor",
        "union": "currents in the rails",
        "grs": "inductors",
    }
    door = (
        "scenario files and profiles; studies across systems",
        "plots, the player, the cab, exports and commands",
    )
    shared = (
        "units and origins; circuits; air brake; motion; signals; enginemen",
        "the clock and the record; stopping formulas; drawing",
    )
    plate.add(_room(20, 20, 720, "trainstop", *door), _room(20, 220, 720, "railway", *shared))
    for n, (name, what) in enumerate(systems.items()):
        x = 20 + 184 * n
        plate.add(_room(x, 120, 168, name, what), _down(x + 84, 91), _down(x + 84, 191))
    plate.add(text(380, 312, "An arrow is an import. No system imports another.", "note"))
    plate.add(text(380, 334, "scenario → simulation → record → tables, plots, drawings, claims"))
    (DOCS / "architecture.svg").write_text(plate.frame(0), encoding="utf-8")


if __name__ == "__main__":
    animation()
    architecture()

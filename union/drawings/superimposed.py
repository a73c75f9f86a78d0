"""A DC track circuit and the axle circuit in one pair of rails, and what the track relay gets."""

from xml.etree.ElementTree import Element

from railway import Record, show
from railway.drawing.svg import box, circle, line, path, text
from union.experiments import superimposed
from union.wayside.sections import SectionSpec

RELAY, FEED, TOP, BOTTOM = 110, 560, 40, 112  # px


def _circuit(length: float) -> list[Element]:
    leaks = " ".join(f"M{x} {TOP} v24 l4 3 l-8 6 l8 6 l-8 6 l4 3 v24" for x in (230, 440))
    return [
        *(line([(RELAY, y), (FEED, y)], "heavy") for y in (TOP, BOTTOM)),
        line([(RELAY, TOP), (RELAY, BOTTOM)]),
        box(RELAY - 44, 64, 88, 24, "ink blank", 2),
        text(RELAY, 81, "track relay"),
        path(leaks, "thin"),
        text(335, 73, f"{show(length, 'ft', 0)} of track,", "note"),
        text(335, 89, "leaking through the ballast", "note"),
        path(f"M{FEED} {TOP} V88 M{FEED} 95 V{BOTTOM}", "ink dashed"),
        path(f"M{FEED - 11} 88 h22 M{FEED - 5} 95 h10"),
        circle(FEED, 62, 10, "ink blank"),
        path(f"M{FEED - 5} 62 q2.5 -6 5 0 t5 0"),
        text(FEED + 18, 66, "transformer", "left"),
        text(FEED + 18, 96, "track battery", "left"),
    ]


def shared_rails(record: Record, built: SectionSpec) -> list[Element]:
    """For a panel of 690 px by 212. The readings are of sound track with its transformer fed."""
    s, length = record.spec.settings, built.end - built.start
    parts = [text(330, 140, "direct", "note right"), text(450, 140, "alternating", "note right")]
    for y, name, occupied in ((160, "track empty", False), (180, "train in the section", True)):
        amps = superimposed(s, length, occupied)
        parts += [
            text(100, y, name, "left"),
            text(330, y, show(amps.direct, "mA", 0), "name right"),
            text(450, y, show(amps.alternating, "mA", 0), "name right"),
        ]
    up, down = (show(s[f"track_relay_{name}"], "mA", 0) for name in ("pick_up", "drop_away"))
    notes = ((160, f"It picks up at {up},"), (180, f"and drops at {down}."))
    parts += [text(490, y, words, "note left") for y, words in notes]
    parts.append(text(100, 140, "in the relay, on sound track", "note left"))
    return [*_circuit(length), *parts]

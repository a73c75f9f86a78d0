"""The plate of one signal: how its track circuits come to set the polarity of its ramp."""

from railway.circuits.layout import Layout
from railway.circuits.spots import Spot, row
from railway.core.errors import InputError
from railway.core.units import show
from railway.drawing import masts, signal_circuits, track
from railway.drawing.plate import Plate
from railway.drawing.scene import WIDTH, Scene
from railway.drawing.svg import at, panel, text
from railway.simulation.record import Record
from regan import head
from regan.drawings.ramps import Ramps

CREDIT = (
    "A reconstruction. Heavy wires carry current. Solid parts are named in the article; dashed "
    "ones, and the arrangement of all, are inferred."
)
_MOVERS = {"ahead": "", "train": "", head.IN_OVERLAP: "", head.DISPLACED: "detector"}
_REMARKS = {
    (head.IN_OVERLAP, True): "Wheels enter the overlap, beyond the next signal.",
    (head.IN_OVERLAP, False): "The last wheels leave the overlap.",
    (head.DISPLACED, True): "The next ramp moves its displacement detector.",
    (head.SHOE, True): "A shoe comes onto this signal's ramp.",
    (head.SHOE, False): "The shoe is off this signal's ramp.",
    ("OT", False): "The overlap's track relay OT drops.",
    ("OT", True): "The overlap's track relay OT picks up.",
    ("HD", False): "The line relay HD drops.",
    ("HD", True): "The line relay HD picks up.",
    ("HD polar", False): "HD's polar armature goes to reverse.",
    ("HD polar", True): "HD's polar armature goes to normal.",
    ("45°", True): "The blade rises to 45°.",
    ("45°", False): "The blade falls to stop.",
    ("90°", True): "The blade comes upright, and throws the ramp's pole changer.",
    ("90°", False): "The blade leaves the upright, and throws the ramp's pole changer back.",
}


def _track(y: int, battery: str, rail: str, wheels: str, relay: str) -> dict[str, Spot]:
    low = y + 48
    return {
        battery: Spot([(360, low), (500, low), (500, y), (470, y)], (500, y + 24), ""),
        rail: row(y, 470, 420, 360, "rails"),
        wheels: Spot([(190, y), (190, y + 30), (290, y + 30), (290, low)], (240, y + 30), "wheels"),
        relay: Spot([(190, y), (30, y), (30, low), (290, low)], (80, low)),
    }


TRACKS = Layout(
    _track(48, "track battery", "rail", "wheels", "TR")
    | _track(140, "overlap battery", "overlap rail", "overlap wheels", "OT")
    | {"ballast": Spot([(360, 48), (360, 96)], (360, 72))},
    [[(190, y), (360, y)] for y in (48, 140)] + [[(290, y), (360, y)] for y in (96, 188)],
    movers=_MOVERS,
)
LINE = Layout(
    {
        **signal_circuits.LINE.spots,
        "line": row(50, 330, 298, 268, "line"),
        "switch controller": row(50, 268, 238, 208, ""),
        "TR front": row(50, 208, 180, 152, ""),
        "OT front": row(50, 152, 125, 98, ""),
        "detector": row(50, 98, 64, 30, ""),
    },
    [],
    movers=_MOVERS,
)
MECHANISM = Layout(
    {
        "local battery": Spot([(380, 176), (30, 176), (30, 130)], (70, 176), ""),
        "HD front": row(130, 30, 62, 95, ""),
        "45°": row(130, 95, 280, 380),
        "HD normal": Spot([(95, 130), (95, 60), (170, 60)], (132, 60), ""),
        "motor 45": row(60, 170, 200, 230, ""),
        "90°": row(60, 230, 280, 380),
    },
    [[(380, y) for y in (60, 130, 176)]],
)
FEED = Layout(
    {
        "ramp battery": Spot([(440, 170), (500, 170), (500, 50), (420, 50)], (500, 110), ""),
        "clear feed": row(50, 420, 380, 330, ""),
        "caution feed": Spot([(440, 170), (440, 90), (330, 90), (330, 50)], (380, 90), ""),
        "caution return": Spot([(330, 170), (330, 130), (420, 130), (420, 50)], (380, 130), ""),
        "clear return": row(170, 330, 380, 440, ""),
        "ramp 45": row(50, 330, 285, 240, ""),
        "ramp HD": row(50, 240, 195, 150, ""),
        head.SHOE: row(50, 150, 90, 30, ""),
        head.LOAD: Spot([(30, 50), (30, 170), (330, 170)], (30, 140), "engine's selector"),
    },
    [],
)


def wayside_view(record: Record, train: str, signal: int | None) -> Plate:
    if not record.signals:
        raise InputError("this line has no signals, so it has no wayside view.")
    scene = Scene(record, train, 686, "One signal's circuits, and the feed of its ramp", CREDIT)
    plate, ramps = scene.plate, Ramps(scene)
    ahead = (i for i, each in enumerate(record.signals) if each.position >= scene.train.spec.at)
    number = next(ahead, len(record.signals) - 1) if signal is None else signal
    own = record.signals[number]
    circuit = signal_circuits.schematic(plate, own, record.spec.duration, _REMARKS)
    where = f"signal {number + 1}, at {show(own.position, 'mi', 2)}"
    overlap = (*record.wayside.overlaps, 0.0)[number + 1]
    extent = f"the overlap: {show(overlap, 'ft', 0)}" if overlap else "no overlap here"
    names = (text(34, 42, "the block", "note left"), text(34, 134, extent, "note left"))
    poles = ("polar: reverse", "polar: normal")
    polar = plate.words(circuit.is_up("HD polar"), text(80, 148, style="note"), poles)
    changer = text(400, 198, "pole changer, worked by the next signal", "note")
    mast = at(428, 160, masts.mast(plate, scene.aspect(number), "semaphore"))
    feed = [circuit.draw(FEED), text(400, 196, "pole changer, worked by the blade", "note")]
    feed.append(text(180, 186, "rail", "note"))
    sites = [site for site in record.wayside.sites if site.signal == number]
    feed.append(
        at(180, 88, ramps.profile(sites[-1], 8, 18))
        if sites
        else text(180, 100, "outside the territory: no ramp", "note")
    )
    plate.add(
        track.overview(scene, 6),
        track.close_up(scene, 96, WIDTH - 12, "semaphore", ramps.on_the_track()),
        panel(6, 242, 541, 216, f"1. Track circuits of {where}", circuit.draw(TRACKS), *names),
        panel(553, 242, 541, 216, "2. Line circuit", circuit.draw(LINE), polar, changer),
        panel(6, 464, 541, 200, "3. The semaphore's motor", circuit.draw(MECHANISM), mast),
        panel(553, 464, 541, 200, "4. The ramp's feed", *feed),
    )
    return plate

"""Claims about the passing track, of which Morgan gives the ends and we the wiring."""

from typing import Any

from railway import Claims, Finding, Record, Runner, holds, holds_if, show
from railway.core.units import MPH
from railway.evidence import applied
from rowell import source
from rowell.single_track.claims import reading
from rowell.single_track.claims.reading import EAST_4, fault, plate, shown
from rowell.single_track.names import Face

claims = Claims("rowell", source.cite)
WEST_3, WEST_4 = Face(3, "west"), Face(4, "west")


def _best(record: Record, face: Face) -> str:
    return next(aspect for aspect in ("clear", "caution", "stop") if aspect in shown(record, face))


def _offered(run: Runner, freight: dict[str, Any] | None, *switches: str) -> str:
    """The best that signal 4 shows the express, with these switches set for the siding."""
    events = [{"when": "0 s", "do": "open-switch", "where": where} for where in switches]
    trains = {"freight": freight, "express": {"at": "5.0 mi", "engineman": "asleep"}}
    return _best(plate(run, "fouling", train=trains, event=events, duration="40 s"), WEST_4)


@claims.about(
    reading.SINGLE_TRACK,
    "Signal 3's home circuit passes the switch's breaker, so no train derails.",
)
def signal_3_proves_the_switch(run: Runner) -> Finding:
    ajar = fault("B'' points", "ajar")
    thrown = {"when": "0 s", "do": "open-switch", "where": "5.8 mi"}
    seen = [
        _best(
            plate(run, "one-train", train={1: {"at": "3.5 mi"}}, event=e, duration="30 s"), WEST_3
        )
        for e in ([], [thrown], [ajar])
    ]
    return holds_if(
        seen == ["clear", "caution", "stop"],
        f"With the points set for the main line, set for the siding, and ajar, it shows {seen}. "
        "The points must not move once the train is by: a breaker only detects them, and he "
        "mentions no lock.",
    )


@claims.about(
    reading.SINGLE_TRACK, "Signal 4 clears with the switches on the main line and the road clear."
)
def signal_4_clears(run: Runner) -> Finding:
    seen = _offered(run, None)
    return holds(seen == "clear", f"It shows {seen}.")


@claims.about(reading.SINGLE_TRACK, "Either switch set wrong holds signal 4 at danger.")
def wrong_switch(run: Runner) -> Finding:
    seen = [_offered(run, None, where) for where in ("5.8 mi", "7 mi")]
    return holds(
        seen == ["stop"] * 2, f"With the near one wrong, and then the far, it shows {seen}."
    )


@claims.about(reading.SINGLE_TRACK, "So does a train, on either track, that it might strike.")
def fouling_train(run: Runner) -> Finding:
    both, main = ("5.8 mi", "7 mi"), {"track": "main", "at": "6.4 mi"}
    seen = {
        "foul of the near switch": _offered(run, {}),
        "foul of the far one": _offered(run, {"at": "6.82 mi"}),
        "on the main line": _offered(run, main),
        "in the siding, with the route set for it": _offered(run, {"at": "6.4 mi"}, *both),
        "on the main line, foul of that route": _offered(run, main | {"at": "5.82 mi"}, *both),
    }
    return holds(
        set(seen.values()) == {"stop"}, f"With a train {'; or '.join(seen)}: {[*seen.values()]}."
    )


@claims.about(
    reading.SINGLE_TRACK,
    "Past a train in the siding, another may run at full speed, if the road beyond is safe.",
)
def meet_with_train_on_siding(run: Runner) -> Finding:
    record = plate(run, "meet-on-siding")
    passes = [e for e in record.of_kind("signal-passed", "express") if e.detail == "clear"]
    speed = min((e.speed for e in passes[1:]), default=0.0)
    beyond = _offered(run, {"track": "main", "at": "7.9 mi"})
    return holds(
        len(passes) == 3 and speed > 49 * MPH and record.outcome == "safe" and beyond != "clear",
        f"The express passes at {show(speed, 'mph', 0)}, on clear signals. With a train beyond "
        f"the siding instead, signal 4 shows {beyond}.",
    )


@claims.about(
    reading.SINGLE_TRACK,
    "Routed into the siding past a train on the main line, a train gets the home signal only.",
)
def meet_with_train_on_main(run: Runner) -> Finding:
    record = plate(run, "meet-on-main")
    turns = [e for e in record.of_kind("switch", "express") if e.detail == "siding"]
    speed = turns[0].speed if turns else 0.0
    met = record.trains["freight"].position(record.spec.duration) < record.spec.line.signals[3]
    return holds(
        _best(record, WEST_4) == "caution" and turns and met and not applied(record),
        f"Signal 4 shows {_best(record, WEST_4)}. The express takes the switch at "
        f"{show(speed, 'mph', 0)}, and both trains go on their way.",
    )


@claims.about(
    reading.SINGLE_TRACK,
    "A train in the siding gets its signal out, if the switch is set and the road is clear.",
)
def leaving_the_siding(run: Runner) -> Finding:
    name, short = "leaving-the-siding", {"duration": "60 s"}
    opposed = {"express": {"at": "4.4 mi", "speed": "0 mph", "engineman": "asleep"}}
    throw = [{"when": "20 s", "do": "open-switch", "where": "5.8 mi"}]
    runs = (
        plate(run, name, **short),
        plate(run, name, event=[], **short),
        plate(run, "meet-on-siding", train=opposed, event=throw, **short),
    )
    seen = [_best(record, EAST_4) for record in runs]
    return holds(
        seen == ["clear", "stop", "stop"],
        f"With the switch thrown, not thrown, and thrown with a train coming, it shows {seen}.",
    )

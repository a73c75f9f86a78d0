"""Short ways to write a scenario and to read its result."""

import subprocess
import sys
from pathlib import Path

import trainstop

ROOT = Path(__file__).parents[1]
NO_RESISTANCE = {
    "davis_per_ton": "0 lbf/ton",
    "davis_per_axle": "0 lbf",
    **dict.fromkeys(("davis_flange", "davis_flange_freight"), "0 lbf/ton/mph"),
    **{f"davis_air_{kind}": "0 lbf/ft^2/mph^2" for kind in ("engine", "passenger", "freight")},
}


def train(name="a", consist="streamliner-1950", at="1 mi", speed="60 mph", man="asleep", **more):
    return {"name": name, "consist": consist, "at": at, "speed": speed, "engineman": man, **more}


def event(when, do, train="a", **more):
    return {"when": when, "do": do, **({"train": train} if train else {}), **more}


def table(*trains, system="none", duration="10 min", events=(), equipment=None, **line):
    return {
        "format": 1,
        "system": system,
        "duration": duration,
        "equipment": equipment or {},
        "line": {"length": "20 mi", **line},
        "train": list(trains) or [train()],
        "event": list(events),
    }


def run(*trains, **rest):
    return trainstop.run(trainstop.Scenario(table(*trains, **rest)))


def events(done, kind, name=None):
    found = done.result()["events"]
    return [e for e in found if e["kind"] == kind and name in (None, e["train"])]


def details(done, kind, name=None):
    return [e["detail"] for e in events(done, kind, name)]


def one(done, kind, name=None):
    (only,) = events(done, kind, name)
    return only


def command(*words, **options):
    words = [sys.executable, "-m", "trainstop", *map(str, words)]
    return subprocess.run(words, capture_output=True, text=True, check=False, **options)

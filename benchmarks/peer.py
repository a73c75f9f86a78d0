"""The same day in Eclipse SUMO, which has signals but no air brakes or relays."""

import os
import subprocess
import tempfile
import time
from collections.abc import Iterable, Mapping
from pathlib import Path
from xml.etree.ElementTree import Element, ElementTree, SubElement, parse

import sumo
from day import Day

from railway.core.units import MILE, MPH

Entry = tuple[str, Mapping[str, object]]


def _write(path: Path, root: str, entries: Iterable[Entry]) -> None:
    top = Element(root)
    for tag, attributes in entries:
        SubElement(top, tag, {key: str(value) for key, value in attributes.items()})
    ElementTree(top).write(path)


def _call(program: str, folder: Path, options: str) -> None:
    words = [
        os.path.join(sumo.SUMO_HOME, "bin", program),
        "--xml-validation=never",
        *options.split(),
    ]
    env = os.environ | {"SUMO_HOME": sumo.SUMO_HOME}
    subprocess.run(words, cwd=folder, env=env, capture_output=True, check=True)


def _lay_track(day: Day, folder: Path) -> None:
    block, joints = day.miles * MILE / day.blocks, range(day.blocks + 1)
    kinds = ["dead_end", *["rail_signal"] * (day.blocks - 1), "dead_end"]
    nodes = [{"id": k, "x": k * block, "y": 0, "type": kinds[k]} for k in joints]
    rails = {"allow": "rail", "speed": day.mph * MPH}
    edges = [{"id": f"b{k}", "from": k, "to": k + 1} | rails for k in joints[:-1]]
    _write(folder / "nodes.xml", "nodes", (("node", each) for each in nodes))
    _write(folder / "edges.xml", "edges", (("edge", each) for each in edges))
    _call("netconvert", folder, "-n nodes.xml -e edges.xml -o net.xml --no-internal-links")


def _timetable(day: Day, folder: Path) -> None:
    stock = {"vClass": "rail", "carFollowModel": "Rail", "trainType": "Freight", "length": 600}
    exact = {"speedFactor": 1, "speedDev": 0}
    entries: list[Entry] = [
        ("vType", {"id": mph, "maxSpeed": mph * MPH} | stock | exact)
        for mph in sorted({day.mph, day.slow_mph})
    ]
    entries.append(("route", {"id": "all", "edges": " ".join(f"b{k}" for k in range(day.blocks))}))
    entries += [
        ("vehicle", {"id": k, "type": mph, "route": "all", "depart": when, "departSpeed": 0})
        for k, (when, mph) in enumerate(day.departures())
    ]
    _write(folder / "trains.xml", "routes", entries)


def seconds(day: Day, step: float) -> float:
    """The whole of one `sumo` process. Building its network is not counted."""
    with tempfile.TemporaryDirectory() as name:
        _lay_track(day, folder := Path(name))
        _timetable(day, folder)
        options = (
            f"-n net.xml -r trains.xml --step-length {step} --no-step-log --time-to-teleport -1 "
            "--xml-validation.net never --xml-validation.routes never --tripinfo-output trips.xml"
        )
        start = time.perf_counter()
        _call("sumo", folder, options)
        took = time.perf_counter() - start
        if len(parse(folder / "trips.xml").findall("tripinfo")) != day.trains:
            raise SystemExit("Not every train arrived in SUMO.")
    return took

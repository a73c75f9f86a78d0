"""Each system against 49 CFR Part 236, by simulation.

The rules are later than all of the systems. This is history, not certification.
"""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

from railway.core.parameters import Settings
from railway.core.roots import bisect
from railway.core.units import MILE, MPH, PSI, show
from trainstop import registry
from trainstop.studies import approaches, comparison, single_faults
from trainstop.studies import proving_ground as g
from trainstop.studies.proving_ground import TomlTable

APPLIED = "automatic-application"
_RUN_UP = g.CAUTION - 1.4


class Compliance(NamedTuple):
    """`meets` is None if the rule does not apply. `shown` is the run that tells most."""

    meets: bool | None
    evidence: str
    shown: TomlTable


def _approach(
    system: str, speed: float = g.SPEED, *events: TomlTable, man: str = "asleep", **more: Any
) -> TomlTable:
    """Toward a caution signal, and then a stop signal."""
    trains = [g.train(man, _RUN_UP, speed), g.standing(g.MID_BLOCK)]
    return g.table(system, "", trains, events, **more)


def _when_applied(written: TomlTable) -> float:
    applied = g.first(g.tried(written), APPLIED)
    return applied.time if applied else 0.0


def closed_circuit(system: str) -> Compliance:
    """Each open wire and dead supply in turn, toward a caution and a stop signal."""
    breaks = [
        each
        for each in single_faults.catalogue(system)
        if each.fault == "dead" or (each.fault == "open" and each.part.startswith("wire "))
    ]
    for fault in breaks:
        if lost := single_faults.protection_lost(system, fault, ("caution", "stop")):
            shown = approaches.scenario(system, lost[0], fault.place, fault)
            return Compliance(
                False, f"With the {fault.place}'s {fault.part} {fault.fault}, {lost[1]}.", shown
            )
    shown = approaches.scenario(system, "clear", breaks[0].place, breaks[0])
    return Compliance(
        True, f"None of {len(breaks)} open wires and dead supplies loses protection.", shown
    )


def stopping_distance(system: str) -> Compliance:
    """A sleeper, with a train just beyond the stop signal."""
    shown = g.table(system, "", [g.train("asleep"), g.standing(g.JUST_BEYOND)])
    end = comparison.ending(g.tried(shown), g.JUST_BEYOND)
    if end.outcome != "stops short":
        return Compliance(
            False, f"Asleep at {g.SPEED:g} mph, the outcome is: {end.outcome}.", shown
        )
    room = g.STOP * MILE - end.position
    told = f"Asleep at {g.SPEED:g} mph, it stops {show(room, 'ft', 0)} short of the occupied block."
    return Compliance(room >= 0, told, shown)


def track_circuit(system: str) -> Compliance:
    """A sound block, a broken rail and the test shunt, on dry ballast."""
    dry = {"train_shunt": "0.06 ohm", "ballast_resistance": "100 ohm"}
    man = g.train("asleep", g.STOP - 0.3, 15, depart="30 s")
    broken = {"when": "1 s", "do": "break-rail", "where": g.miles(g.MID_BLOCK)}
    cases = {
        "a sound, empty block": ([man], []),
        "a broken rail": ([man], [broken]),
        "a 0.06 ohm shunt": ([man, g.standing(g.MID_BLOCK, depart="1 s")], []),
    }
    shows = {}
    for name, (trains, events) in cases.items():
        shown = g.table(system, "", trains, events, minutes=1.5, equipment=dry)
        shows[name] = g.tried(shown).signals[g.SIGNALS.index(g.STOP)].aspect.changes[-1][1]
    told = ", ".join(f"{aspect} for {name}" for name, aspect in shows.items())
    return Compliance(
        [*shows.values()] == ["clear", "stop", "stop"], f"On dry ballast: {told}.", shown
    )


def _no_speed_control(system: str) -> Compliance:
    shown = _approach(system, man="acknowledges-only")
    outcome = comparison.ending(g.tried(shown), g.MID_BLOCK).outcome
    return Compliance(None, f"It controls no speed. A man who only acknowledges: {outcome}.", shown)


def overspeed(system: str) -> Compliance:
    """A man who acknowledges a caution, and does not slow."""
    if not registry.system_named(system).controls_speed:
        return _no_speed_control(system)
    shown = _approach(system, man="acknowledges-only")
    applied = g.first(g.tried(shown), APPLIED)
    if not applied or applied.position > g.STOP * MILE - 150:
        return Compliance(
            False, f"At {g.SPEED:g} mph, no brakes apply in the caution block.", shown
        )
    return Compliance(True, f"At {g.SPEED:g} mph the brakes apply, though he acknowledges.", shown)


def _past(system: str, signal: float, speed: float) -> TomlTable:
    """A steady run to half a mile beyond a restrictive signal, acknowledged."""
    trains = [g.train("acknowledges-only", signal - 0.1, speed), g.standing(g.STOP + 1.4)]
    return g.table(system, "", trains, minutes=60 * 0.6 / speed)


def _allowed(system: str, signal: float) -> float:
    """The highest speed (mph, to a quarter) at which such a run brings no application."""
    return bisect(lambda v: not g.first(g.tried(_past(system, signal, v)), APPLIED), 0, 64, 0.25)


def release(system: str) -> Compliance:
    """He tries the reset. If that gains him nothing unlawful, he tries each other lever too."""
    levers = registry.system_named(system).levers
    usual = _release_by(system, [*{"reset"}.intersection(levers)])
    others = (_release_by(system, [lever]) for lever in levers if lever != "reset")
    return next((each for each in others if not each.meets), usual) if usual.meets else usual


def _release_by(system: str, levers: list[str]) -> Compliance:
    """As fast as the system allows, so that the stop is long. He tries every 3 s for 2 min."""
    known = registry.system_named(system)
    speed = 69 if known.controls_speed else 100
    trains = [
        g.train("asleep", _RUN_UP, speed, consist="streamliner-1950"),
        g.standing(g.MID_BLOCK),
    ]
    applied = _when_applied(g.table(system, "", trains))
    tries = [*levers, "lap", "release"]
    moves = [(applied + 1 + 3 * n + k, do) for n in range(40) for k, do in enumerate(tries)]
    if not known.controls_speed:  # its reset is a delay, which a second try would begin again
        moves = moves[:1] + [move for move in moves[1:] if move[1] != "reset"]
    shown = g.table(system, "", trains, [g.event(f"{t:.3f} s", do) for t, do in moves], minutes=5)
    if not (freed := g.first(g.tried(shown), "released")):
        return Compliance(True, f"From {speed} mph he never gets a release.", shown)
    lawful = (_allowed(system, g.CAUTION) + 0.25) * MPH if known.controls_speed else 0.0
    at = f"at {show(freed.speed, 'mph', 0)}" if freed.speed else "once it has stopped"
    told = f"From {speed} mph, trying all the time, he gets a release {at}."
    return Compliance(abs(freed.speed) <= lawful, told, shown)


def full_service(system: str) -> Compliance:
    """The device's reduction, against the train's own full service."""
    shown = _approach(system)
    record = g.tried(shown)
    made, full = record.trains[g.NAME].reduction, record.trains[g.NAME].spec.consist.full_service
    told = f"It vents {show(made, 'psi', 0)}. This train's full service is {show(full, 'psi', 0)}."
    return Compliance(made >= full - 0.1 * PSI, told, shown)


def manual_braking(system: str) -> Compliance:
    """A service stop by hand, and an emergency made over the device."""
    by_hand = [
        g.table(each, "", [g.train("asleep")], [g.event("10 s", "service")])
        for each in (system, "none")
    ]
    equipped, plain = (comparison.ending(g.tried(each), None).position for each in by_hand)
    shown = _approach(
        system, g.SPEED, g.event(f"{_when_applied(_approach(system)) + 2:.3f} s", "emergency")
    )
    train = g.tried(shown).trains[g.NAME]
    left = train.spec.consist.pipe_pressure - train.reduction
    told = (
        f"His service stop differs by {show(abs(equipped - plain), 'ft', 0)} from an "
        f"unequipped train's. His emergency, over the device, leaves {show(left, 'psi', 0)}."
    )
    return Compliance(abs(equipped - plain) < 1 and left < PSI, told, shown)


def supply(system: str) -> Compliance:
    """The rule is one of upkeep. We ask whether the equipment works over its range."""
    known = registry.system_named(system)
    if not known.supply:
        return Compliance(None, "The engine's equipment uses no current.", _approach(system))
    rated = Settings(known.parameters)[known.supply]
    for volts in (1.1 * rated, 0.9 * rated):
        equipment = {known.supply: f"{volts:.4g} V"}
        clear = g.table(system, "", [g.train("asleep")], equipment=equipment)
        if g.first(g.tried(clear), APPLIED):
            return Compliance(False, f"At {volts:.3g} V the brakes apply on a clear line.", clear)
        shown = _approach(system, equipment=equipment)
        if not g.first(g.tried(shown), APPLIED):
            return Compliance(False, f"At {volts:.3g} V a caution applies no brake.", shown)
    return Compliance(True, f"It works at {0.9 * rated:.3g} V and at {1.1 * rated:.3g} V.", shown)


def _delay(written: TomlTable) -> float:
    record = g.tried(written)
    if not (applied := g.first(record, APPLIED)):
        return float("inf")
    kinds = registry.system_named(written["system"]).detections
    felt = [e.time for e in record.events if e.train == g.NAME and e.kind in kinds]
    return applied.time - max((time for time in felt if time <= applied.time), default=math.nan)


def delay(system: str) -> Compliance:
    """From the last detection to the venting, at two speeds."""
    fast, slow = _approach(system), _approach(system, 25)
    quick, late = _delay(fast), _delay(slow)
    if math.isnan(quick + late):
        return Compliance(None, "The system names no event by which it detects a signal.", fast)
    told = f"From detection to venting: {quick:.1f} s at {g.SPEED:g} mph, {late:.1f} s at 25 mph."
    return Compliance(max(quick, late) <= 8, told, slow if late > quick else fast)


def acknowledging_time(system: str) -> Compliance:
    """Slowly, so that no speed control comes into it."""
    plain = g.tried(_approach(system, 14))
    usual, heeded = g.first(plain, APPLIED), _approach(system, 14, man="acknowledges-only")
    if not usual:
        return Compliance(False, "At 14 mph no brakes apply, even unacknowledged.", heeded)
    if (anyway := g.first(g.tried(heeded), APPLIED)) and anyway.time < usual.time + 1:
        return Compliance(None, "There is nothing by which to acknowledge.", heeded)
    held = g.event(f"{usual.time - 60:.3f} s", "acknowledge", hold="20 min")
    shown = _approach(system, 14, held)
    applied = g.first(g.tried(shown), APPLIED)
    if applied and applied.time < usual.time + 1:
        return Compliance(True, "Held over from a minute before, it forestalls nothing.", shown)
    return Compliance(
        False, "Held over from a minute before, it still forestalls the brakes.", shown
    )


def speeds(system: str) -> Compliance:
    """The highest speeds at which a caution and a stop signal may be passed."""
    if not registry.system_named(system).controls_speed:
        return _no_speed_control(system)
    medium, low = _allowed(system, g.CAUTION), _allowed(system, g.STOP)
    stop = f"a stop signal at up to {low:.0f} mph" if low else "no stop signal"
    told = f"A passenger train may pass a caution at up to {medium:.0f} mph, and {stop}."
    return Compliance(medium <= 40.5 and low <= 20.5, told, _past(system, g.CAUTION, medium + 1))


class Rule(NamedTuple):
    """A requirement in our words, and what checks a system against it."""

    requirement: str
    check: Callable[[str], Compliance]


RULES = {
    "236.5": Rule("Circuits work on the closed-circuit principle", closed_circuit),
    "236.24, .502": Rule("Braking begins a stopping distance from the block", stopping_distance),
    "236.51, .56": Rule("The track relay drops for a train or a broken rail", track_circuit),
    "236.503": Rule("Where speed is controlled, overspeed applies the brakes", overspeed),
    "236.506": Rule("No release until stopped and reset, or slowed", release),
    "236.507, .701": Rule("The application is full service", full_service),
    "236.508": Rule("It does not hinder braking by hand", manual_braking),
    "236.551": Rule("The supply is kept within 10% of its rating", supply),
    "236.563": Rule("At most 8 s from detection to braking", delay),
    "236.564": Rule("At most 30 s to acknowledge in", acknowledging_time),
    "236.811-.813": Rule("Medium speed is at most 40 mph, and restricted 20", speeds),
}
SECTIONS = {section.split(",")[0].split("-")[0]: section for section in RULES}


def scenario(number: str, system: str) -> TomlTable:
    """The table of the run that tells most about one rule."""
    rule = RULES[SECTIONS[number]]
    return rule.check(system).shown | {"title": f"{rule.requirement}: {system}"}


def row(number: str, system: str) -> dict[str, Any]:
    """One system's verdict on one rule."""
    rule = RULES[SECTIONS[number]]
    meets, evidence, _ = rule.check(system)
    return {
        "section": SECTIONS[number],
        "requirement": rule.requirement,
        "system": system,
        "verdict": "does not apply" if meets is None else "meets" if meets else "does not meet",
        "evidence": evidence,
        "scenario": f"rule/{number}/{system}",
    }

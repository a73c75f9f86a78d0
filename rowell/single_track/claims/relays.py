"""Claims about the three relays, and the track circuits that work them."""

from railway.circuits.netlist import Contact
from railway.claims import Claims, Finding, Runner, holds
from railway.core.units import show
from railway.simulation.record import Record
from rowell import source
from rowell.single_track import plan
from rowell.single_track.claims import reading
from rowell.single_track.claims.reading import east_bound, enters, fault, first, leaves, plate

claims = Claims("rowell", source.cite)


def _closed(record: Record, name: str, time: float) -> bool:
    netlist = record.wayside.network.netlist
    contact: Contact = netlist.branches[netlist.index[name]]
    return bool(record.wayside.is_up(contact.worked_by, time) == contact.front)


def _xx_closed(record: Record) -> list[int]:
    relays = (plan.REVERSING[str(number)] for number in range(1, 10))
    return [int(relay.name) for relay in relays if record.wayside.moves(relay.xx, True)]


@claims.about(
    reading.TRACK_RELAY, "A track relay closes its contacts when fed, and its back points when not."
)
def contacts_and_back_points(run: Runner) -> Finding:
    record = plate(run, "leaving-the-siding")
    times = (0, record.spec.duration)
    contact, back = (
        [_closed(record, name, time) for time in times]
        for name in ("6a in 4 east", "6a back in 4 east")
    )
    held, freed = (show(record.wayside.amps(time)["6a"], "mA", 0) for time in times)
    return holds(
        contact == back[::-1] == [False, True],
        f"With {held} in relay 6a only its back point is closed; with {freed}, only its contact.",
    )


@claims.about(reading.REVERSING_RELAY, "Contacts XX close if magnet E lets go before magnet A.")
def reversing_relay_closes(run: Runner) -> Finding:
    wayside, relay = plate(run, "one-train", duration="30 s").wayside, plan.REVERSING["1"]
    closes, drops = first(wayside.moves(relay.xx, True)), first(wayside.moves(relay.a, False))
    return holds(
        closes == drops and not wayside.is_up(relay.e, drops),
        f"With E down, A drops at {show(drops, 's', 2)}, and XX closes at {show(closes, 's', 2)}.",
    )


@claims.about(reading.REVERSING_RELAY, "If the magnets let go in the other order, XX stays open.")
def reversing_relay_stays_open(run: Runner) -> Finding:
    wayside, relay = east_bound(run).wayside, plan.REVERSING["1"]
    later = first(wayside.moves(relay.e, False))
    return holds(
        later > 0 and not wayside.is_up(relay.a, later) and not wayside.moves(relay.xx, True),
        f"Both are down at {show(later, 's', 0)}, A first. XX closes "
        f"{len(wayside.moves(relay.xx, True))} times.",
    )


@claims.about(
    reading.SINGLE_TRACK,
    "Odd reversing relays close for west-bound trains, and even ones for east-bound.",
)
def odd_west_even_east(run: Runner) -> Finding:
    west, east = _xx_closed(plate(run, "one-train")), _xx_closed(east_bound(run))
    return holds(
        (west, east) == ([1, 3, 5, 7, 9], [2, 4, 6, 8]),
        f"A west-bound train closes XX of {west}, and an east-bound one of {east}.",
    )


@claims.about(
    reading.SINGLE_TRACK, "Each magnet of a reversing relay has its wires at the other's end."
)
def reversing_relay_leads_cross(run: Runner) -> Finding:
    return Finding("not-modelled", "Where a lead leaves the case makes no odds to a netlist.")


@claims.about(
    reading.SINGLE_TRACK, "Current flows in the rails of every empty section, from its own battery."
)
def rails_are_always_fed(run: Runner) -> Finding:
    dead = fault("j battery", "dead", "1 s")
    wayside = plate(run, "one-train", event=[dead], duration="2 s").wayside
    least = min(wayside.amps(0)[f"{section} rail"] for section in plan.SECTIONS)
    down = [s for s in plan.SECTIONS if s != "a" and not wayside.is_up(plan.RELAY[s], 2)]
    return holds(
        least > 0.1 and down == ["j"],
        f"The least is {show(least, 'mA', 0)}. With j's battery dead, these drop: {down}.",
    )


@claims.about(reading.SINGLE_TRACK, "A train shorts a section's battery, and so drops its relay.")
def train_shunts_relay(run: Runner) -> Finding:
    record = plate(run, "one-train", duration="2 min")
    times = (0, enters(record, "e") + 1, leaves(record, "e") + 1)
    up = [record.wayside.is_up("unit e", time) for time in times]
    empty, held, _ = (show(record.wayside.amps(time)["unit e"], "mA", 0) for time in times)
    return holds(up == [True, False, True], f"Section e's relay has {empty}, and then {held}.")


@claims.about(
    reading.SINGLE_TRACK,
    "The signal circuits are apart from the track circuits, and work the locks only indirectly.",
)
def signal_circuits_are_distinct(run: Runner) -> Finding:
    wayside = plate(run, "one-train", duration="20 s").wayside
    line, lock = (wayside.traced(part, part, 20) for part in ("M3", "signal 1 home lock"))
    rails = [name for name in line + lock if name.endswith("rail")]
    return holds(
        line and "M3 in locks 1 to home" in lock and not rails and not set(line) & set(lock),
        f"M3's current passes {len(line)} parts, {len(rails)} of them rails. The lock has a "
        "battery of its own, through a contact of M3.",
    )


@claims.about(reading.SINGLE_TRACK, "The relays M are there to save current in working the locks.")
def m_relays_save_current(run: Runner) -> Finding:
    amps = plate(run, "one-train", duration="20 s").wayside.amps(20)
    line, locks = amps["battery C'"], amps["locks 1 battery"]
    return holds(
        0 < line < locks,
        f"The line carries {show(line, 'mA', 0)}, where the locks take {show(locks, 'mA', 0)}. "
        "The coils' resistances are assumed.",
    )


@claims.about(
    reading.SINGLE_TRACK,
    "A switch's breaker closes points 1 to 5 for the main line, and 6 to 8 for the siding.",
)
def switch_breaker_points(run: Runner) -> Finding:
    record = plate(run, "leaving-the-siding", duration="40 s")
    main, side = ([n for n in range(1, 9) if _closed(record, f"B'' {n}", t)] for t in (0, 40))
    return holds(
        (main, side) == ([1, 2, 3, 4, 5], [6, 7, 8]),
        f"Breaker B'' has {main} closed, and once it is thrown {side}.",
    )


@claims.about(
    reading.UNSET_RELAY, "Unsetting opens 3-4 and 7-1, and closes 6-2 and 4-5; and they stay so."
)
def unset_relay_contacts(run: Runner) -> Finding:
    record = plate(run, "one-train", duration="100 s")
    pairs = ("3-4", "7-1", "6-2", "4-5")
    was, now = ([p for p in pairs if _closed(record, f"{p} of 11", t)] for t in (0, 100))
    current = sum(abs(record.wayside.amps(100)[magnet]) for magnet in ("11A", "11B"))
    return holds(
        (was, now) == (["3-4", "7-1"], ["6-2", "4-5"]) and current < 1e-6,
        f"Closed: {was}, and long after {now}, with {show(current, 'mA', 0)} in the magnets.",
    )


@claims.about(reading.UNSET_RELAY, "In practice weights move the armatures, in place of springs.")
def unset_relay_is_weighted(run: Runner) -> Finding:
    return Finding("not-modelled", "An armature takes a set time to go back, whatever draws it.")

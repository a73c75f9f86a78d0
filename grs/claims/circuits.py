"""Claims about the wiring. A traced path is checked by cutting each of its parts in turn."""

from grs import source
from grs.names import ENERGISED, LEVER, RESET
from grs.onboard.circuit import locomotive_netlist
from railway import Claims, Finding, Runner, holds, holds_if, show
from railway.circuits.netlist import Condition
from railway.circuits.steady import steady_currents
from railway.evidence import applied, details, story, when

claims = Claims("grs", source.cite)
MISSED, PROPER = "grs/missed-acknowledgment", "grs/proper-acknowledgment"
FEED = "wire B32, 3, wire P3, 6, wire P2"


def _traced(run: Runner, coil: str, path: str, up: tuple[str, ...] = ENERGISED) -> Finding:
    netlist = locomotive_netlist(run(MISSED, duration="1 s").spec.settings)
    parts = path.split(", ")

    def amps(*cut: str) -> float:
        faults = frozenset((part, "open") for part in cut)
        return steady_currents(netlist, Condition(frozenset(up), faults))[coil]

    whole = amps()
    needless = [part for part in parts if abs(amps(part)) > 0.01 * whole]
    return holds(
        whole > 0.01 and not needless,
        f"{coil} carries {show(whole, 'mA', 0)}. Opening any one of {len(parts) - len(needless)} "
        f"of the {len(parts)} parts traced stops it.",
    )


@claims.about(source.CIRCUITS, "The primary coil is fed through contacts 3 and 6, R3 and lamp LL.")
def primary_circuit(run: Runner) -> Finding:
    return _traced(run, "primary", f"{FEED}, wire P1, LL, wire P, primary, wire C")


@claims.about(
    source.CIRCUITS, "R1 lives on the voltage across R3, through contact 1 and the secondary."
)
def r1_circuit(run: Runner) -> Finding:
    return _traced(run, "R1", "wire P2, 1, wire S1, secondary, wire S, R1, wire P1")


@claims.about(source.CIRCUITS, "R2 is fed through contacts 3 and 6, straight from wire P2.")
def r2_circuit_as_printed(run: Runner) -> Finding:
    record = run("grs/as-printed-wiring")
    return holds(
        applied(record),
        f"The trace leaves out contact 2 of R1. Wired so: {', '.join(details(record, 'relay'))}, "
        f"{story(record)}, {record.outcome}. The slip is the article's, and we include contact 2.",
    )


@claims.about(source.CIRCUITS, "The valve is fed through contacts 3, 6, 8 and Z.")
def valve_circuit(run: Runner) -> Finding:
    return _traced(run, "EPV", f"{FEED}, 8, wire P3A, Z, wire P4A, EPV, wire C")


def _welded(run: Runner, contact: str) -> list[str]:
    event = {"when": "0 s", "train": "400", "do": "fault", "part": contact, "fault": "welded"}
    return details(run(MISSED, event=[event], duration="25 s"), "relay")


@claims.about(source.CIRCUITS, "Contact 2 of R1 cuts off R2, and contact 3 of R2 cuts off R3.")
def contacts_2_and_3(run: Runner) -> Finding:
    two, three = _welded(run, "2"), _welded(run, "3")
    return holds(
        (two, three) == (["R1 drops"], ["R1 drops", "R2 drops"]),
        f"With 2 welded: {', '.join(two)}. With 3 welded: {', '.join(three)}.",
    )


@claims.about(source.CIRCUITS, "It is the opening of contact 6 of R3 that cuts off the valve.")
def contact_6_cuts_valve(run: Runner) -> Finding:
    moves = _welded(run, "6")
    if "EPV drops" not in moves:
        return holds(True, f"With 6 welded: {', '.join(moves)}.")
    return holds_if(
        "EPV drops" in details(run(MISSED), "relay"),
        f"Only in that 6 keeps it off. Contact 3 is in series and opens first, so with 6 welded: "
        f"{', '.join(moves)}.",
    )


@claims.about(source.CIRCUITS, "Reset contact 9 feeds R3, through LL and the primary coil.")
def reset_feeds_r3(run: Runner) -> Finding:
    return _traced(
        run, "R3", "wire B32, 9, wire P2, R3, wire P1, LL, wire P, primary, wire C", (RESET,)
    )


@claims.about(source.CIRCUITS, "Reset contact 10 puts R1 straight across R3.")
def reset_feeds_r1(run: Runner) -> Finding:
    return _traced(run, "R1", "wire P2, 10, wire S, R1, wire P1", (RESET,))


@claims.about(
    source.CIRCUITS, "R1 then lifts R2; the reset returns, and contact 8 feeds the valve."
)
def reset_sequence(run: Runner) -> Finding:
    record = run("grs/reset")
    steps = [
        ("relay", "R1 picks up"),
        ("relay", "R2 picks up"),
        ("lever", "reset returned"),
        ("relay", "EPV picks up"),
    ]
    times = [when(record, *step) - when(record, "lever", "reset moved") for step in steps]
    return holds(
        0 < times[0] < times[1] < times[2] < times[3],
        ", ".join(f"{d} at {t:.2f} s" for (_, d), t in zip(steps, times, strict=True)) + ".",
    )


@claims.about(
    source.CIRCUITS, "With X closed and contact 3 open, R3 is held through the whistle valve."
)
def whistle_holds_r3(run: Runner) -> Finding:
    path = "wire B32, WV, wire P4, X, wire P3, 6, wire P2, R3, wire P1, LL, wire P, primary, wire C"
    return _traced(run, "R3", path, ("R3", "EPV", LEVER))


@claims.about(source.CIRCUITS, "Contact 3, when closed, short-circuits the whistle valve.")
def contact_3_shorts_whistle(run: Runner) -> Finding:
    amps = run(PROPER).traces["400/WV/current"]
    before, most = abs(amps.between(16.5, 19).values).max(), amps.max
    return holds(
        before < 0.01 * most,
        f"With the lever over, WV has {show(before, 'mA', 1)}; with 3 open, {show(most, 'mA', 0)}.",
    )


@claims.about(source.CIRCUITS, "With R2 down, contacts 4, 5 and Y lift R1 again.")
def y_restores_r1(run: Runner) -> Finding:
    path = "wire P2, 4, 5, wire S2, Y, wire S1, secondary, wire S, R1, wire P1"
    return _traced(run, "R1", path, ("R3", "EPV", LEVER))


@claims.about(source.CIRCUITS, "With X and Y closed for over 15 s, Z opens and cuts off the valve.")
def z_cuts_valve(run: Runner) -> Finding:
    lever = {"when": "1 s", "do": "acknowledge", "hold": "17 s"}
    weld = {"when": "0 s", "do": "fault", "part": "Z", "fault": "welded"}
    sound, welded = (run("grs/clear-signal", event=e) for e in ([lever], [lever, weld]))
    return holds(
        applied(sound) and not applied(welded),
        f"Held 17 s: {story(sound)}. With Z welded: {story(welded)}.",
    )


@claims.about(
    source.CIRCUITS, "After a missed inductor, only contacts 9 and 10 restore the circuits."
)
def needs_9_and_10(run: Runner) -> Finding:
    freed = {}
    for contact in ("9", "10"):
        fault = {"when": "0 s", "train": "400", "do": "fault", "part": contact, "fault": "open"}
        reset = {"when": "90 s", "train": "400", "do": "reset"}
        freed[contact] = len(run("grs/reset", event=[fault, reset]).of_kind("release-permitted"))
    late = len(run("grs/late-acknowledgment").of_kind("release-permitted"))
    return holds(
        not late and not any(freed.values()),
        f"Releases permitted by a late lever: {late}; by a reset with 9 open: {freed['9']}; "
        f"with 10 open: {freed['10']}.",
    )

"""A netlist as a SPICE deck, so that an independent program can check our solutions."""

from collections.abc import Mapping, Sequence

from railway.circuits.netlist import Branch, Capacitor, Coil, Condition, Lamp, Netlist, Source

Waveform = Sequence[tuple[float, float]]


def ammeter(netlist: Netlist, name: str) -> str:
    """The deck's zero-volt source whose current is that of the named branch."""
    return f"vm{netlist.index[name]}"


def to_spice(
    netlist: Netlist,
    condition: Condition,
    analysis: str = ".op",
    permeances: Mapping[str, Waveform] | None = None,
    initial: Mapping[str, float] | None = None,
) -> str:
    """The deck for ngspice, with the contacts held as `condition` has them.

    `permeances` gives (s, H) points for each flux path that moves. `initial` gives, by name, the
    current (A) of each coil, the voltage of each capacitor and the heat of each lamp, for `uic`.
    """
    live = list(netlist.conducting(condition))
    wires = dict.fromkeys(end for branch in live for end in (branch.a, branch.b))
    node = {wire: f"w{i}" for i, wire in enumerate(wires)}
    lines = ["trainstop netlist", *(f"* {n} is wire {wire}" for wire, n in node.items())]
    lines += [f"re{node[wire]} {node[wire]} 0 1" for wire in _earths(live)]
    for extra, branch in enumerate(live, start=len(netlist.branches)):
        k = netlist.index.get(branch.name, extra)
        lines += [f"* {branch.name}", f"vm{k} {node[branch.a]} a{k} 0"]
        start = f" ic={initial[branch.name]}" if initial and branch.name in initial else ""
        lines += _elements(netlist, branch, k, node[branch.b], start)
    for j, path in enumerate(netlist.paths):
        points = (permeances or {}).get(path.name, [(0.0, path.permeance)])
        wound = [b.name for b in live if b.name in path.turns]
        mmf = "+".join(f"({path.turns[c]})*i({ammeter(netlist, c)})" for c in wound) or "0"
        linked = sum(path.turns[c] * initial[c] for c in wound) if initial else 0.0
        start = f" ic={1e6 * points[0][1] * linked}" if initial else ""
        # The flux, in µWb, is the current in a 1 µH inductor, whose voltage is then volts per turn.
        lines += [
            f"* flux path: {path.name}",
            f"vp{j} p{j} 0 pwl({' '.join(f'{t:.9g} {1e6 * h:.9g}' for t, h in points)})",
            f"bf{j} 0 f{j} i=v(p{j})*({mmf})",
            f"lf{j} f{j} 0 1e-6{start}",
        ]
    return "\n".join([*lines, analysis, ".end", ""])


def _earths(branches: Sequence[Branch]) -> list[str]:
    """One wire of each separate circuit. SPICE needs an earth, and a single one carries nothing."""
    earth_of: dict[str, str] = {}
    for branch in branches:
        kept, joined = (earth_of.setdefault(end, end) for end in (branch.a, branch.b))
        earth_of = {wire: kept if earth == joined else earth for wire, earth in earth_of.items()}
    return sorted(set(earth_of.values()))


def _elements(netlist: Netlist, branch: Branch, k: int, end: str, start: str) -> list[str]:
    if isinstance(branch, Lamp):
        dark = branch.cold**4
        ohms = f"{branch.ohms}*pow({dark}+{1 - dark}*max(v(h{k}),0),0.25)"
        return [
            f"bl{k} a{k} {end} v=i(vm{k})*{ohms}",
            f"bh{k} 0 h{k} i=i(vm{k})*i(vm{k})*{ohms}/{branch.amps**2 * branch.ohms}",
            f"rh{k} h{k} 0 1",
            f"ch{k} h{k} 0 {branch.lag}{start}",
        ]
    series = f"r{k} a{k} b{k} {branch.ohms}"
    if isinstance(branch, Source):
        return [series, f"v{k} {end} b{k} dc {branch.volts} ac {branch.volts} {branch.degrees}"]
    if isinstance(branch, Capacitor):
        return [series, f"c{k} b{k} {end} {branch.farads}{start}"]
    if isinstance(branch, Coil):
        turns = [(j, path.turns.get(branch.name)) for j, path in enumerate(netlist.paths)]
        induced = "+".join(f"({n})*v(f{j})" for j, n in turns if n) or "0"
        return [series, f"l{k} b{k} c{k} {branch.henries}{start}", f"be{k} c{k} {end} v={induced}"]
    return [f"r{k} a{k} {end} {branch.ohms}"]

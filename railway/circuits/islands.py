"""The separate circuits in a netlist, each of which can be solved alone."""

from collections.abc import Sequence

from railway.circuits.netlist import Branch


def islands(branches: Sequence[Branch]) -> list[list[Branch]]:
    """The sets of branches that wires join, whether or not their contacts are closed."""
    joined: dict[str, str] = {}

    def root(wire: str) -> str:
        while (onward := joined.setdefault(wire, wire)) != wire:
            wire = onward
        return wire

    for branch in branches:
        joined[root(branch.b)] = root(branch.a)
    found: dict[str, list[Branch]] = {}
    for branch in branches:
        found.setdefault(root(branch.a), []).append(branch)
    return list(found.values())

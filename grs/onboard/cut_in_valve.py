"""The cut-in valve and its cylinder lock ("Conductor's Responsibility")."""

from dataclasses import dataclass, replace


@dataclass(frozen=True)
class CutInValve:
    """The key turns the cylinder, and the cylinder turns the valve.

    As in any cylinder lock, the pins can lift to let the key pass at only one angle: here, that
    of the "train stop" position, in which the valve feeds air to the EPV.
    """

    cut_in: bool = True
    key_in: bool = False

    def turned(self, cut_in: bool) -> "CutInValve":
        """Turning it takes the key, so the conductor must first give that up."""
        return self if cut_in == self.cut_in else CutInValve(cut_in, key_in=True)

    def key_pulled(self) -> "CutInValve":
        return replace(self, key_in=False) if self.cut_in else self

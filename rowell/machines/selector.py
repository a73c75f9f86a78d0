"""The selector (Plates 6 and 10): three power bars, four signal bars and the instrument shoe.

Each bar's place is counted in halves of its stroke: a signal bar's toward clear, the shoe's upward.
"""

from typing import NamedTuple

from rowell.machines import Faults

DIRECTIONS = ("west", "east")
SIGNALS = ("west home", "west distant", "east home", "east distant")
SHOE_DOGS = ("west shoe", "east shoe")
PLATE_CLEARS = {"west": 0, "east": 2}  # where the dog plates leave one direction's dogs free
PARTS = {
    **{f"{dogs} dogs": "broken" for dogs in (*SIGNALS, *SHOE_DOGS)},
    **{f"{way} dog plate": "broken" for way in DIRECTIONS},
    **{f"{signal} rod": "broken" for signal in SIGNALS},
    **{f"{signal} board": "stuck" for signal in SIGNALS},
}


class SelectorState(NamedTuple):
    """`engaged` names the spring dogs that are in their notches."""

    engaged: frozenset[str] = frozenset()
    bars: tuple[int, ...] = (0, 0, 0, 0)
    shoe: int = 0

    def bar(self, signal: str) -> int:
        return self.bars[SIGNALS.index(signal)]

    def board(self, signal: str, faults: Faults) -> int:
        """A board whose rod has parted goes to danger by its own weight."""
        return 0 if f"{signal} rod" in faults else self.bar(signal)

    def moved(self, home: int, distant: int, plates: int, faults: Faults) -> "SelectorState":
        """Where everything goes when the three shafts' cranks come to these lifts."""
        # The west home bar rises while the east one falls. The distants share a bar.
        power = dict(zip(SIGNALS, (home, distant) * 2, strict=True))
        power |= {"west shoe": home, "east shoe": 2 - home}
        free = {dogs for dogs in power if _can_spring(dogs, plates, faults)}
        held = self.engaged & free
        place = {
            signal: power[signal] if signal in held else was * _frozen(signal, faults)
            for signal, was in zip(SIGNALS, self.bars, strict=True)
        }
        shoe = next((power[dogs] for dogs in SHOE_DOGS if dogs in held), self.shoe)
        place |= dict.fromkeys(SHOE_DOGS, shoe)
        caught = frozenset(dogs for dogs in free if place[dogs] == power[dogs])
        return SelectorState(caught, tuple(place[signal] for signal in SIGNALS), shoe)

    def jammed(self, unit: str, faults: Faults) -> tuple[str, ...]:
        """The dogs that tie a unit to something that cannot go with it."""
        torn = unit == "home" and self.engaged.issuperset(SHOE_DOGS)
        signals = (f"{way} {unit}" for way in DIRECTIONS)
        return (
            *SHOE_DOGS * torn,
            *(s for s in signals if s in self.engaged and _frozen(s, faults)),
        )


def on_lip(way: str, plates: int, faults: Faults) -> bool:
    """Whether one direction's dogs are held out by their plate."""
    return plates != PLATE_CLEARS[way] and f"{way} dog plate" not in faults


def _can_spring(dogs: str, plates: int, faults: Faults) -> bool:
    return not on_lip(dogs.split()[0], plates, faults) and f"{dogs} dogs" not in faults


def _frozen(signal: str, faults: Faults) -> bool:
    return f"{signal} board" in faults and f"{signal} rod" not in faults

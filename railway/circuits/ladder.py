"""Circuits written as parts in series and in parallel. One such text gives netlist and drawing."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import count
from typing import NamedTuple

from railway.circuits.netlist import Branch, Netlist, Relay, Source


class Part(NamedTuple):
    """A branch whose wires are yet to be named, drawn at `column` if there is room."""

    branch: Branch
    label: str
    column: float | None = None
    stated: bool = False


class Post(NamedTuple):
    """A binding post, which gives its name to the wire at this point."""

    relay: str
    number: str


class Either(NamedTuple):
    """Paths in parallel."""

    paths: tuple["Path", ...]


class Turn(NamedTuple):
    """The wire doubles back. It changes nothing but the drawing."""


Item = Part | Post | Either | Turn
Path = tuple[Item, ...]


class Loop(NamedTuple):
    """One battery's circuits. `path` sets out from `column` toward `heading`, and comes round."""

    name: str
    title: str
    column: float
    heading: int
    path: Path


def either(*paths: Path) -> Either:
    """Paths in parallel."""
    return Either(paths)


def parts(path: Path) -> Iterator[Part]:
    """Each part of a path, those in parallel too."""
    for item in path:
        if isinstance(item, Part):
            yield item
        elif isinstance(item, Either):
            for each in item.paths:
                yield from parts(each)


def wired(loop: Loop) -> list[Branch]:
    """The loop's branches. A wire has the name of its post, or else a number in the loop."""
    numbers = count(1)

    def named(between: Path) -> str:
        posts = (f"{p.relay}:{p.number}" for p in between if isinstance(p, Post))
        return next(posts, None) or f"{loop.name}/{next(numbers)}"

    def join(path: Path, start: str, end: str) -> Iterator[Branch]:
        live = [i for i, item in enumerate(path) if isinstance(item, Part | Either)]
        for i, following in zip(live, [*live[1:], None], strict=True):
            item, stop = path[i], end if following is None else named(path[i:following])
            if isinstance(item, Part):
                yield replace(item.branch, a=start, b=stop)
            elif isinstance(item, Either):
                for each in item.paths:
                    yield from join(each, start, stop)
            start = stop

    first = named(loop.path[:1])
    return list(join(loop.path, first, first))


Rung = Sequence["Branch | Sequence[Rung]"]


class Ladder:
    """A `source`, and `rungs` across it. It gives both a netlist and a drawing.

    A rung lists its branches in series. A list of rungs within one stands for paths in parallel.
    """

    def __init__(self, source: Source, *rungs: Rung) -> None:
        path = (Part(source, source.name), either(*map(_path, rungs)), Turn())
        self.loop = Loop(source.name, "", 0.0, 1, path)

    def netlist(self, relays: Iterable[Relay] = (), inferred: Iterable[str] = ()) -> Netlist:
        """The circuit, with the `relays` that its coils work. No source gives those `inferred`."""
        return Netlist(tuple(wired(self.loop)), tuple(relays), inferred=frozenset(inferred))


def _path(rung: Rung) -> Path:
    return tuple(
        Part(item, item.name) if isinstance(item, Branch) else either(*map(_path, item))
        for item in rung
    )

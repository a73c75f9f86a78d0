"""A long history, kept so that it costs little."""

from collections.abc import Iterator, Sequence
from typing import TypeVar, overload

T = TypeVar("T")


class Timeline(Sequence[tuple[float, T]]):
    """A sequence of (time, value), in seconds, kept as the two lists `times` and `values`.

    A day has some hundred thousand entries, whose values are shared. A tuple for each would be
    most of a run's memory, and would set the garbage collector off again and again.
    """

    __slots__ = ("times", "values")

    def __init__(self, *entries: tuple[float, T]) -> None:
        self.times: list[float] = [time for time, _ in entries]
        self.values: list[T] = [value for _, value in entries]

    def add(self, time: float, value: T) -> None:
        self.times.append(time)
        self.values.append(value)

    def __len__(self) -> int:
        return len(self.times)

    def __iter__(self) -> Iterator[tuple[float, T]]:
        return zip(self.times, self.values, strict=True)

    @overload
    def __getitem__(self, index: int) -> tuple[float, T]: ...

    @overload
    def __getitem__(self, index: slice) -> list[tuple[float, T]]: ...

    def __getitem__(self, index: int | slice) -> tuple[float, T] | list[tuple[float, T]]:
        if isinstance(index, slice):
            return list(zip(self.times[index], self.values[index], strict=True))
        return self.times[index], self.values[index]

"""The present value of any trace, while the clock runs on."""

from collections.abc import Callable
from functools import partial
from operator import is_

from railway.core.trace import Named, Trace
from railway.core.traces import Provider
from railway.simulation.simulation import Simulation


class Readings:
    """A trace that reads its part's own history is kept. Any other is made afresh each time."""

    def __init__(self, simulation: Simulation) -> None:
        self._simulation, self._clock = simulation, simulation.clock
        self._owners = simulation.providers()
        self._readers: dict[str, Callable[[float], float]] = {}
        self._fresh: dict[Provider, tuple[dict[str, Trace], Named]] = {}
        for each in simulation.trains.values():  # its parts begin new histories as it appears
            each.train.on_start.append(self._readers.clear)

    def read(self, name: str) -> float:
        """In the trace's own unit."""
        reader = self._readers.get(name) if isinstance(name, str) else None
        return (reader or self._learn(name))(self._clock.now)

    def forget(self) -> None:
        """The clock has run on, or something has been done."""
        self._fresh.clear()

    def _read_afresh(self, provider: Provider, name: str, now: float) -> float:
        """Those that are read together are made together."""
        if provider not in self._fresh:
            self._fresh[provider] = {}, iter(provider())
        made, rest = self._fresh[provider]
        while name not in made:
            made.setdefault(*next(rest))
        return made[name]._now(now)

    def _learn(self, name: str) -> Callable[[float], float]:
        provider, own, trace = self._find(name)
        kept, again = trace._present.histories, _made(provider, own)._present.histories
        # A history that is the same object both times is the part's own, and not a copy of it.
        lasting = kept is not None and again is not None and all(map(is_, kept, again))
        self._readers[name] = trace._now if lasting else partial(self._read_afresh, provider, own)
        return self._readers[name]

    def _find(self, name: str) -> tuple[Provider, str, Trace]:
        for owner, providers in self._owners.items():
            if isinstance(name, str) and name.startswith(f"{owner}/"):
                own = name[len(owner) + 1 :]
                for provider in providers:
                    if trace := next((t for each, t in provider() if each == own), None):
                        return provider, own, trace
        raise self._simulation.traces()._refusal(name)


def _made(provider: Provider, name: str) -> Trace:
    return next(trace for each, trace in provider() if each == name)

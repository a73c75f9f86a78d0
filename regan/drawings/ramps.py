"""The ramps beside the track, and what each offers as time goes on."""

from functools import cache, cached_property
from itertools import pairwise
from xml.etree.ElementTree import Element

from railway.core.events import at
from railway.drawing import track
from railway.drawing.scene import WIDTH, Scene
from railway.drawing.svg import box, group, line, text
from regan import head
from regan.ramps import Site, polarity
from regan.wayside import Upset

STATES = ("none", "dead", "positive", "negative", "iced")
WORDS = ("none touched", "dead", "positive (+)", "negative (−)", "iced")
_STYLES = ("", "iron", "hot", "charged", "blank")


class Ramps:
    """Those that the train comes near."""

    def __init__(self, scene: Scene) -> None:
        self._scene, self._s = scene, scene.record.spec.settings
        sites = scene.train.onboard.sites
        self.near = [site for site in sites if scene.comes_near(site.start, WIDTH / track.CLOSE)]
        self._offered = cache(head.offered)
        self.history = cache(self._history)
        self.state = cache(lambda site: scene.plate.steps(self.history(site)))

    def _upsets(self, site: Site) -> list[tuple[float, Upset]]:
        upsets = self._scene.record.wayside.upsets
        return [(0.0, Upset()), *((time, upset) for time, each, upset in upsets if each == site)]

    def _history(self, site: Site) -> list[tuple[float, int]]:
        """Each (time, place in STATES)."""
        upsets = self._upsets(site)
        if site.signal is None:
            own = self._s["ramp_battery"] * (site.kind == "clearing ramp")
            volts = [(time, own * upset.poles) for time, upset in upsets]
        else:
            signal = self._scene.record.signals[site.signal]
            supplies = ((t, self._offered(signal.solver, now)) for t, now in signal.conditions)
            volts = [(time, supply[0] if supply else 0.0) for time, supply in supplies]
        iced = next((time for time, upset in upsets if upset.iced), None)
        told = [(t, STATES.index(polarity(v))) for t, v in volts if iced is None or t < iced]
        return told if iced is None else [*told, (iced, STATES.index("iced"))]

    @cached_property
    def under_shoe(self) -> int:
        """The channel of what the shoe bears on."""
        told, passages = [], self._scene.train.onboard.passages
        for (start, site), (end, _) in pairwise([*passages, (float("inf"), None)]):
            history = self.history(site) if site else [(0.0, 0)]
            told += [(start, at(history, start)), *(e for e in history if start < e[0] < end)]
        return self._scene.plate.steps(told)

    def profile(self, site: Site, height: float, below: float | None = None) -> Element:
        """From the side, `height` px high, with its middle at the origin and any words `below`."""
        plate, state = self._scene.plate, self.state(site)
        half, incline = (site.end - site.start) / 2 * track.CLOSE, self._s["ramp_incline"]
        top = half - incline * track.CLOSE
        outline = [(-half, 0.0), (-top, -height), (top, -height), (half, 0.0), (-half, 0.0)]
        words = [f"{site.kind}: {each}" for each in WORDS]
        parts = [plate.when(state, i, line(outline, f"ink {_STYLES[i]}")) for i in range(1, 5)]
        if below is None:
            return group(*parts)
        parts.append(plate.words(state, text(0, below, style="name"), words))
        if moved := [time for time, upset in self._upsets(site) if upset.out_of_line]:
            warning = text(half + 4, below, "out of line", "alarm left")
            parts.append(plate.when(plate.time, moved[0], warning, until=float("inf")))
        return group(*parts)

    def on_the_track(self) -> list[Element]:
        """The ramps and the shoe, for the close-up."""
        scene, onboard = self._scene, self._scene.train.onboard
        parts = [
            track.beside_track(scene, (site.start + site.end) / 2, self.profile(site, 5, 19))
            for site in self.near
        ]
        x = -abs(onboard.offset) * track.CLOSE
        leader = line([(x, -14), (x - 16, -56)], "thin")
        name = text(x - 18, -60, f"{onboard.side} shoe", "small")
        return [*parts, box(x - 4, -15, 8, 11, "ink livery"), leader, name]

"""How an engineman works the lamp stop. He has his view from the cab, and his two buttons."""

from lampstop.onboard import LampOnboard
from railway import CabView, Crew, Crossing, ScheduledAction, Timer

BUTTONS = {"acknowledge": "button", "reset": "reset"}
PUSH = 5.0  # s, where a scenario gives no `hold`


class LampCrew(Crew):
    """The rule: hold the button through the shade of every signal that is not clear."""

    def __init__(self, view: CabView, onboard: LampOnboard) -> None:
        super().__init__(view, onboard)
        self._circuit, self._edges = onboard.circuit, onboard.edges
        self._hands = {lever: Timer(self.train.clock) for lever in BUTTONS}

    def obey(self, action: ScheduledAction) -> None:
        self._push(action.do, action.hold or PUSH)

    def _push(self, lever: str, hold: float) -> None:
        if lever == "reset" and self.train.speed:
            self.train.note("lever", "out of reach", "The reset can be reached only at a stand.")
            return
        self.train.note("lever", f"{BUTTONS[lever]} pushed", f"He pushes the {BUTTONS[lever]}.")
        self._circuit.set(BUTTONS[lever], True)
        self._hands[lever].after(hold, lambda: self.let_go(lever))

    def let_go(self, lever: str) -> None:
        self._hands[lever].cancel()
        self._circuit.set(BUTTONS[lever], False)

    def recover(self) -> None:
        self._push("reset", PUSH)

    def follow_rules(self) -> None:
        motion, lead = self.train.motion, self.train.settings["button_lead"]
        Crossing(motion, self._edges[::2], lead, self._nears)
        Crossing(motion, self._edges[1::2], 0.0, lambda *_: self.let_go("acknowledge"))

    def _nears(self, signal: int, sense: int) -> None:
        if sense > 0 and self.view.aspect(signal) != "clear":
            self._push("acknowledge", float("inf"))

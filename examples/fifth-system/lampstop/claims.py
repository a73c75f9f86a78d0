"""What the lamp stop is meant to do. A real system's claims would paraphrase its source."""

from railway import Claims, Finding, Runner, holds, show

CLAIMS = Claims("lampstop", lambda section: f"Invented: {section}")


@CLAIMS.about("the stop", "A dark shade stops a train whose engineman is asleep.")
def stops_a_sleeper(run: Runner) -> Finding:
    record = run("lampstop/asleep")
    speed = record.traces["express/train/speed"].si.last
    stopped = record.outcome == "safe" and speed == 0
    return holds(stopped, f"It ends at {show(speed, 'mph', 0)}: {record.outcome}.")


@CLAIMS.about("the button", "With the button held, the stick relay stays up in a dark shade.")
def button_holds_the_stick(run: Runner) -> Finding:
    traces = run("lampstop/alert").trains["express"].traces
    dark, drops = traces["cell/light"].when("dark"), traces["stick/position"].when("down")
    return holds(dark and not drops, f"Dark shades: {len(dark)}. Drops: {len(drops)}.")

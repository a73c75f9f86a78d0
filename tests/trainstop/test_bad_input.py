"""Each refusal names the file, the place and the mend."""

import math

import pytest

import trainstop
from kit import ROOT, command, event, table, train
from trainstop import InputError, Scenario

GOOD = (ROOT / "grs/scenarios/reset.toml").read_text()


def grs(**equipment):
    return table(system="grs", equipment=equipment, signals=["2 mi"])


REFUSALS = [
    (table(lenght="3 mi"), r"line: unknown key 'lenght'. The nearest is 'length'"),
    (table() | {"durration": "1 s"}, r"unknown key 'durration'. The nearest is 'duration'"),
    (table(train(sped="1 mph")), r"train 1: unknown key 'sped'. The nearest is 'speed'"),
    (grs(air_gapp="1 in"), r"equipment: unknown key 'air_gapp'. The nearest is 'air_gap'"),
    (table(equipment={"air_gap": "1 in"}), r"equipment: unknown key 'air_gap'"),
    (
        table(train(speed="60 ft")),
        r"train 1: speed: '60 ft' has the wrong dimension. Write a speed",
    ),
    (table(train(speed=60)), r"speed: 60 has no unit"),
    (table(train(speed="nan mph")), r"speed: 'nan mph' is not a finite number"),
    (table(train(speed=math.nan)), r"speed: nan is not a finite number"),
    (table(train(speed="1e999 mph")), r"not a finite number"),
    (table(train(speed="-5 mph")), r"speed: '-5 mph' is out of range"),
    (table(train(speed="9**9**9 mph")), r"not a number followed by a unit"),
    (table(train(at="1,5 km")), r"decimal comma"),
    (table(train(at="1,500 km")), r"comma that may mark decimals or thousands"),
    (grs(air_gap="0 in"), r"equipment: air_gap: 0 in is out of range"),
    (grs(air_gap="3 V"), r"air_gap: '3 V' has the wrong dimension"),
    (grs(wiring="as printed"), r"The nearest is 'as-printed'"),
    (grs(R1_drop_away="50 mA"), r"R1 must drop away at less current"),
    (grs(TE_pick_up="5 mA"), r"TE would never pick up"),
    (grs(territory=["1 mi"]), r"territory: give its start and end"),
    (grs(test_inductors=["30 mi"]), r"test_inductors: .* is off the line"),
    (grs(test_inductors=["10480 ft"]), r"two inductors overlap"),
    (table(signals=["2 mi", "21 mi"]), r"line: signals 2: 21 mi is off the line"),
    (table(signals=["-1 ft"]), r"signals 1: .* is off the line"),
    (table(signals=["2 mi", "10560 ft"]), r"two stand at 2 mi"),
    (table(signals="2 mi"), r"line: signals: must be a list"),
    (table(train(at="25 mi")), r"train 1 \('a'\): at: 25 mi is off the line"),
    (table(train("up"), train("down", at="1.1 mi")), r"'up' and 'down' overlap by 514 ft"),
    (table(train(), train(at="5 mi")), r"two are named 'a'"),
    (table(train(consist="freight-1951")), r"The nearest is 'freight-1950'"),
    (table(train(consist={"cars": 3})), r"say which consist the table changes"),
    (table(train(consist={"base": "freight-1950", "cars": 2.5})), r"cars: 2.5 is not a whole"),
    (table(train(man="sleepy")), r"engineman: unknown engineman 'sleepy'"),
    (table() | {"format": 2, "novelty": 1}, r"format: 2 is later than this release.*Upgrade"),
    (table() | {"format": "1"}, r"Write format = 1"),
    (table() | {"train": []}, r"Add a \[\[train\]\]"),
    (table() | {"line": "long"}, r"line: must be a table"),
    (table(system="gsr"), r"system: unknown system 'gsr'. The nearest is 'grs'"),
    (table(events=[event("1 s", "acknowledge")]), r"event 1: do: unknown action"),
    (table(events=[event("1 s", "service", "z")]), r"event 1: unknown train 'z'"),
    (table(events=[event("1 s", "service", hold="1 s")]), r"takes no `hold`"),
    (table(events=[event("1 s", "break-rail")]), r"needs `where`"),
    (table(events=[event("-1 s", "service")]), r"when: give a time"),
    (table(events=[event("3 mph", "service")]), r"Write a time.* or a length"),
    (grs() | {"event": [event("1 s", "fault", part="R4", fault="open")]}, r"unknown part 'R4'"),
    (grs() | {"event": [event("1 s", "fault", part="R1", fault="burst")]}, r"unknown fault"),
    (grs() | {"event": [event("1 s", "fault", part="cable", fault="open")]}, r"Add `where`"),
    (table(length="5001 mi"), r"length: .*The limit is 5,000 mi"),
    (table(duration="31 day"), r"duration: .*The limit is 30 day"),
    (table(duration="0 s"), r"duration: .*more than 0 s"),
    (table(*[train()] * 2001), r"train: there are more than the limit of 2,000"),
    (table(signals=["1 mi"] * 10001), r"signals: there are more than the limit of 10,000"),
]


@pytest.mark.parametrize(("written", "message"), REFUSALS, ids=[m[:40] for _, m in REFUSALS])
def test_refusal(written, message):
    with pytest.raises(InputError, match=f"^mine: .*{message}"):
        trainstop.run(Scenario(written, "mine"))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (GOOD.replace("speed_limit", "speed_limt").encode(), "The nearest is 'speed_limit'"),
        (GOOD.replace('"7 mi"', "7 mi").encode(), "line 7"),
        (GOOD.replace('"7 mi"', "“7 mi”").encode(), "straight quotes"),
        (b"", "format: is missing"),
        (b"\x89PNG\r\n\x1a\n\0\0", "not a text file"),
        (b"a = " + b"[" * 100_000, "nested too deeply"),
        (b"#" * 1_000_001, "over the limit of 1,000,000 bytes"),
    ],
    ids=range(7),
)
def test_the_command_exits_2_with_one_message(tmp_path, content, message):
    path = tmp_path / "bad.toml"
    path.write_bytes(content)
    done = command("run", path, "--json")
    assert (done.returncode, done.stdout) == (2, "")
    (line,) = done.stderr.splitlines()
    assert str(path) in line
    assert message in line


def test_a_missing_file_suggests_a_bundled_name():
    with pytest.raises(InputError, match="The nearest is 'grs/missed-acknowledgment'"):
        trainstop.run("grs/missed-acknowledgement")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_a_file_reads_however_notepad_saved_it(tmp_path, encoding):
    path = tmp_path / "saved.toml"
    path.write_bytes(GOOD.replace("\n", "\r\n").replace('freight"', 'fret é"', 1).encode(encoding))
    found, clean = trainstop.run(path).result(), trainstop.run("grs/reset").result()
    assert found["events"] == clean["events"]
    assert "fret é" in found["trains"]


def test_a_line_with_no_signals_is_valid():
    assert trainstop.run(Scenario(table(system="grs"))).outcome == "safe"


def test_changes_leave_the_original_alone():
    scenario = trainstop.load("grs/reset")
    before = trainstop.run(scenario).result()
    assert len(trainstop.run(scenario, train={"freight": None}).result()["trains"]) == 1
    assert trainstop.run(scenario).result() == before


def test_a_consist_can_be_changed_for_the_whole_scenario():
    short = table(length="2 mi", equipment={"streamliner-1950": {"cars": 1}})
    assert trainstop.run(Scenario(short)).result()["trains"]["a"]["position_ft"] == 10560 + 140 + 82

"""What a run writes, and the stored files that every later release must open."""

import json
from xml.etree import ElementTree

import pytest

import trainstop
from kit import ROOT, command, details
from trainstop import InputError, registry

RELEASED = ROOT / "tests/released"


@pytest.fixture(scope="module")
def missed():
    return trainstop.run("grs/missed-acknowledgment")


@pytest.mark.parametrize("name", ["profile-1.csv", "profile-1.xlsx"])
def test_a_released_profile_opens(name):
    profile = trainstop.read_profile(RELEASED / name)
    assert (profile.length_ft, profile.rise_ft) == pytest.approx((3.5 * 5280, 66))


def test_a_released_scenario_runs():
    done = trainstop.run(RELEASED / "scenario-1.toml")
    assert details(done, "signal-passed")[0] == "caution"
    assert details(done, "acknowledged") == ["whistle"]


@pytest.mark.filterwarnings("ignore:.*runs the scenario differently")
def test_a_released_run_opens_whole():
    stored = json.loads((RELEASED / "run-1.json").read_text())
    opened = trainstop.open_run(RELEASED / "run-1.json")
    assert opened.result() == {k: v for k, v in stored.items() if k not in ("name", "scenario")}
    assert "The whistle blows" in opened.replay().film


def test_a_saved_run_carries_its_profile_and_plays_the_same(tmp_path):
    done = trainstop.run(RELEASED / "scenario-1.toml")
    done.save(tmp_path / "a.json")
    opened = trainstop.open_run(tmp_path / "a.json")
    assert opened.events.equals(done.events)
    assert (
        json.loads(opened.replay().film)["captions"] == json.loads(done.replay().film)["captions"]
    )
    assert command("run", tmp_path / "a.json", "--html", tmp_path / "a.html").returncode == 0


def test_a_run_that_has_since_changed_says_so(tmp_path, missed):
    missed.save(path := tmp_path / "a.json")
    path.write_text(path.read_text().replace('"90 mph"', '"80 mph"'))
    with pytest.warns(UserWarning, match="runs the scenario differently"):
        assert trainstop.open_run(path).result() == missed.result()


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda text: text[:200], "is not valid JSON"),
        (lambda text: "[]", "is not a saved run"),
        (lambda text: text.replace('"format": 1', '"format": 2', 1), "later than this release"),
        (lambda text: text.replace('"scenario"', '"other"'), "Save the run with --save"),
        (lambda text: text.replace('"events": [', '"events": [1,'), "not a list of events"),
    ],
)
def test_a_damaged_run_is_refused(tmp_path, missed, damage, message):
    missed.save(path := tmp_path / "a.json")
    path.write_text(damage(path.read_text()))
    with pytest.raises(InputError, match=message):
        trainstop.open_run(path)


def test_any_frame_saves(tmp_path, missed):
    missed.save(tmp_path / "a.svg", time="90 s")
    assert "0 mph" in [each.text for each in ElementTree.parse(tmp_path / "a.svg").iter()]
    missed.save(tmp_path / "a.png", view="wayside")
    assert (tmp_path / "a.png").read_bytes().startswith(b"\x89PNG")
    with pytest.raises(InputError, match="from 0 s to 100 s"):
        missed.save(tmp_path / "a.svg", time="101 s")
    with pytest.raises(InputError, match=r"must end in \.json or"):
        missed.save(tmp_path / "a.gif")


def test_an_interrupted_export_leaves_the_earlier_file(tmp_path, missed, monkeypatch):
    def interrupt(_):
        raise KeyboardInterrupt

    (tmp_path / "a.html").write_text("earlier")
    monkeypatch.setattr("os.fsync", interrupt)
    with pytest.raises(KeyboardInterrupt):
        missed.save(tmp_path / "a.html")
    assert [each.read_text() for each in tmp_path.iterdir()] == ["earlier"]


@pytest.mark.parametrize("system", registry.systems())
def test_a_page_of_ten_minutes_is_under_2_mb(system):
    done = trainstop.run("grs/alert-engineman", system=system, duration="10 min")
    assert len(done._replay().page().encode()) < 2e6

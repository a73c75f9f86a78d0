"""The plates show what the record holds, and their wiring is the netlist's."""

import json
from itertools import pairwise
from xml.etree import ElementTree

import pytest

import trainstop
from kit import event, one, run, train
from trainstop import registry


def visible_words(element):
    if element.get("display") == "none" or element.tag.endswith("style"):
        return []
    return [element.text] * bool(element.text) + [
        w for child in element for w in visible_words(child)
    ]


def words_at(done, time, **shown):
    return visible_words(ElementTree.fromstring(done._replay(**shown).plate.frame(time)))


@pytest.mark.parametrize("name", registry.bundled())
def test_every_scenario_draws(name):
    """In its usual view, and in one of the others, which take turns."""
    done = trainstop.run(name)
    usual, *others = registry.systems()[done.scenario.system].views()
    for view in (usual, others[list(registry.bundled()).index(name) % len(others)]):
        if view == "wayside" and not done._record.signals:
            continue
        try:
            replay = done._replay(view=view)
        except trainstop.InputError as refusal:  # it is the plate of another wiring plan
            assert "does not apply" in str(refusal)
            continue
        film = json.loads(replay.film())
        assert all(a[0] < b[0] and a[1] < b[1] for a, b in pairwise(film["pace"]))
        assert all(c["times"] == sorted(c["times"]) for c in film["channels"])
        assert any("econstruction" in word for word in words_at(done, 0, view=view))


@pytest.mark.parametrize("kind", ["colour-light", "searchlight", "semaphore"])
def test_the_wayside_plate_follows_the_signal(kind):
    done = trainstop.run("grs/clear-signal", equipment={"signal_type": kind})
    assert {"CLEAR", "coil closed"} <= set(words_at(done, 0, view="wayside"))
    assert {"STOP", "coil open"} <= set(words_at(done, 30, view="wayside"))


def test_the_relays_are_seen_to_drop_one_by_one():
    done = trainstop.run("grs/missed-acknowledgment")
    times = [0] + [e.time for e in done._record.of_kind("relay")]
    assert [words_at(done, time).count("up") for time in times] == [5, 4, 3, 2, 1]  # TE stays
    assert {"0 mph", "84 psi", "60 psi"} <= set(words_at(done, one(done, "stopped")["time_s"] + 1))


def test_a_transient_gets_seconds_of_film():
    film = json.loads(trainstop.run("grs/missed-acknowledgment")._replay().film())
    reel = dict(film["pace"])
    assert all(reel[b] - reel[a] >= 2.5 for (a, _), (b, _) in pairwise(film["captions"]))


@pytest.mark.parametrize("system", registry.systems())
def test_awkward_trains_still_draw(system):
    trains = (train(), train("late", depart="1 day"), train("up", at="19 mi", toward="start"))
    broken = event("1 s", "fault", part="brake pipe", fault="burst")
    done = run(*trains, system=system, signals=["2 mi"], events=[broken])
    for each in trains:
        assert done._replay(each["name"]).png().startswith(b"\x89PNG")
        assert len(done.plot(each["name"]).axes) == 3


def test_a_widget_has_a_still_and_a_fixed_repr():
    bundle = trainstop.run("grs/clear-signal").replay()._repr_mimebundle_()
    assert bundle["text/plain"] == '<Player: The "400" passes a green signal, and nothing happens>'
    assert bundle["image/png"].startswith("iVBOR")


def test_a_control_that_breaks_the_scenario_says_why():
    panel = trainstop.what_if(
        "grs/clear-signal", trainstop.Slider("At", "train.400.at", 1, 0, 9, "mi")
    )
    panel._controls[0][1].value = 9
    assert "9 mi is off the line" in panel._says.value

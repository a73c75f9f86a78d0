"""An engineman knows what he can see, and beyond that only what an option grants."""

import pytest

import trainstop
from kit import events, run, table, train
from railway import Crew, Signal, Wayside
from railway.simulation.simulation import Simulation
from railway.track.traffic import Traffic
from trainstop import registry

AHEAD = train("b", "freight-1950", "5.6 mi", "0 mph")
TAIL_FT = 5.6 * 5280 - (150 + 70 * 45)


def view_after(seconds, *trains, **rest):
    simulation = trainstop.Scenario(table(*trains, **rest))._checked.simulation()
    simulation.start()
    simulation.clock.run(seconds)
    return simulation.trains["a"].crew.view


def test_a_signal_shows_nothing_until_it_is_in_sight():
    """At 88 ft/s from a mile off, it is within 2,000 ft after 37.3 s."""
    far, near = (view_after(t, train(), AHEAD, signals=["2 mi", "4 mi"]) for t in (37, 38))
    assert (far.aspect(0), far.prospect(0), near.aspect(0), near.aspect(1)) == (
        None, None, "caution", None,
    )  # fmt: skip
    far.foresee(signals=True)
    assert (far.aspect(0), far.aspect(1), far.aspect(2)) == ("caution", "stop", None)


def test_a_train_beyond_a_signal_is_known_only_by_foresight():
    view = view_after(1, train(), AHEAD, signals=["2 mi"])
    assert view.train_ahead() is None
    view.foresee(trains=True)
    assert view.train_ahead().position / 0.3048 == pytest.approx(TAIL_FT)


def test_with_no_knowledge_of_the_block_he_brakes_on_sighting_the_train():
    man = train(man="alert")
    assert run(man, AHEAD, speed_limit="90 mph").outcome == "safe"
    blind = run(man, AHEAD, speed_limit="90 mph", equipment={"knows_train_in_block": False})
    first = events(blind, "brake-valve")[0]
    assert (first["detail"], blind.outcome) == ("emergency", "collision")
    assert TAIL_FT - first["position_ft"] == pytest.approx(2000, abs=40)


@pytest.mark.parametrize(("knows", "aspect"), [(True, "stop"), (False, None)])
def test_the_first_signal_is_known_only_as_he_appears(knows, aspect):
    rest = {"signals": ["4 mi"], "equipment": {"knows_first_signal": knows}}
    assert view_after(0, train(), AHEAD, **rest).aspect(0) == aspect
    assert view_after(1, train(), AHEAD, **rest).aspect(0) is None


def held_by(thing):
    """What its attributes hold, directly or in a collection."""
    for value in vars(thing).values():
        yield value
        if isinstance(value, dict | list | tuple | set):
            yield from value
            yield from value.values() if isinstance(value, dict) else ()


@pytest.mark.parametrize("system", registry.systems())
def test_no_crew_holds_any_of_the_line(system):
    scenario = trainstop.Scenario(table(train(man="alert"), system=system, signals=["2 mi"]))
    simulation = scenario._checked.simulation()
    simulation.run()
    equipped = simulation.trains["a"]
    assert isinstance(equipped.crew, Crew)
    for man in (equipped.crew, equipped.engineman, equipped.train):
        assert not [
            x for x in held_by(man) if isinstance(x, Signal | Wayside | Traffic | Simulation)
        ]

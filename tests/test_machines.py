"""What holds for every machine of every system."""

import doctest
import importlib
import inspect
import json
import warnings

import numpy as np
import pytest
import sympy

from railway import Forbidden, InputError, Machine, OverrideWarning

LISTED = {
    "rowell": "PowerMachine Selector QuadrantBars TrackInstrument EngineMachine",
    "regan": "Ramp Shoe IndicationSelector SpeedController Valve",
    "union": "AxleCircuit LoopCircuit Receiver TrainControlRelay Governor ApplicationGroup",
    "grs": "Inductor Receiver TimeElement LocomotiveCircuit",
}
NAMES = [f"{package}.{name}" for package, names in LISTED.items() for name in names.split()]


def kind_of(name):
    package, _, own = name.partition(".")
    return getattr(importlib.import_module(package), own)


def run_example(thing, package):
    """Returns the names that the example in its docstring leaves."""
    module = importlib.import_module(package)
    names = {package: module} | {name: getattr(module, name) for name in module.__all__}
    example = doctest.DocTestParser().get_doctest(inspect.getdoc(thing), names, "", None, 0)
    failed, tried = doctest.DocTestRunner().run(example, clear_globs=False)
    assert tried and not failed
    return example.globs


def worked(name):
    """The machine as its own example leaves it."""
    left = run_example(kind_of(name), name.partition(".")[0]).values()
    return next(each for each in left if isinstance(each, kind_of(name)))


def assert_whole(machine):
    for name, trace in machine.traces.items():
        assert np.isfinite(trace.values).all() and np.isfinite(trace.last), name
    assert machine._replay().svg().startswith("<svg")
    assert type(machine).__name__ in repr(machine)


@pytest.mark.parametrize("package", LISTED)
def test_a_packages_help_leads_to_its_machines_in_one_screen(package):
    module = importlib.import_module(package)
    assert len(module.__doc__.splitlines()) <= 24
    assert all(name in module.__doc__ for name in LISTED[package].split())
    run_example(module, package)


@pytest.mark.parametrize("name", NAMES)
def test_a_new_machine_draws_itself_and_keeps_its_own_time(name):
    machine, other = kind_of(name)(), kind_of(name)()
    assert isinstance(machine, Machine)
    assert_whole(machine)
    assert machine._repr_mimebundle_()["image/png"].startswith("iVBOR")
    assert "econstruction" in machine._replay().svg()
    began = machine.time
    machine.wait("1500 ms")
    machine.wait(0.5)
    assert (machine.time - began, other.time) == pytest.approx((2, began))
    for bad in (-1, "3 ft", None, float("nan")):
        with pytest.raises(InputError, match="time: "):
            machine.wait(bad)


@pytest.mark.parametrize("name", NAMES)
def test_its_example_runs_and_can_be_watched_and_saved(name, tmp_path):
    machine = worked(name)
    machine.wait(0.1)
    assert_whole(machine)
    assert machine.scope().axes
    assert json.loads(machine.replay().film)["captions"]
    for suffix, start in ((".html", b"<!doctype"), (".csv", b"time_s"), (".png", b"\x89PNG")):
        machine.save(tmp_path / f"machine{suffix}")
        assert (tmp_path / f"machine{suffix}").read_bytes().startswith(start)


def verbs(machine):
    """Each of its own methods that needs no argument."""
    for name in sorted(set(dir(machine)) - set(dir(Machine))):
        if name[0] != "_" and inspect.isfunction(getattr(type(machine), name, None)):
            needs = inspect.signature(method := getattr(machine, name)).parameters.values()
            if all(each.default is not each.empty for each in needs):
                yield method


@pytest.mark.parametrize("name", NAMES)
def test_it_can_be_broken_and_still_be_worked(name):
    faults = [(part, how) for part, hows in kind_of(name)().faults.items() for how in hows]
    assert faults
    for part, how in faults[:: len(faults) // 5 + 1]:
        machine = kind_of(name)()
        machine.fault(part, how)
        for verb in verbs(machine):
            try:
                verb()
            except Forbidden as refusal:
                assert refusal.part in str(refusal)
        assert how in machine.traces[f"{part}/fault"].changes[-1][1]
        assert_whole(machine)
    with pytest.raises(InputError, match="unknown part"):
        machine.fault("flux capacitor", "open")


@pytest.mark.parametrize("name", NAMES)
def test_each_formula_takes_names_and_lies_on_the_simulation(name):
    machine = worked(name)
    for formula in machine.formulas:
        law, values = machine._law(formula), machine.formula_values(formula)
        left = machine.formula(formula).subs(values)
        assert left.free_symbols <= {sympy.Symbol(law.variable)}, formula
        simulated = np.asarray(law.y.values, float)
        close = pytest.approx(simulated, abs=0.05 * abs(simulated).max())
        assert law.predicted(law.x.values) == close, formula
        assert len(law.plot().axes[0].lines) == 2


@pytest.mark.parametrize("name", NAMES)
def test_it_lists_its_numbers_and_warns_of_one_that_is_not_its_own(name):
    rows = kind_of(name)().parameters
    assert "assumed" in set(rows.basis)
    first = next(row for row in rows.itertuples() if isinstance(row.value, float))
    with warnings.catch_warnings(action="error"):
        assert "yours" in set(kind_of(name)(**{first.name: first.value}).parameters.basis)
    with pytest.warns(OverrideWarning, match="braking_margin changes nothing"):
        kind_of(name)(braking_margin="10 %")
    with pytest.raises(InputError, match="unknown key"):
        kind_of(name)(colour="red")

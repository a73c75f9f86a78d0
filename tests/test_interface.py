"""The public names, commands and flags. A line of interface.txt may be added to, never changed."""

import importlib
import inspect
import re
from functools import cached_property

import pytest
import typer.main

from kit import ROOT
from trainstop import registry
from trainstop.cli import commands
from trainstop.notebook.cab.widget import Cab

PACKAGES = [
    "railway", "trainstop", "trainstop.stopping", "trainstop.studies", *registry.packages(),
    "rowell.single_track", "rowell.double_track",
]  # fmt: skip


def signature(name, function):
    """Its arguments, with their defaults and without their types."""
    found = inspect.signature(function)
    bare = [
        each.replace(
            annotation=each.empty,
            default=...
            if callable(each.default) and each.default is not each.empty
            else each.default,
        )
        for each in found.parameters.values()
    ]
    return f"{name}{found.replace(parameters=bare, return_annotation=found.empty)}"


# The railway makes these for a system, so their constructors are its own affair.
GIVEN = {"CabView", "Consist", "Record", "RunContext", "ScheduledAction", "Signal", "Train"}


def members(name, kind):
    for key, value in vars(kind).items():
        if not key.startswith("_") and inspect.isfunction(value) and value.__name__ == key:
            yield signature(f"{name}.{key}", value)
        elif not key.startswith("_") and isinstance(value, property | cached_property):
            yield f"{name}.{key}"
        elif not key.startswith("_") and isinstance(value, staticmethod):
            yield signature(f"{name}.{key}", value.__func__)


def interface():
    for package in PACKAGES:
        module = importlib.import_module(package)
        for key in module.__all__:
            name, value = f"{package}.{key}", getattr(module, key)
            yield (
                name if key in ("InputError", "OverrideWarning", *GIVEN) else signature(name, value)
            )
            yield from members(name, value) if inspect.isclass(value) else ()
    yield from members("trainstop.drive()", Cab)
    for name, command in typer.main.get_command(commands.app).commands.items():
        for each in command.params:
            yield from (f"$ trainstop {name} {flag}" for flag in each.opts + each.secondary_opts)
    for name, system in registry.systems().items():
        actions = (*system.levers, *system.train_actions, *system.line_actions)
        yield f"system {name}: {' '.join(actions)}".strip()


def test_the_interface_is_as_pinned():
    assert list(interface()) == (ROOT / "tests/interface.txt").read_text().splitlines()


@pytest.mark.parametrize("package", PACKAGES)
def test_every_public_name_is_in_the_docs(package):
    words = set(re.findall(r"\w+", " ".join(p.read_text() for p in ROOT.glob("docs/*.md"))))
    assert set(importlib.import_module(package).__all__) <= words


@pytest.mark.parametrize("package", PACKAGES)
def test_every_public_name_has_a_docstring(package):
    module = importlib.import_module(package)
    for key in module.__all__:
        value = getattr(module, key)
        listed = members("", value) if inspect.isclass(value) else ()
        own = [name.partition("(")[0] for name in listed]
        for each in (value, *(getattr(value, name[1:]) for name in own)):
            assert each.__doc__, (key, each)

"""The example of a fifth system, really installed, beside plug-ins that are broken."""

import ast
import json
import os
import subprocess
import sys

import pytest

import railway
from kit import ROOT, command

EXAMPLE = ROOT / "examples/fifth-system"
OURS = ["none", "rowell", "regan", "union-two-speed", "union-three-speed", "grs"]
BROKEN = {
    "absent": "no_such_module:SYSTEM",
    "number": "math:pi",
    "quitter": "quitter:SYSTEM",
    "grs": "math:e",
}


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """An environment in which it is installed. pip needs no network for it."""
    site = tmp_path_factory.mktemp("site")
    pip = [sys.executable, "-m", "pip", "install", "--quiet", "--no-index", "--no-build-isolation"]
    subprocess.run([*pip, "--target", site, EXAMPLE], check=True)
    return os.environ | {"PYTHONPATH": str(site)}


@pytest.fixture(scope="module")
def broken(tmp_path_factory):
    site = tmp_path_factory.mktemp("broken")
    (site / "quitter.py").write_text("raise SystemExit('no licence')")
    (info := site / "broken-1.dist-info").mkdir()
    (info / "METADATA").write_text("Metadata-Version: 2.1\nName: broken\nVersion: 1\n")
    lines = [f"{name} = {value}" for name, value in BROKEN.items()]
    (info / "entry_points.txt").write_text("\n".join(["[trainstop.systems]", *lines]))
    return os.environ | {"PYTHONPATH": str(site)}


def printed(env, *words):
    done = command(*words, "--json", env=env)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def python(env, code):
    words = [sys.executable, "-c", code]
    return subprocess.run(words, env=env, capture_output=True, text=True, check=True).stdout


def test_the_example_imports_only_the_kit():
    for path in EXAMPLE.glob("lampstop/*.py"):
        for node in ast.walk(ast.parse(path.read_text())):
            assert not isinstance(node, ast.Import)
            if isinstance(node, ast.ImportFrom) and node.module == "railway":
                assert {each.name for each in node.names} <= set(railway.__all__)
            elif isinstance(node, ast.ImportFrom):
                assert node.module.partition(".")[0] in {"lampstop", *sys.stdlib_module_names}


def test_it_runs_and_is_drawn(installed, tmp_path):
    """Its shade begins 100 ft before the signal, and two armatures take 0.1 s each, at 88 ft/s."""
    result = printed(installed, "run", "lampstop/asleep", "--frame", tmp_path / "frame.svg")
    (applied,) = (e for e in result["events"] if e["kind"] == "automatic-application")
    assert applied["position_ft"] == pytest.approx(5280 - 100 + 17.6, abs=0.1)
    assert "An invented system" in (tmp_path / "frame.svg").read_text()
    amps = printed(
        installed, "traces", "lampstop/asleep", "express/valve/current", "--every", "1 min"
    )
    assert amps["traces"]["express/valve/current"]["values"][:2] == pytest.approx(
        [0.08, 0], abs=1e-3
    )


def test_it_is_listed_with_its_parameters_and_claims(installed):
    assert "lampstop/alert" in [row["name"] for row in printed(installed, "list")]
    assert "shade_length" in [row["name"] for row in printed(installed, "parameters")]
    assert [row["verdict"] for row in printed(installed, "claims", "lampstop")] == ["holds"] * 2


def test_it_is_compared_with_the_others(installed):
    rows = printed(installed, "compare", "asleep", "--workers", "2")
    assert [row["system"] for row in rows] == [*OURS, "lampstop"]
    assert rows[-1]["outcome"] == "stops short"
    plot = "import trainstop; print(trainstop.studies.plot_hazard('reflex').verdict)"
    assert "lampstop collision" in python(installed, plot)


def test_its_faults_are_shared_among_workers(installed):
    rows = printed(installed, "faults", "lampstop", "--workers", "2")
    effects = {(row["part"], row["fault"]): row["effect"] for row in rows}
    assert effects["cell", "open"] == effects["shade lamp", "open"] == "right-side"
    assert effects["bridge", "welded"] == "wrong-side"


def test_it_can_be_driven(installed):
    drive = """import trainstop
cab = trainstop.drive("lampstop")
for do in ["acknowledge", *["tick"] * 30]:
    cab._hears({"do": do, "with": 5})
print(cab.fittings, set(trainstop.run(cab.scenario()).events.detail))"""
    told = python(installed, drive)
    assert all(words in told for words in ("cell lit", "button pushed", "'dark'"))
    assert "stick drops" not in told


def test_a_plug_in_that_fails_is_named_and_the_others_run(broken):
    done = command("compare", "asleep", "--json", env=broken)
    assert [row["system"] for row in json.loads(done.stdout)] == OURS
    assert all(f"plug-in {name!r} ({value})" in done.stderr for name, value in BROKEN.items())
    assert "No module named 'no_such_module'" in done.stderr
    assert "Traceback" not in done.stderr


def test_a_broken_plug_in_is_loaded_only_if_it_is_asked_for(broken):
    assert "failed" not in command("run", "grs/clear-signal", env=broken).stderr
    for words in (("run", "quitter/any"), ("parameters", "quitter"), ("faults", "quitter")):
        refused = command(*words, env=broken)
        assert refused.returncode == 2
        assert "'quitter' (quitter:SYSTEM) failed to load: SystemExit: no licence" in refused.stderr

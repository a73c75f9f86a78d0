"""Writes the division's scenario files."""

from pathlib import Path

from regan.division.files import NAMES, scenario

if __name__ == "__main__":
    for name, westbound in NAMES.items():
        path = Path(__file__).parents[1] / "scenarios" / f"{name}.toml"
        path.write_text(scenario(westbound), encoding="utf-8")

"""A track chart, with its blocks and what a train needs of each."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from railway.core.units import FOOT, MILE, MPH
from railway.display.figures import AIR, FAINT, INK, LIVE, RULE, Sheet
from railway.drawing.svg import shortened
from trainstop.profiles.profile import Marks, Profile

MOST_LABELS = 24


def _label(axes: Any, marks: Marks, profile: Profile, **style: Any) -> None:
    """Upright, and only where there is room."""
    last = -np.inf
    for x, words in marks:
        if words and x - last > profile._length / (2 * MOST_LABELS):
            height, last = (profile._datum + profile._line.height(x)) / FOOT, x
            axes.annotate(
                shortened(words, 22), (x / MILE, height), textcoords="offset points", rotation=90,
                ha="center", fontsize=8, parse_math=False, **style,
            )  # fmt: skip


def _ground(axes: Any, profile: Profile) -> None:
    line = profile._line
    miles = np.array(line.breaks) / MILE
    feet = np.array([profile._datum + line.height(x) for x in line.breaks]) / FOOT
    room = 0.8 * np.ptp(feet) + 10
    axes.plot(miles, feet, color=INK)
    axes.fill_between(miles, feet.min() - room, feet, color=RULE, alpha=0.6, linewidth=0)
    at = np.array(line.signals) / MILE
    axes.plot(at, np.interp(at, miles, feet), "^", color=AIR, label="signal")
    _label(axes, profile._signals, profile, xytext=(0, 7), va="bottom", color=AIR)
    _label(axes, profile._remarks, profile, xytext=(0, -6), va="top", color=FAINT)
    axes.set(ylabel="Height (ft)", ylim=(feet.min() - room, feet.max() + room / 2))


def _blocks(ground: Any, speeds: Any, profile: Profile, blocks: list[dict[str, Any]]) -> None:
    edges = np.array(profile._line.signals) / MILE
    short = [(edges[i], edges[i + 1] - edges[i]) for i, b in enumerate(blocks) if b["short"]]
    if short:
        style = {"facecolor": "none", "edgecolor": LIVE, "hatch": "//", "alpha": 0.45}
        ground.broken_barh(
            short, (0, 1), transform=ground.get_xaxis_transform(), label="too short", **style
        )
    if blocks:
        safe = [block["highest_safe_speed_mph"] for block in blocks]
        speeds.stairs(safe, edges, baseline=None, color=LIVE, lw=2, label="highest safe speed")
        tried = [block["speed_mph"] for block in blocks]
        speeds.plot(edges[:-1], tried, "o", color=INK, ms=4, label="speed at the signal")


def plot_check(profile: Profile, blocks: list[dict[str, Any]], verdict: str) -> Figure:
    """The profile and each block's margin (ft), against miles."""
    sheet = Sheet(5.4, 10)
    ground, speeds = sheet.panels(2, sharex=True, height_ratios=(3, 2))
    _ground(ground, profile)
    _blocks(ground, speeds, profile, blocks)
    if profile._limits:
        starts, limits = np.array(profile._limits).T
        edges = np.append(starts, profile._length) / MILE
        speeds.stairs(limits / MPH, edges, baseline=None, color=INK, ls="--", label="speed limit")
    speeds.set(xlabel=f"Miles from {profile._post(0)}", ylabel="Speed (mph)", ylim=(0, None))
    sheet.legend(loc="outside lower center", ncols=5, frameon=False)
    sheet.heading(profile.name)
    sheet.verdict = verdict
    return sheet

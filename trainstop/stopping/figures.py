"""Pictures of a stop, and the model beside the measurements."""

from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from pandas import DataFrame

from railway.core.units import FOOT, MPH, PSI, show
from railway.display.figures import AIR, FAINT, INK, LIVE, PENS, RULE, Sheet
from railway.display.table import Table
from railway.stopping.formula import Stopping
from railway.stopping.measured import STOPS
from railway.stopping.trial import trial
from railway.train.consist_data import NAMES
from trainstop.stopping.answers import UNMEASURED, Named, one_case, prepare, stop, told

_PARTS = (("delay", RULE, "//"), ("build-up", AIR, ".."), ("full braking", LIVE, ""))
_ERAS = (("1910", INK, ":"), ("1925", AIR, "--"), ("1950", LIVE, "-"))


def _air(pipe: Any, cylinder: Any, brake: Any, fully_on: float) -> None:
    vehicles = np.arange(len(brake.triples.consist.pipe_distances))
    for share, (colour, dashes) in zip((0.15, 0.3, 0.5, 0.75, 1), cycle(PENS), strict=False):
        air, style = brake.air(share * fully_on), {"color": colour, "linestyle": dashes}
        pipe.plot(vehicles, air.pipe / PSI, label=f"{share * fully_on:.1f} s", **style)
        cylinder.plot(vehicles, air.cylinder / PSI, **style)
    for axes, name in ((pipe, "Brake pipe (psi)"), (cylinder, "Cylinder (psi)")):
        axes.set(xlabel="Car, counting from the engine", ylabel=name)
        axes.xaxis.get_major_locator().set_params(integer=True)
    cylinder.legend(handles=pipe.lines, title="after", frameon=False, loc=(1.01, 0.2))


def _where_it_goes(axes: Any, feet: list[float]) -> None:
    start = 0.0
    for (name, colour, hatch), length in zip(_PARTS, feet, strict=True):
        endless = not np.isfinite(length)
        label = f"{name}: {'never ends' if endless else f'{length:,.0f} ft'}"
        length = 2 * start if endless else length
        axes.barh(0, length, left=start, color=colour, hatch=hatch, edgecolor=INK, label=label)
        start += length
    axes.set(yticks=[], xlabel="Feet from the movement of the brake valve", ylim=(-0.6, 1.7))
    axes.legend(ncols=3, frameon=False, loc="upper left")


def plot_stop(
    consist: Named, speed: Any, grade: Any = 0, application: str = "service", **equipment: object
) -> Figure:
    """One stop: the pressures along the train as the brake goes on, and where the distance goes."""
    train, settings = prepare(consist, application, equipment)
    rate, slope = one_case(speed=speed, grade=grade)
    formula, sheet = Stopping(train, settings, application), Sheet(5.2, 10)
    pipe, cylinder, bar, spare = sheet.panels(2, 2, height_ratios=(2.6, 1))
    spare.remove()
    bar.set_subplotspec(bar.get_gridspec()[1, :])
    _air(pipe, cylinder, trial(train, settings, 0.0, 0.0, application).brake, formula.fully_on)
    _where_it_goes(bar, [float(part) / FOOT for part in formula.parts(rate, slope)])
    sheet.heading(f"{train.name}: {application} from {show(rate, 'mph')}, on {show(slope, '%')}")
    sheet.verdict = told(stop(consist, speed, grade, application, **equipment), application)
    return sheet


def plot_eras(grade: Any = 0, application: str = "service", **equipment: object) -> Figure:
    """The trains of 1910, 1925 and 1950, each up to its own top speed."""
    (slope,), sheet, tops = one_case(grade=grade), Sheet(4, 10), []
    for axes, freight in zip(sheet.panels(1, 2, sharey=True), (False, True), strict=True):
        names = [name for name in NAMES[:6] if name.startswith("freight") == freight]
        for name, (year, colour, dashes) in zip(names, _ERAS, strict=True):
            train, settings = prepare(name, application, equipment)
            speeds = np.linspace(0, train.top_speed, 40)
            feet = Stopping(train, settings, application).distance(speeds, slope) / FOOT
            axes.plot(speeds / MPH, feet, dashes, color=colour, label=year)
            far = f"{feet[-1]:,.0f} ft" if np.isfinite(feet[-1]) else "no stop"
            tops.append(f"{name} from {show(train.top_speed, 'mph', 0)}, {far}")
        axes.set(xlabel="Speed (mph)", ylabel="Stopping distance (ft)")
        axes.set_title("Loaded freight" if freight else "Passenger", color=FAINT)
        axes.legend(frameon=False)
    sheet.heading(f"Three generations of train: {application} application, on {show(slope, '%')}")
    sheet.verdict = f"{'; '.join(tops)}.\n{UNMEASURED * (application == 'service')}".strip()
    return sheet


def measured() -> DataFrame:
    """Each measured stop, with the car-by-car model's and its error."""
    rows = []
    for each in STOPS:
        found = stop(each.consist, each.mph, application="emergency")
        rows.append(
            {
                "consist": each.consist,
                "speed_mph": each.mph,
                "measured": each.remark,
                "model_ft": round(found.distance_ft),
                "model_s": round(found.time_s, 1),
                "error_percent": round(100 * (found.distance_ft / each.feet - 1), 1),
                "source": each.source,
            }
        )
    return Table(rows)


def plot_measured() -> Figure:
    """The formula's curve for each test train, and the stop that was measured."""
    sheet = Sheet()
    (axes,), errors = sheet.panels(), measured().error_percent
    for each, error, (colour, dashes) in zip(STOPS, errors, PENS, strict=False):
        speeds = np.linspace(0, each.mph + 10, 40)
        formula = Stopping(*prepare(each.consist, "emergency", {}), "emergency")
        feet = formula.distance(speeds * MPH) / FOOT
        axes.plot(speeds, feet, dashes, color=colour, label=f"{each.consist}: model {error:+.1f}%")
        axes.errorbar(each.mph, each.feet, each.feet / 10, fmt="o", color=colour, capsize=4)
    axes.set(xlabel="Speed (mph)", ylabel="Stopping distance (ft)")
    axes.legend(frameon=False)
    sheet.heading("Emergency stops: the model's curves, and the measurements with bars of ±10%")
    return sheet

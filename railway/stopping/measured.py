"""The stops of real trains that the model is checked against. All are emergency stops."""

from typing import NamedTuple

from railway.train.consist_data import PRR, TRIAL


class Measured(NamedTuple):
    """No source that we saw gives the grade, so each is taken as level."""

    consist: str
    mph: float
    feet: float
    remark: str
    source: str


STOPS = (
    Measured("prr-1913-pm", 60, 1600, "about 1,600 ft", PRR),
    Measured("prr-1913-ep", 60, 1200, "a little under 1,200 ft", PRR),
    Measured("trial-1886", 40, 924.5, "922 and 927 ft, in about 22.5 s", TRIAL),
)

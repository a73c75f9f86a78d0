import pytest

import trainstop
from trainstop import registry
from trainstop.scenario import catalogue
from trainstop.studies.claims import claim_rows

# Every other claim holds. Each of these was read against the source.
EXCEPTIONS = {
    "grs": {
        "fails": {
            "r2-circuit-as-printed", "mileage-by-speed-limit", "nearest-part",
        },
        "holds-if": {
            "works-at-line-speed", "stops-the-unobservant", "delay-stops-train",
            "released-after-delay", "contact-6-cuts-valve", "entrance-braking-distance",
            "departure-tests-reveal", "two-ties-or-three",
        },
        "not-modelled": {
            "clear-of-rail-joints", "steam-freight-unequipped", "position-matters",
            "only-top-arm-green", "primary-is-forward",
        },
    },
}  # fmt: skip


@pytest.mark.parametrize("package", EXCEPTIONS)
def test_verdicts(package):
    rows = claim_rows(package)
    assert len({row["id"] for row in rows}) == len(rows) > 40
    assert all(row["evidence"] and "nan" not in row["evidence"].split() for row in rows)
    for verdict, names in EXCEPTIONS[package].items():
        found = {row["id"].split("/")[1] for row in rows if row["verdict"] == verdict}
        assert found == names


@pytest.mark.parametrize(
    ("claim", "equipment"),
    [
        ("grs/restrictive-signal-applies", {"air_gap": "20 in"}),
        ("grs/order-of-release", {"wiring": "as-printed"}),
        ("grs/fifteen-seconds", {"acknowledging_time": "25 s"}),
        ("grs/reset-delay", {"reset_time_freight": "60 s"}),
        ("grs/inductor-at-each-signal", {"inductor_setback": "70 ft"}),
        ("grs/whistle-confirms", {"WV_pick_up": "5000 mA"}),
    ],
)
def test_a_claim_fails_on_the_wrong_machine(claim, equipment):
    def runner(name, **changes):
        return trainstop.run(
            trainstop.load(name).with_changes(**changes), equipment=equipment
        )._record

    runner.defaults = None
    claims = registry.packages()[claim.split("/")[0]].claims()
    (check,) = (each.check for each in claims if each.id == claim)
    assert check(runner).verdict == "fails"


@pytest.mark.parametrize("package", registry.packages())
def test_every_parameter_says_where_it_came_from(package):
    rows = catalogue.parameter_rows("railway") + catalogue.parameter_rows(package)
    assert len({row["name"] for row in rows}) == len(rows)
    for row in rows:
        assert row["basis"] in ("stated", "derived", "assumed")
        assert row["source"]
        if row["basis"] == "assumed" and isinstance(row["value"], float) and row["range"]:
            assert row["range"][0] <= row["value"] <= row["range"][1], row["name"]

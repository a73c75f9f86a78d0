"""Track charts, as people really save them."""

import io
import json
import zipfile

import pytest
from openpyxl import Workbook

import trainstop
from kit import ROOT, command, event, one, table, train
from railway.core.units import FOOT, MPH
from trainstop import InputError, check_line, read_profile
from trainstop.files import limits

# By hand: 1% up for 2 miles is 105.6 ft, and 0.5% down for 1.5 miles is 39.6 ft.
CLEAN = """Milepost,Elevation (ft),Speed limit (mph),Signal,Remarks
10,1000,60,A,Café
11,1052.8,60,B,
12,1105.6,45,C,
13.5,1066,45,,
"""
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")


def workbook(*rows, percent=""):
    book, saved = Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    for cell in book.active[percent] if percent else ():
        cell.number_format = "0.00%"
    book.save(saved)
    return saved.getvalue()


def chart(header, *rows):
    rest = ("60 mph,A", ",B", "45 mph,C", ",")
    lines = [f"{header},Limit,Signal", *(f"{a},{b}" for a, b in zip(rows, rest, strict=True))]
    return "\n".join(lines)


SAME = {
    "BOM": CLEAN.encode("utf-8-sig"),
    "UTF-16 with tabs": CLEAN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "Windows-1252": CLEAN.encode("cp1252"),
    "decimal commas": EUROPEAN,
    "thousands with points": EUROPEAN.replace(";1", ";1."),
    "thousands with spaces": EUROPEAN.replace(";1", ";1\u202f"),
    "thousands with commas": chart(
        "MP,Elev. ft", '10,"1,000"', '11,"1,052.8"', "12,1105.6", "13.5,1066"
    ),
    "capitals": CLEAN.replace("Milepost,Elevation (ft)", "MILEPOST,ELEVATION [FT]"),
    "column order": "\n".join(",".join(row.split(",")[::-1]) for row in CLEAN.splitlines()),
    "title and empty rows": "sep=,\nThe Valley line; grade chart\n\n"
    + CLEAN.replace("\n", "\n,,,\n\n"),
    "stray spaces": CLEAN.replace(",", " ,\xa0 "),
    "row of units": "Position,Height,Limit,Signal\nmi,ft,(mph),\n"
    + CLEAN.split("\n", 1)[1].replace(",Café", ""),
    "a row only for a signal": CLEAN.replace("1052.8", ""),
    "falling": chart("Milepost,Grade (%)", "8,1", "7,", "6,−0.5", "4.5,"),
    "feet": chart("feet,grade_permille", "0,10", '"5,280",10', '"10,560",-5', '"18,480",'),
    "chainage": chart("Station,Grade (ft/mi)", "10+00,52.8", "62+80,", "115+60,-26.4", "194+80,"),
    "kilometres": chart(
        "km,Gradient", "0,1 in 100", "1.609344,+1%", "3.218688,1 in 200 down", "5.632704,level"
    ),
    "one in": chart(
        "Chainage (m),Gradient (1 in)", "0+000,100", "1+609.344,", "3+218.688,-200", "5+632.704,"
    ),
    "units in cells": chart(
        "Position,Elevation", "0,0 ft", "1 mi,52.8 ft", "10560 ft,32.18688 m", "3.5 miles,66 ft"
    ),
    "both": chart("Miles,Height (ft),Grade (%)", "0,0,1", "1,52.8,1", "2,105.6,-0.5", "3.5,66,"),
    "workbook": workbook(
        ["The Valley line"],
        [],
        ["Milepost", "Grade", "Limit (mph)", "Signal"],
        [10, 0.01, 60, "A"],
        [11, 0.01, None, "B"],
        ["12", -0.005, 45, "C"],
        [13.5],
        percent="B",
    ),
}


def read(written):
    return read_profile(written.encode() if isinstance(written, str) else written)


def test_a_clean_file():
    profile = read(CLEAN)
    assert (profile.length_ft, profile.rise_ft) == pytest.approx((3.5 * 5280, 66))
    assert "steepest grade is +1.00%, from 10.00 mi. 3 signals." in profile.summary()


@pytest.mark.parametrize("way", SAME)
def test_each_way_of_saving_gives_the_same_result(way):
    found, clean = (check_line(read(each)).result() for each in (SAME[way], CLEAN))
    assert found | {"notes": []} == clean


def test_other_columns_are_named_once():
    wider = CLEAN.replace("Remarks", "Station,Grade crossing,Station")
    assert read(wider).summary().endswith("\nPassed over: 'Station', 'Grade crossing'.")


@pytest.mark.parametrize(
    ("written", "message"),
    [
        (CLEAN.replace(" (ft)", ""), r"row 2, column 'Elevation': '1000' has no unit. Put it in"),
        (CLEAN.replace("(ft)", "(cubits)"), r"row 1: column .* 'cubits' is not a unit"),
        (CLEAN.replace("\n12,", "\n10.5,"), r"row 4, column 'Milepost': '10.5' is out of order"),
        (CLEAN.replace("\n12,", "\n11,"), r"row 4, .* repeats the row before"),
        (CLEAN.replace("\n12,", "\n,"), r"row 4, column 'Milepost': the cell is empty"),
        *(
            (CLEAN.replace("\n12,", f"\n{error},"), r"row 4, .* is not a number")
            for error in ("#N/A", "#DIV/0!", "#NAME?", "#WERT!", "####")
        ),
        (CLEAN.replace("1105.6", "NaN"), r"row 4, .* is not a number"),
        (CLEAN.replace("1105.6", "1e999"), r"row 4, .* not a finite number"),
        (CLEAN.replace("1105.6", "11056"), r"row 4, .* past the limit of 10 %"),
        (CLEAN.replace("1066", ""), r"row 5, .* Give the elevation at this end"),
        (CLEAN.replace(",45,C", ",0,C"), r"row 4, column 'Speed limit \(mph\)': '0' is out of"),
        (CLEAN.replace("Remarks", "km"), r"'Milepost' and 'km' both give the position"),
        (CLEAN.replace("Café", '"Café'), r"row 2: a quotation mark is never closed"),
        (CLEAN.replace("1000", "1,000"), r"row 2: has more cells than the header"),
        (
            SAME["both"].replace("52.8,1", "52.8,-1"),
            r"row 3, column 'Grade \(%\)': '-1' contradicts",
        ),
        ("km;grade (%)\n0;1\n1,500;0", r"row 3, .* may be for decimals or for thousands"),
        ("Milepost,Grade (%)\n1,0", r"fewer than two rows"),
        ("1,2\n3,4", r"no header was found"),
        ("", r"is empty"),
        (b"\x89PNG\r\n\x1a\n\0\0", r"not a text file"),
        (SAME["workbook"][:900], r"not a sound .xlsx"),
        (workbook(["MP", "Grade (%)"], [0, 1], [1, "=B2"], [2]), r"row 3, .* no saved value"),
    ],
    ids=lambda each: each[:24] if isinstance(each, str) else "bytes",
)
def test_doubt_is_refused(written, message):
    with pytest.raises(InputError, match=message):
        read(written)


def test_the_size_limits(tmp_path, monkeypatch):
    with open(tmp_path / "big.csv", "wb") as file:
        file.truncate(limits.PROFILE_BYTES + 1)
    with pytest.raises(InputError, match=r"big\.csv: is over the limit of 20,000,000 bytes"):
        read_profile(tmp_path / "big.csv")
    with zipfile.ZipFile(tmp_path / "a.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as packed:
        packed.writestr("sheet", bytes(limits.WORKBOOK_BYTES + 1))
    with pytest.raises(InputError, match="unpacks to over"):
        read_profile(tmp_path / "a.xlsx")
    monkeypatch.setattr(limits, "PROFILE_ROWS", 3)
    with pytest.raises(InputError, match="over the limit of 3 rows"):
        read(CLEAN)


def test_the_other_direction():
    back = check_line(read(CLEAN), reverse=True).result()
    assert back["rise_ft"] == -66
    found = [(b["from"], b["start_ft"], b["grade_percent"], b["speed_mph"]) for b in back["blocks"]]
    assert found == [("C", 1.5 * 5280, -1, 60), ("B", 2.5 * 5280, -1, 60)]


@pytest.mark.parametrize("reverse", [False, True])
def test_the_distance_needed_is_the_one_that_a_train_takes(reverse):
    checked = check_line(ROOT / "notebooks/summit-line.csv", "none", "freight-1925", reverse)
    for block in checked.result()["blocks"]:
        for speed, feet in (("speed_mph", "needed_ft"), ("highest_safe_speed_mph", "length_ft")):
            asleep = train("a", "freight-1925", f"{block['start_ft']} ft", f"{block[speed]} mph")
            written = table(asleep, events=[event("0 s", "service")])
            written["line"] = {"profile": checked.profile}
            stop = one(trainstop.run(trainstop.Scenario(written)), "stopped")
            assert stop["position_ft"] - block["start_ft"] == pytest.approx(block[feet], rel=0.05)


def test_a_proposed_spacing_has_the_allowances_of_1935():
    level = b"Milepost,Grade (%),Limit (mph)\n0,0,55\n20,,"
    found = check_line(level).result()
    wanted = 1.2 * trainstop.stop("passenger-1925", 60).distance_ft
    assert wanted - 5 < found["proposed_spacing_ft"] < wanted + 105
    assert len(found["blocks"]) == 20 * 5280 // found["proposed_spacing_ft"]


def test_a_train_run_over_it_obeys_the_limits_along_its_length():
    checked = check_line(ROOT / "notebooks/summit-line.csv", "grs", "freight-1950")
    record = checked.run()._record.trains["freight-1950"]
    assert record.left_at
    for time in range(int(record.ended)):
        low, high = (end / FOOT / 5280 for end in record.spec.extent(record.position(time)))
        assert record.speed(time) / MPH < (30.6 if high > 5.4 and low < 5.9 else 50.6)


def test_a_scenario_finds_its_profile_beside_it(tmp_path):
    (tmp_path / "line.csv").write_text(CLEAN)
    written = (ROOT / "tests/released/scenario-1.toml").read_text().replace("profile-1", "line")
    (tmp_path / "mine.toml").write_bytes(written.replace("\n", "\r\n").encode("utf-16"))
    done = command("run", tmp_path / "mine.toml", "--json")
    assert json.loads(done.stdout)["events"]
    assert "3 signals" in done.stderr
    assert command("run", tmp_path / "mine.toml", "--csv", tmp_path / "line.csv").returncode == 2
    assert (tmp_path / "line.csv").read_text() == CLEAN


def test_the_command(tmp_path):
    (tmp_path / "line.csv").write_text(CLEAN.replace(",B,", ",[red]\x1b[2J,"))
    told = command("check-line", tmp_path / "line.csv", "--speed", "120 mph").stdout
    assert told.count("SHORT") == 2
    assert "[red]\\x1b[2J" in told

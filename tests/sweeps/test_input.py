"""A sweep's lists, ranges and tables, as people and spreadsheets write them."""

import io

import numpy as np
import openpyxl
import pytest

import gearcoupling as gc
from gearcoupling.case.reading.column import read_column
from gearcoupling.sweeps.grid import MOST_CASES, as_resolved, combinations
from gearcoupling.sweeps.table import read_table

PLAIN = "hub.face_width,teeth.friction,load.torque\n80,0.05,480000\n92.5,0.1,1200000\n"
MEANT = [
    {"hub.face_width": 80, "teeth.friction": 0.05, "load.torque": 480000},
    {"hub.face_width": 92.5, "teeth.friction": 0.1, "load.torque": 1200000},
]
CZECH = PLAIN.replace(",", ";").replace("0.", "0,").replace("2.5", "2,5")


@pytest.fixture
def rows_of(tmp_path):
    def read(content):
        path = tmp_path / "případy 1.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        case = gc.example_case()
        return [as_resolved(row, case.with_values(row)) for row in combinations({}, read_table(path))]

    return read


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("250, 335.5,5e2", [250, 335.5, 500]),
        ("0:0.3:4", [0, 0.1, 0.2, 0.3]),
        ("-1:1:3,7", [-1, 0, 1, 7]),
        ("0,1;0,25", [0.1, 0.25]),
        ("400 kNm:800 kNm:3", ["400 kNm", "600 kNm", "800 kNm"]),
        ("spherical,straight", ["spherical", "straight"]),
        (np.arange(2), [0, 1]),
    ],
)
def test_lists_and_ranges(text, values):
    assert combinations({"a.b": text}, []) == [{"a.b": value} for value in values]


def test_rows_are_crossed_with_the_grid():
    found = combinations({"a.x": [1, 2], "a.y": [3, 4]}, [{"a.z": 5}, {"a.z": 6}])
    assert [tuple(row.values()) for row in found] == [
        (z, x, y) for z in (5, 6) for x in (1, 2) for y in (3, 4)
    ]


@pytest.mark.parametrize(
    ("vary", "message"),
    [
        ({}, "nothing to sweep"),
        ({"a.b": "1:2"}, "START:STOP:COUNT"),
        ({"a.b": "1:2:0"}, "at least 2"),
        ({"a.b": "1 in:50 mm:3"}, "one unit"),
        ({"a.b": "1,,2"}, "missing"),
        ({"a.b": []}, "no values"),
        ({"a.b": "1", "A.B": "2"}, "twice"),
        ({"a.b": "0:1:999999999999"}, "10,000 are allowed"),
        ({"a.b": range(10**12)}, "10,000 are allowed"),
        ({key: range(1000) for key in "abcd"}, "1,000,000,000,000 cases"),
    ],
)
def test_bad_grids_are_refused_with_the_cure(vary, message):
    with pytest.raises(gc.InputError, match=message):
        combinations(vary, [])


@pytest.mark.parametrize(
    "content",
    [
        PLAIN,
        PLAIN.replace("\n", "\r\n").encode("utf-8-sig"),
        PLAIN.replace(",", "\t").encode("utf-16"),
        CZECH,
        '```csv\nhub.face_width,teeth.friction,load.torque,Notes\n80,0.05,480000,"1,5"\n92.5,0.1,1200000\n```',
        ("Zubová spojka, varianty;;\n;;\n" + CZECH + ";;\n").encode("cp1250"),
        "sep=;\n" + CZECH.replace("480000", "480.000").replace("1200000", "1\u00a0200\u00a0000"),
        PLAIN.replace("480000", '"480,000"').replace("1200000", '"1,200,000.00"'),
        'Hub.Face Width, TEETH.friction ,load.torque,\n80,"0,05",480000,\n\n"92,5",10 %,1200 kNm,\n',
        "hub.face_width (mm);teeth.friction [-];load.torque [kN·m]\n80;0,05;480\n92,5;;1200\n",
        "No.,hub.face_width,teeth.friction,load.torque\n-,mm,-,N·m\n1,80,0.05,480000\n2,92.5,0.1,1200000\n",
        ",hub.face_width,teeth.friction,load.torque\n0,80,0.05,480000\n1,92.5,0.1,1.2E+06\n",
        PLAIN + "Total,,1680000\n",
        "No.;hub.face_width;teeth.friction;load.torque\n1;80;0,05;480000\n2;92,5;0,1;1200000\nSumme:;;;1680000\n",
    ],
)
def test_tables_as_spreadsheets_save_them(rows_of, content):
    assert rows_of(content) == MEANT


def test_a_single_column_with_decimal_commas(rows_of):
    assert rows_of("teeth.friction\n0,05\n0,125\n") == [{"teeth.friction": 0.05}, {"teeth.friction": 0.125}]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("load.torque;teeth.count\n480.000;56\n", r"line 2: load.torque = 480.000: .* write 480000"),
        ('load.torque,teeth.count\n"480,000",56\n', "line 2: .* may mean two things"),
        ("hub.face_width,teeth.friction\n80,0.1\n80,0,2\n", "line 3: 2 is under no key"),
        ("hub.face_width;teeth.friction\n1.5.2026;0,1\n", "line 2: .* a date"),
        ("hub.face_width,hub.face_width\n80,90\n", "there twice"),
        ("80,0.1\n90,0.2\n", "no row of keys"),
        ("hub.face_width\n", "no rows"),
        ("Torque in kNm\nhub.face_width [mm];load.torque\n80;480\n", "line 1: .* kNm heads no column"),
        ("mm;kNm\nhub.face_width;load.torque\n80;480\n", "line 1: .* kNm heads no column"),
        ('hub.face_width,notes\n80,"as built\n70,\n60,\n', "as built: its quote is open"),
        ("hub.face_width [in]\n3\n\nhub.face_width [mm]\n80\n", "line 4: these headings differ"),
        ("name;hub.face_width\nBase;-\nWide;95\n", 'face_width = "-"'),
        ("name;load.torque\nA;100\nB;200\nTotal;300\n", "line 4: Total may be a sum"),
        (b"PK\x03\x04\x14\0\x06\0\x08\x08\x08\x08!", "not a text file"),
        pytest.param("hub.face_width\n" + "80\n" * (MOST_CASES + 1), "10,000 are allowed", id="long"),
    ],
)
def test_doubtful_tables_are_refused_with_the_line(rows_of, content, message):
    with pytest.raises(gc.InputError, match=message):
        rows_of(content)


@pytest.mark.parametrize(
    "head", ["hub.face_width [in],teeth.backlash [in]", "hub.face_width,teeth.backlash\nin,[in]"]
)
def test_fractions_take_the_unit_of_their_heading(rows_of, head):
    rows = rows_of(f"{head}\n1.25,1/64\n1 1/4,0.015625\n1¼,0.396875 mm\n")
    assert rows == [{"hub.face_width": 31.75, "teeth.backlash": 0.396875}] * 3


def test_a_workbook_is_read_as_it_is_seen(rows_of):
    book = openpyxl.Workbook()
    sheet = book.active
    sheet.append(["hub.face_width", "teeth.friction [%]", "load.torque", "teeth.backlash"])
    sheet.append([3.5, 0.05, 480, 1.125])
    sheet.append(["92,5", 10, None, "0,25"])
    sheet["A2"].number_format, sheet["B2"].number_format, sheet["C2"].number_format = (
        r"0.0\"",
        "0%",
        '0 "kNm"',
    )
    sheet.merge_cells("C2:C3")
    book.save(content := io.BytesIO())
    found = [list(row.values()) for row in rows_of(content.getvalue())]
    assert found == [[88.9, 0.05, 480000, 1.125], [92.5, 0.1, 480000, 0.25]]
    sheet["C2"].number_format = '0, "kNm"'  # which shows thousands
    book.save(content := io.BytesIO())
    with pytest.raises(gc.InputError, match=r"row 2: load\.torque = 480: its format"):
        rows_of(content.getvalue())


@pytest.mark.parametrize(
    "values",
    [
        "teeth.module=10,8/16",
        "teeth.pressure_angle=20,25 grad",
        "load.torque=480,000",
        "hub.face_width=3,3.5 in",
    ],
)
def test_one_value_with_two_meanings_stops_the_sweep(command, values):
    assert "may mean two things" in command("sweep", "--vary", values, status=2).stderr


def test_a_mistake_quotes_the_cell(rows_of):
    with pytest.raises(gc.InputError, match=r'(?s)friction = "1,5": .*width = "-3,5": '):
        rows_of("teeth.friction;hub.face_width [in]\n1,5;-3,5\n")


@pytest.mark.parametrize("content", ["z;Fp\n1;4\n2;7\n3;5\nTotal;16\n", "z;Fp\nZ1;4\nZ2;7\nZ3;5\nSum;16\n"])
def test_a_sum_is_no_further_tooth(tmp_path, content):
    (path := tmp_path / "errors.csv").write_text(content)
    assert [value for _, value in read_column(path, "tooth")] == ["4", "7", "5"]


def test_a_first_case_that_is_spelt_like_a_unit_is_not_lost(rows_of):
    assert [row["material.quality"] for row in rows_of("material.quality\nML\nMQ\nME\n")] == [
        "ML",
        "MQ",
        "ME",
    ]


def test_a_name_made_of_figures_stays_as_it_is(rows_of):
    rows = rows_of("name;teeth.friction\n1.1;0\n1.10;0\n0042;0\n")
    assert [row["name"] for row in rows] == ["1.1", "1.10", "0042"]


def test_a_title_may_name_the_unit_of_a_heading(rows_of):
    assert rows_of("Sizes in inches\nhub.face_width [in];teeth.count\n3.5;56\n")[0]["hub.face_width"] == 88.9

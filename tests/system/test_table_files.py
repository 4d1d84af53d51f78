"""Tables as files, through the program. tests/engine/table has each form's traps."""

import zipfile

import pytest

SCENE = """
format = 2

[[room]]
name = "hall"
ring = 2

[[instrument]]
name = "data"
model = "table"
file = "data.csv"
seconds = 0.004
loop = false
"""
PLAIN = "date,Wärme (°C)\n2031-02-01,1250.5\n2031-02-02,-3\n2031-02-05,7\n"
SAVED = "Messung;\r\n\r\nDatum;Wärme [°C]\r\n5.2.31;7\r\n2.2.31;-3\r\n1.2.31;1.250,5\r\n"
AMBIGUOUS = "date,level\n01/02/2031,1\n02/02/2031,2\n"


def trace(rig, content, keys="", status=0):
    rig.write("data.csv", content)
    return rig.run("trace", rig.write("data.toml", SCENE + keys), "--steps", 6, status=status)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_spreadsheets_export_plays_as_the_plain_table(rig, encoding):
    plain = trace(rig, PLAIN).stdout
    assert "wärme" in plain and "1250.5" in plain
    assert trace(rig, SAVED.encode(encoding)).stdout == plain


def test_an_ambiguous_date_names_the_key_or_the_flag_that_settles_it(rig):
    refusal = trace(rig, AMBIGUOUS, status=2).stderr
    assert 'line 2: "01/02/2031"' in refusal and 'date_order = "dmy"' in refusal
    trace(rig, AMBIGUOUS, 'date_order = "dmy"')
    assert "--date-order dmy" in rig.run("sonify", "data.csv", "-o", "a.toml", status=2).stderr
    rig.run("sonify", "data.csv", "-o", "a.toml", "--date-order", "dmy", "--missing", "-1")
    rig.run("check", "a.toml")


def test_a_workbook_is_called_one(rig):
    with zipfile.ZipFile(rig.folder / "data.xlsx", "w") as book:
        book.writestr("xl/workbook.xml", "<workbook/>")
    refusal = rig.run("sonify", "data.xlsx", "-o", "a.wav", status=2).stderr
    assert "workbook" in refusal and "CSV" in refusal

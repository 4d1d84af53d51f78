"""`temblor layout` shows how a venue's file is read. tests/engine/room has each format's traps."""

import json
import math

import pytest

# Output, angle (clockwise), elevation and distance. No mirror or turn maps it onto itself.
STUDIO = [(1, -20, 0, 3), (2, 75, 10, 2.5), (5, 170, -5, 4), (7, -100, 45, 2)]


def position(angle, elevation, distance):
    a, e = math.radians(angle), math.radians(elevation)
    flat = distance * math.cos(e)
    return flat * math.sin(a), flat * math.cos(a), distance * math.sin(e)


def rows(pattern):
    return "".join(pattern.format(n, a, e, d, *position(a, e, d), -a) for n, a, e, d in STUDIO)


IEM = [{"Channel": n, "Azimuth": -a, "Elevation": e, "Radius": d} for n, a, e, d in STUDIO]
FILES = {
    "iem.json": json.dumps({"LoudspeakerLayout": {"Loudspeakers": IEM}}),
    "xyz.csv": "speaker,x,y,z\n" + rows("{0},{4},{5},{6}\n"),
    "aed.csv": "speaker;azi (°);elev;dist\n" + rows("{0};{7};{2};{3}\n").replace(".", ","),
    "gris.xml": '<?xml version="1.0" encoding="UTF-8"?><SPEAKER_SETUP>'
    + rows('<SPEAKER_{0}><POSITION X="{4}" Y="{5}" Z="{6}"/></SPEAKER_{0}>\n')
    + "</SPEAKER_SETUP>",
}


@pytest.mark.parametrize("name", FILES)
def test_one_studio_reads_alike_in_every_format_and_encoding(rig, name):
    for encoding in ["utf-8-sig", "utf-16", "cp1252"]:
        (rig.folder / name).write_bytes(FILES[name].replace("\n", "\r\n").encode(encoding))
        speakers = rig.json("layout", name, "--azimuth", "anticlockwise")
        read = [(s["output"], s["angle"], s["elevation"], s["distance"]) for s in speakers]
        assert read == STUDIO, encoding


def test_json_has_every_key_and_leaves_the_notes_to_standard_error(rig):
    rig.write("hall.csv", "x,y,sub,gain_db,delay_ms\n3,0,no,-2,1.5\n0,-1,yes\n")
    result = rig.run("layout", "hall.csv", "--json")
    speaker, subwoofer = json.loads(result.stdout)
    assert speaker == {
        **dict(output=1, angle=90, elevation=0, distance=3, subwoofer=False, panned=True),
        **dict(x=3, y=0, z=0, gain_db=-2, delay_ms=1.5),
    }
    assert (subwoofer["angle"], subwoofer["subwoofer"], subwoofer["panned"]) == (180, True, False)
    assert "numbered from 1" in result.stderr


def test_the_table_names_the_format_and_has_the_notes(rig):
    direct = FILES["gris.xml"].replace("<SPEAKER_5>", '<SPEAKER_5 DIRECT_OUT_ONLY="1">')
    rig.write("dome.xml", direct)
    lines = [" ".join(line.split()) for line in rig.run("layout", "dome.xml").stdout.splitlines()]
    assert lines[0] == "dome.xml: SpatGRIS 3, 4 speakers"
    assert "1 -20.0 0.0 3.00 -1.03 2.82 0.00 0.0 0.00" in lines
    assert "5 170.0 -5.0 4.00 0.69 -3.92 -0.35 0.0 0.00 direct" in lines
    assert any(line.startswith("Note: Output 5: direct out only") for line in lines)


def test_a_wrong_file_is_refused_with_its_name_and_cause(rig):
    rig.write("aed.csv", FILES["aed.csv"])
    refused = rig.run("layout", "aed.csv", "--json", status=2)
    assert "aed.csv: line 1" in refused.stderr and "--azimuth" in refused.stderr
    assert refused.stdout == ""
    assert "absent.xml" in rig.run("layout", "absent.xml", status=2).stderr
    rig.run("layout", "aed.csv", "--azimuth", "left", status=2)


def test_a_room_measured_from_a_corner_is_noticed_and_can_be_centred(rig):
    corners = [(0, 0, 0), (8, 0, 2), (8, 6, 2), (0, 6, 3)]
    table = "x,y,z,sub\n" + "".join(f"{x},{y},{z},no\n" for x, y, z in corners) + ",,,yes\n"
    assert "unless `listener`" in rig.run("layout", rig.write("hall.csv", table), status=2).stderr
    read = rig.json("layout", "hall.csv", "--listener", "4,2,1.5")
    centred = [(x - 4, y - 2, z - 1.5) for x, y, z in corners]
    assert [(it["x"], it["y"], it["z"]) for it in read] == [*centred, (0, 0, 0)]

    rig.write("hall.csv", table.replace("0,0,0", "0,0,2"))
    advice = "listener = [4, 3, 1.6]"
    assert advice in rig.run("layout", "hall.csv").stdout
    scene = "instrument = { model = 'scratch' }\n[[room]]\nlayout = 'hall.csv'\n"
    assert advice in rig.run("check", rig.write("hall.toml", scene)).stderr
    assert rig.run("check", rig.write("hall.toml", scene + advice)).stderr == ""

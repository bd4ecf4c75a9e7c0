import json

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from typer.testing import CliRunner

from par_voice.cli.app import app
from par_voice.errors import BadInput
from par_voice.files.roster import RidingList, read_riding_list, read_roster
from par_voice.files.roster_writer import save_roster
from par_voice.incident.terms.roster import Member, Role, Roster, Unit

CLEAN = """unit,crew,outside,assignment,role,aliases,members,radios
Engine 7,4,1,Division 1,,Sevens;Pumper 7,Capt. Peña;O'Neil,7001;7002
3688,3,,Division 1,ric,,,
"""
ROSTER = Roster(
    (
        Unit(
            "Engine 7",
            4,
            1,
            "Division 1",
            aliases=("Sevens", "Pumper 7"),
            members=(Member("Peña", "Captain"), Member("O'Neil")),
            radios=("7001", "7002"),
        ),
        Unit("3688", 3, assignment="Division 1", role=Role.RIC),
    )
)
HEADER, ENGINE, RIC = CLEAN.splitlines()


@pytest.fixture
def read(tmp_path):
    def read(content):
        path = tmp_path / "roster.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_roster(path)

    return read


@pytest.mark.parametrize(
    "encoding",
    ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "mac_roman"],
)
def test_any_usual_encoding(read, encoding):
    assert read(CLEAN.replace("'", "\u2019").encode(encoding)) == ROSTER


@pytest.mark.parametrize(
    "text",
    [
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", " , "),
        CLEAN.replace(",", "|"),
        "sep=;\n" + "\n".join('"' + row.replace(",", '";"') + '"' for row in CLEAN.splitlines()),
        "Station 4, B shift\n\n" + CLEAN,
        f"{HEADER}\n\n{ENGINE}\n,,,,,,,\n# on loan\n{HEADER}\n{RIC}\nTotal,7\nPage 1 of 1\n",
        f",{HEADER},Notes\n,{ENGINE},new pump\n,{RIC},\n",
        CLEAN.replace(HEADER, HEADER.upper()),
        CLEAN.replace("unit,crew", "Apparatus,Staffing").replace("radios", "Radio ID(s)"),
        CLEAN.replace("unit,crew", "Company,Crew Size"),
        CLEAN.replace(",4,", ",4.0,").replace(",3,", ",Three,").replace("3688", "3688.0"),
        CLEAN.replace("ric,,,", "RIT,-,N/A,").replace(",1,", ",yes,"),
        CLEAN.replace("Engine 7", "Engine\xa07\u200b").replace(",,Division", ",,DIVISION"),
        CLEAN.replace("3688", "\x1b[32m3688\x1b[0m"),
        CLEAN.replace("Capt. Peña", "Pen\u0303a (Captain)"),
        CLEAN.replace("Sevens;Pumper 7", '"Sevens, Pumper 7"').replace("ric,,,", "ric"),
    ],
)
def test_however_it_was_saved(read, text):
    assert read(text) == ROSTER


def test_a_workbook_with_a_cover_sheet(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Read me"])
    sheet = book.create_sheet("Today")
    for row in ("B shift", "", *CLEAN.splitlines()):
        sheet.append([float(cell) if cell.isdecimal() else cell for cell in row.split(",")])
    book.save(path := tmp_path / "roster.xlsx")
    assert read_roster(path) == ROSTER
    book.copy_worksheet(sheet).title = "Tomorrow"
    book.save(path)
    with pytest.raises(BadInput, match='sheets "Today", "Tomorrow"'):
        read_roster(path)


def test_a_unit_keeps_its_spelling(read):
    assert read("unit,crew\nE-1211,4").units[0].name == "E-1211"


@pytest.mark.parametrize(
    "text",
    [
        "unit,members\nE1,Ames; Bell; Cole",
        "unit,personnel\nE1,Ames; Bell; Cole",
        'unit,members\nE1,"Ames\nBell\nCole"',
        'unit,crew,members\nE1,3,"Ames, Bell, Cole"',
        "unit,members\nE1,Ames; Bell; Cole; vacant",
    ],
)
def test_names_give_the_crew(read, text):
    assert read(text).units == (
        Unit("E1", 3, members=tuple(map(Member, ["Ames", "Bell", "Cole"]))),
    )


@pytest.mark.parametrize(
    "text",
    [
        "Name,Rank,Unit,Inverted\nAl Ames,Driver,E-7,x\nJo Cole,,T2,\nBo Bell,Capt,Engine 7,",
        "Unit,First Name,Last Name,Role,Outside\nE-7,Al,Ames,Driver,1\n,Bo,Bell,Captain,\n"
        ",VACANT,,Firefighter,\nT2,Jo,Cole,,",
        "Unit,Crew,Employee,Position,Outside\nE-7,2,Al Ames,Eng,y\nE-7,2,Bo Bell,CAPT,n\n"
        "T2,1,Jo Cole,,n",
        "Unit,Personnel,Rank,Outside\nE-7,Al Ames,Driver,1\nE-7,Bo Bell,Capt,\nT2,Jo Cole,,",
    ],
)
def test_one_person_a_row(read, text):
    members = (Member("Bo Bell", "Captain"), Member("Al Ames", "Engineer"))
    assert read(text).units == (
        Unit("E-7", 2, 1, members=members),
        Unit("T2", 1, members=(Member("Jo Cole"),)),
    )


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "is empty"),
        ("unit,crew\n", "lists no units"),
        ("Engine 1,4\nEngine 2,3", "row 1: .* no unit column"),
        ("title\nunit,station\nE1,4", "row 2: .* no crew"),
        ("unit,crew,Crew\nE1,4,3", "row 1: there are two crew columns"),
        ("unit,crew\nEngine 1211,4\nE-1211,3", 'row 3: .*"E-1211" .* "Engine 1211" on row 2'),
        ("unit,crew\nEngine 1,4\nEngine 01,3", "row 3: the call sign"),
        ("unit,crew\nEngine 1,4\nEngine One,3", "row 3: the call sign"),
        ("unit,crew,aliases\nE1,4,Attack\nE2,3,attack", 'row 3: the alias "attack"'),
        ("unit,crew,aliases\nE1,4,Engine 2\nE2,3,", 'row 3: the call sign "E2"'),
        ("unit,crew,radios\nE1,4,70\nE2,3,70", 'row 3: the radio "70"'),
        ("unit,crew\nE1,0", "lists no units with a crew"),
        ("unit,crew\nE1,400", "row 2: .* crew of 400"),
        ("unit,crew\nE1,lots", 'row 2: .*"lots"'),
        ("unit,crew\nE1,-3", 'row 2: .*"-3"'),
        ("unit,crew\nE1,3.5", 'row 2: .*"3.5"'),
        ("unit,crew\nE1,4\nE2", 'row 3: the crew of "E2" is empty'),
        ("unit,crew\n,4", "row 2: the unit is empty"),
        ("unit,crew\nE1,4\n#REF!,#REF!", "row 3: the crew"),
        ("unit,crew\n???,4", "row 2: .* not a call sign"),
        ("unit,crew\nE1,4,E2,3", "row 2: there are more cells than headings"),
        ('unit,crew,aliases\nE1,4,"Attack\nE2,3,', "row 2: a quotation mark"),
        ("unit,crew,outside\nE1,2,3", "row 2: .* 3 outside"),
        ("unit,crew,outside\nE1,2,some", 'row 2: outside is "some"'),
        ("unit,crew,role\nE1,2,boss", 'row 2: the role "boss"'),
        ("unit,crew,members\nE1,1,Ames;Bell", "row 2: .* names 2 members"),
        ("unit,name\nE1,Ames\nE1,Ames", "row 3: .* twice"),
        ("unit,name\nE1,Ames\nE1,Bell\n,Cole", 'row 4: "Cole" has no unit'),
        ("unit,name,crew\nE1,Ames,3\nE1,Bell,3", "row 2: .* but 2 are listed"),
        ("unit,name,sector\nE1,Ames,Roof\nE1,Bell,East", "row 3: the assignment"),
        ("unit,crew\n" + "".join(f"E{n},4\n" for n in range(501)), "over 500 units"),
        ("unit,members\nE1,Peña".encode() + b"\nE2,No\xeb", "line 3: the encoding is mixed"),
        ("unit,members\nE1,Иванов".encode("cp1251"), "line 2: the encoding is mixed or unknown"),
        (b"PK\3\4 cut off", "damaged"),
        (b"\xd0\xcf\x11\xe0", "old or a locked workbook"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not plain text"),
    ],
    ids=lambda value: ascii(value)[:50],
)
def test_a_bad_roster_names_the_place_and_the_cause(read, content, message):
    with pytest.raises(BadInput, match=rf"roster\.csv.*{message}"):
        read(content)


def test_a_missing_file_and_a_folder(tmp_path):
    with pytest.raises(BadInput, match="does not exist"):
        read_roster(tmp_path / "absent.csv")
    with pytest.raises(BadInput, match="is a folder"):
        read_roster(tmp_path)


@given(st.sampled_from([HEADER, "unit,name,rank"]), st.text('E1 4,;"\n-(é', max_size=40))
def test_anything_gives_a_sound_roster_or_a_message(tmp_path_factory, header, body):
    path = tmp_path_factory.getbasetemp() / "random.csv"
    path.write_text(f"{header}\n{body}", "utf-8")
    try:
        units = read_roster(path).units
    except BadInput as error:
        assert "random.csv" in str(error)
    else:
        assert all(unit.name and unit.crew >= max(1, unit.outside) for unit in units)


def test_a_roster_that_is_written_reads_the_same(tmp_path):
    odd = Unit("E2", 2, assignment="=Roof", members=(Member("Ames, Al", "Nozzle", "SCO"),))
    roster = Roster((*ROSTER.units, odd))
    save_roster(roster, path := tmp_path / "new" / "roster.csv")
    assert ",'=Roof," in path.read_text("utf-8")
    assert read_riding_list(path) == RidingList(roster)


def test_the_command_shows_units_doubts_and_notes(tmp_path):
    (path := tmp_path / "today.csv").write_text("Unit,Crew,Bucket\nE1,4,Ames\nE2,0,")
    shown = json.loads(CliRunner().invoke(app, ["roster", str(path), "--json"]).stdout)
    assert [(unit["unit"], unit["crew"]) for unit in shown["units"]] == [("E1", 4)]
    [doubt], [note] = shown["doubts"], shown["notes"]
    words = CliRunner().invoke(app, ["roster", str(path)]).stderr
    assert f"Warning: {doubt}" in words
    assert f"Note: {note}" in words

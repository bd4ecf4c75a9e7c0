import pytest

from par_voice.errors import BadInput
from par_voice.files.transcript import Line, read_transcript

FIRST, SECOND = "All units, give me a PAR", "Engine 7, we don't have PAR"
SRT = f"""1
00:00:04,000 --> 00:00:06,000
<i>{FIRST}</i>

2
01:00:10,000 --> 01:00:13,000
Engine 7, we
don't have PAR
"""
VTT = f"""WEBVTT

NOTE made by a logger

00:04.000 --> 00:06.000 align:start
<v Command>{FIRST}

NOTE not a transmission

answer
01:00:10.000 --> 01:00:13.000
Engine 7, we don&#39;t have PAR
"""


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8"):
        (path := tmp_path / "traffic.txt").write_bytes(text.encode(encoding))
        return read_transcript(path)

    return read


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize(
    "text",
    [
        f"# a comment\n0:06 {FIRST}\n\n1:00:13 {SECOND}",
        f"00:06\t{FIRST}\r\n60:13\t{SECOND}\r\n",
        f"  [0:06] {FIRST}\r(1:00:13.0) - {SECOND}".replace("'", "\u2019"),
        f'Time,Text\n0:06,"{FIRST}"\n"1:00:13 {SECOND}"',
        f"0:06\n{FIRST}\n1:00:13\n{SECOND}",
        SRT,
        SRT.replace("\n", "\r\n"),
        VTT,
    ],
)
def test_however_it_was_saved(read, text, encoding):
    assert read(text, encoding) == [Line(6, FIRST), Line(3613, SECOND)]


def test_a_call_sign_is_not_taken_for_part_of_the_time(read):
    assert read("0:06, 805 has PAR\n0:07.5 3688") == [Line(6, "805 has PAR"), Line(7.5, "3688")]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "holds no transmissions"),
        ("0:06 Engine 7 has PAR\nminus one", 'line 2: "minus one" does not start with a time'),
        ("0:06,805 has PAR", "line 1: 0:06,805 may hold a fraction or a call sign"),
        ("0:75 Engine 7", "line 1: 0:75 is not a time"),
        ("999:00:00 Engine 7", "line 1: .* up to 100 hours"),
        ("2:03 PM Engine 7", "line 1: that is a time of day"),
        ("0:30 Engine 7\n0:06 Engine 8", "line 2: 0:06 is earlier"),
        ("0:06 " + "word " * 500, "line 1: it is over 2000 characters"),
        (SRT.replace("01:00:13,000", "soon"), "line 6: .* should be like"),
        (r"{\rtf1 0:06 Engine 7}", "not plain text"),
    ],
    ids=lambda value: value[:40],
)
def test_a_bad_transcript_names_the_line_and_the_cause(read, text, message):
    with pytest.raises(BadInput, match=rf"traffic\.txt.*{message}"):
        read(text)


def test_a_spreadsheets_empty_rows_are_skipped(tmp_path):
    path = tmp_path / "traffic.txt"
    path.write_text("0:05,Engine 7 has PAR\n,\n;;\n0:09,Copy\n")
    assert [line.at for line in read_transcript(path)] == [5, 9]

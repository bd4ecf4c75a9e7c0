import json

import pytest

from par_voice.errors import BadInput
from par_voice.files.transcript import Line, is_transcript, read_transcripts

FIRST, SECOND = "All units, give me a PAR", "Engine 7, we don't have PAR"
SPANS = [(4, 6, FIRST), (3610, 3613, SECOND)]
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
        return read_transcripts([path], print)[path]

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
        f"0:04 - 0:06 {FIRST}\n1:00:10 - 1:00:13 {SECOND}",
        f"0:06 [Speaker 2] {FIRST}\n1:00:13 SPEAKER_01: {SECOND}",
        f"Detected language: English\n[00:04.000 --> 00:06.000]  {FIRST}\n"
        f"[00:06.000 --> 00:30.000]  [BLANK_AUDIO]\n"
        f"[01:00:10.000 --> 01:00:13.000]  (speaker 1) {SECOND}",
        f"[4.00s -> 6.00s] {FIRST}\n[3610.00s -> 3613.00s] {SECOND}",
        f"start\tend\ttext\n4000\t6000\t{FIRST}\n3610000\t3613000\t{SECOND}",
        f"# a note\n start ; end ; text\n4000.0;6000.0;{FIRST}\n3610000.0 ; 3613000.0 ; {SECOND}",
        f'start,end,speaker,text\n4.0,6.0,1,"{FIRST}"\n3610,3613,2,"{SECOND}"',
        json.dumps({"segments": [{"start": s, "end": e, "text": f" {t}"} for s, e, t in SPANS]}),
        json.dumps(
            {
                "transcription": [
                    {"offsets": {"from": s * 1000, "to": e * 1000}, "text": t} for s, e, t in SPANS
                ]
            },
            indent=1,
        ),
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
        ("14:03 All units, PAR\n14:04 Engine 7 has a PAR\n14:10 Copy", "line 1: .* time of day"),
        ("14:03 All units, PAR\n14:10 Engine 7 has a PAR", "line 1: .* time of day"),
        ("All units, PAR\nEngine 7 has PAR", "line 1: .* Whisper's .txt has no times"),
        ("[00:01.000 --> 00:02.000] PAR\nof three", "line 2: .* lacks the two times"),
        ("start\tend\ttext\n#REF!\t2\tPAR", "line 2: .* should be like"),
        ('{"segments": [{"start": 1}]}', "not the JSON that Whisper writes"),
        ('{"segments": ' + "[" * 100_000, "not the JSON that Whisper writes"),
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
    assert [line.at for line in read_transcripts([path], print)[path]] == [5, 9]


def subtitles(*texts, gap=0):
    times = [
        (f"00:00:{n * (2 + gap):02},000", f"00:00:{n * (2 + gap) + 2:02},000") for n in range(9)
    ]
    return "".join(f"{n + 1}\n{' --> '.join(times[n])}\n{text}\n\n" for n, text in enumerate(texts))


@pytest.mark.parametrize(
    "cues",
    [
        ("Engine 7, we have a PAR", "of three."),
        ("Engine 7, we have a PAR.", "Of three."),
        ("Engine 7, we have a PAR...", "...of three"),
        ("ENGINE 7, WE HAVE", "A PAR OF", "THREE"),
        ("Engine", "7,", "we", "have", "a", "PAR", "of", "three."),
        ("[Speaker 2] Engine 7, we have a PAR", "[Speaker 1] of three."),
        ("<u>Engine 7,</u> we have a PAR", "Engine 7, <u>we have a PAR</u>", "<u>of three</u>"),
        ("Engine 7,<c> we have</c>", "Engine 7, we have\na PAR", "a PAR\nof<c> three</c>"),
    ],
)
def test_cues_that_cut_a_sentence_are_one_transmission(read, cues):
    [line] = read(subtitles(*cues))
    assert line.text.lower().rstrip(".") == "engine 7, we have a par of three"
    assert line.at == 2 * len(cues)


@pytest.mark.parametrize(
    "text",
    [
        subtitles("Give me a PAR.", "Engine 7 has PAR."),
        subtitles("Give me a PAR", "Engine 7 has PAR"),
        subtitles("give me a par", "engine 7 has par", gap=1),
        subtitles("<v Command>Give me a PAR", "<v E7>engine 7 has PAR."),
        subtitles("[Speaker 1]: Give me a PAR [Speaker 2]: Engine 7 has PAR"),
        subtitles("- Give me a PAR.\n- Engine 7 has PAR."),
    ],
)
def test_two_speakers_are_two_transmissions(read, text):
    texts = [line.text.lower().rstrip(".") for line in read(text)]
    assert texts == ["give me a par", "engine 7 has par"]


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("14:03:10", "14:10:10"),
        ("23:58:10", "00:05:10"),
        ("12:58:10 PM", "1:05:10 PM"),
        ("2026-03-01 00:03:10", "2026-03-01 00:10:10"),
    ],
)
def test_times_of_day_are_counted_from_the_first_line_of_any_channel(tmp_path, first, second):
    one, other, warnings = tmp_path / "one.txt", tmp_path / "other.txt", []
    one.write_text(f"{first} {FIRST}\n{second} {SECOND}")
    other.write_text(f"{first.replace(':10', ':40')} Copy")
    lines = read_transcripts([other, one], warnings.append)
    assert lines == {one: [Line(0, FIRST), Line(420, SECOND)], other: [Line(30, "Copy")]}
    assert "read as times of day" in warnings[0]


def test_times_that_may_be_of_the_day_are_read_as_written_with_a_warning(tmp_path):
    (path := tmp_path / "traffic.txt").write_text(f"14:03 {FIRST}\n15:10 {SECOND}")
    warnings = []
    assert [line.at for line in read_transcripts([path], warnings.append)[path]] == [843, 910]
    assert "If it is a time of day" in warnings[0]


def test_a_recorders_json_is_no_transcript(tmp_path):
    (path := tmp_path / "call.json").write_text('{"talkgroup": 7, "srcList": []}')
    assert not is_transcript(path)
    path.write_text('{"text": "", "segments": []}')
    assert is_transcript(path)

import json
import os
import shutil
import struct
from datetime import datetime

import pytest

from par_voice.audio.sound import RATE, to_wav
from par_voice.errors import BadInput
from par_voice.review.choice import Choice
from par_voice.review.replay import Options, replay
from tests.audio.signals import save, words
from tests.review.helpers import (
    ARRIVAL,
    ENGINE,
    EPOCH,
    LADDER,
    NEWCOMER,
    REQUEST,
    ROSTER,
    channel,
    trunk_call,
)

pytestmark = pytest.mark.usefixtures("by_length")


def play(*inputs, **choice):
    return replay(inputs, ROSTER, options=Options(Choice(**choice)))


def ends(review):
    return pytest.approx([each.at for each in review.traffic], abs=0.45)


def statuses(review):
    return {unit: entry.status for unit, entry in review.roll_calls[-1].entries.items()}


def local(seconds, layout):
    return datetime.fromtimestamp(EPOCH + seconds).strftime(layout)


def test_trunk_recorder_key_ups_get_their_own_times_back(tmp_path):
    trunk_call(tmp_path, [(0, 300, REQUEST), (10, 105, ENGINE), (80, 206, LADDER)])
    review = play(tmp_path)
    assert ends(review) == [1, 12, 83]
    assert [each.radio for each in review.traffic] == ["300", "105", "206"]
    assert review.began == EPOCH
    (late,) = (alert for alert in review.alerts if alert.kind == "deploy_ric")
    assert late.units == ("Ladder 6",) and late.resolved_at == review.traffic[-1].at


def test_a_position_noted_early_does_not_cut_the_last_word(tmp_path):
    path = trunk_call(tmp_path, [(0, 105, ENGINE), (10, 206, LADDER)])
    note = json.loads(path.read_text())
    note["srcList"][1]["pos"] -= 0.8
    path.write_text(json.dumps(note))
    durations = [each.duration for each in play(tmp_path).traffic]
    assert durations == pytest.approx([2.25, 3.3], abs=0.15)


@pytest.mark.parametrize("given", [".json", ".wav"])
def test_the_json_is_trusted_over_the_name(tmp_path, given):
    path = trunk_call(tmp_path, [(7, -1, ENGINE)], name="2020-01-01_00-00-00", srcList=None)
    review = play(path.with_suffix(given))
    assert (review.began, review.traffic[0].radio) == (EPOCH + 7, None)


def test_sdrtrunk_names_give_the_end(tmp_path):
    for end, rest, said in [(1, "_Metro_North_T-Ctl__TO_4021", 1), (33, "_TO_4021_FROM_206", 3)]:
        save(tmp_path / f"{local(end, '%Y%m%d_%H%M%S')}{rest}.mp3", words(said), codec="mp3")
    review = play(tmp_path)
    assert ends(review) == [1, 33]
    assert [(t.channel, t.radio) for t in review.traffic] == [("4021", None), ("4021", "206")]


def test_uniden_names_give_the_start_and_its_tags_come_first(tmp_path):
    tags = {b"INAM": b"Fireground 2", b"ICMT": b"4021", b"ITCH": b"UID:105"}
    info = b"INFO" + b"".join(
        k + struct.pack("<I", 64) + v.ljust(64, b"\0") for k, v in tags.items()
    )
    chunks = b"LIST" + struct.pack("<I", len(info)) + info + b"unid\x08\0\0\0" + bytes(8)
    for start in (0, 40):
        body = b"WAVE" + chunks + to_wav(words(ENGINE))[12:]
        name = local(start, "%Y-%m-%d_%H-%M-%S.wav")
        (tmp_path / name).write_bytes(b"RIFF" + struct.pack("<I", len(body)) + body)
    review = play(tmp_path, talkgroups=["4021"])
    assert ends(review) == [2, 42]
    assert (review.traffic[0].channel, review.traffic[0].radio) == ("Fireground 2", "105")


def test_archives_run_on_and_a_missing_one_is_a_gap(tmp_path):
    sound = channel(120, {5: REQUEST, 59: ENGINE})
    parts = {0: sound[: 60 * RATE], 60: sound[60 * RATE :], 300: channel(60, {10: LADDER})}
    for start, part in parts.items():
        save(tmp_path / f"{local(start, '%Y%m%d%H%M')}-{start + 17}-9001.wav", part)
    review = play(tmp_path)
    assert ends(review) == [6, 61, 313]
    assert [(gap.start, gap.end) for gap in review.gaps] == [(120, 300)]


def test_a_users_pattern_reaches_into_folders(tmp_path):
    for start, name in [(0, "Tac 1"), (50, "Tac 2")]:
        (tmp_path / name).mkdir()
        save(tmp_path / name / local(start, "%m-%d-%y %I-%M-%S %p 105 x.wav"), words(ENGINE))
    review = play(tmp_path, pattern="{talkgroup}/%m-%d-%y %I-%M-%S %p {radio} *")
    assert (review.began, ends(review)) == (EPOCH, [2, 52])
    assert [(t.channel, t.radio) for t in review.traffic] == [("Tac 1", "105"), ("Tac 2", "105")]


@pytest.mark.parametrize(
    ("apart", "second", "guess"), [(100, 103, "own time"), (0, 13, "end to end")]
)
def test_names_with_no_time_fall_back_with_a_warning(tmp_path, apart, second, guess):
    for number, written in [(2, EPOCH), (10, EPOCH + apart)]:
        path = save(tmp_path / f"part {number}.wav", channel(10, {1: ENGINE}))
        os.utime(path, (written, written))
    review = play(tmp_path)
    assert ends(review) == [3, second]
    assert guess in review.warnings[0] and "part 2" in review.warnings[0]


def test_talkgroups_are_channels_and_can_be_chosen(tmp_path):
    trunk_call(tmp_path, [(0, 300, REQUEST), (20, 105, ENGINE)], talkgroup_tag="Fireground")
    trunk_call(tmp_path, [(10, 206, LADDER)], talkgroup=4022)
    assert [t.channel for t in play(tmp_path).traffic] == ["Fireground", "4022", "Fireground"]
    assert len(play(tmp_path, talkgroups=["fireground"]).traffic) == 2
    assert len(play(tmp_path, talkgroups=["4022"]).traffic) == 1


@pytest.mark.parametrize("layout", ["%H:%M:%S", "%Y-%m-%d %H:%M:%S", None])
def test_a_stretch_of_time_can_be_chosen(tmp_path, layout):
    for start in (0, 100, 200):
        trunk_call(tmp_path, [(start, 105, ENGINE)])
    since, until = (local(90, layout), local(150, layout)) if layout else ("+1:30", "+2:30")
    review = play(tmp_path, since=since, until=until)
    assert (review.began, ends(review)) == (EPOCH + 90, [12])


def test_times_of_day_run_over_midnight():
    morning = datetime(2025, 3, 1, 8, 0).timestamp()
    since, until = Choice(since="23:50", until="0:20").window(morning, on_clock=True)
    assert (datetime.fromtimestamp(since), until - since) == (datetime(2025, 3, 1, 23, 50), 1800)


@pytest.mark.parametrize(
    ("choice", "message"),
    [
        ({"talkgroups": ["7"]}, "talkgroup 7. The recordings have: 4021"),
        ({"since": "noon"}, "--from noon is not a time"),
        ({"since": "+9:00"}, "Nothing was recorded in that time"),
        ({"since": "+0:02", "until": "+0:01"}, "not after the start"),
        ({"pattern": "%H%Q"}, "has %Q"),
        ({"pattern": "%Y"}, "needs the hour"),
    ],
)
def test_a_bad_choice_is_explained(tmp_path, choice, message):
    trunk_call(tmp_path, [(0, 105, ENGINE)])
    with pytest.raises(BadInput, match=message):
        play(tmp_path, **choice)


def test_what_was_delivered_twice_counts_once(tmp_path):
    first = trunk_call(tmp_path, [(0, 300, REQUEST), (10, 105, ENGINE)])
    save(first.with_suffix(".m4a"), words(3), codec="aac")
    trunk_call(tmp_path, [(10, 105, ENGINE), (20, 206, LADDER)])
    shutil.copytree(tmp_path, tmp_path / "copy", ignore=shutil.ignore_patterns("copy"))
    assert ends(play(tmp_path, first)) == [1, 12, 23]


def test_a_loggers_files_for_one_minute_are_repeats_only_if_they_are_the_same(tmp_path):
    for name, said in [("a", {1: ENGINE}), ("a copy", {1: ENGINE}), ("b", {5: LADDER})]:
        save(tmp_path / f"1405 {name}.wav", channel(10, said))
    assert ends(play(tmp_path, pattern="%H%M *")) == [3, 8]


def test_an_emergency_call_delivered_twice_is_one_transmission(tmp_path):
    for name in ("a", "b"):
        trunk_call(tmp_path, [(0, 105, ENGINE)], name=name, emergency=1)
    assert [each.emergency for each in play(tmp_path).traffic] == [True]


def test_quick_key_ups_are_not_taken_for_repeats(tmp_path):
    trunk_call(tmp_path, [(0, 105, REQUEST), (1, 105, LADDER)])
    trunk_call(tmp_path, [(1, 206, LADDER)])
    trunk_call(tmp_path, [(1, 206, LADDER)], talkgroup=4022)
    assert len(play(tmp_path).traffic) == 4


def test_bad_files_are_named_and_leave_gaps(tmp_path):
    trunk_call(tmp_path, [(0, 300, REQUEST)])
    broken = trunk_call(tmp_path, [(10, 105, ENGINE)]).with_suffix(".wav")
    broken.write_text("not sound")
    trunk_call(tmp_path, [(20, 105, ENGINE)], sound=False, encrypted=1)
    trunk_call(tmp_path, [(30, 206, LADDER)]).write_text('{"start_time": ')
    save(tmp_path / "ringtone.wav", words(1))
    (tmp_path / "._junk.wav").write_text("a Mac's leftovers")
    review = play(tmp_path)
    assert ends(review) == [1, 33]
    assert [(gap.start, gap.end) for gap in review.gaps] == [(10, 12), (20, 22)]
    assert len(review.warnings) == 4
    for cause in (f"{broken} is not audio", "encrypted", "Invalid JSON", "ringtone"):
        assert any(cause in warning for warning in review.warnings)
    assert statuses(review) == {"Engine 5": "missing", "Ladder 6": "accounted"}


def test_a_folder_with_nothing_to_hear_is_refused(tmp_path):
    with pytest.raises(BadInput, match="holds no recording"):
        play(tmp_path)
    (tmp_path / "a.wav").touch()
    with pytest.raises(BadInput, match=r"a\.wav is empty"):
        play(tmp_path)


def test_weeks_of_recordings_must_be_narrowed(tmp_path):
    for start in (0, 2_000_000):
        trunk_call(tmp_path, [(start, 105, ENGINE)])
    with pytest.raises(BadInput, match="--from and --until"):
        play(tmp_path)


@pytest.mark.parametrize(("every", "warned"), [(3, True), (6, False)])
def test_a_recording_with_its_silence_cut_is_warned_of(tmp_path, every, warned):
    path = save(tmp_path / "a.wav", channel(30, dict.fromkeys(range(0, 30, every), ENGINE)))
    assert any("timers are unreliable" in each for each in play(path).warnings) == warned


def test_another_crews_radio_credits_nobody(tmp_path):
    trunk_call(tmp_path, [(0, 300, REQUEST), (5, 206, ENGINE)])
    assert "accounted" not in statuses(play(tmp_path)).values()


@pytest.mark.parametrize("sound", [True, False])
def test_an_emergency_flag_alerts_even_with_no_sound(tmp_path, sound):
    trunk_call(tmp_path, [(0, 105, ENGINE), (5, 300, REQUEST)], sound=sound, emergency=1)
    (alert,) = (alert for alert in play(tmp_path).alerts if alert.kind == "distress")
    assert alert.units == ("Engine 5",)


def test_the_clock_runs_to_the_end_of_the_file_and_then_on(tmp_path):
    review = play(save(tmp_path / "a.wav", channel(50, {1: REQUEST, 5: ENGINE})))
    assert (review.began, review.length) == (None, 50)
    marked = [(alert.kind, alert.after_end) for alert in review.alerts]
    assert marked[:2] == [("overdue", False), ("deploy_ric", True)]


def test_reading_ahead_follows_a_roster_that_moves(tmp_path):
    said = {1: ARRIVAL, 7: REQUEST, 10: NEWCOMER, 17: ENGINE, 21: LADDER}
    review = play(save(tmp_path / "a.wav", channel(26, said)))
    assert review.traffic[2].messages[0].unit == "Engine 44"
    assert set(statuses(review).values()) == {"accounted"}

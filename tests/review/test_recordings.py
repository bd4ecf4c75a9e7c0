import json
import os
import shutil
import struct
import time
from datetime import datetime

import av
import numpy as np
import pytest

from par_voice.audio.sound import RATE, to_wav
from par_voice.errors import BadInput
from par_voice.review.recordings.choice import Choice
from par_voice.review.recordings.gather import gather
from par_voice.review.recordings.key_ups import Traffic
from par_voice.review.replay.replay import Options, replay
from tests.audio.signals import mdc, noise, save, words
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
@pytest.mark.parametrize(("second", "units"), [(105, ("Engine 5",)), (206, ()), (-1, ())])
def test_an_emergency_flag_names_a_crew_only_if_it_spoke_alone(tmp_path, sound, second, units):
    trunk_call(tmp_path, [(0, 105, ENGINE), (5, second, REQUEST)], sound=sound, emergency=1)
    (alert,) = (alert for alert in play(tmp_path).alerts if alert.kind == "distress")
    assert alert.units == units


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


def channels(review):
    return [(each.channel, each.text[:6]) for each in review.traffic]


@pytest.mark.parametrize(("wrong", "late"), [(-1, 0.4), (-1, 1.2), (300, 1.2), (206, 0.4)])
def test_a_radio_id_that_comes_late_does_not_cut_its_speaker_in_two(tmp_path, wrong, late):
    path = trunk_call(tmp_path, [(0, 300, REQUEST), (5, wrong, ENGINE)])
    note = json.loads(path.read_text())
    began = note["srcList"][1]
    note["srcList"].append({"src": 105, "time": int(EPOCH + 5 + late), "pos": began["pos"] + late})
    path.write_text(json.dumps(note))
    review = play(tmp_path)
    assert [each.radio for each in review.traffic] == ["300", "105"]
    assert statuses(review)["Engine 5"] == "accounted"


@pytest.mark.parametrize("pattern", ["%H%M%S", None])
def test_files_of_one_call_each_are_not_run_together(tmp_path, pattern):
    for start, said in [(0, REQUEST), (1, ENGINE), (3, LADDER)]:
        save(tmp_path / local(start, "%H%M%S.wav"), words(said))
    assert set(statuses(play(tmp_path, pattern=pattern)).values()) == {"accounted"}


def test_a_word_is_not_split_between_a_loggers_short_files(tmp_path):
    for start, part in zip((0, 10), np.split(channel(20, {9: ENGINE}), 2), strict=True):
        save(tmp_path / local(start, "%H%M%S.wav"), part)
    assert ends(play(tmp_path, pattern="%H%M%S")) == [11]


def test_trunk_recorders_further_copies_of_a_call_count_once(tmp_path):
    path = trunk_call(tmp_path, [(0, 105, ENGINE), (5, 300, REQUEST)])
    shutil.copy(path.with_suffix(".wav"), path.with_suffix(".raw.wav"))
    for start, said in [(0.6, ENGINE), (5.9, REQUEST)]:
        save(tmp_path / f"4021-{EPOCH + start}_851000000.wav", channel(said + 0.3, {0.15: said}))
    assert [each.radio for each in play(tmp_path).traffic] == ["105", "300"]


def test_a_patched_call_is_on_each_of_its_talkgroups(tmp_path):
    trunk_call(tmp_path, [(0, 300, REQUEST)], talkgroup_tag="Fire")
    trunk_call(tmp_path, [(5, 105, ENGINE)], 4999, patched_talkgroups=[4999, 4021])
    name = local(13, "%Y%m%d_%H%M%S_Metro__TO_P4999-[4022--4021]_FROM_ISSI-781824-186-206.wav")
    save(tmp_path / name, words(LADDER))
    for wanted in ("4021", "fire"):
        heard = [(each.channel, each.radio) for each in play(tmp_path, talkgroups=[wanted]).traffic]
        assert heard == [("Fire", "300"), ("Fire", "105"), ("Fire", "206")]


def test_one_of_two_systems_can_be_chosen(tmp_path):
    trunk_call(tmp_path, [(0, 105, ENGINE)], -7, short_name="city")
    trunk_call(tmp_path, [(5, 206, LADDER)], -7, short_name="county")
    assert channels(play(tmp_path, talkgroups=["county:-7"])) == [("-7", "Ladder")]


LEFT, RIGHT = channel(7, {1: ENGINE}), channel(7, {2: LADDER})


@pytest.mark.parametrize(
    ("sides", "heard"),
    [
        ([LEFT, RIGHT], [("left", "Engine"), ("right", "Ladder")]),
        ([LEFT, noise(7, -8)], [("left", "Engine")]),
        ([LEFT, np.roll(LEFT, 9) / 3 + noise(7, -70)], [("", "Engine")]),
        ([noise(7, -80), RIGHT], [("", "Ladder")]),
    ],
    ids=["two channels", "an open squelch", "two microphones", "one side unused"],
)
def test_sides_that_differ_are_two_channels(tmp_path, sides, heard):
    assert channels(play(save(tmp_path / "a.wav", sides))) == heard


def test_every_track_of_a_video_in_a_folder_is_heard_once(tmp_path):
    with av.open(str(tmp_path / "helmet.3gp"), "w", format="mp4") as file:
        streams = [file.add_stream("aac", RATE, layout="mono") for _ in range(3)]
        for stream, sound in zip(streams, (LEFT[: 4 * RATE], RIGHT, RIGHT), strict=True):
            frame = av.AudioFrame.from_ndarray(sound[None], format="fltp", layout="mono")
            frame.sample_rate, frame.pts = RATE, 0
            file.mux([*stream.encode(frame), *stream.encode(None)])
    (tmp_path / "notes.txt").write_text("Nothing to hear.")
    (tmp_path / "logger.dat").write_text("A format of its own.")
    review = play(tmp_path)
    assert channels(review) == [("track 1", "Engine"), ("track 2", "Ladder")]
    assert len(review.warnings) == 2 and "logger.dat is not audio" in review.warnings[0]


def test_files_of_one_name_are_copies_only_if_they_are_as_long(tmp_path):
    save(tmp_path / "a.wav", words(ENGINE))
    save(tmp_path / "a.flac", words(ENGINE), codec="flac")
    save(tmp_path / "a.mp3", words(LADDER), codec="mp3")
    assert sorted(channels(play(tmp_path))) == [("", "Engine"), ("", "Ladder")]


@pytest.mark.parametrize(
    ("written", "began", "warned"), [(10, 0, False), (0, -10, False), (10**6, 0, True)]
)
def test_a_bare_date_and_time_is_the_start_unless_the_files_own_time_says_not(
    tmp_path, written, began, warned
):
    path = save(tmp_path / local(0, "%Y%m%d_%H%M%S_Tac.wav"), channel(10, {1: ENGINE}))
    os.utime(path, (EPOCH + written, EPOCH + written))
    review = play(tmp_path)
    assert review.began == EPOCH + began
    assert ["taken as its start" in each for each in review.warnings] == [True] * warned


@pytest.fixture
def new_york():
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("TZ", "EST5EDT,M3.2.0,M11.1.0")
        time.tzset()
        yield
    time.tzset()


@pytest.mark.parametrize("copied", [False, True])
def test_the_hour_that_comes_twice_is_told_by_the_files_own_times(tmp_path, new_york, copied):
    change = 1_762_063_200
    for name, written, said in [("01-59-55", -4, REQUEST), ("01-00-05", 7, ENGINE)]:
        path = save(tmp_path / f"2025-11-02_{name}.wav", words(said))
        os.utime(path, (change + written + 86400 * copied,) * 2)
    review = play(tmp_path)
    assert ends(review) == ([2, 3591] if copied else [1, 12])
    assert ["comes twice" in each for each in review.warnings] == [True] * copied


def test_an_emergency_burst_raises_distress_for_its_crew_with_no_speech(tmp_path):
    sound = np.concatenate([channel(1, {}), mdc("00800206"), channel(1, {})])
    (alert,) = play(save(tmp_path / "a.wav", sound)).alerts
    assert (alert.kind, alert.units) == ("distress", ("Ladder 6",))


def test_a_long_pause_in_one_radios_key_up_does_not_end_it(tmp_path):
    path = trunk_call(tmp_path, [(0, 105, ENGINE)])
    last_speakers_hiss = noise(0.4, -45)
    save(
        path.with_suffix(".wav"), np.append(last_speakers_hiss, channel(7, {1: ENGINE, 5: REQUEST}))
    )
    traffic = Traffic(gather([path], None, pytest.fail).recordings, pytest.fail)
    assert [sound.goes_on for sound in traffic] == [True, False]

import json
import socket

import pytest

from par_voice.audio.sound import to_pcm
from par_voice.cli.inputs import stream_source
from par_voice.errors import BadInput
from par_voice.incident.terms.messages import Transmission
from par_voice.live.inputs.channel import Channel
from par_voice.live.inputs.simplestream import Simplestream
from par_voice.live.station.clock import Clock
from tests.live.bench import (
    CALL,
    CHATTER,
    ENGINE,
    LADDER,
    MAYDAY,
    NAMELESS,
    REQUEST,
    Bench,
    Scripted,
    until,
    warble,
)  # fmt: skip


def send(stream, packet):
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as sender:
        sender.sendto(packet, ("127.0.0.1", stream.port))


def packet(talkgroup, line=None, src=-1):
    header = {"event": "audio" if line else "call_end", "talkgroup": talkgroup, "src": src}
    text = json.dumps(header | {"audio_sample_rate": 8000}).encode()
    return len(text).to_bytes(4, "little") + text + (to_pcm(warble(line)[::2]) if line else b"")


def say(bench, stream, talkgroup, line):
    before = len(bench.heard())
    send(stream, packet(talkgroup, line))
    send(stream, packet(talkgroup))
    until(lambda: len(bench.heard()) > before)


def test_talkgroups_are_channels_of_one_incident(tmp_path):
    stream = Simplestream("0", {1: "par", 2: "fireground"})
    with Bench(tmp_path, stream) as bench:
        send(stream, packet(3, MAYDAY))  # not one of ours
        say(bench, stream, 1, REQUEST)
        say(bench, stream, 1, CALL)
        say(bench, stream, 2, NAMELESS)
        assert bench.statuses()["Ladder 6"] != "accounted"
        say(bench, stream, 1, NAMELESS)
        assert bench.statuses()["Ladder 6"] == "accounted"
        say(bench, stream, 2, MAYDAY)
        until(lambda: bench.alerts("mayday"))
    channels = [each.channel for each in bench.news(Transmission)]
    assert channels == ["par", "par", "fireground", "par", "fireground"]
    assert len(bench.alerts("mayday")) == 1


def test_interleaved_talkgroups_and_a_change_of_radio_are_kept_apart(tmp_path):
    stream = Simplestream("127.0.0.1:0", {})
    for talkgroup, line, src in [(1, REQUEST, 9), (2, CHATTER, 8), (1, ENGINE, 7005)]:
        send(stream, packet(talkgroup, line, src))
    with Bench(tmp_path, stream) as bench:
        until(lambda: len(bench.heard()) == 3)
    assert {(each.channel, each.text, each.radio) for each in bench.news(Transmission)} == {
        ("TG 1", REQUEST, "9"),
        ("TG 2", CHATTER, "8"),
        ("TG 1", ENGINE, "7005"),
    }


def test_an_answer_hard_on_the_heels_of_the_request_counts(tmp_path):
    stream = Simplestream("0", {})
    with Bench(tmp_path, stream) as bench:
        say(bench, stream, 1, REQUEST)
        say(bench, stream, 1, ENGINE)
    assert bench.statuses()["Engine 5"] == "accounted"


@pytest.mark.parametrize("talkgroups", [{}, {1: "one", 2: "two"}])
def test_packets_with_no_header_are_deafness_until_good_ones_come(tmp_path, talkgroups):
    stream = Simplestream("0", talkgroups)
    with Bench(tmp_path, stream) as bench:
        send(stream, to_pcm(warble(ENGINE)[:160]))
        assert "sendJSON" in until(lambda: bench.standing("deaf"))[0].text
        say(bench, stream, 1, CHATTER)
        until(lambda: not bench.standing("deaf"))


@pytest.mark.parametrize("address", ["radio", "70000", "127.0.0.1:"])
def test_a_bad_address_is_named(address):
    with pytest.raises(BadInput, match=f"--simplestream {address}"):
        Simplestream(address, {})


class Stream:
    """A stream's packets and channels, on a clock that the test turns by hand."""

    def __init__(self, *talkgroups):
        self.source = stream_source("0", talkgroups, orders=False)
        self.source._socket.close()
        self._packets = []

    def key_up(self, start, line, seconds=1.8, rate=8000, talkgroup=1, src=7, late=0, **fields):
        """A packet every 0.18 s, of which the first `late` bear the ID 9."""
        audio, step = to_pcm(warble(line, seconds)[:: 16000 // rate]), round(0.36 * rate)
        for count, place in enumerate(range(0, len(audio), step)):
            header = {"talkgroup": talkgroup, "src": 9 if count < late else src} | fields
            text = json.dumps(header | {"audio_sample_rate": 8000}).encode()
            # The length is wrong, as some versions send it.
            self._packets.append((start + 0.18 * count, bytes(4) + text + audio[place:][:step]))
        return self

    def heard(self):
        tick, channels, key_ups = 0, {}, []
        clock = Clock(lambda: tick)
        for tick, data in sorted(self._packets, key=lambda each: each[0]):
            if sound := self.source.unpack(data, tick):
                channel = channels.setdefault(
                    sound.input, Channel(sound.input, clock, False, False)
                )
                key_ups += channel.feed(sound, tick)
        key_ups += [key_up for channel in channels.values() for key_up in channel.flush()]
        read = Scripted().hear
        return [
            (each.input.name, read(each.samples).text, round(each.duration), each.radio)
            for each in sorted(key_ups, key=lambda each: each.at)
        ]


def test_sound_labelled_with_half_its_rate_is_heard_right_from_its_first_word():
    stream = Stream().key_up(0, MAYDAY, 3, rate=16000).key_up(5, ENGINE, 0.8, rate=16000)
    stream.key_up(7, REQUEST, talkgroup=2)
    assert stream.heard() == [
        ("TG 1", MAYDAY, 3, "7"),
        ("TG 1", ENGINE, 1, "7"),
        ("TG 2", REQUEST, 2, "7"),
    ]
    (warning,) = stream.source.warnings
    assert "TG 1 comes at 16000" in warning


def test_a_call_from_two_sites_is_heard_once_whichever_is_first():
    stream = Stream("fg=1")
    said = [(0, REQUEST, 7, "NS"), (2.17, LADDER, 8, "NS"), (5, ENGINE, 9, "SN")]
    for start, line, src, sites in said:
        stream.key_up(start, line, src=src, short_name=sites[0])
        stream.key_up(start + 0.3, line, src=src, short_name=sites[1])
    assert stream.heard() == [("fg", line, 2, str(src)) for _, line, src, _ in said]
    assert stream.source.warnings == []


def test_the_second_site_gives_the_rest_of_a_call_that_the_first_loses():
    stream = Stream().key_up(0, ENGINE, 0.9, short_name="N").key_up(0.1, ENGINE, 3, short_name="S")
    assert stream.heard() == [("TG 1", ENGINE, 3, "7")]


@pytest.mark.parametrize("radios", [(7, 8), (-1, -1)])
def test_two_systems_that_share_a_number_are_two_channels(radios):
    stream = Stream("fg=1").key_up(0, CHATTER, short_name="city", src=radios[0])
    stream.key_up(0.4, MAYDAY, short_name="county", src=radios[1])
    assert [each[:3] for each in stream.heard()] == [("fg", CHATTER, 2), ("fg (county)", MAYDAY, 2)]
    assert "--talkgroup city:1" in stream.source.warnings[0]


def test_a_system_and_a_negative_talkgroup_can_be_chosen():
    stream = Stream("county:-5").key_up(0, CHATTER, short_name="city", talkgroup=-5)
    stream.key_up(0, MAYDAY, short_name="county", talkgroup=-5)
    assert stream.heard() == [("TG county:-5", MAYDAY, 2, "7")]
    assert stream.source.passed_over == {"city:-5"}


def test_a_patched_call_is_heard_once():
    stream = Stream()
    for talkgroup in (1, 2):
        stream.key_up(0, MAYDAY, talkgroup=talkgroup, patched_talkgroups=[1, 2])
    assert stream.heard() == [("TG 1", MAYDAY, 2, "7")]


def test_a_radio_id_that_comes_late_does_not_cut_its_speaker_in_two():
    stream = Stream().key_up(0, REQUEST, src=9).key_up(3, ENGINE, late=3)
    assert stream.heard() == [("TG 1", REQUEST, 2, "9"), ("TG 1", ENGINE, 2, "7")]

import json
import socket

import pytest

from par_voice.audio.sound import to_pcm
from par_voice.errors import BadInput
from par_voice.incident.messages import Transmission
from par_voice.live.simplestream import Simplestream
from tests.live.bench import (
    CALL,
    CHATTER,
    ENGINE,
    MAYDAY,
    NAMELESS,
    REQUEST,
    Bench,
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

import json
from urllib.parse import urlsplit

import httpx
import pytest

from par_voice.board.server import serve
from par_voice.errors import BadInput
from tests.board.desks import Player
from tests.incident.fireground import ASK_ALL, E5, mayday

START = {"type": "start_par"}


def client_of(link, **more):
    """A client of this machine's own board, with the link's token if it has one."""
    parts = urlsplit(link)
    home = f"http://127.0.0.1:{parts.port}"
    return httpx.Client(base_url=home, params=parts.query, timeout=30, trust_env=False, **more)


@pytest.fixture
def client(address):
    with client_of(address) as client:
        yield client


def events(response):
    lines = (line for line in response.iter_lines() if line)
    for name in lines:
        yield name.removeprefix("event: "), json.loads(next(lines).removeprefix("data: "))


def test_an_action_shows_in_the_state_and_happens_once_for_each_key(desk, client):
    split = {"type": "split", "unit": E5, "tags": [7]}
    for _ in range(2):
        assert client.post("/api/actions", json=split, headers={"Idempotency-Key": "a"}).is_success
    state = client.get("/api/state").json()
    assert [line["text"] for line in state["log"]] == ["Engine 5 B split off with 1 person"]
    assert (state["levels"], state["can_act"]) == (desk.channels, True)


def test_a_refusal_says_why(desk, client):
    desk.say(10, ASK_ALL)
    reply = client.post("/api/actions", json={"type": "confirm", "unit": E5, "roll_call": 7})
    assert (reply.status_code, reply.json()) == (
        409,
        {"error": "That was meant for an earlier roll call."},
    )


@pytest.mark.parametrize(
    ("body", "status"),
    [
        (b"", 400),
        (b"[1]", 400),
        (b"\xff\xfe", 400),
        (b'{"type": "dance"}', 400),
        (b'{"type": "confirm", "unit": "Engine 5"}', 400),
        (b'{"type": "confirm", "unit": "Engine 5", "roll_call": 1, "cout": 2}', 400),
        (b'{"type": "confirm", "unit": "Engine 5", "roll_call": true}', 400),
        (b'{"type": "assign", "unit": "Engine 5", "area": "\\ud800"}', 400),
        (b"[" * 9000, 400),
        (b" " * 20_000 + b"{}", 413),
    ],
    ids=lambda value: repr(value)[:60],
)
def test_a_bad_request_gets_a_message_and_changes_nothing(desk, client, body, status):
    desk.say(10, ASK_ALL)
    reply = client.post("/api/actions", content=body, headers={"Content-Type": "application/json"})
    assert (reply.status_code, desk.ground.log) == (status, [])
    assert reply.json()["error"]


def test_the_stream_gives_the_state_then_a_pulse_and_each_new_alert(desk, client):
    desk.channels = {"Quiet": float("-inf"), "Unplugged": None}
    with client.stream("GET", "/api/events") as response:
        stream = events(response)
        assert next(stream)[0] == "state"
        name, pulse = next(stream)
        assert (name, pulse["levels"]) == ("pulse", {"Quiet": -120, "Unplugged": None})
        desk.say(20, mayday(E5))
        alert = next(data for name, data in stream if name == "alert")
    assert (alert["kind"], alert["units"]) == ("mayday", [E5])


def test_audio_is_served_if_it_was_kept(client):
    assert client.get("/api/clips/5").content.startswith(b"RIFF")
    assert [client.get(f"/api/clips/{clip}").status_code for clip in (0, 10**30)] == [404, 404]


@pytest.mark.parametrize(
    ("asked", "part"),
    [
        ("0-1", slice(2)),
        ("40-", slice(40, None)),
        ("-9", slice(-9, None)),
        ("4-99999999", slice(4, None)),
    ],
)
def test_audio_is_served_in_the_part_that_is_asked_for(client, asked, part):
    whole = client.get("/api/clips/5").content
    reply = client.get("/api/clips/5", headers={"Range": f"bytes={asked}"})
    start, end, _ = part.indices(len(whole))
    assert (reply.status_code, reply.content) == (206, whole[part])
    assert reply.headers["Content-Range"] == f"bytes {start}-{end - 1}/{len(whole)}"


def test_a_range_past_the_end_is_refused_and_a_strange_one_is_ignored(client):
    ranges = ("bytes=99999999-", "bytes=-0", "bytes=0-1,5-6", "lines=1-2", "bytes=-")
    replies = [client.get("/api/clips/5", headers={"Range": each}) for each in ranges]
    assert [reply.status_code for reply in replies] == [416, 416, 200, 200, 200]


def test_a_beat_gives_the_state_only_when_it_has_changed(desk, client):
    seen = {"seen": client.get("/api/beat").json()["version"]}
    assert "alerts" not in client.get("/api/beat", params=seen).json()
    desk.say(20, mayday(E5))
    assert client.get("/api/beat", params=seen).json()["alerts"][0]["kind"] == "mayday"


def test_only_a_playback_can_be_steered(client):
    controls = {"paused": True, "speed": 5, "at": 9999}
    assert client.post("/api/playback", json=controls).status_code == 409
    with serve(Player(), 0) as addresses, client_of(addresses.local) as player:
        assert player.post("/api/playback", json={"speed": 0}).status_code == 400
        assert player.post("/api/playback", json=controls).is_success
        state = player.get("/api/state").json()
    assert (state["now"], state["playback"]) == (300, {"paused": True, "speed": 5, "length": 300})


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "elsewhere.example"},
        {"Host": "localhost.elsewhere.example:8750"},
        {"Origin": "http://elsewhere.example"},
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "null"},
        {"Sec-Fetch-Site": "cross-site"},
    ],
    ids=str,
)
def test_another_site_can_neither_read_nor_act(desk, client, headers):
    assert client.get("/api/state", headers=headers).status_code == 403
    assert client.post("/api/actions", json=START, headers=headers).status_code == 403
    assert desk.ground.log == []


def test_a_plain_form_cannot_act_and_the_page_cannot_be_framed(client):
    form = {"Content-Type": "text/plain"}
    assert client.post("/api/actions", content=json.dumps(START), headers=form).status_code == 415
    assert "frame-ancestors 'none'" in client.get("/").headers["Content-Security-Policy"]


def test_on_the_lan_each_token_allows_only_its_own(desk):
    def allowed(link, **more):
        with client_of(link, **more) as client:
            paths = ("/", "/api/state", "/api/clips/5", "/api/qr/control")
            replies = [*map(client.get, paths), client.post("/api/actions", json=START)]
        return [reply.status_code for reply in replies]

    with serve(desk, 0, lan=True) as addresses:
        bare, _, token = addresses.control.partition("?token=")
        assert allowed(bare) == allowed(bare + "?token=%C3%A9") == [401] * 5
        assert allowed(addresses.view) == [200, 200, 200, 403, 403]
        assert desk.ground.log == []
        assert allowed(addresses.control) == [200] * 5
        assert allowed(bare, headers={"Authorization": f"Bearer {token}"}) == [200] * 5
        assert addresses.view in addresses.lines() and "█" in addresses.lines()


def test_a_busy_port_gets_one_message(desk, address):
    port = urlsplit(address).port
    with pytest.raises(BadInput, match=f"port {port}.*--port"), serve(desk, port):
        pass

import httpx
import pytest

from par_voice.bundled import bundled
from par_voice.files.roster import parse_riding_list, read_roster
from par_voice.incident.terms.roster import Roster
from par_voice.shift.routes import LARGEST_UPLOAD
from tests.live.bench import ENGINE, MAYDAY, REQUEST
from tests.shift.firehouse import Firehouse

DEMO = read_roster(bundled("audio_fixtures") / "demo_roster.csv")
FILE = {"Content-Type": "application/octet-stream"}
LIST = b"unit,members\nEngine 5,Ames; Boyd\nEngine 9,Cole; Dunn; Eads\n"
BRANDT = {"name": "Brandt", "rank": "Firefighter"}
REYES = {"name": "Reyes", "rank": "Firefighter"}


@pytest.fixture
def house(tmp_path):
    with Firehouse(tmp_path / "data", DEMO) as house:
        yield house


def listed(house):
    units = house.client.get("/api/riding-list").json()["units"]
    return {unit["unit"]: [person["name"] for person in unit["people"]] for unit in units}


def on_board(house):
    return {unit["name"]: [tag["name"] for tag in unit["tags"]] for unit in house.state["units"]}


def change(house, change, unit, **more):
    wanted = {"change": change, "unit": unit, **more}
    return house.client.post("/api/riding-list/people", json=wanted)


def test_a_past_incident_has_its_report_its_spreadsheets_and_its_playback(house):
    name = '../<script>alert("x")</script>'
    id = house.start(name=name, units=["Engine 5"])
    house.say(REQUEST, ENGINE)
    path, get = f"/api/incidents/{id}", house.client.get
    assert ENGINE in get(f"{path}/report").text
    assert get("/api/state", params={"playback": id}).status_code == 409
    house.end()

    [cover] = get("/api/incidents").json()
    assert (cover["id"], cover["name"], cover["open"]) == (id, name, False)
    assert [each.name for each in house.home.incidents.iterdir()] == [id]
    report = get(f"{path}/report")
    assert "&lt;script&gt;alert" in report.text and name not in report.text
    assert report.headers["Content-Security-Policy"].startswith("sandbox allow-scripts")
    assert ENGINE in get(f"{path}/csv/traffic.csv").text

    playback = {"params": {"playback": id}}
    assert house.client.post("/api/playback", json={"at": 999}, **playback).is_success
    assert get("/api/state", **playback).json()["traffic"][-1]["text"] == ENGINE
    assert get("/api/clips/1", **playback).content.startswith(b"RIFF")
    house.say(MAYDAY)
    assert get("/api/beat", **playback).json()["warnings"][0].startswith("LIVE")


def test_an_id_or_a_name_never_becomes_a_path(house, tmp_path):
    id = house.start()
    house.end()
    ids = ["..", "%2E%2E", f"..%2Fincidents%2F{id}", "%00", "x" * 5000]
    paths = [f"/api/incidents/{each}/report" for each in ids]
    paths += [f"/api/incidents/{id}/csv/journal.sqlite", f"/api/state?playback=../incidents/{id}"]
    assert {house.client.get(house.addresses.local + path[1:]).status_code for path in paths} == {
        404
    }
    (tmp_path / "own.toml").write_text("interval_minutes = 5")
    policy = {"policy": str(tmp_path / "own.toml")}
    assert house.client.post("/api/set-up", json=policy).status_code == 400
    named = {"name": str(tmp_path / "list.csv")}
    assert house.client.post(
        "/api/riding-list", content=LIST, headers=FILE, params=named
    ).is_success
    assert sorted(each.name for each in tmp_path.iterdir()) == ["data", "own.toml"]


@pytest.mark.parametrize(
    ("dispatch", "status"),
    [
        ({"units": ["Engine 5", "Engine 99"]}, 400),
        ({"units": "Engine 5"}, 400),
        ({"unit": ["Engine 5"]}, 400),
        ({"name": "x" * 121}, 400),
        ({"set_back": -1}, 400),
        ({"command": "Engine 5", "ric": "E5"}, 400),
        ({"units": ["Engine 5"] * 2000}, 413),
    ],
    ids=lambda value: repr(value)[:40],
)
def test_a_bad_dispatch_starts_nothing(house, dispatch, status):
    reply = house.client.post("/api/incidents", json=dispatch)
    assert (reply.status_code, house.client.get("/api/incidents").json()) == (status, [])
    assert reply.json()["error"]


def test_every_new_route_has_the_guards_of_the_old(tmp_path):
    with Firehouse(tmp_path, DEMO, lan=True) as house, httpx.Client(trust_env=False) as client:
        id = house.start()
        home = house.addresses.local.partition("/?")[0]
        tokens = house.home.running.value.tokens

        def status(method, route, token=tokens.control, kind="application/json", **headers):
            path = route.path.format(id=id, name="traffic.csv")
            headers |= {"Authorization": f"Bearer {token}", "Content-Type": kind}
            return client.request(method, home + path, headers=headers, content="{}").status_code

        for route in house.routes:
            method = "POST" if "POST" in route.methods else "GET"
            assert status(method, route, Host="elsewhere.example") == 403
            assert status(method, route, Origin="http://elsewhere.example") == 403
            assert status(method, route, token="wrong") == 401
            may_view = method == "GET" and "set-up" not in route.path
            assert status(method, route, token=tokens.view) == (200 if may_view else 403)
            if method == "POST":
                assert status(method, route, kind="text/plain") == 415


def test_a_file_is_shown_with_its_doubts_before_it_is_used(house):
    def load(content, **params):
        params["name"] = "today.csv"
        return house.client.post("/api/riding-list", content=content, headers=FILE, params=params)

    doubtful = b"unit,crew,members,Extra hand\nEngine 5,2,Ames; Boyd,Cole\n"
    doubts = list(parse_riding_list(doubtful, "today.csv").doubts)
    assert doubts and load(doubtful, preview="").json()["doubts"] == doubts
    refused = [load(content) for content in (b"", b"\0\1\2", b"x" * (LARGEST_UPLOAD + 1))]
    assert [reply.status_code for reply in refused] == [400, 400, 413]
    assert house.shift.roster == DEMO
    assert load(doubtful).is_success and house.state["roster_doubts"] == doubts
    house.client.post("/api/set-up", json={"doubts_seen": True})
    assert house.state["roster_doubts"] == []


def test_a_mayday_is_placed_on_a_unit_that_was_listed_during_standby(tmp_path):
    with Firehouse(tmp_path, Roster()) as house:
        change(house, "add", "Ladder 6", person={"name": "Moreau"})
        house.say(MAYDAY)
        assert house.on_scene()["Ladder 6"]["place"] == "hazard"


def test_a_file_loaded_during_an_incident_leaves_the_crews_on_scene_alone(house):
    house.start(units=["Engine 5"])
    assert house.client.post("/api/riding-list", content=LIST, headers=FILE).is_success
    assert listed(house)["Engine 5"] == ["Ames", "Boyd"]
    assert on_board(house) == {
        "Engine 5": ["Okafor", "Brandt", "Nguyen", "Salas"],
        "Engine 9": ["Cole", "Dunn", "Eads"],
    }


@pytest.mark.parametrize("on_scene", [None, [], ["Engine 5"], ["Engine 5", "Engine 8"]], ids=str)
def test_people_are_added_renamed_swapped_and_removed(house, on_scene):
    if on_scene is not None:
        house.start(units=on_scene)
    replies = [
        change(house, "add", "Engine 5", person={"name": "Vance"}),
        change(house, "rename", "Engine 5", who={"name": "Vance"}, person={"name": "Vaughn"}),
        change(house, "swap", "Engine 5", who=BRANDT, person=REYES, other_unit="Engine 8"),
        change(house, "swap", "Engine 8", who=BRANDT, person={"name": "Weller"}),
        change(house, "remove", "Engine 5", who={"name": "Salas", "rank": "Engineer"}),
        change(house, "add", "Brush 1", person={"name": "Young"}),
        change(house, "remove", "Battalion 3", who={"name": "Whitfield", "rank": "Chief"}),
    ]
    assert [reply.json() for reply in replies] == [{"done": True}] * 7
    crews = listed(house)
    assert crews["Engine 5"] == ["Okafor", "Reyes", "Nguyen", "Vaughn"]
    assert (crews["Engine 8"], crews["Brush 1"]) == (["Kowalski", "Weller", "Tran"], ["Young"])
    assert "Battalion 3" not in crews
    [engine] = (unit for unit in house.shift.roster.units if unit.name == "Engine 5")
    assert engine.inside == 4  # the driver has gone, so a PAR of three would now be short
    assert on_scene is None or on_board(house) == crews
    saved = house.client.get("/api/riding-list.csv").content
    assert parse_riding_list(saved, "saved.csv").roster == house.shift.roster


def test_a_change_that_the_incident_refuses_is_not_made_to_the_list_either(house):
    house.start(units=["Engine 5", "Engine 8"])
    [_, reyes, _] = house.on_scene()["Engine 8"]["tags"]
    missing = {"type": "mark_missing", "unit": "Engine 8", "tag": reyes["id"]}
    assert house.client.post("/api/actions", json=missing).is_success
    before = listed(house)
    replies = [
        change(house, "remove", "Engine 8", who=REYES),
        change(house, "swap", "Engine 5", who=BRANDT, person=REYES, other_unit="Engine 8"),
        change(house, "remove", "Engine 5", who={"name": "Nobody"}),
        change(house, "add", "Engine 5", person={"name": " "}),
        change(house, "add", "E5", person={"name": "Vance"}),
    ]
    assert {reply.status_code for reply in replies} == {409}
    assert listed(house) == on_board(house) == before

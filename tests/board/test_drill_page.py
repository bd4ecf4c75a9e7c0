"""A drill on a real station's board, at a tablet's size."""

from dataclasses import replace

import pytest
from playwright.sync_api import expect

from par_voice.board.server import serve
from par_voice.drill.drill_routes import DrillRoutes
from tests.board.pages import tap
from tests.live.bench import CHATTER, ENGINE, LADDER, MAYDAY
from tests.shift import firehouse


@pytest.fixture
def house(tmp_path, monkeypatch):
    def with_drill(shift, port, lan, additions):
        routes = [*additions.routes, *DrillRoutes(shift).routes()]
        return serve(shift, port, lan, replace(additions, routes=routes))

    monkeypatch.setattr(firehouse, "serve", with_drill)
    with firehouse.Firehouse(tmp_path) as house:
        yield house


def the_round(house):
    return house.client.get("/api/drill").json()["round"]


def answer(house):
    house.say(2, {"Engine 5": ENGINE, "Ladder 6": LADDER}[the_round(house)["prompt"]["unit"]])


def test_a_round_is_read_marked_and_printed(house, visit):
    page = visit(house.addresses.local, 820, 1180)
    tap(page, "Drill")
    page.get_by_label("Who reads").fill("<i>Ames</i>")
    tap(page, "Mask on", "10 lines", "Start")
    line, last = page.locator(".drill-line"), page.locator(".drill-last")
    expect(line).to_contain_text("<i>Ames</i>, mask on. Line 1 of 10.")
    expect(line.locator("strong")).to_have_text(the_round(house)["prompt"]["text"])

    house.say(CHATTER)
    expect(last).to_contain_text("Line 1: Asked again")
    tap(page, "Read it again")
    expect(line).to_contain_text("Line 1 of 10")
    answer(house)
    expect(last).to_contain_text("Line 1: Credited")
    tap(page, "Skip this line")
    expect(line).to_contain_text("Line 3 of 10")
    answer(house)  # a whole crew, where the line says a short one
    expect(last).to_contain_text("Line 3: Wrong credit")
    tap(page, "Stop")
    expect(line).to_contain_text("1 of 2 right")

    with page.expect_popup() as opened:
        page.get_by_role("link", name="See the result").click()
    expect(opened.value.locator(".miss.wrong audio")).to_have_count(1)
    opened.value.close()
    tap(page, "Done")
    expect(page.locator(".incidents")).to_contain_text("1 of 2 right. Wrong credits: 1.")
    assert house.state["station"]["standby"]
    assert len(list(house.home.folder.glob("drills/*/result.html"))) == 1


def test_a_real_mayday_ends_the_drill_and_no_other_can_start(house):
    assert house.client.post("/api/drill", json={"lines": 5}).is_success
    assert house.client.post("/api/drill", json={}).status_code == 409
    answer(house)
    assert any("drill is running" in warning for warning in house.shift.warnings())
    house.say(MAYDAY)
    assert house.alerts("mayday")
    assert house.shift.open_incident
    assert the_round(house)["stopped"] == "An incident began."
    assert not any("drill is running" in warning for warning in house.shift.warnings())
    for path, body in (("/api/drill", {}), ("/api/drill/steps", {"do": "again", "line": 2})):
        reply = house.client.post(path, json=body)
        assert (reply.status_code, "incident is open" in reply.text) == (409, True)
    assert house.client.get("/api/drills/nothing/result").status_code == 404

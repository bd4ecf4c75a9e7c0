"""A mayday on the page, from the call to its clearing."""

import re

from playwright.sync_api import expect

from par_voice.incident.terms.messages import Lunar
from tests.board.pages import card, tap
from tests.incident.fireground import ASK_ALL, E3, E5, L8, RIC, distress, mayday, traffic


def field(page, name):
    return page.locator(f'.lunar [data-key="{name}"]')


def test_a_mayday_from_the_call_to_its_clearing(desk, address, visit):
    desk.say(100, mayday(E3), text="we fell through the floor")
    page = visit(address)
    panel = page.locator(".mayday")
    expect(field(page, "assignment")).to_contain_text("as listedAttack")
    expect(panel).to_contain_text(re.compile("fell through the floor.*Okafor.*Reyes, Tran"))

    tap(page, "Send RIC")
    desk.say(110, traffic(E3, speaker=E3, lunar=Lunar(location="Basement")))
    expect(page.locator("#sheet h2")).to_have_text("Send the RIC to Basement")
    tap(page, RIC)
    expect(field(page, "location")).to_contain_text("heard 1:50Basement")
    with page.expect_response("**/api/clips/110"):
        field(page, "location").get_by_role("button", name="Play").click()

    desk.tick(135)
    expect(panel.locator(".timer")).to_have_text("0:35")
    expect(panel).to_contain_text("Rescue 2 inside 0:25")
    panel.get_by_role("checkbox", name="Call the next alarm").click()
    expect(panel.get_by_role("checkbox", checked=True)).to_contain_text("+0:35")
    tap(page, "Air", "Half")
    expect(field(page, "air")).to_contain_text("entered 2:15Half")

    card(page, L8).locator(".face").click()
    tap(page, "Staging")
    expect(page.locator("#sheet")).to_be_hidden()
    tap(page, "Name another", L8)
    expect(panel).to_contain_text("Ladder 8RIC standing by")
    tap(page, "Found", "All found")
    expect(panel).to_contain_text("Found at 2:15")
    tap(page, "Clear", "Rescued")
    expect(panel).to_have_count(0)
    assert desk.ground.maydays[0].outcome == "Rescued by the RIC"
    expect(page.locator(".status.accounted")).to_have_count(0)


def test_two_maydays_on_a_phone_one_faint_and_one_unheard(desk, address, visit):
    desk.say(10, ASK_ALL)
    desk.say(20, distress(E5, sure=False, faint=True), text="we are trapped")
    page = visit(address, 360, 740)
    check = page.locator('.banner[data-kind="check"]')
    expect(check).to_contain_text("we are trapped")
    expect(page.locator(".mayday")).to_have_count(0)
    expect(card(page, E5)).to_contain_text("Possible call for helpFace to face")
    with page.expect_response("**/api/clips/20"):
        check.locator(".play").click()
    tap(page, "It is a mayday")
    expect(page.locator(".mayday")).to_contain_text("we are trapped")

    desk.tick(35)
    tap(page, "Emergency", "Unit not known")
    expect(page.locator(".mayday .who")).to_have_text([E5, "Unit not known"])
    page.locator(".mayday .headline").last.click()
    field(page, "unit").locator(".field").click()
    tap(page, L8)
    expect(page.locator(".mayday .who")).to_have_text([E5, L8])
    tap(page, "Emergency", "Abandon the building")
    for part in [*page.locator(".timer").all(), page.locator('[data-kind="evacuation"] .headline')]:
        expect(part).to_be_in_viewport(ratio=1)

"""The page in real Chromium, over the real rules."""

import re

from playwright.sync_api import expect

from par_voice.board.server import serve
from par_voice.incident.terms.actions import CheckIn
from par_voice.incident.terms.messages import Trigger
from par_voice.incident.terms.roster import Member, Unit
from tests.board.desks import Desk, Player
from tests.board.pages import COUNT_TONES, card, logged, on_card, tap
from tests.incident.fireground import (
    ASK_ALL,
    E3,
    E5,
    L8,
    RIC,
    UNITS,
    Fireground,
    benchmark,
    mayday,
    par,
    released,
    traffic,
)  # fmt: skip


def test_a_roll_call_from_the_first_tap_to_the_ric_on_two_screens(desk, address, visit):
    page, other = visit(address), visit(address, 390, 844)
    page.evaluate(COUNT_TONES)
    desk.say(5, traffic(E3), text="we are on the stairs")
    tap(page, "Start PAR", "All units")
    expect(other.locator(".outstanding .passport")).to_have_count(4)
    desk.say(20, par(L8, 4), par(E5, 3, sure=False))
    desk.tick(35)
    expect(page.locator(".passport").first).to_contain_text(
        re.compile("Unconfirmed.*0:45.*Engine 5")
    )

    card(page, E5).get_by_role("button", name="Confirm 3").click()
    expect(card(other, E5)).to_contain_text("PAR 3")
    card(other, RIC).get_by_role("button", name="Face to face").click()
    tap(other, "2")
    expect(card(page, RIC)).to_contain_text("by hand")
    with page.expect_response("**/api/clips/20"):
        card(page, L8).locator(".status").click()

    on_card(page, L8)
    desk.tick(95)
    expect(page.locator("#sheet")).to_be_hidden()
    banner = page.get_by_role("alert").filter(has_text="Deploy RIC")
    for words in ("Okafor, Lindqvist", "Attack", "on the stairs", "RIC is Rescue 2", "next alarm"):
        expect(banner).to_contain_text(words)
    page.wait_for_function("() => window.tones >= 4")
    tap(other, "Acknowledge")
    expect(page.locator(".banner.sounding")).to_have_count(0)
    expect(card(page, E3)).to_contain_text("Missing")

    tap(page, "Log", "Send RIC", RIC)
    logged(page, "Rescue 2 deployed as RIC to Attack")
    expect(page.locator(".warnings")).to_contain_text("no RIC standing by")
    tap(page, "Close PAR", "Starting a new PAR")
    logged(page, "PAR closed without Engine 3")


def test_everything_that_is_done_with_a_passport(desk, address, visit):
    page = visit(address)
    tap(page, "Log", "Check in", "Mutual aid")
    page.get_by_label("Call sign").fill("Tanker 44")
    page.get_by_label("Agency").fill("OAK")
    page.get_by_label("Names").fill("Ito, Abara")
    tap(page, "2")
    logged(page, "Tanker 44 checked in")
    expect(card(page, "Tanker 44")).to_contain_text(re.compile("Ito.*OAK.*Abara"))
    tap(page, "Check in", "Phantom company", "3")
    logged(page, "Company 91 checked in with 3 people")
    on_card(page, E3, "Split a team")
    page.get_by_label("Reyes").check()
    page.get_by_label("Tran").check()
    tap(page, "Split")
    logged(page, "Engine 3 B split off with 2 people")

    for unit, taps, line in [
        ("Engine 3 B", ["Rejoin"], "Engine 3 B rejoined Engine 3"),
        ("Tanker 44", ["Vent"], "Tanker 44 assigned to Vent"),
        ("Tanker 44", ["Supervises Vent"], "the supervisor of Vent"),
        (L8, ["Leave", "Side C"], "left the hazard area by Side C"),
        (L8, ["Enter", "Side A"], "entered the hazard area by Side A"),
        (L8, ["Radio failed"], "Ladder 8's radio has failed"),
        (E3, ["Tran", "Invert"], "Tran of Engine 3 stays with the apparatus"),
        (E3, ["Reyes", E5], "Reyes of Engine 3 moved to Engine 5"),
        (E5, ["Reyes", "Missing"], "Reyes of Engine 5 is missing"),
        (E5, ["Reyes", "Found"], "Reyes of Engine 5 found"),
        (E5, ["Reyes", "Remove", "Remove Reyes"], "Reyes of Engine 5 removed"),
        (E5, ["Rehab"], "Engine 5 assigned to Rehab"),
        (E5, ["Release"], "Engine 5 released"),
    ]:
        on_card(page, unit, *taps)
        logged(page, line)
    expect(card(page, L8)).to_contain_text("Radio failed")
    tap(page, "Undo")
    expect(page.locator(".group", has_text="Rehab")).to_contain_text(E5)

    for taps, name, line in [
        (["Add a person"], "Quill", "Quill added to Engine 3"),
        (["Quill", "Correct the name"], "Quinn", "Quill of Engine 3 is now written Quinn"),
        (["Quinn", "Swap"], "Bose", "Bose replaces Quinn"),
    ]:
        on_card(page, E3, *taps)
        page.get_by_label("Name").fill(name)
        tap(page, "Done")
        logged(page, line)
    desk.say(30, released(L8))
    tap(page, "Accept")
    logged(page, "Ladder 8 released")


def test_a_count_begun_in_one_roll_call_does_not_land_in_the_next(desk, address, visit):
    desk.say(10, ASK_ALL)
    page = visit(address)
    card(page, E5).get_by_role("button", name="Face to face").click()
    with desk.lock:
        desk.ground.all_answer(20)
        desk.say(30, ASK_ALL, text="another PAR")
    expect(page.locator("aside")).to_contain_text("another PAR")
    tap(page, "3")
    expect(page.locator("#sheet")).to_contain_text("earlier roll call")
    assert desk.ground.accounted == set()


def test_a_tap_on_a_button_that_has_just_appeared_is_ignored(desk, address, visit):
    desk.say(10, ASK_ALL)
    page = visit(address)
    page.evaluate("""() => new MutationObserver((_, observer) => {
        const button = document.querySelector(".passport [data-guard]");
        if (button) { observer.disconnect(); button.click(); }
    }).observe(document.body, {childList: true, subtree: true})""")
    desk.say(20, par(E5, 3, sure=False))
    expect(card(page, E5).get_by_role("button", name="Confirm")).to_be_enabled()
    on_card(page, E3)
    page.get_by_role("button", name="Mayday").dispatch_event("click", {"detail": 2})
    tap(page, "Ask for PAR")
    expect(page.locator("#sheet")).to_be_hidden()
    assert [deed.acted.action for deed in desk.ground.log] == ["start_par"]


def test_a_stale_answer_is_not_good_and_a_crew_off_the_board_is_asked_for(visit):
    desk = Desk(Fireground(on_scene=False))
    for unit in (E3, E5):
        desk.act(CheckIn(unit), unit)
    desk.say(10, ASK_ALL)
    desk.say(15, par(E3, 4), par(E5, 3, sure=False, doubt="It speaks of part of the crew"))
    with serve(desk, 0) as addresses:
        page = visit(addresses.local)
        tally = page.locator(".tally")
        expect(card(page, E5)).to_contain_text("It speaks of part of the crew")
        desk.say(20, par(E5, 3))
        expect(tally).to_contain_text("2 of 2all accounted for")

        desk.say(30, traffic(L8, speaker=L8))
        expect(tally).to_contain_text("Not on the board: Ladder 8")
        expect(tally).not_to_contain_text("all accounted")
        tap(page, "Accept")
        expect(card(page, L8)).to_be_visible()
        expect(tally).not_to_contain_text("all accounted")

        desk.say(40, benchmark(trigger=Trigger.COLLAPSE))
        expect(tally).to_contain_text(re.compile("0 of 2.*2 stale.*collapse at 0:40"))
        expect(card(page, E3)).to_contain_text("Stale")
        expect(page.locator(".status.accounted")).to_have_count(0)


def test_a_narrowed_view_still_shows_a_missing_crew_and_the_stations_warnings(desk, address, visit):
    page = visit(address)
    tap(page, "All areas", "Vent")
    expect(page.locator(".passport h3")).to_have_text([L8])
    desk.ailments, desk.channels = ["The disk is full."], {"Fireground": None}
    desk.say(20, mayday(E5))
    expect(page.locator(".passport h3")).to_have_text([E5, L8])
    expect(page.locator(".warnings")).to_contain_text("The disk is full.")
    expect(page.locator(".levels")).to_contain_text("Dead")


def test_names_and_words_stay_text(visit):
    markup = "<img src=x onerror=alert(1)>"
    desk = Desk(Fireground([Unit(markup, 2, 0, markup, members=(Member(markup, markup),))]))
    desk.say(5, mayday(markup), text=markup)
    with serve(desk, 0) as addresses:
        page = visit(addresses.local)
        for part in (".passport h3", ".tag .name", ".mayday .who", ".mayday q", "aside .words"):
            expect(page.locator(part).first).to_have_text(markup)
        expect(page.locator("img")).to_have_count(0)


def test_the_view_only_address_offers_no_action_and_the_other_can_share(desk, visit):
    desk.say(20, mayday(E5))
    with serve(desk, 0, lan=True) as addresses:
        page = visit(addresses.local)
        tap(page, "Menu", "Share: view only")
        page.wait_for_function("() => document.querySelector('.qr').naturalWidth > 0")
        page = visit(addresses.local.partition("?")[0] + "?" + addresses.view.partition("?")[2])
        expect(page.locator(".mayday")).to_contain_text(E5)
        actions = re.compile("Acknowledge|Start PAR|Check in|Face to face|Send|Clear|Emergency")
        expect(page.get_by_role("button", name=actions)).to_have_count(0)


def test_a_playback_has_pause_speed_and_seek(visit):
    player = Player()
    with serve(player, 0) as addresses:
        page = visit(addresses.local)
        tap(page, "Pause", "5")
        expect(page.get_by_role("button", name="Resume")).to_be_visible()
        page.get_by_label("Position").fill("125")
        expect(page.locator("header")).to_contain_text("2:05")
        expect(page.get_by_role("button", pressed=True, name="5")).to_be_visible()
    assert (player.paused, player.speed) == (True, 5)


MISFITS = """() => [...document.querySelectorAll("button")]
    .map((button) => [button.textContent, button.getBoundingClientRect()])
    .filter(([, box]) => box.width > 0)
    .filter(([, box]) => box.right > innerWidth || Math.min(box.width, box.height) < 44)"""
SPARE_WIDTH = """() => innerWidth - Math.max(...[...document.querySelectorAll(".hazard .passport")]
    .map((card) => card.getBoundingClientRect().right))"""


def at_each_size(page):
    for width, height in [(360, 740), (820, 1180), (1180, 820)]:
        page.set_viewport_size({"width": width, "height": height})
        page.evaluate("""async () => {
            for (let frames = 0; frames < 3; frames++) await new Promise(requestAnimationFrame);
        }""")
        yield f"{width} by {height}"


def test_forty_units_fill_the_width_with_buttons_for_gloves_and_no_alarm_cut_short(visit):
    many = [Unit(f"County Engine {n}", 4, n % 2, f"Division {n % 5}") for n in range(100, 135)]
    desk = Desk(Fireground([*UNITS, *many]))
    with serve(desk, 0) as addresses:
        page = visit(addresses.local)
        for size in at_each_size(page):
            assert page.evaluate(SPARE_WIDTH) < 40, size

        desk.say(10, ASK_ALL)
        desk.say(20, par(area="Division 1"), par(E5, 3, sure=False), mayday(E3))
        expect(page.locator(".mayday")).to_be_visible()
        expect(page.locator(".passport")).to_have_count(40)
        for size in at_each_size(page):
            page.locator(".passport").last.scroll_into_view_if_needed()
            expect(page.locator(".reading.inside"), size).to_be_in_viewport()
            expect(page.locator(".mayday .primary"), size).to_be_in_viewport()
            assert page.evaluate(MISFITS) == [], size

        desk.tick(90)
        alarm = page.locator('.banner[data-kind="deploy_ric"] .reason').first
        expect(alarm).to_contain_text("County Engine")
        words = alarm.text_content()
        assert all(unit in words for unit in desk.ground.standing("deploy_ric")[0].units)
        for size in at_each_size(page):
            assert alarm.evaluate("words => words.scrollHeight <= words.clientHeight + 1"), size

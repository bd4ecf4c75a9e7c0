"""What browsers and networks do to the page: hidden tabs, many tabs, sleep and a lost station."""

import re

from playwright.sync_api import expect

from par_voice.board.server import serve
from tests.board.pages import COUNT_TONES, card, tap
from tests.incident.fireground import ASK_ALL, E3, E5, mayday, par

STOP_TIMERS = "for (let id = setTimeout(() => {}); id > 0; id--) clearInterval(id)"
OLD_IPAD = """
    delete Navigator.prototype.wakeLock;
    Object.defineProperty(navigator, "userAgent", {value: "Macintosh"});
    Object.defineProperty(navigator, "maxTouchPoints", {value: 5});
"""


def on_device(page, script):
    page.add_init_script(script)
    page.reload()
    expect(page.locator("#lost")).to_be_hidden()
    return page


def test_an_alarm_sounds_and_repeats_with_no_timer_at_all(desk, address, visit):
    page = visit(address)
    tap(page, "Log")  # a touch allows sound
    page.evaluate(COUNT_TONES)
    page.evaluate(STOP_TIMERS)
    page.workers[0].evaluate(STOP_TIMERS)
    desk.say(20, mayday(E5))
    page.wait_for_function("() => window.tones >= 8")


def test_a_seventh_tab_is_live_and_its_taps_are_done(desk, address, visit):
    first, *_, last = [visit(address, 390, 500) for _ in range(7)]
    tap(last, "Start PAR", "All units")
    expect(first.locator(".outstanding .passport")).to_have_count(4)


def test_a_lost_station_leaves_the_last_board_readable_and_none_of_it_green(desk, visit):
    desk.say(10, ASK_ALL)
    desk.say(15, par(E3, 4))
    with serve(desk, 0) as addresses:
        page = visit(addresses.local)
        tick = card(page, E3).locator(".status")
        green = tick.evaluate("bar => getComputedStyle(bar).backgroundColor")
        page.evaluate(STOP_TIMERS)  # as in a hidden tab
        with desk.lock:  # a station that hangs, with its connection still open
            expect(page.locator("#lost")).to_contain_text(re.compile(r"is 0:\d\d old"))
            expect(tick).not_to_have_css("background-color", green)
            expect(page.get_by_role("button", name="Face to face")).to_have_count(0)
            card(page, E3).locator(".face").click()
            expect(page.locator("#sheet")).to_contain_text(re.compile("not live.*Okafor"))
        expect(page.locator("#lost")).to_be_hidden()
    expect(page.locator("#lost")).to_be_visible()
    desk.say(20, mayday(E5))
    with serve(desk, int(re.findall(r"\d+", addresses.local)[-1])):
        expect(page.locator("#lost")).to_be_hidden()
        expect(page.locator(".mayday")).to_contain_text(E5)


def test_a_device_says_what_it_cannot_be_relied_on_for(address, visit):
    page = on_device(visit(address), OLD_IPAD)
    expect(page.locator(".warnings")).to_contain_text("Silent mode mutes the alarm")
    tap(page, "This screen may go to sleep")
    expect(page.locator("#sheet")).to_contain_text("Auto-Lock")
    tap(page, "Understood")
    expect(page.locator(".warnings")).not_to_contain_text("sleep")


def test_a_newer_ipad_plays_the_alarm_as_media_which_silent_mode_leaves_alone(address, visit):
    page = on_device(visit(address), OLD_IPAD + "navigator.audioSession = {type: 'auto'};")
    assert page.evaluate("navigator.audioSession.type") == "playback"
    expect(page.locator(".warnings")).not_to_contain_text("Silent mode")

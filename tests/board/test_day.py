"""A whole day with no command after `station`: a real sound device, the real model, Chromium.

With SCREENSHOTS set to a folder, each step is saved there at laptop, tablet and phone size.
"""

import os
import re
import socket
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from pathlib import Path

import numpy as np
from playwright.sync_api import expect

from par_voice.audio.decode import read_clip
from par_voice.audio.sound import RATE, to_pcm
from par_voice.bundled import bundled
from tests.board.pages import COUNT_TONES, card, tap
from tests.live.bench import CHATTER, MAYDAY, hiss, until, warble
from tests.live.conftest import pulse  # noqa: F401
from tests.live.pulse import needs_sound
from tests.shift.firehouse import Firehouse

FIXTURES = bundled("audio_fixtures")
SIZES = {"phone": (390, 844), "tablet": (820, 1180), "laptop": (1280, 800)}
RESPONDING = ("Battalion 3", "Engine 5", "Engine 8", "Engine 22", "Ladder 6", "Rescue 2")
SURNAMES = ("Ames", "Boyd", "Cole", "Dunn", "Eads", "Ford", "Gray", "Hale", "Irwin")


def county_list(path):
    """The demo's seven units and 53 more. One crew has more names than its count."""
    rows = (FIXTURES / "demo_roster.csv").read_text().splitlines()
    for number in range(101, 154):
        kind = ("Engine", "Engine", "Ladder", "Medic", "Tanker")[number % 5]
        names = "; ".join(f"{SURNAMES[(number + seat) % 9]} {number}" for seat in range(3))
        rows.append(f"{kind} {number},3,,,,,{names},")
    rows[0] += ",Extra hand"
    rows[10] += ",Jessup"
    path.write_text("\n".join(rows))
    return path


def look(page, step):
    if folder := os.environ.get("SCREENSHOTS"):
        for name, (width, height) in SIZES.items():
            page.set_viewport_size({"width": width, "height": height})
            page.wait_for_timeout(400)
            page.screenshot(path=Path(folder) / f"{step}-{name}.png")


@contextmanager
def idle_radio():
    """A radio that is switched on hisses. Without that, the input is dead."""
    command = ["pacat", "-d", "cable", f"--rate={RATE}", "--channels=1", "--format=s16le", "--raw"]
    with subprocess.Popen(command, bufsize=0, stdin=subprocess.PIPE) as player:

        def play():
            with suppress(OSError, ValueError):
                while True:
                    player.stdin.write(to_pcm(hiss(1)))

        threading.Thread(target=play, daemon=True).start()
        try:
            yield
        finally:
            player.kill()


@contextmanager
def station(folder, port):
    """Its browser is a script that notes the address it was asked to open."""
    browser = folder / "browser"
    browser.write_text(f'#!/bin/sh\necho "$1" >> "{folder}/opened"\n')
    browser.chmod(0o755)
    command = [sys.executable, "-m", "par_voice", "station", "--data", folder / "data"]
    options = {"env": os.environ | {"BROWSER": str(browser)}, "stdout": subprocess.DEVNULL}
    with subprocess.Popen([*command, "--port", str(port), "--no-voice"], **options) as process:
        try:
            yield
        finally:
            process.kill()


@contextmanager
def talking(pulse):  # noqa: F811
    over = threading.Event()

    def talk():
        while not over.is_set():
            pulse.play("cable", warble(CHATTER, 1))

    with ThreadPoolExecutor(1) as pool:
        pool.submit(talk)
        try:
            yield
        finally:
            over.set()


def height_of(meter):
    return float(meter.locator("progress").get_attribute("value"))


def do(page, *labels):
    """Tap through a sheet, and wait for it to close."""
    tap(page, *labels)
    expect(page.locator("#sheet")).to_be_hidden()


def first_run(page, pulse, riding_list):  # noqa: F811
    scanner = page.get_by_role("button", name="scanner").first
    expect(scanner.locator("progress")).to_be_visible()
    with talking(pulse):
        until(lambda: height_of(scanner) > 30)
        look(page, "01-input")
    scanner.click()
    expect(page.locator("header .level progress")).to_be_visible()
    tap(page, "Next")
    page.evaluate(COUNT_TONES)
    tap(page, "Sound the alarm")
    until(lambda: page.evaluate("window.tones"))
    look(page, "02-alarm")
    tap(page, "Next")
    page.locator("input[type=file]").set_input_files(riding_list)
    expect(page.locator(".in-doubt")).to_contain_text("Jessup")
    look(page, "03-file")
    tap(page, "Use this list", "I have checked", "Next", "lorain")
    expect(page.get_by_role("button", name="lorain")).to_have_attribute("aria-pressed", "true")
    look(page, "04-policy")
    tap(page, "Start standing by")


def swap_a_firefighter(page):
    tap(page, "Riding list")
    expect(page.locator(".rig")).to_have_count(60)
    look(page, "06-riding-list")
    tap(page, "Hughes", "Swap")
    page.locator("#sheet").get_by_label("Name").fill("Vance")
    look(page, "07-swap")
    do(page, "Swap")
    expect(page.locator('.rig[data-key="Engine 22"]')).to_contain_text("Vance")
    tap(page, "Back")


def start_with_six_units(page):
    page.evaluate("window.taps = 0; addEventListener('click', () => window.taps++); null")
    tap(page, "New incident")
    page.keyboard.type("12 Oak Street")
    for unit in RESPONDING:
        page.get_by_role("button", name=unit, exact=True).click()
    tap(page, "5 min ago")
    look(page, "08-new-incident")
    tap(page, "Start with 6 units")
    expect(page.locator(".passport")).to_have_count(6)
    assert page.evaluate("window.taps") <= 10


def end(page, step):
    tap(page, "Menu", "End the incident")
    page.locator("#sheet").get_by_role("textbox").fill("The crews were counted at the rig")
    look(page, step)
    page.keyboard.press("Enter")
    expect(page.get_by_role("button", name="New incident")).to_be_visible()


@contextmanager
def opened(page, link):
    with page.context.expect_page() as tab:
        link.click()
    yield tab.value
    tab.value.close()


@needs_sound
def test_a_day(tmp_path, pulse, visit):  # noqa: F811
    def say(*names):
        clips = [read_clip(FIXTURES / f"{name}.wav", print) for name in names]
        pulse.play("cable", np.concatenate([part for clip in clips for part in (clip, hiss(1.2))]))

    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    browser_log = tmp_path / "opened"
    with idle_radio():
        with station(tmp_path, port):
            address = until(lambda: browser_log.exists() and browser_log.read_text().strip(), 240)
            page = visit(address, *SIZES["laptop"])
            first_run(page, pulse, county_list(tmp_path / "A shift.csv"))
            until(lambda: height_of(page.locator("header")) > 0)
            say("traffic")
            expect(page.locator(".lines")).to_contain_text("water on the fire")
            look(page, "05-standby")
            swap_a_firefighter(page)

            start_with_six_units(page)
            expect(page.locator("aside")).to_contain_text("water on the fire")
            expect(card(page, "Engine 22")).to_contain_text("Vance")
            say("request", "par_of_three")
            expect(card(page, "Engine 5")).to_contain_text("PAR 3")
            look(page, "09-roll-call")
        expect(page.locator("#lost")).to_be_visible()
        look(page, "10-killed")

        with station(tmp_path, port):
            expect(page.locator("#lost")).to_be_hidden(timeout=240_000)
            expect(card(page, "Engine 5")).to_contain_text("PAR 3")
            until(lambda: height_of(page.locator("header")) > 0)
            say("par_digital")
            expect(card(page, "Ladder 6")).to_contain_text("PAR 4")
            end(page, "11-end")
            look(page, "12-ended")
            with opened(page, page.get_by_role("link", name="Report")) as report:
                expect(report.locator("body")).to_contain_text("12 Oak Street")
                expect(report.locator("body")).to_contain_text("not running")

            say("mayday")
            mayday = page.locator("article.mayday")
            expect(mayday).to_contain_text("Engine 22")
            look(page, "13-mayday")
            tap(page, "Acknowledge", "Add the address")
            page.get_by_label("Address or name").fill("4 <b>Elm</b> Court")
            page.get_by_role("button", name="Rescue 2", exact=True).click()
            look(page, "14-add-units")
            tap(page, "Save with 1 unit")
            expect(card(page, "Rescue 2")).to_be_visible()
            do(page, "Send RIT", "Rescue 2")
            expect(mayday).to_contain_text("Rescue 2")
            look(page, "15-ric-in")
            do(page, "Found", "All found")
            do(page, "Clear", "Rescued")
            expect(mayday).to_have_count(0)
            end(page, "16-end")

            tap(page, "Past incidents")
            lines = page.locator(".incidents li")
            expect(lines).to_contain_text(["4 <b>Elm</b> Court", "12 Oak Street"])
            look(page, "17-past")
            with opened(page, lines.first.get_by_role("link", name="Report")) as report:
                expect(report.locator("body")).to_contain_text(
                    re.compile("4 <b>Elm</b> Court.*Mayday", re.S)
                )
                look(report, "18-report")
            with opened(page, lines.last.get_by_role("link", name="Playback")) as playback:
                expect(playback.locator(".passport")).to_have_count(6)
                look(playback, "19-playback")
            lines.last.get_by_role("button", name="CSV").click()
            with page.expect_download() as saved:
                page.get_by_role("link", name="Roll calls").click()
            assert "Ladder 6" in saved.value.path().read_text("utf-8-sig")
    assert browser_log.read_text().split() == [address]


def test_a_form_outlasts_the_mayday_that_interrupts_it(tmp_path, visit):
    with Firehouse(tmp_path) as house:
        page = visit(house.addresses.local)
        tap(page, "Set-up")
        expect(page.get_by_role("button", name="default")).to_have_attribute("aria-pressed", "true")
        look(page, "20-set-up")
        tap(page, "Back", "New incident")
        page.keyboard.type("9 Ash Lane")
        page.get_by_label("Search units").fill("e5")
        expect(page.locator(".pick strong")).to_have_text(["Engine 5"])
        page.keyboard.press("Enter")
        tap(page, "Engine 5 is RIC")
        house.say(MAYDAY)
        expect(page.locator("article.mayday")).to_be_visible()
        tap(page, "Add the address", "Save with 1 unit")
        expect(page.locator("header")).to_contain_text("9 Ash Lane")
        assert house.state["ric"] == ["Engine 5"]

import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from par_voice.board.server import serve
from tests.board.desks import Desk

expect.set_options(timeout=30_000)


@pytest.fixture
def desk():
    return Desk()


@pytest.fixture
def address(desk):
    with serve(desk, 0) as addresses:
        yield addresses.local


@pytest.fixture(scope="module")
def browser():
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if chromium is None:
        pytest.skip("needs the system package chromium")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=["--disable-gpu"])
        yield browser
        browser.close()


@pytest.fixture
def visit(browser):
    """Opens the board. A script error, or a request to anywhere else, fails the test."""
    context, faults = browser.new_context(reduced_motion="reduce"), []

    def open_page(address, width=1180, height=820):
        page = context.new_page()
        page.set_viewport_size({"width": width, "height": height})
        page.on("pageerror", lambda error: faults.append(error))
        home = address.rpartition("/")[0]
        page.on("request", lambda sent: sent.url.startswith(home) or faults.append(sent.url))
        page.goto(address)
        expect(page.locator("#lost")).to_be_hidden()
        return page

    yield open_page
    context.close()
    assert faults == []

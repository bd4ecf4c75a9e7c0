"""Working the page as a person would."""

import re

from playwright.sync_api import expect

COUNT_TONES = """
    window.tones = 0;
    const start = OscillatorNode.prototype.start;
    OscillatorNode.prototype.start = function (at) { window.tones++; start.call(this, at); };
    null
"""


def card(page, unit):
    return page.locator(f'.passport[data-key="{unit}"]')


def tap(page, *labels):
    """Tap buttons in turn, in the sheet if one is open."""
    for label in labels:
        within = page.locator("#sheet") if page.locator("#sheet").is_visible() else page
        within.get_by_role("button", name=re.compile(f"^{label}")).first.click()


def on_card(page, unit, *labels):
    card(page, unit).locator(".face").click()
    tap(page, *labels)


def logged(page, text):
    expect(page.locator("aside")).to_contain_text(text)
    expect(page.locator("#sheet")).to_be_hidden()

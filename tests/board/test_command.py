"""Setting an incident up by touch, and ending it."""

import re

from playwright.sync_api import expect

from par_voice.board.server import serve
from par_voice.incident.terms.roster import Unit
from tests.board.desks import Desk
from tests.board.pages import card, on_card, tap
from tests.incident.fireground import ASK_ALL, E3, E5, L8, Fireground, mayday


def test_units_are_checked_in_and_given_a_place_or_role_at_one_tap_each(visit):
    desk = Desk(Fireground([Unit(f"Engine {n}", 4) for n in range(1, 61)], on_scene=False))
    jobs = {"Engine 4": "Command", "Engine 40": "Attack", "Engine 41": "RIC", "Engine 42": "Lobby"}
    with serve(desk, 0) as addresses:
        page = visit(addresses.local)
        tap(page, "Check in")
        page.get_by_label("Search").fill("e 4")
        expect(page.get_by_role("button", name="Engine 5", exact=True)).to_have_count(0)
        tap(page, *(f"{unit}$" for unit in [*jobs, "Engine 43"]), "Close", "Assign 5")
        for unit, job in jobs.items():
            expect(page.locator("#sheet h2")).to_contain_text(f"Assign {unit} ")
            tap(page, job)
        expect(page.locator("#sheet h2")).to_contain_text("Engine 43")
        tap(page, "As supervisor", "Roof")
        expect(page.locator("#sheet")).to_be_hidden()
        for unit, job in jobs.items():
            expect(page.locator(".group", has=card(page, unit)).locator("h4")).to_contain_text(job)
        expect(card(page, "Engine 43")).to_contain_text("Supervisor")
        expect(page.locator(".hazard h3")).to_have_text(["Engine 40", "Engine 43"])


def test_the_header_the_officers_and_a_company_with_command(desk, address, visit):
    page = visit(address)
    situation = page.locator(".situation")
    for choice, shown in [("Offensive",) * 2, ("2nd alarm",) * 2, ("All clear", "All clear 0:00")]:
        situation.click()
        tap(page, choice)
        expect(page.locator("#sheet")).to_be_hidden()
        expect(situation).to_contain_text(shown)

    on_card(page, E3, "Lindqvist", "Keeps accountability", "Side A")
    expect(page.locator("#sheet")).to_be_hidden()
    tap(page, "Side A: Lindqvist", L8)
    expect(page.locator("#sheet")).to_contain_text("1 crew, 4 people inside")
    tap(page, "Close", "Menu", "Accountability officers", "Member 1, Chief 6")
    tap(page, "Supervises", "Command post")
    expect(page.locator(".posts")).to_contain_text(re.compile("supervisor: Chief 6.*1 officer"))

    tap(page, "Menu", "Transfer command", E5)
    expect(situation).to_contain_text("IC Engine 5")
    desk.say(10, ASK_ALL)
    outstanding = page.locator(".outstanding")
    expect(outstanding.locator(".passport", has_text=E5)).to_contain_text("Command")
    expect(outstanding.locator(".passport", has_text=E3)).to_contain_text("Side A")


def test_the_end_sheet_lays_out_what_is_open_and_offers_only_true_reasons(desk, address, visit):
    desk.say(20, mayday(E5))
    page = visit(address)
    tap(page, "Menu", "End the incident")
    sheet = page.locator("#sheet")
    for words in ("Not accounted for: Engine 5", "Engine 3 (3 people)", "Mayday: Engine 5"):
        expect(sheet).to_contain_text(words)
    expect(sheet.get_by_role("button", name=re.compile("No crew|Every crew"))).to_have_count(0)
    tap(page, "Handed over")
    expect(page.locator("header")).to_contain_text("Ended")
    assert desk.ground.ended.unaccounted == (E5,)

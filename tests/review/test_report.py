"""The page is tested in a real browser, from the system package chromium."""

import csv
import re
import shutil
from dataclasses import replace

import pytest
from playwright.sync_api import expect, sync_playwright

from par_voice.audio.sound import to_wav
from par_voice.incident.terms.actions import (
    Confirm,
    EndAccountability,
    Enter,
    Fault,
    InvertTag,
    Leave,
    MovePerson,
    SendToRehab,
    SwapPerson,
    TakeBack,
    Undo,
)
from par_voice.incident.terms.messages import Transmission
from par_voice.incident.terms.policy import Policy
from par_voice.incident.terms.roster import Roster, Unit
from par_voice.journal.entries import Did, Faulted, Setup
from par_voice.journal.writer import Journal
from par_voice.language.parser import Parser
from par_voice.review.findings.corrections import Mend, accuracy
from par_voice.review.replay.replay import replay
from par_voice.review.report.report import write_report
from par_voice.review.report.spreadsheet import csv_text, write_csv
from tests.audio.signals import words
from tests.journal.scribe import Scribe, eventful
from tests.review.helpers import ROSTER, reviewed

MARKUP = "<img src=x onerror=alert(1)></script></svg>"


@pytest.fixture
def live(tmp_path):
    """A live incident, at which a person confirmed one answer and took another back."""
    roster = Roster((*ROSTER.units, Unit(MARKUP, 2, assignment=MARKUP)))
    journal, parser = Journal(tmp_path / "incident", Setup(roster, Policy())), Parser(roster)

    def hear(at, text, sure=True):
        messages = tuple(replace(each, sure=sure) for each in parser.read(text).messages)
        journal.hear(Transmission(at, text, messages, 2), to_wav(words(2)), at)

    hear(5, "Command to all units, give me a PAR.")
    hear(10, "Engine 5, PAR of three.", sure=False)
    journal.enter(Did(12, Confirm("Engine 5", 1, 3)), 12)
    hear(20, "Ladder 6, PAR of four.")
    journal.enter(Did(22, TakeBack("Ladder 6", 1)), 22)
    journal.enter(Did(24, Confirm("Ladder 6", 1, 4)), 24)
    journal.enter(Did(25, Undo(3)), 25)
    journal.enter(Faulted(30, Fault("cable", "The cable is out.")), 30)
    journal.enter(Faulted(40, Fault("cable", over=True)), 40)
    hear(100, MARKUP)
    journal.close(110)
    return replay([tmp_path / "incident"])


@pytest.fixture(scope="module")
def page():
    if not (chromium := shutil.which("chromium")):
        pytest.skip("needs the system package chromium")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium)
        yield browser.new_page()
        browser.close()


def test_an_incident_folder_shows_what_happened_at_the_time(live):
    assert not live.traffic[1].messages[0].sure  # though today the words would be plain
    assert live.roll_calls[0].entries["Engine 5"].basis == "manual"
    assert [(gap.start, gap.end) for gap in live.gaps] == [(30, 40)]
    assert live.length == 110


def test_corrections_are_counted_unless_undone(live):
    found = accuracy(live)
    mends = [(each.at, each.mend, each.clip) for each in found.corrections]
    assert mends == [(12, Mend.CONFIRMED, 2), (22, Mend.TAKEN_BACK, 3)]
    assert (found.credits, found.answers) == (1, 2)


def test_the_page_plays_searches_and_keeps_text_as_text(live, page, tmp_path):
    write_report(live, path := tmp_path / "review.html")
    fetched, errors = [], []
    page.on("request", lambda request: fetched.append(request.url))
    page.on("pageerror", lambda error: errors.append(error))
    page.goto(path.as_uri())
    assert page.locator("img").count() == 0
    expect(page.locator("#log")).to_contain_text(MARKUP)
    expect(page.locator(".lane")).to_have_count(5)
    expect(page.locator("#corrections")).to_contain_text("Credit taken back")

    page.locator("#roll-calls tr", has_text="Ladder 6").locator(".play").click()
    page.wait_for_function("() => player.currentTime > 0")
    assert page.evaluate("player.duration") == pytest.approx(2, abs=0.2)

    page.fill("#search", "par of FOUR")
    expect(page.locator("#log tr:visible")).to_have_count(1)
    page.fill("#search", "")
    page.check("#doubts")
    expect(page.locator("#log tr:visible")).to_contain_text(["Engine 5, PAR of three."])
    page.locator("#findings a").first.click()
    expect(page.locator("#log tr.chosen")).to_be_visible()
    assert errors == []
    assert [url for url in fetched if not url.startswith("data:")] == [path.as_uri()]


def test_the_page_tells_a_mayday_stale_answers_and_the_ending(page, tmp_path):
    write_report(replay([eventful(tmp_path / "incident")]), path := tmp_path / "review.html")
    page.goto(path.as_uri())
    expect(page.locator("h1")).to_have_text("12 Oak St")
    expect(page.locator("#inside dd")).to_have_text("4")
    expect(page.locator("#unaccounted dd")).to_have_text("3")
    expect(page.locator(".lunar dd").first).to_have_text("basement")
    expect(page.locator("#maydays tr")).to_contain_text(
        ["Called", "Division 2", "basement", "Call the next alarm", "RIC in", "Found",
         "Rescue 2, after 5 min", "Walked out"]
    )  # fmt: skip
    stale = page.locator("#roll-calls tr", has_text="Ladder 6")
    expect(stale).to_contain_text("Stale from 1:40")
    expect(stale).not_to_contain_text("accounted")
    expect(page.locator("#people tr", has_text="Okafor, Tran")).to_contain_text("7 min")


def test_a_tall_timeline_prints_on_from_where_the_first_page_has_room(page, tmp_path):
    roster = Roster(tuple(Unit(f"Engine {n}", 4, assignment="Roof") for n in range(101, 141)))
    review = reviewed(tmp_path, ["1:00 Engine 101 to Command, more water."], roster)
    write_report(review, path := tmp_path / "review.html")
    page.goto(path.as_uri())
    assert len(re.findall(rb"/Type /Page\b", page.pdf(format="Letter"))) == 3


def test_each_person_is_timed_through_every_passport(tmp_path):
    scribe = Scribe(tmp_path)
    okafor, reyes, tran = (tag.id for tag in scribe.incident.passports["Engine 5"].tags)
    with scribe.batch():
        scribe.do(100, MovePerson("Engine 5", tran, "Ladder 6"))
        scribe.do(200, SendToRehab("Engine 5"))
        scribe.do(250, SwapPerson("Engine 5", okafor, "Hale"))
        scribe.do(300, Enter("Engine 5"))
        scribe.do(320, InvertTag("Engine 5", reyes, outside=False))
        scribe.do(350, Leave("Engine 5"))
        scribe.do(400, EndAccountability("Handed over"))
    scribe.close(900)
    rows = csv.reader(csv_text(replay([tmp_path]), "people.csv").splitlines())
    assert [row for row in rows if "Engine 5" in row[0]] == [
        ["Engine 5", "Okafor", "Captain", "1", "200.0", "200.0", "50.0", ""],
        ["Engine 5", "Reyes", "Engineer", "1", "30.0", "30.0", "100.0", ""],
        ["Engine 5; Ladder 6", "Tran", "", "1", "400.0", "400.0", "0.0", "yes"],
        ["Engine 5", "Hale", "", "1", "50.0", "50.0", "50.0", ""],
    ]


def test_an_interrupted_report_leaves_the_old_one(live, tmp_path):
    def interrupt(done, total):
        raise KeyboardInterrupt

    (path := tmp_path / "review.html").write_text("the old one")
    before = set(tmp_path.iterdir())
    with pytest.raises(KeyboardInterrupt):
        write_report(live, path, interrupt)
    assert (set(tmp_path.iterdir()), path.read_text()) == (before, "the old one")


def test_csv_holds_no_formula(tmp_path):
    roster = Roster((*ROSTER.units, Unit("=HYPERLINK(9)", 2)))
    traffic = [
        "0:05 All units, give me a PAR.",
        "0:12 Engine 5, PAR of three.",
        "0:20 @SUM(1);+2 é",
    ]
    write_csv(reviewed(tmp_path, traffic, roster), tmp_path)

    def rows(name):
        return list(csv.DictReader((tmp_path / name).read_text("utf-8-sig").splitlines()))

    assert [(row["unit"], row["status"], row["delay"]) for row in rows("roll_calls.csv")] == [
        ("Engine 5", "accounted", "7.0"),
        ("Ladder 6", "missing", ""),
        ("'=HYPERLINK(9)", "missing", ""),
    ]
    assert rows("traffic.csv")[-1]["text"] == "'@SUM(1);'+2 é"

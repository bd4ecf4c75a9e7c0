"""What `replay` shows in the terminal."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rich.console import Console
from rich.progress import Progress
from rich.table import Table
from rich.text import Text

from par_voice.cli.console import plain
from par_voice.cli.lines import line, status_words
from par_voice.incident.terms.events import Status
from par_voice.incident.terms.sentence_parts import clock
from par_voice.journal.shown import ShownRollCall
from par_voice.review.findings.findings import findings
from par_voice.review.findings.grades import Grade, span
from par_voice.review.replay.draft_roster import candidates, draft_roster
from par_voice.review.review import Review

_LONG = 1.0  # seconds of work before a progress bar appears
_GRADE_STYLES = {
    Grade.SERIOUS: "bold red",
    Grade.CONCERN: "yellow",
    Grade.NOTE: "",
    Grade.MET: "green",
}


@contextmanager
def progress_bar(label: str) -> Iterator[Callable[[float, float], None]]:
    console, began = Console(stderr=True), time.monotonic()
    bar = Progress(console=console, transient=True, disable=not console.is_terminal)
    task = bar.add_task(label)

    def update(done: float, total: float) -> None:
        bar.update(task, completed=done, total=total)
        if time.monotonic() - began > _LONG:
            bar.start()

    try:
        yield update
    finally:
        if bar.live.is_started:
            bar.stop()


def show(review: Review, drafted: bool) -> None:
    console, began = Console(), review.time_of_day(0)
    when = f", from {began:%Y-%m-%d %H:%M:%S}" if began else ""
    console.print(Text(plain(f"{review.title}: {span(review.length)}{when}"), "bold"), "", sep="\n")
    for text in _log(review):
        console.print(text, soft_wrap=True)
    if not review.has_roster:
        _show_call_signs(console, review, drafted)
        return
    for call in review.roll_calls:
        console.print("", _heading(call), _checklist(call), sep="\n")
    table = Table.grid(padding=(0, 2))
    for each in findings(review):
        grade = Text(each.grade.upper(), _GRADE_STYLES[each.grade])
        words = Text.assemble((plain(each.title), "bold"), ". ", plain(each.detail))
        table.add_row(grade, "" if each.at is None else clock(each.at), words)
    console.print(Text("\nFindings", "bold underline"), table)


def _log(review: Review) -> list[Text]:
    events = review.events if review.has_roster else review.traffic
    channels = len({each.channel for each in review.traffic}) > 1
    lines = [(event.at, line(event, channels)) for event in [*events, *review.alerts]]
    for gap in review.gaps:
        text = f"{clock(gap.start):>7}   GAP until {clock(gap.end)}: {plain(gap.reason)}"
        lines.append((gap.start, Text(text, "yellow")))
    return [text for _, text in sorted(lines, key=lambda each: each[0]) if text]


def _heading(call: ShownRollCall) -> Text:
    accounted = f"{len(call.entries) - len(call.outstanding)} of {len(call.entries)} accounted for"
    accounted += f" ({len(call.stale)} now stale)" if call.stale else ""
    took = "never completed"
    if call.closed_at is not None:
        took = f"took {span(call.closed_at - call.opened_at)}"
    heading = f"Roll call {call.number} at {clock(call.opened_at)}: {accounted}, {took}"
    return Text(heading, "bold underline")


def _checklist(call: ShownRollCall) -> Table:
    table = Table("Crew", "Status", "Count", "Delay", "Basis", box=None, pad_edge=False)
    for unit, entry in call.entries.items():
        table.add_row(
            Text(plain(unit)),
            Text(*status_words(entry.status, entry.stale)),
            "" if entry.count is None else str(entry.count),
            "" if entry.delay is None else span(entry.delay),
            Text(str(entry.basis) if entry.status is Status.ACCOUNTED else plain(entry.why)),
        )
    return table


def _show_call_signs(console: Console, review: Review, drafted: bool) -> None:
    found = candidates(review)
    if not found:
        console.print("\nNo call sign was heard. Give --roster FILE to judge roll calls.")
        return
    console.print(Text("\nCall signs heard, as a draft roster", "bold underline"))
    console.out(draft_roster(found), highlight=False)
    save = "" if drafted else " --draft FILE.csv saves this draft."
    console.print(f"No roll call was judged: that needs --roster FILE.{save}")

"""`par-voice replay`: recorded traffic, through the same rules as live."""

import json
import time
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from par_voice.cli.console import tell, warn
from par_voice.cli.options import (
    EngineOption,
    JsonOption,
    ModelOption,
    PhrasesOption,
    PolicyOption,
    RosterOption,
)
from par_voice.cli.station_options import BOARD, LanOption, PortOption
from par_voice.errors import BadInput
from par_voice.speech.recogniser import Engine

if TYPE_CHECKING:
    from par_voice.review.review import Review

_CHOOSE, _WRITE = "Choosing recordings", "Writing files"


def _option(name: str, value: str, panel: str, text: str) -> Any:
    return typer.Option(name, metavar=value or None, help=text, rich_help_panel=panel)


Inputs = Annotated[
    list[Path],
    typer.Argument(
        metavar="INPUT...", help="Audio, a recorder's folder, a transcript or an incident folder."
    ),
]
Talkgroups = Annotated[
    list[str] | None,
    _option("--talkgroup", "ID|NAME", _CHOOSE, "Only this talkgroup. Repeat it for several."),
]
Since = Annotated[
    str | None,
    _option("--from", "TIME", _CHOOSE, "14:05, '2025-03-01 14:05', or +M:SS from the start."),
]
Until = Annotated[str | None, _option("--until", "TIME", _CHOOSE, "As --from.")]
Pattern = Annotated[
    str | None,
    _option("--pattern", "TEXT", _CHOOSE, "The files' names, as in '%Y%m%d %H%M%S {talkgroup}'."),
]
Report = Annotated[Path | None, _option("--report", "FILE.html", _WRITE, "The review, as a page.")]
Csv = Annotated[Path | None, _option("--csv", "DIR", _WRITE, "Roll calls, traffic and people.")]
Draft = Annotated[
    Path | None, _option("--draft", "FILE.csv", _WRITE, "A roster of the call signs heard.")
]
Board = Annotated[bool, _option("--board", "", BOARD, "Play it, with pause, speed and seek.")]


def replay(
    inputs: Inputs,
    roster: RosterOption = None,
    policy: PolicyOption = "default",
    as_json: JsonOption = False,
    talkgroups: Talkgroups = None,
    since: Since = None,
    until: Until = None,
    pattern: Pattern = None,
    report: Report = None,
    csv: Csv = None,
    draft: Draft = None,
    board: Board = False,
    port: PortOption = None,
    lan: LanOption = False,
    phrases: PhrasesOption = None,
    engine: EngineOption = Engine.MOONSHINE,
    model: ModelOption = None,
) -> None:
    """Review recorded traffic: its roll calls, its alerts, and how it met the policy.

    With no roster, it lists the call signs that it hears, and drafts one.

    Examples:

    par-voice replay incident.mp3 --roster roster.csv --report review.html

    par-voice replay calls/ --roster roster.csv --talkgroup 4021 --from 14:05 --until 15:30

    par-voice replay calls/ --draft roster.csv

    par-voice replay INCIDENT_FOLDER --board
    """
    from par_voice.cli import replay_view as view
    from par_voice.cli.roster import load_riding_list
    from par_voice.files.policy import read_policy
    from par_voice.journal.reader import is_incident
    from par_voice.review.recordings.choice import Choice
    from par_voice.review.replay import replay as replaying
    from par_voice.review.report.json_document import whole_document

    journalled = is_incident(inputs[0])
    if not (roster or journalled) and (report or csv or board):
        raise BadInput(
            "--report, --csv and --board need --roster FILE. To draft a roster from the "
            "call signs heard, replay with --draft FILE.csv instead."
        )
    if journalled and (roster or policy != "default"):
        warn(f"{inputs[0]} is replayed with the roster and the policy that it ran with.")
    riding_list = load_riding_list(roster) if roster and not journalled else None
    units, doubts = (riding_list.roster, riding_list.doubts) if riding_list else (None, ())
    rules = read_policy(policy)
    _check_outputs(report, csv, draft)
    with view.progress_bar("Listening") as progress:
        choice = Choice(tuple(talkgroups or ()), since, until, pattern)
        keep_audio = bool(report or board)
        options = replaying.Options(
            choice, phrases or (), engine, model, keep_audio, progress, doubts
        )
        review = replaying.replay(inputs, units, rules, options)
    for warning in review.warnings[len(doubts) :]:  # the doubts have been shown
        warn(warning)
    if as_json:
        print(json.dumps(whole_document(review)), flush=True)
    else:
        view.show(review, drafted=draft is not None)
    _write(review, report, csv, draft)
    if board:
        _play(review, port, lan)


def _check_outputs(report: Path | None, csv: Path | None, draft: Path | None) -> None:
    from par_voice.review.report.spreadsheet import FILES
    from par_voice.review.report.whole_file import check_writable

    if report and report.suffix.lower() not in (".html", ".htm"):
        raise BadInput(f"--report {report}: the report is a web page. End its name with .html.")
    if draft and draft.exists():
        raise BadInput(f"{draft} already exists, and a draft replaces nothing. Give a new name.")
    for path in filter(None, (report, draft, csv and csv / FILES[0])):
        check_writable(path)


def _write(review: "Review", report: Path | None, csv: Path | None, draft: Path | None) -> None:
    from par_voice.cli import replay_view as view
    from par_voice.review.replay.draft_roster import candidates, draft_roster
    from par_voice.review.report.spreadsheet import FILES, write_csv
    from par_voice.review.report.whole_file import written_whole

    if draft:
        with written_whole(draft) as file:
            file.write(draft_roster(candidates(review)))
        tell(f"Wrote {draft}. Check the call signs, fill in each crew, and mark Command.")
    if csv:
        write_csv(review, csv)
        tell(f"Wrote {', '.join(FILES)} in {csv}")
    if report:
        from par_voice.review.report.report import write_report

        with view.progress_bar("Writing the report") as progress:
            write_report(review, report, progress)
        tell(f"Wrote {report}")


def _play(review: "Review", port: int | None, lan: bool) -> None:
    from par_voice.cli.board import served
    from par_voice.review.replay.playback import Playback

    with served(Playback(review), port, lan):
        tell("Ctrl-C ends the playback.")
        with suppress(KeyboardInterrupt):
            while True:
                time.sleep(3600)

"""Scores the recogniser on a labelled clip set, such as a drill or training.clip_set makes.

python script/score_clips.py FOLDER
"""

import csv
import sys
from collections import Counter, defaultdict
from pathlib import Path

from par_voice.audio.decode import read_clip
from par_voice.files.roster import read_roster
from par_voice.incident.terms.roster import Roster
from par_voice.incident.terms.written_call_signs import sound_alike
from par_voice.speech.recogniser import open_recogniser


def marks(label, messages, roster):
    """What one clip adds to the tally."""
    said = (label["unit"], int(label["count"]) if label["count"] else None)
    is_report, is_mayday = label["kind"] == "par_report", label["kind"] == "mayday"
    reports = [m for m in messages if m.kind == "par_report" and m.unit]
    credits = {(m.unit, m.count) for m in reports if m.certain}
    mayday = any(m.kind == "mayday" for m in messages)
    # A sound-alike rightly stays unconfirmed, so it is left out of the reports.
    counted = is_report and not any(sound_alike(said[0], unit.name) for unit in roster.units)
    return {
        "reports": counted,
        "credited": counted and said in credits,
        "right unit": counted and any(m.unit == said[0] for m in reports),
        "wrong credits": bool(credits - {said} if is_report else credits),
        "maydays": is_mayday,
        "caught": is_mayday and mayday,
        "false maydays": mayday and not is_mayday,
    }


def main(folder):
    recogniser, tallies = open_recogniser(Roster()), defaultdict(Counter)
    with (folder / "clips.tsv").open(encoding="utf-8") as file:
        labels = sorted(csv.DictReader(file, delimiter="\t"), key=lambda label: label["roster"])
    for label in labels:
        roster = read_roster(folder / "rosters" / label["roster"])
        recogniser.follow(roster)
        reading = recogniser.hear(read_clip(folder / label["file"], print))
        tallies[label["channel"]].update(marks(label, reading.messages, roster))
    for channel, tally in tallies.items():
        print(f"{channel}:", ", ".join(f"{name} {int(n)}" for name, n in tally.items()))


if __name__ == "__main__":
    main(Path(sys.argv[1]))

"""Counts what par-voice raises on recordings of ordinary traffic, where every alarm is false.

    python script/score_recordings.py FOLDER --roster roster.csv

Each file or folder inside FOLDER is replayed by itself. Every alarm is printed with its words, so
that a person can tell whether it was true after all.
"""

import argparse
import sys
from collections import Counter
from pathlib import Path

import par_voice

URGENT = ("mayday", "distress", "evacuation", "deploy_ric")


def recordings(folder: Path) -> list[Path]:
    """A recorder's folder, whose calls have JSON beside them, is one recording."""
    inside = sorted(path for path in folder.iterdir() if not path.name.startswith("."))
    return [folder] if any(path.suffix == ".json" for path in inside) else inside


def tally(path: Path, roster: Path) -> tuple[Counter[str], float]:
    """What was raised, and the seconds of speech."""
    result = par_voice.replay(path, roster=roster)
    heard = result["transmissions"]
    for alert in (alert for alert in result["alerts"] if alert["kind"] in (*URGENT, "check")):
        words = " ".join(each["text"] for each in heard if abs(each["at"] - alert["at"]) < 0.1)
        print(f"{path.name}, {alert['at']:.0f} s, {alert['kind']}: {alert['text']} [{words}]")
    raised = Counter(alert["kind"] for alert in result["alerts"])
    raised["roll calls"] = len(result["roll_calls"])
    raised["credits"] = sum(m["certain"] for each in heard for m in each["messages"])
    return raised, sum(each["duration"] for each in heard if each["text"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("folder", type=Path)
    parser.add_argument("--roster", type=Path, required=True)
    options = parser.parse_args()
    try:
        tallies = [tally(path, options.roster) for path in recordings(options.folder)]
    except (par_voice.BadInput, OSError) as error:
        sys.exit(str(error))
    raised = sum((each for each, _ in tallies), Counter())
    if not (hours := sum(seconds for _, seconds in tallies) / 3600):
        sys.exit(f"No speech was heard in {options.folder}.")
    urgent = sum(raised[kind] for kind in URGENT)
    print(f"Speech: {hours * 60:.0f} minutes")
    print(f"Urgent alarms: {urgent}, or {urgent / hours:.1f} for each hour of speech")
    print(f"Checks: {raised['check']}, or {raised['check'] / hours:.1f} for each hour of speech")
    print(", ".join(f"{name}: {raised[name]}" for name in ("mayday", "roll calls", "credits")))


if __name__ == "__main__":
    main()

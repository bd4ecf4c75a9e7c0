"""A drill's result: one page to print, which holds the sound of each miss."""

import time
import wave
from base64 import b64encode
from pathlib import Path

from jinja2 import Environment, PackageLoader, StrictUndefined

from par_voice.audio.sound import from_wav, to_mp3
from par_voice.drill.advice import advice
from par_voice.drill.folder import Drill, Take, clip_path, drills_in, read_drill
from par_voice.drill.marking import HEARD, RIGHT, WRONG
from par_voice.drill.tally import Tally, by_call_sign, by_label
from par_voice.files.roster import read_roster
from par_voice.files.text import write_text

PAGE = "result.html"
_COMPARED = 5  # earlier drills


def write_result(folder: Path) -> Path:
    write_text(folder / PAGE, result_page(folder))
    return folder / PAGE


def advice_for(folder: Path, drill: Drill) -> list[str]:
    return advice(
        drill.rounds, read_roster(folder / "rosters" / Path(drill.rounds[-1].roster).name)
    )


def result_page(folder: Path) -> str:
    """The earlier drills are those in the folders beside it."""
    drill = read_drill(folder)
    rounds, total = drill.rounds, Tally.of(drill.rounds)
    beside = drills_in(folder.absolute().parent).values()
    earlier = [each.rounds for each in beside if each.rounds[0].began < rounds[0].began]
    earlier = [each for each in earlier if Tally.of(each).heard][:_COMPARED]
    misses = [
        (round.label, take)
        for round in rounds
        for take in round.takes
        if take.outcome in HEARD and take.outcome not in RIGHT
    ]
    pages = Environment(
        loader=PackageLoader("par_voice.drill", "page"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    pages.filters.update(day=lambda at: time.strftime("%d %B %Y", time.localtime(at)).lstrip("0"))
    return pages.get_template(PAGE).render(
        rounds=rounds,
        total=total,
        advice=advice_for(folder, drill),
        labels=by_label(rounds),
        call_signs=by_call_sign(total),
        misses=sorted(misses, key=lambda miss: miss[1].outcome not in WRONG),
        earlier=[(each[0], Tally.of(each)) for each in earlier],
        sound=lambda take: _sound(folder, take),
        WRONG=WRONG,
    )


def _sound(folder: Path, take: Take) -> str:
    try:
        mp3 = to_mp3(from_wav(clip_path(folder, take).read_bytes()))
    except (OSError, EOFError, ValueError, wave.Error):
        return ""
    return f"data:audio/mpeg;base64,{b64encode(mp3).decode()}"

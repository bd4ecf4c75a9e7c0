"""Makes transmissions of the cues that subtitles and transcribers cut speech into."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

LONGEST_LINE = 2000  # characters: over two minutes of talk
_BREATH, _PAUSE, _LONG_PAUSE = 0.3, 2.0, 5.0  # seconds between cues

_SPEAKER = r"(?:speaker|spk)[ _-]?(?:\d+|[a-z?]|turn|unknown)"
_LABEL = re.compile(
    rf"([\[(]{_SPEAKER}[\])]:?|\b{_SPEAKER} ?:|^speaker_\d+\b|>>+|^- |(?<=[.?!] )- )", re.IGNORECASE
)
# "[inaudible]" is not among these: it stands for words, which may have been a count.
_NO_SPEECH = re.compile(r"[\[(*] ?(blank_audio|silence|music|static|noise|beep\w*) ?[\])*]", re.I)
_SENTENCE_END = re.compile(r"(?<!\.\.)[.?!]\W*$")
_LEFT_OPEN = re.compile(
    r"(\b(of|an?|the|with|and|but|to|have|has|is|are|we|no|not)|,|\.\.\.)$", re.I
)
_CARRIES_ON = re.compile(
    r"\W*((of|with|minus|except|but|and|less|plus|for|on|out of)\b"
    r"|(\d|one|two|three|four|five|six|seven|eight|nine)\W*$)",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Cue:
    start: float
    end: float
    text: str
    speaker: str = ""  # empty where the file does not say


def without_labels(text: str) -> str:
    """The 2 of `[Speaker 2]` would be heard as a call sign or a count."""
    return " ".join(_LABEL.sub(" ", text).split())


def join_cues(cues: Iterable[Cue]) -> list[Cue]:
    """Cut after "we have a PAR", a report would lose its "of three" and credit a short crew."""
    turns = [turn for cue in sorted(cues, key=lambda cue: cue.end) for turn in _turns(cue)]
    punctuated = any(_SENTENCE_END.search(turn.text) for turn in turns)
    cased = any(turn.text not in (turn.text.lower(), turn.text.upper()) for turn in turns)
    joined: list[Cue] = []
    for turn in turns:
        if joined and _goes_on(joined[-1], turn, punctuated, cased):
            last = joined[-1]
            text = f"{last.text.removesuffix('...')} {turn.text.removeprefix('...')}"
            if _CARRIES_ON.match(turn.text):
                text = f"{last.text.rstrip('.')} {turn.text.lstrip('.')}"
            joined[-1] = replace(last, end=max(last.end, turn.end), text=text)
        else:
            joined.append(turn)
    return joined


def _turns(cue: Cue) -> Iterator[Cue]:
    """One cue may hold several speakers."""
    parts = ["", *_LABEL.split(" ".join(cue.text.split()))]
    for label, text in zip(parts[::2], parts[1::2], strict=True):
        if _NO_SPEECH.sub("", text).strip():
            yield replace(cue, text=text.strip(), speaker=label.strip("[]():") or cue.speaker)


def _goes_on(last: Cue, cue: Cue, punctuated: bool, cased: bool) -> bool:
    gap = cue.start - last.end
    if gap > _LONG_PAUSE or len(last.text) + len(cue.text) > LONGEST_LINE:
        return False
    if _CARRIES_ON.match(cue.text) and not last.text.endswith("?"):
        return True  # whoever the transcriber takes the speaker for
    unnamed_turn = cue.speaker in (">>", "- ")
    if unnamed_turn or cue.speaker not in ("", last.speaker):
        return False
    if _LEFT_OPEN.search(last.text) or (cased and cue.text[0].islower()):
        return True
    if _SENTENCE_END.search(last.text):
        return False
    return gap <= _PAUSE if punctuated else not cased and gap <= _BREATH

"""What to change, in plain words, going by a drill's results."""

import re
from collections import Counter
from collections.abc import Iterator

from par_voice.drill.folder import RoundRecord
from par_voice.drill.marking import RIGHT, Outcome
from par_voice.drill.prompts import digit_by_digit, twins_of
from par_voice.drill.tally import Share, Tally, by_call_sign, by_label
from par_voice.incident.terms.roster import Roster
from par_voice.incident.terms.sentence_parts import listed
from par_voice.incident.terms.written_call_signs import CallSign
from par_voice.language.names.numbers import readings
from par_voice.language.names.spoken_call_signs import spoken

_ENOUGH = 40  # lines, below which the interval is too wide to rely on
_OFTEN = 0.2
_GOOD = 0.9


def advice(rounds: list[RoundRecord], roster: Roster) -> list[str]:
    """The gravest first."""
    total = Tally.of(rounds)
    found = [*_errors(total), *_levels(rounds), *_call_signs(total, roster), *_masks(rounds)]
    if unread := total.count(Outcome.UNREAD):
        found.append(
            f"Nothing was heard for {_lines(unread)}. If somebody was reading, the station did "
            "not pick them up: check the cable, the channel and the radio's volume."
        )
    if total.heard and not found:
        found.append(
            "Nothing in these lines calls for a change."
            if total.right.rate >= _GOOD
            else "The misses have no one cause. Play their audio. Key up, wait a second, "
            "and then speak at an even pace."
        )
    if len(total.heard) < _ENOUGH:
        found.append(
            f"Only {_lines(len(total.heard))} could be marked, which is too few to be sure. "
            "Run more rounds, with other people and radios."
        )
    return found


def _errors(total: Tally) -> Iterator[str]:
    if count := total.wrong_credits.count:
        yield (
            f"A crew was credited wrongly on {_lines(count)}. Play its audio. If the line was read "
            "as written, do not rely on a tick alone: have Command read back each answer."
        )
    if count := total.count(Outcome.MISSED_ALARM):
        yield (
            f"A mayday or an abandon order was missed on {_lines(count)}. "
            "Somebody must always listen to the channel."
        )
    if count := total.count(Outcome.FALSE_ALARM):
        yield (
            f"A false alarm was raised on {_lines(count)}. At an incident, play an "
            "alarm's audio and call the crew."
        )


def _levels(rounds: list[RoundRecord]) -> Iterator[str]:
    for label, tally in by_label(rounds).items():
        if tally.clipped.rate >= _OFTEN:
            yield (
                f"Turn the volume down on the radio that feeds the laptop. The sound was "
                f"clipped on {tally.clipped} lines ({label})."
            )
        elif tally.faint.rate >= _OFTEN:
            yield (
                f"Turn the volume up on the radio that feeds the laptop. The sound was "
                f"faint on {tally.faint} lines ({label})."
            )


def _call_signs(total: Tally, roster: Roster) -> Iterator[str]:
    told: set[str] = set()
    for name in (unit.name for unit in roster.units):
        if name not in told and (twins := twins_of(name, roster)):
            told |= {name, *twins}
            said = listed([f'"{digit_by_digit(each)}"' for each in (name, *twins)])
            yield f"{listed([name, *twins])} sound alike. Say them digit by digit: {said}."
    for name, tally in by_call_sign(total).items():
        missed = [take.heard for take in tally.heard if take.outcome not in RIGHT]
        # Only a call sign that was itself lost is helped by saying it another way.
        lost = [text for text in missed if not _names(text, name)]
        if alias := _alias(name, lost, roster):
            yield f'{name} was often heard as "{alias}". Add that to its aliases in the roster.'
        elif len(lost) > 1 and name not in told:
            singly = digit_by_digit(name)
            mend = f'Say it digit by digit: "{singly}".' if singly != spoken(name) else ""
            yield (
                f"The call sign {name} was misheard on {Share(len(lost), len(tally.heard))} "
                f"lines. {mend or 'Key up, and wait a second before saying it.'}"
            )


def _words_before_number(text: str, name: str) -> list[str]:
    """`truck`, where "Truck six" was heard and the unit is Ladder 6."""
    number = CallSign.parse(name).number
    spellings = "|".join((number, *readings(number))) if number else "(?!)"
    plain = " ".join(re.findall(r"\w+", text.casefold()))
    return re.findall(rf"(?:^|(\w+) )(?:{spellings})\b", plain)


def _names(text: str, name: str) -> bool:
    sign = CallSign.parse(name)
    before = _words_before_number(text, name)
    if not sign.number:
        return name.casefold() in text.casefold()
    return sign.words[-1] in before if sign.words else bool(before)


def _alias(name: str, texts: list[str], roster: Roster) -> str:
    """Only another word for the same number: another number may be another crew."""
    number = CallSign.parse(name).number
    words = Counter(word for text in texts for word in _words_before_number(text, name)[:1])
    others = (each for unit in roster.units for each in (unit.name, *unit.aliases))
    taken = set(map(CallSign.parse, others))
    for word, times in words.most_common(1):
        alias = f"{word.title()} {number}"
        # A short word, such as "of" or "with", stands before counts too.
        if times > 1 and len(word) > 4 and CallSign.parse(alias) not in taken:
            return alias
    return ""


def _masks(rounds: list[RoundRecord]) -> Iterator[str]:
    on, off = (Tally.of(r for r in rounds if r.label.mask is mask).right for mask in (True, False))
    if off.of and not on.of:
        yield "No round was read with a mask on. Run one, since masks are the hardest to hear."
    elif on.of and off.rate - on.rate >= _OFTEN:
        yield (
            f"With a mask on, {on} lines were right, against {off} without. Hold the "
            "microphone an inch or two from the voice port, and expect to ask again."
        )


def _lines(count: int) -> str:
    return f"{count} line{'' if count == 1 else 's'}"

"""Reads location, name, assignment, air and resources, in the speaker's own words."""

from par_voice.incident.terms.messages import Lunar
from par_voice.language.grammar.cues import Cue, Fact
from par_voice.language.grammar.utterance import Found, Utterance

# "Not on the second floor" and "can't get to the stairs" are not where the speaker is.
_ELSEWHERE = {"not", "can't", "cannot", "couldn't", "from", "left", "fire", "smoke"}
_WRITTEN = {
    word.lower(): word for word in ("Alpha", "Bravo", "Charlie", "Delta", "RIC", "RIT", "I")
}


def read_lunar(utterance: Utterance) -> Lunar | None:
    needs = utterance.found(Fact.RESOURCES)
    facts: dict[str, str] = {}
    for fact in Fact:
        found = utterance.found(fact)
        if fact is not Fact.RESOURCES:
            found = [m for m in found if not any(need.holds(m.start, m.stop) for need in needs)]
            found = [m for m in found if _ELSEWHERE.isdisjoint(utterance.lead_up(m.start)[-2:])]
        if fact is Fact.LOCATION:
            found = _after_any_correction(utterance, found)
        if text := _joined(utterance, found):
            facts[fact.value] = text.title() if fact is Fact.NAME else text[0].upper() + text[1:]
    return Lunar(**facts) if facts else None


def _after_any_correction(utterance: Utterance, found: list[Found]) -> list[Found]:
    last = max((c.start for c in utterance.chunks if c.cue is Cue.CORRECTION), default=0)
    return [match for match in found if match.start >= last] or found


def _joined(utterance: Utterance, found: list[Found]) -> str:
    """Matches that touch make one phrase."""
    phrases: list[list[str]] = []
    reached = -1
    for match in found:
        if match.start > reached or (utterance.words[reached - 1].pause and match.start == reached):
            phrases.append([])
        words = utterance.words[max(match.start, reached) : match.stop]
        phrases[-1] += [_WRITTEN.get(word.text, word.text) for word in words]
        reached = match.stop
    return ", ".join(dict.fromkeys(" ".join(words).replace(" 's", "'s") for words in phrases))

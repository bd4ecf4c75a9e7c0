"""Works out whom a statement is about."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from par_voice.language.grammar.chunk import Chunk, among, before, clause_end, words_of
from par_voice.language.grammar.cues import ANSWERERS, CREWS, Cue
from par_voice.language.par.statements import Statement
from par_voice.language.speakers.address import Address, is_object, names_in, read_address

_THIRD_PERSON = ("has", "is", "are", "have", "reports", "does", "doesn't")


@dataclass(frozen=True)
class Subjects:
    names: tuple[Chunk, ...] = ()
    sure: bool = True
    address: Address = field(default_factory=Address)
    called: bool = False  # they are being spoken to, and not speaking or spoken of


def corrected(lead: Sequence[Chunk]) -> Sequence[Chunk]:
    """Drop a call sign that the speaker took back: "Engine 1, correction, Engine 7"."""
    for place, chunk in enumerate(lead[1:-1], 1):
        replaced = lead[place - 1].cue in ANSWERERS and lead[place + 1].cue in ANSWERERS
        if chunk.cue is Cue.CORRECTION and replaced:
            return corrected([*lead[: place - 1], *lead[place + 1 :]])
    return lead


def answering(statement: Statement) -> Subjects:
    """Whose PAR, or lack of one, this is."""
    lead = _without_mentions(corrected(statement.lead))
    address = read_address(lead)
    speaker = address.speaker
    if speaker and speaker.cue is Cue.COMMAND and speaker.name and _speaks_of_itself(statement):
        return Subjects((speaker,), True, address)
    if not among(lead, *ANSWERERS):
        return _named_last(statement, address)
    others = [name for name in address.others if name.cue in ANSWERERS]
    # A crew's "we" is its own, and an area that it mentions is only where it is.
    its_own = statement.head.first_person or (lead[-1].pause and not among(others, *CREWS))
    if speaker and speaker.cue in CREWS and its_own:
        others = []
    if others:
        if not address.spelt_out and speaker and speaker.cue in CREWS and _joined(lead):
            others.insert(0, speaker)  # "Division 1, Engine 1 and Engine 7 have PAR"
        return _spoken_of(statement, lead, others, address)
    if speaker is None:
        return Subjects(address=address)
    called = tuple(name for name in address.called if name.cue in ANSWERERS)
    if speaker.cue in CREWS or (speaker.cue is Cue.AREA and not among(called, *CREWS)):
        return Subjects((speaker,), not others, address)
    if not address.spelt_out and (speaker.cue is Cue.AREA or statement.head.first_person):
        return Subjects(called, True, address)  # the crew gave its place, or its "to" was lost
    return Subjects(called, True, address, called=True)


def _without_mentions(lead: Sequence[Chunk]) -> list[Chunk]:
    """The PAR in "we're next to Engine 5, PAR of two" is not Engine 5's."""
    return [
        replace(chunk, cue=Cue.ORDINARY) if chunk.cue in CREWS and is_object(lead, n) else chunk
        for n, chunk in enumerate(lead)
    ]


def _speaks_of_itself(statement: Statement) -> bool:
    """A company that holds Command says "we" of its own crew."""
    return statement.head.words[0][:2] == "we" and not among(
        statement.around, Cue.READBACK, Cue.DISPATCH
    )


def _joined(lead: Sequence[Chunk]) -> bool:
    return any(
        b.cue is Cue.AND and a.cue in ANSWERERS and c.cue in ANSWERERS
        for a, b, c in zip(lead, lead[1:], lead[2:], strict=False)
    )


def _spoken_of(
    statement: Statement, lead: Sequence[Chunk], names: list[Chunk], address: Address
) -> Subjects:
    names = [name for name in names if name.cue in CREWS] or names
    names = list({name.name: name for name in names}.values())
    if len(names) == 1:
        # "Engine 1 is with Truck 1, PAR of four" leaves open whose four they are.
        speaker = address.speaker
        rival = speaker is not None and speaker.cue in CREWS and speaker.name != names[0].name
        return Subjects((names[0],), not rival or lead[-1] is names[0], address)
    run = _last_run(lead)
    if _joined(run):
        return Subjects(tuple(name for name in names if name in run), True, address)
    plainly_last = lead[-1] is names[-1] and statement.head.words[0] in _THIRD_PERSON
    new_sentence = lead[-1] is names[-1] and len(lead) > 1 and lead[-2].pause in (".", "?")
    return Subjects((names[-1],), plainly_last or new_sentence, address)


def _last_run(lead: Sequence[Chunk]) -> Sequence[Chunk]:
    """The list of names that ends the lead."""
    stop = names_in(lead)[-1] + 1
    start = stop - 1
    while start and lead[start - 1].cue in (*ANSWERERS, Cue.AND) and lead[start - 1].pause != ".":
        start -= 1
    return lead[start:stop]


def _named_last(statement: Statement, address: Address) -> Subjects:
    """The call sign may follow: "PAR of four, Engine 1211"."""
    tail = statement.tail
    places = [place for place in names_in(tail) if tail[place].cue in ANSWERERS]
    if not places:
        return Subjects(address=address)
    first = places[0]
    if among(tail[:first], Cue.EXCEPTION, Cue.DOUBT, Cue.NEGATION):
        return Subjects(address=address)
    behind = read_address(tail[: clause_end(tail, first)])
    if behind.from_above:  # Command has gone on to call somebody else
        return Subjects(address=address)
    name = behind.speaker if behind.speaker and behind.speaker.cue in ANSWERERS else tail[first]
    signs = words_of(before(tail, first)) in (["for"], ["on"], ["from"])
    if is_object(tail, first) and not signs and tail[first].cue in CREWS:
        return Subjects(address=address)
    plain = all(
        c.topic or c.cue in (Cue.FROM, Cue.COMMAND, Cue.ASIDE, Cue.REHAB) for c in tail[:first]
    )
    alone = len(places) == 1 and (bool(name.pause) or behind.speaker is name)
    # After Command's "Copy, PAR of four", a call sign is most likely the next one called.
    next_call = among(statement.lead, Cue.READBACK) and (statement.head.pause or not first)
    plain &= {"ahead", "thanks", "thank", "next"}.isdisjoint(words_of(tail[:first]))
    sure = plain and alone and name.pause != "?" and not next_call
    return Subjects((replace(name, pause=""),), sure, address)


def asked(statement: Statement) -> Subjects:
    """Of whom a PAR is asked."""
    lead, tail = corrected(statement.lead), statement.tail
    sentence = before(lead, len(lead), ".")
    copied = among(lead[: len(lead) - len(sentence)], Cue.READBACK)
    if copied and among(sentence, *ANSWERERS, Cue.EVERYONE):
        lead = sentence  # "Copy Ladder 6. Engine 5, PAR?"
    address = read_address(lead)
    names = [*address.called, *address.others]
    if address.speaker and not address.spelt_out and among(address.called, Cue.COMMAND):
        names.append(address.speaker)  # "Command [to] Engine 7, give me a PAR"
    elif not address.spelt_out and address.speaker and _joined(lead):
        names.insert(1, address.speaker)
    wanted = [name for name in names if name.cue in (*ANSWERERS, Cue.EVERYONE)]
    if among(wanted, Cue.EVERYONE):
        # "All units in Division 2" asks that area; "all units, starting with Engine 1" asks all.
        after = lead[next(n for n, chunk in enumerate(lead) if chunk.cue is Cue.EVERYONE) :]
        areas = [chunk for chunk in after[: clause_end(after, 0)] if chunk.cue is Cue.AREA]
        wanted = areas or wanted
    objects = [c for c in tail[: clause_end(tail, 0)] if c.cue in (*ANSWERERS, Cue.EVERYONE)]
    if statement.head.pause:
        objects = [name for name in objects if not name.bare]  # "How many? Two."
    if not wanted or (not statement.head.pause and not among(wanted, Cue.EVERYONE)):
        wanted = objects or wanted  # "I need a PAR from Engine 7"
    return Subjects(tuple(wanted), True, address, called=True)

"""From a transmission's words to its messages."""

from dataclasses import replace

from par_voice.incident.terms.messages import Kind, Message
from par_voice.incident.terms.roster import Roster
from par_voice.language.grammar.phrase_book import Grammar
from par_voice.language.grammar.utterance import Utterance
from par_voice.language.names.directory import Directory
from par_voice.language.names.words import split
from par_voice.language.par.par_reader import roll_call_messages
from par_voice.language.readers.afterthoughts import with_afterthoughts
from par_voice.language.readers.assistant_orders import read_order
from par_voice.language.readers.benchmarks import benchmark_messages
from par_voice.language.readers.calls import traffic_messages, with_aim, without_next_call
from par_voice.language.readers.calls_for_help import calls_for_help, maydays_over, missing_members
from par_voice.language.readers.changes import news_messages
from par_voice.language.readers.concerns import concerns, second_thoughts
from par_voice.language.readers.lunar import read_lunar
from par_voice.language.readers.movements import movement_messages
from par_voice.language.readers.replies import reply
from par_voice.language.reading import Reading


class Parser:
    def __init__(self, roster: Roster, grammar: Grammar | None = None) -> None:
        self.grammar = grammar or Grammar.load()
        self.roster = roster
        self.directory = Directory(roster, self.grammar)

    def follow(self, roster: Roster) -> None:
        """Know these call signs from now on."""
        if roster != self.roster:
            self.roster, self.directory = roster, Directory(roster, self.grammar)

    def read(self, text: str) -> Reading:
        words = split(text)
        utterance = Utterance(words, self.directory, self.grammar)
        calls = calls_for_help(utterance)
        if order := read_order(words, self.directory, self.grammar):
            return Reading(text, (*missing_members(utterance), *calls), order)
        return Reading(text, tuple(_with_details(_messages(utterance, calls), utterance)))


def _messages(utterance: Utterance, calls: list[Message]) -> list[Message]:
    """A benchmark comes before the PAR that answers it, and bad news has the last word."""
    chunks, next_call = without_next_call(utterance.chunks)
    answers = roll_call_messages(utterance, chunks, missing_members(utterance))
    if not answers and not calls:
        answers = second_thoughts(utterance) or reply(utterance, chunks)
    elif not calls and all(message.kind is Kind.PAR_REQUEST for message in answers):
        answers = second_thoughts(utterance) + answers
    messages = [*benchmark_messages(chunks), *movement_messages(chunks), *news_messages(utterance)]
    messages += answers
    messages += [*concerns(utterance, messages + calls), *maydays_over(utterance), *calls]
    messages = (messages or traffic_messages(utterance, chunks)) + next_call
    return with_afterthoughts(utterance, with_aim(utterance, messages))


def _with_details(messages: list[Message], utterance: Utterance) -> list[Message]:
    """Say who was heard, where the words tell, and add what rescuers would need."""
    if len(utterance.turns) == 1 and (speaker := utterance.turns[0].address.speaking_unit):
        messages = [m if m.readback or m.speaker else replace(m, speaker=speaker) for m in messages]
    if (lunar := read_lunar(utterance)) is None:
        return messages
    *others, last = messages or [Message(Kind.TRAFFIC)]
    return [*others, replace(last, lunar=lunar)]

"""Hears a transmission that the assistant was talking over, without believing the assistant."""

from collections.abc import Sequence
from dataclasses import replace

from par_voice.audio.sound import Samples
from par_voice.incident.terms.messages import CALLS_FOR_HELP, Kind, Message
from par_voice.language.reading import OrderKind, Reading
from par_voice.live.inputs.channel import Channel
from par_voice.live.inputs.watchdog import decibels
from par_voice.live.voice.echo import without_echo
from par_voice.live.voice.loudspeaker import Played, Utterance
from par_voice.speech.recogniser import Recogniser

EMERGENCIES = (*CALLS_FOR_HELP, Kind.EVACUATION)
_ANSWERS = (Kind.PAR_REPORT, Kind.PAR_NEGATIVE, Kind.DENIAL, Kind.RETRACTION)
MARK = "(over own voice)"

_ONLY_ECHO = 35  # dB by which taking out its own voice lowers a sound that held no other
_PROOF = 1.4  # seconds: long enough for speech to get through both sound cards' buffers


def hear(
    samples: Samples, over: Sequence[Played], channel: Channel, recogniser: Recogniser
) -> Reading:
    if not len(samples):
        return Reading("")
    loudest = decibels(samples)
    for played in over:
        if (cleaned := without_echo(samples, played.samples)) is not None:
            samples, channel.out_of_earshot = cleaned, False
    if decibels(samples) < loudest - _ONLY_ECHO:  # the recogniser would make words of the rest
        return Reading(MARK, doubtful=True)
    reading = recogniser.hear(samples)
    if not over or channel.out_of_earshot:
        return reading
    said = [played.utterance for played in over]
    kept = tuple(
        replace(message, sure=message.kind is not Kind.PAR_REPORT)
        for message in reading.messages
        if _somebody_elses(message, said)
    )
    order = reading.order
    if order and (not order.sure or order.kind is OrderKind.UNCLEAR):
        order = None  # or "say again" could set itself off for ever
    elif order and order.kind in (OrderKind.YES, OrderKind.START_PAR):
        order = replace(order, sure=False)
    return Reading(f"{MARK} {reading.text}".strip(), kept, order, doubtful=True)


def note_earshot(played: Played, channel: Channel, tick: float) -> None:
    """A channel that stays quiet while the assistant speaks does not hear it."""
    listened_until = tick if channel.input.squelched else channel.arrived
    if (
        played.end - played.start > _PROOF / 2
        and listened_until - played.start > _PROOF
        and channel.last_busy < played.start
        and not channel.watchdog.deaf(tick)
    ):
        channel.out_of_earshot = True


def _somebody_elses(message: Message, said: Sequence[Utterance]) -> bool:
    """Whether no mishearing of the assistant's words is likely to have given this."""
    if not message.sure:
        return False
    if message.kind in EMERGENCIES:  # the assistant has none of their words
        return True
    if message.kind is Kind.PAR_REQUEST and message.everyone:
        return not any("PAR" in utterance.text for utterance in said)
    named = {unit for utterance in said for unit in utterance.units}
    about = {message.unit, *message.alike}
    return message.kind in _ANSWERS and message.unit is not None and not about & named

"""Turns key presses into the orders that can also be spoken."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from par_voice.language.reading import Order, OrderKind
from par_voice.live.station.station import Station

HELP = "a acknowledge  p PAR  d area  c confirm  x close  y/n answer  s status  q quit"

_AT_ONCE = {
    "a": OrderKind.ACKNOWLEDGE,
    " ": OrderKind.ACKNOWLEDGE,
    "p": OrderKind.START_PAR,
    "x": OrderKind.CLOSE_PAR,
    "w": OrderKind.WHO_IS_MISSING,
    "s": OrderKind.STATUS,
    "r": OrderKind.REPEAT,
    "y": OrderKind.YES,
    "n": OrderKind.CANCEL,
}


@dataclass
class _Question:
    text: str
    answer: Callable[[int], None]
    typed: str = ""


class Keypad:
    def __init__(self, station: Station) -> None:
        self._station = station
        self._question: _Question | None = None
        self._quitting = False

    @property
    def prompt(self) -> str:
        if self._quitting:
            return "Stop listening? y or n"
        if self._question:
            return f"{self._question.text}, then Enter: {self._question.typed}_"
        return ""

    def press(self, key: str) -> None:
        key = key.lower()
        if self._quitting:
            self._quitting = False
            if key == "y":
                self._station.stop()
        elif self._question:
            self._type(self._question, key)
        elif key in _AT_ONCE:
            self._station.order(Order(_AT_ONCE[key]))
        elif key == "d":
            with self._station.held() as (incident, _):
                self._choose(incident.roster.areas, self._start_par)
        elif key == "c":
            with self._station.held() as (incident, _):
                units = incident.roll_call.outstanding if incident.roll_call else ()
            self._choose(units, self._ask_count)
        elif key == "q":
            self._quitting = True

    def _type(self, question: _Question, key: str) -> None:
        if key.isdecimal():
            question.typed = (question.typed + key)[:3]
        elif key in "\b\x7f":
            question.typed = question.typed[:-1]
        else:  # any other key gives up
            self._question = None
            if key in "\r\n" and question.typed:
                question.answer(int(question.typed))

    def _choose(self, choices: Sequence[str], then: Callable[[str], None]) -> None:
        def answer(number: int) -> None:
            if 1 <= number <= len(choices):
                then(choices[number - 1])

        listed = "  ".join(f"[{number}] {name}" for number, name in enumerate(choices, 1))
        if choices:
            self._question = _Question(f"{listed}  Type its number", answer)
        else:
            self._station.order(Order(OrderKind.WHO_IS_MISSING))

    def _start_par(self, area: str) -> None:
        self._station.order(Order(OrderKind.START_PAR, area=area))

    def _ask_count(self, unit: str) -> None:
        self._question = _Question(
            f"How many has {unit}? Type the count",
            lambda count: self._station.order(Order(OrderKind.CONFIRM, unit, count=count)),
        )

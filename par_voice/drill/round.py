"""One person's round of lines. It borrows a station's traffic, and marks each transmission."""

import threading
import time
from collections.abc import Callable
from dataclasses import replace
from importlib.metadata import version
from typing import Any

from par_voice.audio.sound import to_wav
from par_voice.drill.folder import Folder, Label, RoundRecord, Take
from par_voice.drill.marking import HEARD, RIGHT, Outcome, alarming, is_prompted, mark
from par_voice.drill.prompts import WAIT, Prompt, make_prompts
from par_voice.drill.tally import Tally
from par_voice.errors import BadInput
from par_voice.incident.terms.actions import Refused
from par_voice.incident.terms.policy import Policy
from par_voice.incident.terms.roster import Roster
from par_voice.language.reading import Reading
from par_voice.live.inputs.channel import KeyUp
from par_voice.live.inputs.watchdog import decibels, is_clipped, is_faint

WARNING = (
    "This round has lines with a mayday or an abandon order. Use a training channel, tell "
    "dispatch first, and stop any other station that hears it."
)

_GIVE_UP = 3  # unread lines running
_BLIP = 1.0  # seconds: a key-up as short as this, with no words, is no reading
_SAME_BREATH = 1.5  # seconds within which a few more words are the end of the last line
_SAME_ALARM = 5.0  # and within which a prompted alarm may be said again

Event = dict[str, Any]


class Round:
    """Meets a station's `Listener`. Times are the station's. Any thread may call it."""

    def __init__(
        self,
        folder: Folder,
        label: Label,
        roster: Roster,
        policy: Policy,
        lines: int,
        alarms: bool = False,
        wait: float = WAIT,
        report: Callable[[Event], None] = lambda event: None,
    ) -> None:
        self.folder, self.roster = folder, roster
        self.stopped = ""  # why it ended early
        self.trouble = ""  # why its folder cannot be written
        self._policy, self._wait, self._report = policy, wait, report
        self._prompts = make_prompts(roster, policy, lines, alarms, len(folder.drill.rounds))
        self._record = RoundRecord(
            label.tidied(),
            time.time(),
            folder.keep_roster(roster),
            policy.name,
            version("par-voice"),
        )
        self._takes = self._record.takes
        self._lock = threading.RLock()
        self._now: float | None = None
        self._shown_at = 0.0
        self._stale_before = 0.0  # whatever began before this was meant for another line
        self._last_end = -_SAME_ALARM
        folder.drill.rounds.append(self._record)
        folder.save()

    @property
    def prompt(self) -> Prompt | None:
        """The line to read now."""
        with self._lock:
            over = self.stopped or len(self._takes) == len(self._prompts)
            return None if over else self._prompts[len(self._takes)]

    def tick(self, settled: float) -> None:
        with self._lock:
            first, self._now = self._now is None, settled
            if first:
                self._show(settled)
            elif self.prompt and settled - self._shown_at > self._wait:
                self._pass(Outcome.UNREAD, "Nothing was heard.")

    def hear(self, key_up: KeyUp, reading: Reading | None) -> bool:
        """False leaves the transmission to the station, where it may raise an alarm."""
        with self._lock:
            if self._now is None:
                self.tick(key_up.start)
            prompt, channel = self.prompt, self._channel()
            ours = key_up.input.traffic and channel in (None, key_up.input.name)
            if not ours or reading is None or key_up.emergency:
                return False
            prompted = is_prompted(prompt, reading)
            if not prompted and self._repeats_an_alarm(key_up, reading):
                return True
            if prompt is None:
                return False
            alarm = not prompted and bool(alarming(reading))
            if alarm or not self._is_stray(prompt, key_up, reading):
                self._take(prompt, key_up, reading, alarm)
            return not alarm

    def interrupted(self) -> None:
        self.stop("An incident began.")

    def stop(self, why: str) -> None:
        with self._lock:
            if self.prompt:
                self.stopped = why
                self._report({"type": "stopped", "why": why})

    def run_out(self) -> None:
        """The input has ended, so no other line can be read."""
        with self._lock:
            if self._now is None:
                self.tick(0.0)
            while prompt := self.prompt:
                self._add(Take(prompt, Outcome.UNREAD, "The input had ended."))
                self._show(self._shown_at)

    def skip(self, line: int) -> None:
        """Each of these names its line, so that a late tap cannot fall on the next one."""
        with self._lock:
            self._check(line, len(self._takes) + 1 if self.prompt else 0)
            self._pass(Outcome.SKIPPED, "It was skipped.")

    def again(self, line: int) -> None:
        with self._lock:
            self._check(line, len(self._takes))
            self._set_aside(self._takes.pop())
            self.stopped, self._stale_before = "", self._now or 0.0
            self._save()
            self._show(self._stale_before)

    def leave_out(self, line: int) -> None:
        with self._lock:
            self._check(line, len(self._takes))
            take = self._takes[-1]
            self._set_aside(take)
            self._takes[-1] = Take(take.prompt, Outcome.SKIPPED, "It was misread, and is left out.")
            self._save()
            self._report(self._result())

    def state(self) -> Event:
        with self._lock:
            return {
                "label": str(self._record.label),
                "prompt": self.prompt and self._asking(self.prompt),
                "result": self._result() if self._takes else None,
                "outcomes": [take.outcome for take in self._takes],
                "summary": self.summary(),
                "lines": len(self._prompts),
                "stopped": self.stopped,
                "trouble": self.trouble,
            }

    def summary(self) -> Event:
        with self._lock:
            return {"type": "summary", **Tally.of([self._record]).json()}

    def _channel(self) -> str | None:
        """The one on which the first line came. Any other carries real traffic."""
        return next((take.channel for take in self._takes if take.outcome in HEARD), None)

    def _repeats_an_alarm(self, key_up: KeyUp, reading: Reading) -> bool:
        last = self._takes[-1].prompt if self._takes else None
        return key_up.start - self._last_end < _SAME_ALARM and is_prompted(last, reading)

    def _is_stray(self, prompt: Prompt, key_up: KeyUp, reading: Reading) -> bool:
        words = len(reading.text.split())
        tail = key_up.start - self._last_end < _SAME_BREATH and 2 * words < len(prompt.text.split())
        blip = not words and key_up.duration < _BLIP
        return tail or blip or key_up.start < self._stale_before

    def _take(self, prompt: Prompt, key_up: KeyUp, reading: Reading, alarm: bool) -> None:
        outcome, explanation = mark(prompt, reading, self.roster, self._policy)
        unprompted = alarm and not all(each.faint for each in alarming(reading))
        if unprompted and outcome is not Outcome.WRONG_CREDIT:
            outcome = Outcome.FALSE_ALARM
            explanation = "It raised an alarm that the line did not ask for. Treat it as real."
        samples = key_up.samples
        take = Take(
            prompt, outcome, explanation, reading.text, "", key_up.input.name, unprompted=unprompted
        )
        if len(samples):
            levels = round(decibels(samples), 1), is_clipped(samples), is_faint(samples)
            take = replace(take, peak=levels[0], clipped=levels[1], faint=levels[2])
            try:
                take = replace(
                    take, clip=self.folder.keep_clip(len(self._takes) + 1, to_wav(samples))
                )
            except BadInput as error:
                self.trouble = str(error)
        self._last_end = key_up.at
        self._add(take)
        self._show(max(key_up.at, self._now or 0.0))

    def _pass(self, outcome: Outcome, explanation: str) -> None:
        self._stale_before = self._now or 0.0
        prompt = self._prompts[len(self._takes)]
        self._add(Take(prompt, outcome, explanation))
        if [take.outcome for take in self._takes[-_GIVE_UP:]] == [Outcome.UNREAD] * _GIVE_UP:
            self.stop(f"Nothing was heard for {_GIVE_UP} lines. Check the radio's input.")
        self._show(self._stale_before)

    def _add(self, take: Take) -> None:
        self._takes.append(take)
        self._save()
        self._report(self._result())

    def _show(self, at: float) -> None:
        self._shown_at = at
        if prompt := self.prompt:
            self._report(self._asking(prompt))

    def _set_aside(self, take: Take) -> None:
        self._record.set_aside += take.outcome in HEARD
        self.folder.drop_clip(take)

    def _check(self, line: int, expected: int) -> None:
        if line != expected or not line:
            raise Refused("The drill has moved on from that line.")

    def _save(self) -> None:
        """A full disk must not stop the station that is listening."""
        try:
            self.folder.save()
        except BadInput as error:
            self.trouble = str(error)

    def _asking(self, prompt: Prompt) -> Event:
        line = {"line": len(self._takes) + 1, "lines": len(self._prompts)}
        return {"type": "prompt", **line, **vars(prompt)}

    def _result(self) -> Event:
        take = self._takes[-1]
        return {
            "type": "result",
            "line": len(self._takes),
            **vars(take.prompt),
            "heard": take.heard,
            "outcome": take.outcome,
            "right": take.outcome in RIGHT,
            "explanation": take.explanation,
            "peak": take.peak,
            "clipped": take.clipped,
            "faint": take.faint,
        }

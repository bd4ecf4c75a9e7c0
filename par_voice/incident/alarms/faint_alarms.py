"""An alarm that the sound does not bear out is neither sounded nor dropped.

It is a `check` with its audio. A repeat, an emergency flag or Command's reply raises it, if that
comes soon, on the same channel, and is not about another unit.
"""

import re
from dataclasses import replace

from par_voice.incident.alarms import whose_trouble
from par_voice.incident.alarms.alerts import FAINT
from par_voice.incident.conversation.on_the_air import Stage
from par_voice.incident.conversation.open_calls import Said
from par_voice.incident.scene import Scene
from par_voice.incident.terms.events import Alert
from par_voice.incident.terms.messages import CALLS_FOR_HELP, Kind, Message, Transmission

_FAMILIES = (
    CALLS_FOR_HELP,
    (Kind.EVACUATION,),
    (Kind.PAR_NEGATIVE, Kind.DENIAL, Kind.PAR_REPORT, Kind.COUNT),
)
_COUNTS = (Kind.PAR_REPORT, Kind.COUNT)


def remember(scene: Scene, said: Said, raised: list[Alert]) -> None:
    """Keep in mind the faint alarms among the alerts that these words have raised."""
    checks = [(said, alert) for alert in raised if alert.cause == FAINT]
    said.exchange.faint = _recent(scene, said) + checks


def in_context(scene: Scene, said: Said) -> Said:
    """Trouble in everyday words, with no name, is faint unless a crew is likely to be speaking."""
    if not said.message.everyday:
        return said
    at, talk = said.word.start, said.exchange.conversation
    a_crew = talk.units(scene, at, *Stage) or scene.owner_of(said.transmission.radio)
    if a_crew or scene.open_roll_call or whose_trouble.running_mayday(scene, said.exchange, at):
        return said
    return said.saying(replace(said.message, faint=True, sure=False))


def weigh(scene: Scene, said: Said) -> Said:
    """These words as they stand beside an earlier faint alarm, which they may bear out."""
    message = said.message
    earlier = [each for each in _recent(scene, said) if _repeats(said, *each)]
    if not earlier:
        flagged = message.faint and message.kind not in _COUNTS and _is_flagged(scene, said)
        return said.saying(_borne_out(message)) if flagged else said
    _settle(scene, said, earlier)
    named = [alert.units[0] for _, alert in earlier if len(alert.units) == 1]
    if said.nameless and named and named[-1] in scene.passports:
        message = replace(message, unit=named[-1])
    return said.saying(_borne_out(message) if message.faint else message)


def raised_by_flag(scene: Scene, flag: Said) -> list[Said]:
    """The faint alarms that an emergency flag bears out, to be heard again as of now."""
    owner = scene.owner_of(flag.transmission.radio)
    earlier = [
        (said, alert)
        for said, alert in _recent(scene, flag)
        if not (owner and alert.units) or owner.name in alert.units
    ]
    _settle(scene, flag, earlier)
    at = flag.transmission.at
    return [
        Said(_borne_out(said.message), replace(said.transmission, at=at), said.exchange)
        for said, _ in earlier
    ]


def _settle(scene: Scene, said: Said, raised: list[tuple[Said, Alert]]) -> None:
    numbers = [alert.id for _, alert in raised]
    scene.alerts.resolve_all(numbers, said.word.at)
    said.exchange.faint = [each for each in said.exchange.faint if each[1].id not in numbers]


def _borne_out(message: Message) -> Message:
    """Enough to sound. A call for help is still only possible, and a count credits nobody."""
    sure = message.kind not in (*CALLS_FOR_HELP, *_COUNTS)
    return replace(message, faint=False, sure=sure, firm=message.kind in _COUNTS)


def _recent(scene: Scene, said: Said) -> list[tuple[Said, Alert]]:
    earliest = said.word.start - scene.policy.follow_seconds
    return [(first, alert) for first, alert in said.exchange.faint if alert.at >= earliest]


def _is_flagged(scene: Scene, said: Said) -> bool:
    flag = said.exchange.flagged
    return flag is not None and said.word.start - flag.at <= scene.policy.follow_seconds


def _repeats(said: Said, first: Said, check: Alert) -> bool:
    now, then = said.message, first.message
    same_kind = any(now.kind in kinds and then.kind in kinds for kinds in _FAMILIES)
    if not same_kind or said.transmission is first.transmission:
        return False
    if now.kind in _COUNTS and (now.count is None or now.count != then.count):
        return False
    if now.kind is Kind.DENIAL and then.kind is not Kind.DENIAL:
        return False
    if not said.nameless and (check.units or not first.nameless):
        names = (now.area, now.stranger) == (then.area, then.stranger)
        return now.unit in check.units if now.unit else names
    if now.kind in _COUNTS and said.nameless and not (now.readback or now.faint):
        return False  # another crew's good answer, for all that is known
    # Noise gives nameless guesses by the dozen, so two of those need something in common.
    named = now.unit is not None or bool(check.units)
    return named or not now.faint or _are_alike(said.transmission, first.transmission)


def _are_alike(one: Transmission, other: Transmission) -> bool:
    if one.radio is not None and one.radio == other.radio:
        return True
    first, second = (set(re.findall(r"\w+", each.text.casefold())) for each in (one, other))
    return 2 * len(first & second) >= max(len(first), len(second), 1)

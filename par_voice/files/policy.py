"""Reads a policy: one of the presets, or a department's own TOML file."""

import json
import re
from dataclasses import fields, replace
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from par_voice.bundled import bundled
from par_voice.errors import BadInput
from par_voice.files.text import quoted, read_text
from par_voice.files.toml import parse_toml
from par_voice.incident.terms.messages import Trigger
from par_voice.incident.terms.policy import Policy

_DEFAULTS: dict[str, Any] = {field.name: field.default for field in fields(Policy)}
_YES_OR_NO = {"true": True, "yes": True, "false": False, "no": False}


def presets() -> dict[str, Path]:
    return {path.stem: path for path in sorted(bundled("policies").glob("*.toml"))}


def read_policy(name_or_path: str | Path) -> Policy:
    """Settings that a file leaves out keep their defaults. Raises BadInput, naming the line."""
    path = _find(name_or_path)
    text = read_text(path)
    settings = _settings(text, path)
    if not text.strip():
        raise BadInput(f"{path} is empty. `par-voice init` writes a policy to start from.")
    values: dict[str, Any] = {}
    try:
        for spelling, value in settings:
            key = _plain(spelling)
            if key in values:
                raise ValueError(f"{spelling} is set twice. Keep one")
            values[key] = _value(key, value)
    except ValueError as error:
        raise BadInput(f"{_place(path, text, spelling)}: {error}.") from None
    if 2 <= values.get("deploy_seconds", 0) < _DEFAULTS["overdue_seconds"]:
        values.setdefault("overdue_seconds", values["deploy_seconds"] / 2)  # it has to come first
    try:
        return replace(Policy(name=path.stem), **values)
    except ValueError as error:
        # Policy's own checks name the settings at fault.
        named = (spelling for spelling, _ in settings if _plain(spelling) in str(error).split())
        raise BadInput(f"{_place(path, text, next(named, ''))}: {error}.") from None


def policy_text(name: str) -> str:
    """A file to edit: every setting, explained, with this policy's values."""
    policy, text = read_policy(name), read_text(presets()["default"])
    for key, default in _DEFAULTS.items():
        if (value := getattr(policy, key)) != default:
            # JSON and TOML write these values alike.
            setting = f"{key} = {json.dumps(value, indent=4, ensure_ascii=False)}"
            text = re.sub(rf"(?m)^{key} = (\[[^]]*\]|\S+)", setting.replace("\\", r"\\"), text)
    return text + "\n"


def _find(name_or_path: str | Path) -> Path:
    if isinstance(name_or_path, str):
        if preset := presets().get(_plain(name_or_path).replace("_", "-")):
            return preset
        if re.fullmatch(r"[\w -]*", name_or_path) and not Path(name_or_path).is_file():
            raise BadInput(
                f"There is no policy {quoted(name_or_path)}. "
                f"Give a TOML file, or one of: {', '.join(presets())}."
            )
    return Path(name_or_path)


def _settings(text: str, path: Path) -> list[tuple[str, object]]:
    mend = (
        'Write each setting once, as in: team = "RIT", interval_minutes = 20 or '
        "count_required = true."
    )
    document = parse_toml(text, path, mend)
    # Headings such as [timers] only group the settings.
    groups = (value if isinstance(value, dict) else {key: value} for key, value in document.items())
    return [setting for group in groups for setting in group.items()]


def _value(key: str, value: object) -> object:
    if key not in _DEFAULTS:
        close = get_close_matches(key, _DEFAULTS, 1, 0.55)
        mend = f"Change it to {close[0]}" if close else f"Use {', '.join(_DEFAULTS)}"
        raise ValueError(f"{quoted(key)} is not a setting. {mend}")
    default, word = _DEFAULTS[key], str(value).strip()
    if key == "triggers":
        return tuple(map(_trigger, _texts(key, value)))
    if isinstance(default, tuple):
        return _texts(key, value)
    if isinstance(default, bool):
        if word.casefold() not in _YES_OR_NO:
            raise ValueError(f"{key} is {quoted(value)}. Give true or false")
        return _YES_OR_NO[word.casefold()]
    if isinstance(default, str):
        if not isinstance(value, str) or not 0 < len(word) <= 60:
            raise ValueError(f"{key} is {quoted(value)}. Give a short name in quotes")
        return word
    return _number(key, word)


def _number(key: str, word: str) -> float:
    if re.fullmatch(r"-?\d{1,5}(\.0*)?", word):
        return int(float(word))
    if key.endswith(("_minutes", "_seconds")) and re.fullmatch(r"-?\d{1,5}\.\d+", word):
        return float(word)
    raise ValueError(f"{key} is {quoted(word)}. Give a plain number, such as {_DEFAULTS[key]}")


def _texts(key: str, value: object) -> tuple[str, ...]:
    items = value if isinstance(value, list) else [value]
    if not all(isinstance(item, str) for item in items):
        raise ValueError(f'{key} is {quoted(value)}. Give a list of words, such as ["a", "b"]')
    return tuple(str(item).strip() for item in items)


def _trigger(word: str) -> Trigger:
    try:
        return Trigger(_plain(word))
    except ValueError:
        raise ValueError(f"{quoted(word)} is not a trigger. Use {', '.join(Trigger)}") from None


def _plain(word: str) -> str:
    return re.sub(r"[\s-]+", "_", word.strip().casefold())


def _place(path: Path, text: str, key: str) -> str:
    for number, line in enumerate(text.split("\n"), 1):
        if key and line.partition("=")[0].strip(" \t\"'") == key:
            return f"{path}, line {number}"
    return str(path)

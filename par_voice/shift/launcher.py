"""An icon that starts the station, and an entry that starts it at log-in."""

import plistlib
import re
import shlex
import sys
from collections.abc import Sequence
from pathlib import Path

import platformdirs

from par_voice.files.text import write_text

_NAME = "par-voice station"
_ICON = Path(__file__).parents[1] / "board" / "page" / "icon.svg"


def install(arguments: Sequence[str], at_login: bool) -> list[Path]:
    """Gives the files that it wrote. Without `at_login`, an earlier log-in entry is taken away."""
    command = [sys.executable, "-P", "-m", "par_voice", "station", *arguments]
    system = {"win32": _windows, "darwin": _macos}.get(sys.platform, _freedesktop)
    icons, (login, at_start) = system(command)
    files = icons | ({login: at_start} if at_login else {})
    for path, text in files.items():
        write_text(path, text)
    for path in icons:
        path.chmod(0o755)
    if not at_login:
        login.unlink(missing_ok=True)
    return list(files)


_Files = tuple[dict[Path, str], tuple[Path, str]]


def _freedesktop(command: Sequence[str]) -> _Files:
    def quoted(argument: str) -> str:
        """The Desktop Entry Specification escapes once for Exec, and again for the file."""
        inner = re.sub(r'(["`$\\])', r"\\\1", argument)
        return '"' + inner.replace("\\", "\\\\").replace("%", "%%").replace("\n", r"\n") + '"'

    lines = (
        "[Desktop Entry]", "Type=Application", f"Name={_NAME}",
        "Comment=Listen to the fireground, and keep the roll call",
        f"Exec={' '.join(map(quoted, command))}", f"Icon={_ICON}", "Terminal=true",
        "Categories=Utility;",
    )  # fmt: skip
    text, name = "\n".join(lines) + "\n", "par-voice-station.desktop"
    desktop = platformdirs.user_desktop_path()
    places = [platformdirs.user_data_path() / "applications", *filter(Path.is_dir, [desktop])]
    login = platformdirs.user_config_path() / "autostart" / name
    return {place / name: text for place in places}, (login, text)


def _macos(command: Sequence[str]) -> _Files:
    """It runs in Terminal, which is what macOS will ask to let use the microphone."""
    icon = platformdirs.user_desktop_path() / f"{_NAME}.command"
    label = "par-voice.station"
    agent = {"Label": label, "ProgramArguments": ["/usr/bin/open", str(icon)], "RunAtLoad": True}
    login = Path.home() / "Library" / "LaunchAgents" / f"{label}.plist"
    return {icon: f"#!/bin/sh\nexec {shlex.join(command)}\n"}, (
        login,
        plistlib.dumps(agent).decode(),
    )


def _windows(command: Sequence[str]) -> _Files:
    line = " ".join(f'"{argument}"'.replace("%", "%%") for argument in command)
    text = f"@echo off\r\nchcp 65001 >nul\r\ntitle {_NAME}\r\n{line}\r\nif errorlevel 1 pause\r\n"
    roaming = platformdirs.user_data_path(roaming=True)
    startup = roaming / "Microsoft" / "Windows" / "Start Menu" / "Programs" / "Startup"
    name = f"{_NAME}.cmd"
    return {platformdirs.user_desktop_path() / name: text}, (startup / name, text)

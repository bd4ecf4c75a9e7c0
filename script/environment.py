"""Sets up .venv on first use, then runs a module in it. Needs only the standard library."""

import hashlib
import os
import platform
import signal
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
LOCK = ROOT / "requirements.lock"
OLDEST = (3, 11)
MODEL_IS_A_DEPENDENCY = (sys.platform, platform.machine()) == ("linux", "x86_64")


def run(module, arguments, extras=()):
    """Hand this process over to `python -m MODULE ARGUMENTS` in the environment."""
    try:
        set_up(extras)
    except KeyboardInterrupt:
        sys.exit(130)
    # -P keeps the files in the current folder from shadowing installed modules.
    command = [str(PYTHON), "-P", "-m", module, *arguments]
    if os.name != "nt":
        os.execv(PYTHON, command)
    # Windows has no exec. Ctrl-C reaches the child too, so leave it to the child.
    signal.signal(signal.SIGINT, lambda *_: None)
    sys.exit(subprocess.call(command))


def set_up(extras):
    if _ready(extras):
        return
    if sys.version_info < OLDEST:
        sys.exit(f"par-voice needs Python 3.11 or later. Try: python3.11 {sys.argv[0]}")
    VENV.mkdir(exist_ok=True)
    # SQLite's is the one lock in the standard library that every system has and a crash frees.
    with closing(sqlite3.connect(VENV / "set-up.lock", timeout=3600)) as lock:
        lock.execute("BEGIN EXCLUSIVE")
        if not _ready(extras):
            _install(extras)


def _install(extras):
    print(f"Setting up {VENV}. This takes a minute or two, once.", file=sys.stderr)
    pip = [PYTHON, "-m", "pip", "--disable-pip-version-check", "--quiet", "--quiet"]
    if not PYTHON.exists() or subprocess.run([*pip, "--version"], capture_output=True).returncode:
        _step([sys.executable, "-m", "venv", VENV], "On Debian or Ubuntu, install python3-venv.")
    project = f".[{','.join(extras)}]" if extras else "."
    _step(
        [*pip, "install", "--constraint", LOCK.name, "--editable", project],
        "Check the connection to the package index, then run this again.",
    )
    if not MODEL_IS_A_DEPENDENCY:
        _step([PYTHON, "-m", "par_voice", "model", "install"], "Then run this again.")
    for stamp in _stamps(extras):
        stamp.write_text(_fingerprint())


def _step(command, mend):
    # Standard input may hold the product's audio, and standard output its JSON.
    if subprocess.call(command, cwd=ROOT, stdin=subprocess.DEVNULL, stdout=sys.stderr):
        sys.exit(f"Setting up {VENV} failed. {mend}")


def _ready(extras):
    wanted = _fingerprint()
    stamped = all(stamp.is_file() and stamp.read_text() == wanted for stamp in _stamps(extras))
    return stamped and PYTHON.exists()


def _stamps(extras):
    return [VENV / f"installed-{name}" for name in ("par-voice", *extras)]


def _fingerprint():
    """Changes when the dependencies do, or when the checkout is moved."""
    return hashlib.sha256(os.fsencode(ROOT) + LOCK.read_bytes()).hexdigest()

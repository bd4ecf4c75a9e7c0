"""Text to sound, by pyttsx3 in a child process: it can hang, and it dislikes threads."""

import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from par_voice.audio.decode import read_clip
from par_voice.audio.sound import Samples
from par_voice.errors import BadInput

_TIME_LIMIT = 10.0
_WORDS_A_MINUTE = 165
_SAID_AS = {"PAR": "par", "RIC": "rick", "RIT": "rit"}  # which a voice would spell out
_REMEDY = (
    " Install espeak-ng: `sudo apt install espeak-ng`, or `sudo dnf install espeak-ng` on Fedora."
    if sys.platform == "linux"
    else " Check the system's text-to-speech settings."
)


class NoVoice(Exception):
    """Speech could not be made or played. The message names the cause and the mend."""


def pronounced(text: str) -> str:
    return re.sub(r"\w+", lambda word: _SAID_AS.get(word[0], word[0]), text)


def synthesise(text: str) -> Samples:
    try:
        with tempfile.TemporaryDirectory(prefix="par-voice-") as folder:
            path = Path(folder, "speech.wav")
            subprocess.run(
                [sys.executable, "-P", "-m", __name__, path],
                input=pronounced(text).encode(),
                capture_output=True,
                timeout=_TIME_LIMIT,
                check=True,
            )
            return read_clip(path, warn=lambda _: None)
    except subprocess.TimeoutExpired as error:
        raise NoVoice(f"The voice gave nothing in {_TIME_LIMIT:.0f} s.") from error
    except (subprocess.CalledProcessError, BadInput) as error:
        raise NoVoice("The voice does not work." + _REMEDY) from error
    except OSError as error:
        raise NoVoice(f"The voice could not write its sound: {error.strerror}.") from error


def _save(text: str, path: Path) -> None:
    import pyttsx3

    engine = pyttsx3.init()
    if sys.platform == "linux":
        engine.setProperty("voice", "en-us")
    engine.setProperty("rate", _WORDS_A_MINUTE)
    finished = []
    engine.connect("finished-utterance", lambda **_: finished.append(True))
    engine.save_to_file(text, str(path))
    engine.runAndWait()
    while sys.platform == "linux" and not finished:  # espeak is still writing, in its own thread
        time.sleep(0.01)


if __name__ == "__main__":
    _save(sys.stdin.buffer.read().decode(), Path(sys.argv[1]))

from pathlib import Path

import pytest

from par_voice.language.parser import Parser
from tests.language.scene import ROSTER, brief

PARSER = Parser(ROSTER)
LINES = Path(__file__).with_name("wordings.txt").read_text().splitlines()
WORDINGS = [[part.strip() for part in line.split("=>")] for line in LINES if line[:1] not in "#"]
ALARMS = ("mayday", "distress", "evacuation", "par_negative")


@pytest.mark.parametrize(("words", "meaning"), WORDINGS)
def test_wording(words, meaning):
    messages = PARSER.read(words).messages
    if meaning == "no credit":
        assert not [m for m in messages if m.kind == "par_report" and m.sure and not m.stranger]
    elif meaning == "no alarm":
        assert not [m for m in messages if m.kind in ALARMS]
    else:
        assert "; ".join(map(brief, messages)) == meaning

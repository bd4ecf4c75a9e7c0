import pytest

from par_voice.incident.terms.message_meaning import meaning
from par_voice.incident.terms.messages import Kind, Message, Trigger


@pytest.mark.parametrize(
    ("message", "words"),
    [
        (Message(Kind.PAR_REPORT, "Engine 7", count=0), "PAR report: Engine 7, count 0"),
        (Message(Kind.PAR_REPORT, "Engine 7", readback=True), "PAR report read back: Engine 7"),
        (Message(Kind.PAR_REQUEST, everyone=True), "PAR request: all units"),
        (Message(Kind.MAYDAY, sure=False, faint=True), "Mayday (faint)"),
        (Message(Kind.BENCHMARK, trigger=Trigger.ALL_CLEAR), "Benchmark: all clear"),
        (Message(Kind.ARRIVAL, stranger="Engine 20"), "Arrival: Engine 20 (not on the roster)"),
        (
            Message(Kind.PAR_REPORT, "Engine 13", sure=False, alike=("Engine 30",)),
            "PAR report: Engine 13 (best guess; sounds like Engine 30)",
        ),
    ],
)
def test_a_message_is_worded_with_its_subject_and_its_doubts(message, words):
    assert meaning(message) == words

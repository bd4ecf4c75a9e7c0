"""Runs stations to be killed. Each line of input starts one, in a fork, which costs no imports."""

import json
import os
import sys
from itertools import cycle
from pathlib import Path

from par_voice.incident.status import event_json
from par_voice.incident.terms.actions import StartPar
from par_voice.incident.terms.policy import Policy
from par_voice.live.inputs.sources import Input, Recording
from par_voice.live.station.station_events import Said, Warned
from tests.live.bench import CHATTER, ENGINE, Bench, Scripted, radio

PATIENT = Policy(deploy_seconds=9000, overdue_seconds=9000)


def say(thing):
    os.write(1, json.dumps(thing).encode() + b"\n")  # one write, so that a kill cannot halve it


def run(folder):
    say({"type": "pid", "pid": os.getpid()})
    source = Recording(Input("radio"), cycle([radio(CHATTER, ENGINE)]), speed=300)
    with Bench(folder, source, policy=PATIENT) as bench:
        bench.station.act(StartPar(), "once")
        while True:
            if not isinstance(news := bench.station.news.get(), Said | Warned):
                say(event_json(news))


if __name__ == "__main__":
    Scripted().hear(radio(ENGINE))
    for _ in sys.stdin:
        if not (child := os.fork()):
            run(Path(sys.argv[1]))
        say({"type": "ended", "status": os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])})

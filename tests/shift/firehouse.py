"""A real shift, with its folder and its routes, and the bench's scripted recogniser."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import httpx

from par_voice.board.server import serve
from par_voice.shift.home import Settings, opened
from par_voice.shift.riding_list import Crews
from par_voice.shift.routes import Routes
from par_voice.shift.set_up import SetUp
from par_voice.shift.shift import Shift
from tests.live.bench import ROSTER, Feed, Scripted, hiss, radio, until


class Firehouse(ExitStack):
    def __init__(self, folder, roster=ROSTER, before=lambda line: None, lan=False, squelched=True):
        super().__init__()
        self.home = self.enter_context(opened(folder))
        if not self.home.settings.value.set_up:
            self.home.settings.set(Settings(set_up=True))
            self.home.crews.set(Crews(roster))
            self.home.running.save()
        self.feed = Feed(squelched=squelched)
        self._expected = self._recognised = 0
        self.shift = Shift(self.home, [self.feed.source], Scripted(before), Scripted)
        hear = self.shift._hear
        self.shift._hear = lambda *heard: (hear(*heard), self._count())
        additions = Routes(self.shift, SetUp(self.shift, None)).additions()
        self.routes = additions.routes
        self.addresses = self.enter_context(serve(self.shift, 0, lan, additions))
        home, _, query = self.addresses.local.partition("?")
        self.client = self.enter_context(
            httpx.Client(base_url=home, params=query, timeout=30, trust_env=False, verify=False)
        )
        running = self.enter_context(ThreadPoolExecutor(1)).submit(self.shift.run)
        self.callback(running.result, 30)
        self.callback(self.shift.stop)
        self.feed.send(hiss(0.1))

    @property
    def state(self):
        return self.shift.state()

    def say(self, *parts):
        """Send these lines and pauses, and wait until the lines have been heard."""
        self._expected += sum(isinstance(part, str) for part in parts)
        self.feed.send(radio(*parts))
        until(lambda: self._recognised >= self._expected and self._is_idle())

    def _count(self):
        self._recognised += 1

    def _is_idle(self):
        with self.shift.held():
            return self.feed.source._queue.empty() and not self.shift._backlog

    def start(self, **dispatch):
        reply = self.client.post("/api/incidents", json=dispatch)
        assert reply.is_success, reply.text
        return reply.json()["id"]

    def end(self, **more):
        action = {"type": "end_accountability", "reason": "A test", "anyway": True}
        return self.client.post("/api/actions", json=action, **more)

    def alerts(self, kind):
        return [alert for alert in self.state["alerts"] if alert["kind"] == kind]

    def heard(self):
        return [each["text"] for each in self.state["traffic"]]

    def on_scene(self):
        return {unit["name"]: unit for unit in self.state["units"] if unit["place"] != "away"}

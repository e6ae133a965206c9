import json
import sys

import pytest

from cflang.page import bridge, host
from cflang.render import graphviz


class Worker:
    """Stands where web/src/engine/worker.ts does. Its Graphviz arrives when it is asked for."""

    def __init__(self):
        self.cards = []
        self.loaded_graphviz = False

    def send(self, news):
        self.cards.append(json.loads(news))

    def fetch_solver(self):
        return True

    def has_graphviz(self):
        return self.loaded_graphviz

    def graphviz(self, dot, form):
        return f"<svg>{dot}</svg>"

    def reply(self, module, name, *arguments):
        reply = json.loads(bridge.call(module, name, json.dumps(arguments)))
        if reply.get("needsGraphviz"):
            self.loaded_graphviz = True
            return self.reply(module, name, *arguments)
        return reply

    def call(self, module, name, *arguments):
        return self.reply(module, name, *arguments)["value"]

    def run(self, script, **files):
        self.cards.clear()
        self.call("session", "start", script, "mine.cfl", files)
        return self.call("session", "proceed")


@pytest.fixture
def worker(monkeypatch):
    monkeypatch.setattr(sys, "meta_path", list(sys.meta_path))
    monkeypatch.setattr(graphviz, "built_in", None)
    host.connect(made := Worker())
    return made

"""For tests of `validate`: one find, briefly shrunk; and slow code that nobody waits for."""

import pytest
from conftest import DEEP

import peakless
from peakless.oracles.engine import reduction
from peakless.oracles.validation.calling.targets import Process


@pytest.fixture(autouse=True)
def briefly_shrunk(monkeypatch):
    monkeypatch.setitem(reduction.SECONDS, "quick", 40 if DEEP else 1.5)


def pretend_seconds(monkeypatch, needed):
    """Let a call on n vertices count as `needed(n)` seconds, however long it really takes."""
    ask = Process.ask

    def pretending(process, request, limit):
        seconds = needed(request["n"]) if "n" in request else 0
        if seconds > limit:
            process.stop()
        reply = {"timeout": True, "printed": ""} if seconds > limit else ask(process, request, 600)
        process.seconds = min(seconds, limit)
        return reply

    monkeypatch.setattr(Process, "ask", pretending)


def failure_of(target, task="center", **options):
    (failure,) = peakless.validate(target, task, **{"save": None, "cases": 2000, **options}).counterexamples
    return failure
